package sources

import (
	"cmp"
	"fmt"
	"net/http"
	"os"
	"strconv"
	"strings"
	"time"
)

// An Endpoint overrides where a service is, and how fast it may be asked.
type Endpoint struct {
	URL  string
	Rate float64 // requests a second
}

// EndpointFromEnv reads ELQ_ENDPOINT_<SERVICE> and ELQ_RATE_<SERVICE>.
func EndpointFromEnv(service string) (e Endpoint, err error) {
	name := strings.ToUpper(service)
	e.URL = strings.TrimSpace(os.Getenv("ELQ_ENDPOINT_" + name))
	if text := strings.TrimSpace(os.Getenv("ELQ_RATE_" + name)); text != "" {
		if e.Rate, err = strconv.ParseFloat(text, 64); err != nil || !(e.Rate >= 0.01) { // NaN too
			return e, fmt.Errorf("ELQ_RATE_%s must be a number of requests a second, at least 0.01, not %q", name, text)
		}
	}
	return e, nil
}

// Over returns the service with what the endpoint overrides.
func (e Endpoint) Over(s Service) Service {
	if s.Endpoint = cmp.Or(e.URL, s.Endpoint); e.Rate > 0 {
		s.Gap = time.Duration(float64(time.Second) / e.Rate)
	}
	return s
}

// A ReplyError is a fault in the reply of a service that uses status codes as
// they are meant. Under status 200 it is a reply that cannot be read.
type ReplyError struct {
	Service string
	Status  int
	Message string
}

func (e *ReplyError) Error() string {
	message := strings.Join(strings.Fields(e.Message), " ")
	if e.Status == http.StatusOK {
		return fmt.Sprintf("%s: %.300s", e.Service, message)
	}
	return fmt.Sprintf("%s: HTTP %d: %.300s", e.Service, e.Status, cmp.Or(message, http.StatusText(e.Status)))
}

// Temporary reports whether the same request may yet succeed.
func (e *ReplyError) Temporary() bool {
	return e.Status == http.StatusOK || e.Status == http.StatusRequestTimeout || e.Status == http.StatusTooManyRequests || e.Status >= 500
}
