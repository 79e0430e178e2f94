package mediator

import (
	"time"

	"github.com/elq/elq/elink"
	"github.com/elq/elq/ncbi"
	"github.com/elq/elq/sources"
	"github.com/elq/elq/sources/rest"
	"github.com/elq/elq/sources/uniprot"
)

// live returns an adapter for each service, and notes where each one is.
func (m *Mediator) live(config Config) (sources.Source, error) {
	services := sources.Services{elink.NoService: sources.IDsOnly}
	m.manifest.Endpoints = map[string]string{}
	if err := m.addNCBI(services, config.NCBI); err != nil {
		return nil, err
	}
	add := func(name string, service sources.Service, adapter func(*sources.Client) sources.Source) (err error) {
		endpoint, given := config.Endpoints[name]
		if !given {
			if endpoint, err = sources.EndpointFromEnv(name); err != nil {
				return err
			}
		}
		client, err := sources.NewClient(endpoint.Over(service))
		if err == nil {
			services[name], m.manifest.Endpoints[name], m.closeIdle = adapter(client), client.Endpoint(), append(m.closeIdle, client.CloseIdle)
		}
		return err
	}
	if err := add("uniprot", uniprot.Service, uniprot.NewSource); err != nil {
		return nil, err
	}
	for _, s := range m.catalog.Services {
		service := sources.Service{Name: s.Name, Endpoint: s.Endpoint, Gap: time.Duration(float64(time.Second) / s.Rate)}
		if err := add(s.Name, service, func(c *sources.Client) sources.Source { return rest.NewSource(s.Name, c) }); err != nil {
			return nil, err
		}
	}
	for name, service := range config.Services {
		services[name], m.manifest.Endpoints[name] = service, "a Go program"
	}
	return services, nil
}

func (m *Mediator) addNCBI(services sources.Services, config *ncbi.Config) error {
	if config == nil {
		fromEnv, err := ncbi.ConfigFromEnv()
		if err != nil {
			return err
		}
		config = &fromEnv
	}
	client, err := ncbi.NewClient(*config)
	if err == nil {
		services["ncbi"], m.manifest.Endpoints["ncbi"], m.closeIdle = ncbi.NewSource(client), client.Endpoint(), append(m.closeIdle, client.CloseIdle)
	}
	return err
}
