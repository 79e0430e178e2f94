package rest_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"sync"
	"testing"
	"testing/fstest"
	"time"

	"github.com/elq/elq/elink"
	"github.com/elq/elq/sources"
	"github.com/elq/elq/sources/rest"
)

// load reads a catalog of one source. The service is on line 4, and the requests on line 10.
func load(service, requests, fields string) (*elink.Catalog, error) {
	text := fmt.Sprintf(`version: 1
classes: [{name: thing}]
services:
  - {%s}
sources:
  - name: things
    class: thing
    service: web
    ids: [{prefix: T, pattern: '\S+'}]
    requests: [%s]
    fields: [%s]
`, service, requests, fields)
	return elink.Load(elink.Folder{Name: "mine", FS: fstest.MapFS{"c.yaml": {Data: []byte(text)}}})
}

const service = `name: web, endpoint: "https://example.org/api"`

// replies maps a request under /api/ to its body, which can start with a status
// or a Link header on a line of its own. SELF stands for the server. Several tries
// get the bodies that " THEN " separates. Any other request is a 404.
type replies map[string]string

type web struct {
	sources.Source
	things *elink.Source

	mu    sync.Mutex
	asked []string
}

func start(t *testing.T, requests, fields string, replies replies) *web {
	t.Helper()
	catalog, err := load(service, requests, fields)
	if err != nil {
		t.Fatal(err)
	}
	w, tries := &web{things: catalog.Source("things")}, map[string]int{}
	server := httptest.NewServer(http.HandlerFunc(func(out http.ResponseWriter, r *http.Request) {
		w.mu.Lock()
		defer w.mu.Unlock()
		path := strings.TrimPrefix(r.RequestURI, "/api/")
		w.asked = append(w.asked, path)
		body, known := replies[path]
		if !known {
			body = "404\n"
		}
		bodies := strings.Split(strings.ReplaceAll(body, "SELF", "http://"+r.Host), " THEN ")
		body = bodies[min(tries[path], len(bodies)-1)]
		tries[path]++
		if head, rest, hasHead := strings.Cut(body, "\n"); hasHead {
			if status, err := strconv.Atoi(head); err == nil {
				out.WriteHeader(status)
			} else {
				out.Header().Set("Link", head)
			}
			body = rest
		}
		_, _ = out.Write([]byte(body))
	}))
	t.Cleanup(server.Close)
	client, err := sources.NewClient(sources.Service{Name: "web", Endpoint: server.URL + "/api", Gap: time.Microsecond})
	if err != nil {
		t.Fatal(err)
	}
	w.Source = rest.NewSource("web", client)
	return w
}

// ask words the facts about some ids. With no link it fetches, and gives the names.
func (w *web) ask(t *testing.T, link string, ids ...string) string {
	q := sources.Summary(w.things)
	if link != "" {
		q = sources.Question{Kind: sources.Link, Source: w.things, To: w.things, Link: link}
	}
	var all []string
	for _, fact := range w.Ask(t.Context(), q, ids) {
		values := fact.Targets
		for _, n := range fact.Document.All("name") {
			values = append(values, n.Value())
		}
		switch {
		case fact.Err != nil:
			all = append(all, "error: "+fact.Err.Error())
		case fact.Unknown:
			all = append(all, "unknown")
		case fact.ReplacedBy != nil:
			all = append(all, fmt.Sprint(values, " now ", fact.ReplacedBy))
		default:
			all = append(all, fmt.Sprint(values))
		}
	}
	return strings.Join(all, " ")
}

func (w *web) search(t *testing.T, c *elink.Condition) string {
	var ids []string
	for hits, err := range w.Search(t.Context(), w.things, c) {
		if err != nil {
			return "error: " + err.Error()
		}
		ids = append(ids, hits.IDs...)
	}
	return fmt.Sprint(ids)
}

func TestBatches(t *testing.T) {
	const batch = `{url: "t/{ids}", batch: 4, records: item, id: "id | was"}`
	for name, tt := range map[string]struct {
		requests, ids string
		replies       replies
		want, asked   string
	}{
		"records are matched by id, and those left out are unknown": {batch, "a b c d e",
			replies{"t/a,b,c,d": `[{"id": "T:d", "name": "D"}, {"id": "z", "name": "Z"}, {"id": "a", "name": "A"}]`, "t/e": "[]"},
			"[A] unknown unknown [D] unknown", "t/a,b,c,d t/e"},
		"a 404 for a batch is narrowed down": {batch, "a b c d",
			replies{"t/a,b": `[{"id": "a", "name": "A"}, {"id": "b", "name": "B"}]`, "t/d": `[{"id": "d", "name": "D"}]`},
			"[A] [B] unknown [D]", "t/a,b,c,d t/a,b t/c,d t/c t/d"},
		"a failure costs its own batch": {batch, "a b c d e",
			replies{"t/a,b,c,d": `[{"id": "a"}, {"id": "b"}, {"id": "c"}, {"id": "d"}]`, "t/e": "403\n" + `{"message": "Go away"}`},
			"[] [] [] [] error: web: HTTP 403: Go away", "t/a,b,c,d t/e"},
		"a record answers for its former ids": {batch, "a b",
			replies{"t/a,b": `[{"was": ["a"], "id": "b", "name": "B"}]`}, "[B] now [b] [B]", "t/a,b"},
		"an id chooses its request": {`{url: "x/{curies}", for: 'x\d', unknown: [204]}, {url: "t/{ids}", for: '[a-z]'}`, "x1 a x2 7",
			replies{"x/T:x1": `<thing><name>X</name></thing>`, "x/T:x2": "204\n", "t/a": "\ufeff" + `{"name": "A"}`},
			"[X] [A] unknown error: the catalog has no request for this id of things", "x/T:x1 x/T:x2 t/a"},
		"an id is never syntax": {`{url: "t/{ids}"}`, ".. a/b?c=d&e#f {page},+", nil,
			"unknown unknown unknown", "t/%2E%2E t/a%2Fb%3Fc%3Dd%26e%23f t/%7Bpage%7D%2C%2B"},
		"a source with only links has every id": {`{link: l, url: "l/{ids}", targets: item}`, "a", nil, "[]", ""},
	} {
		w := start(t, tt.requests, "", tt.replies)
		if got := w.ask(t, "", strings.Fields(tt.ids)...); got != tt.want || strings.Join(w.asked, " ") != tt.asked {
			t.Errorf("%s: got %s after %v", name, got, w.asked)
		}
	}
}

func TestPages(t *testing.T) {
	other := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) { t.Errorf("another host was asked for %s", r.URL) }))
	defer other.Close()
	const (
		byNumber = `url: "t/ID?p={page}", pages: pages, total: total`
		byLink   = `url: "t/ID", next: next`
		one, two = `"r": [{"id": "x"}]}`, `"r": [{"id": "y"}]}`
		astray   = "error: web's link to the next page leaves its endpoint or goes round in a circle"
	)
	for name, tt := range map[string]struct {
		request string
		replies replies
		want    string
	}{
		"numbers":                   {byNumber, replies{"t/a?p=1": `{"pages": 2, "total": "2", ` + one, "t/a?p=2": "{" + two}, "[x y]"},
		"nothing":                   {byNumber, replies{"t/a?p=1": `{"pages": null, "total": 0, "r": []}`}, "[]"},
		"a link in the body":        {byLink, replies{"t/a": `{"next": "SELF/api/t/a?c=1,2", ` + one, "t/a?c=1,2": `{"next": null, ` + two}, "[x y]"},
		"a link in a header":        {`url: "t/ID"`, replies{"t/a": `<SELF/api/0>; rel="prev", <SELF/api/2,3>; rel="next"` + "\n{" + one, "2,3": "{" + two}, "[x y]"},
		"relative links":            {byLink, replies{"t/a": `{"next": "?c=2", ` + one, "t/a?c=2": `{"next": "/api/3"}`, "3": "{" + two}, "[x y]"},
		"a page is retried":         {byLink, replies{"t/a": `{"next": "2", ` + one, "t/2": "503\n THEN {" + two}, "[x y]"},
		"too few":                   {byNumber, replies{"t/a?p=1": `{"pages": 2, "total": 3, ` + one, "t/a?p=2": "{" + two}, "error: web's pages end early, after 2 records"},
		"an empty page":             {byNumber, replies{"t/a?p=1": `{"pages": 3, "total": 1, ` + one, "t/a?p=2": "{}"}, "error: web's pages end early"},
		"a lost page":               {byLink, replies{"t/a": `{"next": "2", ` + one}, "error: web"},
		"the number is unread":      {byNumber, replies{"t/a?p=1": `{"pages": 2, "total": 2, ` + one, "t/a?p=2": `{"pages": 2, "total": 2, ` + one}, "error: web gave an earlier page again as page 2"},
		"no total":                  {byNumber, replies{"t/a?p=1": `{"pages": 1, ` + one}, "error: web kept failing: web: the reply has no whole number at total"},
		"no count of pages":         {`url: "t/ID?p={page}", pages: pages`, replies{"t/a?p=1": "{" + one}, "error: web kept failing: web: the reply has no whole number at pages"},
		"a circle":                  {byLink, replies{"t/a": `{"next": "2", ` + one, "t/2": `{"next": "a", ` + two}, astray},
		"another host":              {byLink, replies{"t/a": `{"next": "` + other.URL + `/api/2", ` + one}, astray},
		"another host, in a header": {byLink, replies{"t/a": "<" + strings.TrimPrefix(other.URL, "http:") + `/api/2>; rel="next"` + "\n{" + one}, astray},
		"another path":              {byLink, replies{"t/a": `{"next": "SELF/api/../2", ` + one}, astray},
		"the endpoint itself":       {byLink, replies{"t/a": `{"next": "SELF/api/", ` + one}, astray},
	} {
		requests := `{url: "s/{ids}"}, {link: l, records: r, targets: id, ` + strings.Replace(tt.request, "ID", "{ids}", 1) +
			`}, {search: q, records: r, id: id, ` + strings.Replace(tt.request, "ID", "{value}", 1) + "}"
		if got := start(t, requests, "", tt.replies).ask(t, "l", "a"); !strings.HasPrefix(got, tt.want) {
			t.Errorf("%s, for links: got %s", name, got)
		}
		if got := start(t, requests, "{name: name, tag: q}", tt.replies).search(t, elink.OneOf("name", "a")); !strings.HasPrefix(got, tt.want) {
			t.Errorf("%s, for a search: got %s", name, got)
		}
	}
}

func TestAFaultyReplyIsRetriedAndIsNeverAFact(t *testing.T) {
	for body, want := range map[string]string{
		``:                                       `"" is not XML, or a JSON object or array`,
		`null`:                                   "is not XML",
		`"busy"`:                                 "is not XML",
		`Service unavailable`:                    "Service unavailable",
		`{"name": "A", "r": [`:                   "cut short or malformed",
		`{"name": "A"} {`:                        "cut short or malformed",
		`<thing><name>A</name>`:                  "cut short or malformed",
		`<html><body>Log in</body></html>`:       "a web page came instead of data: Log in",
		`{"error": "Timed out", "code": 1}`:      "the reply is an error: Timed out",
		`{"errors": [{"message": "Timed out"}]}`: "the reply is an error: Timed out",
		`<error>Timed out</error>`:               "the reply is an error: Timed out",
		"500\n" + `{"messages": ["Oops"]}`:       "HTTP 500: Oops",
		"429\n":                                  "HTTP 429: Too Many Requests",
	} {
		for _, request := range []string{`{url: "t/{ids}"}`, `{url: "t/{ids}", records: r}`} {
			const good = `{"name": "A", "error": 0.5, "r": [{"name": "A"}]}`
			w := start(t, request, "", replies{"t/a": body + " THEN " + good, "t/b": body})
			if got := w.ask(t, "", "a", "b"); !strings.HasPrefix(got, "[A] error: web kept failing") || !strings.Contains(got, want) {
				t.Errorf("%q for %s: got %s", body, request, got)
			}
		}
	}
}

func TestSearches(t *testing.T) {
	word := func(w string) *elink.Condition {
		return &elink.Condition{Op: elink.Contains, Field: "name", Values: []string{w}}
	}
	for _, tt := range []struct {
		condition   *elink.Condition
		want, asked string
	}{
		{elink.AllOf(word("red"), word("longer"), elink.Negate(word("much_longer"))), "[b c]", "q=longer"},
		{elink.AnyOf(word("red"), word("longer")), "[a b c]", "q=red q=longer"},
		{elink.AllOf(elink.OneOf("name", "first", "second"), word("red")), "[a b]", "q=red"},
		{elink.OneOf("kind", "small"), "[a]", "q=S%20%26%20M"},
		{word("lost"), "error: web: HTTP 404: Not Found", "q=lost"},
		{elink.True, "error: source things cannot be listed", ""},
	} {
		w := start(t, `{url: "t/{ids}"}, {search: q, url: "q={value}", records: item, id: .}`,
			`{name: name, tag: q, index: words}, {name: kind, path: kind, tag: q, terms: [{value: small, search: "S & M"}]}`,
			replies{"q=red": `["b", "a"]`, "q=longer": `["b", "c"]`, "q=S%20%26%20M": `["a"]`})
		if got := w.search(t, tt.condition); got != tt.want || strings.Join(w.asked, " ") != tt.asked {
			t.Errorf("%s: got %s after %v", tt.condition, got, w.asked)
		}
	}
}

func TestFaultsInTheCatalogHaveTheirLine(t *testing.T) {
	const plain = `{url: "t/{ids}"}`
	check := func(service, requests, fields string, line int, want string) {
		t.Helper()
		_, err := load(service, requests, fields)
		if got, _, _ := strings.Cut(fmt.Sprint(err), "\n"); !strings.Contains(got, fmt.Sprintf("c.yaml:%d:", line)) || !strings.Contains(got, want) {
			t.Errorf("%s %s %s: got %v; want %s", service, requests, fields, err, want)
		}
	}
	for text, want := range map[string]string{
		`name: web`:                                       "needs an endpoint",
		`name: web, endpoint: "example.org"`:              "starts with https://",
		`name: web, endpoint: "https://"`:                 "is a host and a path",
		`name: web, endpoint: "https://example.org/?k=1"`: "no user, query",
		`name: web, endpoint: "https://a:b@example.org"`:  "no user, query",
		`name: uniprot, endpoint: "https://example.org"`:  "is built into elq",
		`name: "a/b", endpoint: "https://example.org"`:    "only letters",
		service + ", rate: -1":                            "at least 0.01",
		service + ", rate: .inf":                          "at least 0.01",
		service + ", rat: 1":                              "did you mean rate?",
	} {
		check(text, "", "", 4, want)
	}
	for text, want := range map[string]string{
		`{}`:                                            "the url needs {ids} or {curies}",
		`{url: "t/{id}"}`:                               "the url needs {ids} or {curies}",
		`{url: "t/{ids}/{page"}`:                        "no other placeholder",
		`{search: q, id: id, url: "t/{ids}"}`:           "the url needs {value}",
		`{url: "https://example.org/{ids}"}`:            "it has no host",
		`{url: "//example.org/{ids}"}`:                  "it has no host",
		`{url: "t?q=a {ids}"}`:                          "write a space as %20",
		`{url: "t#{ids}"}`:                              "# as %23",
		`{url: "t/{ids}/{page}"}`:                       `goes with "pages"`,
		`{url: "t/{ids}/{page}", pages: p, next: n}`:    "not by both",
		`{url: "t/{ids}", batch: -1}`:                   "at least one id",
		`{url: "t/{ids}", batch: 5}`:                    `needs "id"`,
		`{url: "t/{ids}", link: l}`:                     `goes with "targets"`,
		`{url: "t/{ids}", link: l, view: v}`:            "one view, link or search",
		`{url: "t/{ids}", records: "a["}`:               "not valid XPath",
		`{url: "t/{ids}", for: "("}`:                    "missing closing )",
		`{url: "t/{ids}", unknown: [200]}`:              "a status for an unknown id",
		`{url: "t/{ids}", unknown: [404, 429]}`:         "a status for an unknown id",
		`{url: "t/{ids}", unknown: [503]}`:              "a status for an unknown id",
		`{url: "{value}", search: q, id: id, batch: 2}`: "a search takes one value",
		plain + `, {url: "u/{ids}", for: x}`:            "would never be made",
	} {
		check(service, text, "", 10, want)
	}
	check(`name: other, endpoint: "https://example.org"`, plain, "", 10, `must be listed under "services"`)
	check(service, plain, "{name: a, view: more}", 11, "has no request")
	check(service, plain, "{name: a, tag: q}", 11, `no request with "search: q"`)
	if _, err := load(service, `{url: "terms?iri=http://example.org/{ids}"}`, ""); err != nil {
		t.Errorf("a URL as a value: %v", err)
	}
}
