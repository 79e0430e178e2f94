package mediator

import (
	"embed"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"sync"

	"github.com/elq/elq/elink"
	"github.com/elq/elq/fixtures"
	"github.com/elq/elq/ncbi"
	"github.com/elq/elq/sources"
)

//go:embed catalog/*.yaml
var builtIn embed.FS

// memoryBytes is about how much a mediator keeps of the facts that it has met.
// Within that, no object is asked about twice.
const memoryBytes = 512 << 20

// Config says where the catalog and the facts come from. The zero value is the
// built-in catalog and the live services.
type Config struct {
	// Catalogs are YAML files, or folders of them, that extend or replace the built-in catalog.
	Catalogs []string
	// SkipFaultyRules opens a catalog without its faulty rules, where Open would
	// refuse it. Answers then lack those rules' links, and do not say so.
	SkipFaultyRules bool

	Demo   bool   // answer from the embedded sample
	Replay string // answer from this folder, which Record wrote
	Record string // add every fact that is met to this folder, on Close

	NCBI *ncbi.Config // nil reads the environment
	// Endpoints moves the other services, by name: "uniprot", and those in the
	// catalog. One that is not here is read from the environment.
	Endpoints map[string]sources.Endpoint
	// Services answer for the sources that name them, in place of elq's own
	// adapters or beside them.
	Services sources.Services
}

// A Mediator answers queries. It is safe for concurrent use, and its queries
// share the facts that they meet, for up to an hour.
type Mediator struct {
	catalog  *elink.Catalog
	source   sources.Source
	manifest sources.Manifest // of the facts' origin
	recorder *sources.Recorder

	mu        sync.Mutex
	running   int
	closeIdle []func()
}

// LoadCatalog returns the built-in catalog, as extended or replaced by the folders
// or files. As [elink.Load] does, it may return both a catalog and an error.
func LoadCatalog(dirs ...string) (*elink.Catalog, error) {
	files, err := fs.Sub(builtIn, "catalog")
	if err != nil {
		return nil, err
	}
	folders := []elink.Folder{{Name: "built-in", FS: files}}
	for _, dir := range dirs {
		folder := elink.Folder{Name: dir}
		if info, err := os.Stat(dir); err == nil && !info.IsDir() {
			folder.Name, folder.Only = filepath.Dir(dir), filepath.Base(dir)
		}
		folder.FS = os.DirFS(folder.Name)
		folders = append(folders, folder)
	}
	return elink.Load(folders...)
}

// Open loads the catalog and prepares the sources. It makes no request.
func Open(config Config) (m *Mediator, err error) {
	catalog, fault := LoadCatalog(config.Catalogs...)
	if fault != nil && (catalog == nil || !config.SkipFaultyRules) {
		return nil, fault
	}
	m = &Mediator{catalog: catalog}
	var facts sources.Source
	switch {
	case config.Demo && config.Replay != "":
		err = errors.New("the facts can come from the demo or from a replay, but not from both")
	case config.Demo:
		facts, err = m.replay(fixtures.Demo(), "demo")
	case config.Replay != "":
		facts, err = m.replay(os.DirFS(config.Replay), config.Replay)
	default:
		facts, err = m.live(config)
		facts = sources.Splitting(facts)
	}
	if err == nil && config.Record != "" {
		recorded := m.manifest
		recorded.Closed = false // it will hold only a part
		m.recorder, err = sources.Record(facts, config.Record, recorded)
		facts = m.recorder
	}
	if err != nil {
		return nil, err
	}
	// What the catalog itself states is never recorded or replayed.
	services := sources.Services{}
	for _, s := range m.catalog.Sources {
		if s.Service != "" {
			services[s.Service] = facts
		}
	}
	m.source = sources.Remember(services, memoryBytes)
	return m, nil
}

func (m *Mediator) replay(fsys fs.FS, name string) (sources.Source, error) {
	replay, err := sources.OpenReplay(fsys, name)
	if err != nil {
		return nil, err
	}
	m.manifest = replay.Manifest()
	return replay, nil
}

// Catalog returns the catalog, which must not be changed.
func (m *Mediator) Catalog() *elink.Catalog { return m.catalog }

// Facts returns the source behind the mediator, for documents and links as they
// are before any rule reads them.
func (m *Mediator) Facts() sources.Source { return m.source }

// Sample returns a sentence that says so if the facts are only a sample of the
// real data, as the demo's are, and otherwise "".
func (m *Mediator) Sample() string { return m.manifest.Sample }

// Close writes the recording, if there is one.
func (m *Mediator) Close() error {
	if m.recorder == nil {
		return nil
	}
	return m.recorder.Save()
}

// enter notes that a query is running, until leave is called. The last to leave
// closes the idle connections, each of which has goroutines.
func (m *Mediator) enter() (leave func()) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.running++
	return func() {
		m.mu.Lock()
		defer m.mu.Unlock()
		if m.running--; m.running == 0 {
			for _, closeIdle := range m.closeIdle {
				closeIdle()
			}
		}
	}
}
