package elink

import (
	"cmp"
	"math"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
)

// defaultRate is for a service whose entry gives none. It is NCBI's, the lowest
// that any of the built-in services publishes.
const defaultRate = 3

// servicesInGo have adapters of their own, which an entry would silently displace.
var servicesInGo = []string{"ncbi", "uniprot", NoService, FilesService}

func (b *builder) addServices() {
	all := entries(b.files, func(f *fileSpec) []serviceSpec { return f.Services }, "services")
	for _, e := range overridden(b, "service", all, func(s serviceSpec) string { return s.Name }) {
		b.checkName(e.at.key("name"), "service", e.spec.Name)
		if slices.Contains(servicesInGo, strings.ToLower(e.spec.Name)) {
			b.failf(e.at.key("name"), "the service %s is built into elq, so this one needs another name", e.spec.Name)
			continue
		}
		switch u, err := url.Parse(e.spec.Endpoint); {
		case !strings.HasPrefix(e.spec.Endpoint, "https://") && !strings.HasPrefix(e.spec.Endpoint, "http://"):
			b.failf(e.at.key("endpoint"), "service %s needs an endpoint that starts with https:// or http://", e.spec.Name)
		case err != nil || u.Host == "" || u.User != nil || strings.ContainsAny(e.spec.Endpoint, "?#{} "):
			b.failf(e.at.key("endpoint"), "the endpoint of %s is a host and a path, with no user, query, placeholder or space", e.spec.Name)
		}
		if e.spec.Rate != 0 && !(e.spec.Rate >= 0.01) || math.IsInf(e.spec.Rate, 0) {
			b.failf(e.at.key("rate"), "the rate is in requests a second, and at least 0.01")
		}
		b.Services = append(b.Services, &Service{e.spec.Name, e.spec.Endpoint, cmp.Or(e.spec.Rate, defaultRate)})
	}
}

func (c *Catalog) isREST(s *Source) bool {
	return slices.ContainsFunc(c.Services, func(service *Service) bool { return service.Name == s.Service })
}

var (
	placeholder = regexp.MustCompile(`\{[^{}]*\}?|\}`)
	withHost    = regexp.MustCompile(`^(\w+:)?//`)
)

// canMeanUnknown reports whether a status can say that there is no such object. A
// success or a passing fault that was taken so would be kept as a fact.
func canMeanUnknown(status int) bool {
	return status == http.StatusNoContent || status >= http.StatusMultipleChoices && status < http.StatusInternalServerError &&
		status != http.StatusRequestTimeout && status != http.StatusTooManyRequests
}

func (b *builder) request(s *Source, at position, spec requestSpec) *Request {
	r := &Request{
		View: spec.View, Link: spec.Link, Search: spec.Search, URL: strings.TrimPrefix(spec.URL, "/"), Where: at.String(),
		Batch: cmp.Or(spec.Batch, 1), For: b.regexp(at, "for", "^", spec.For), Unknown: spec.Unknown,
		Records: b.xpath(at, "records", spec.Records), ID: b.xpath(at, "id", spec.ID), Targets: b.xpath(at, "targets", spec.Targets),
		Pages: b.xpath(at, "pages", spec.Pages), Next: b.xpath(at, "next", spec.Next), Total: b.xpath(at, "total", spec.Total),
	}
	if r.View+r.Link+r.Search == "" {
		r.View = SummaryView
	}
	if r.Unknown == nil && r.Search == "" {
		r.Unknown = []int{http.StatusNotFound}
	}
	subjects := []string{"{ids}", "{curies}"}
	if r.Search != "" {
		subjects = []string{"{value}"}
	}
	used := placeholder.FindAllString(r.URL, -1)
	isSubject := func(name string) bool { return slices.Contains(subjects, name) }
	switch {
	case !b.isREST(s):
		b.failf(at, "source %s has requests, so its service %q must be listed under \"services\"", s.Name, s.Service)
	case len(slices.DeleteFunc([]string{r.View, r.Link, r.Search}, func(s string) bool { return s == "" })) > 1:
		b.failf(at, "a request is for one view, link or search")
	case withHost.MatchString(spec.URL):
		b.failf(at.key("url"), "the url follows the service's endpoint, so it has no host")
	case strings.ContainsAny(r.URL, "# \t\n"):
		b.failf(at.key("url"), "in a url, write a space as %%20 and # as %%23")
	case !slices.ContainsFunc(used, isSubject) || slices.ContainsFunc(used, func(name string) bool { return !isSubject(name) && name != "{page}" }):
		b.failf(at.key("url"), "the url needs %s, and can have no other placeholder but {page}", strings.Join(subjects, " or "))
	case slices.Contains(used, "{page}") != (spec.Pages != ""):
		b.failf(at, "{page} in the url goes with \"pages\"")
	case spec.Pages != "" && spec.Next != "":
		b.failf(at, "pages are found by \"pages\" or by \"next\", not by both")
	case r.Search != "" && (spec.Batch != 0 || spec.For != ""):
		b.failf(at, "a search takes one value, so it has no \"batch\" or \"for\"")
	case slices.ContainsFunc(r.Unknown, func(status int) bool { return !canMeanUnknown(status) }):
		b.failf(at.key("unknown"), "a status for an unknown id is 204, or from 300 to 499 but not 408 or 429")
	case slices.ContainsFunc(s.Requests, func(earlier *Request) bool {
		return earlier.For == nil && earlier.View == r.View && earlier.Link == r.Link && earlier.Search == r.Search
	}):
		b.failf(at, "this request would never be made, since an earlier one with no \"for\" answers the same question")
	case r.Batch < 1:
		b.failf(at.key("batch"), "a batch has at least one id")
	case spec.ID == "" && (r.Batch > 1 || r.Search != ""):
		b.failf(at, "a reply about several objects needs \"id\", to tell them apart")
	case (r.Link != "") != (spec.Targets != ""):
		b.failf(at, "\"link\" goes with \"targets\"")
	}
	return r
}

// answers reports whether a source has a request that passes the test, or a
// service in Go that needs none.
func (c *Catalog) answers(s *Source, test func(*Request) bool) bool {
	return !c.isREST(s) || slices.ContainsFunc(s.Requests, test)
}

func (b *builder) checkRESTField(s *Source, at position, f *Field) {
	switch {
	case !b.answers(s, func(r *Request) bool { return r.View == f.View }):
		b.failf(at, "field %s reads the view %s, for which source %s has no request", f.Name, f.View, s.Name)
	case f.Tag == "" || !b.isREST(s):
	case !b.answers(s, func(r *Request) bool { return r.Search == f.Tag }):
		b.failf(at.key("tag"), "source %s has no request with \"search: %s\"", s.Name, f.Tag)
	case f.Index == IndexRange || f.Index == IndexNames || f.Path == nil:
		b.failf(at, "a REST search takes one value or word, so the index of %s is value or words", f.Name)
	default:
		f.Wide = true // nothing is known of how such a search matches
	}
}
