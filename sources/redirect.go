package sources

import (
	"fmt"
	"net/http"
	"net/url"
)

const maxRedirects = 5

// redirectOf returns where a reply sends a GET, or nil. A POST has the key in its
// body, and is never sent on.
func redirectOf(request *http.Request, reply Reply) *url.URL {
	location := reply.Header.Get("Location")
	if request.Method != http.MethodGet || reply.Status/100 != 3 || location == "" {
		return nil
	}
	to, err := request.URL.Parse(location)
	if err != nil {
		return nil
	}
	return to
}

// A redirect is the failure of one try whose reply points elsewhere.
type redirect struct {
	status int
	to     *url.URL
}

func (r *redirect) Error() string { return "redirected to " + r.to.Redacted() }

// follow returns the request that the nth redirect asks for, if it stays with the service.
func (r *redirect) follow(service string, request *http.Request, n int) (*http.Request, error) {
	switch {
	case r.to.Scheme != request.URL.Scheme || r.to.Host != request.URL.Host:
		return nil, &ReplyError{service, r.status, fmt.Sprintf("%.200s, which is another server; if that is right, make it the endpoint", r)}
	case n > maxRedirects:
		return nil, &ReplyError{service, r.status, fmt.Sprintf("%.200s, after %d other redirects", r, maxRedirects)}
	}
	next := request.Clone(request.Context())
	next.URL = r.to
	return next, nil
}
