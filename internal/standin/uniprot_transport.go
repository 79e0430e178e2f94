package standin

import (
	"bytes"
	"encoding/json"
	"net/http"
	"net/url"
	"strings"
	"time"
)

const uniProtPath = "/uniprotkb/"

// A refusal is an error as UniProt reports it: a real status, and messages.
type refusal struct {
	status   int
	messages []string
}

func refuse(status int, messages ...string) *refusal { return &refusal{status, messages} }

func badRequest(messages ...string) *refusal { return refuse(http.StatusBadRequest, messages...) }

func beyondImitation(what string) *refusal {
	return refuse(http.StatusNotImplemented, "The stand-in does not imitate "+what)
}

// A uniProtCall is one request to UniProt.
type uniProtCall struct {
	world    *World
	base     string // the URL up to and including /uniprotkb/
	resource string // "search", "accessions" or an accession
	form     url.Values
	header   http.Header // of the reply
}

func (s *Server) serveUniProt(w http.ResponseWriter, r *http.Request) {
	formErr := r.ParseForm()
	c := &uniProtCall{
		world: s.world, base: s.UniProtURL + uniProtPath, resource: strings.TrimPrefix(r.URL.Path, uniProtPath),
		form: r.Form, header: w.Header(),
	}
	request := Request{Tool: "uniprot/entry", Method: r.Method, Form: r.Form, Time: time.Now()}
	if c.resource == "search" || c.resource == "accessions" {
		request.Tool = "uniprot/" + c.resource
	}
	logged := s.record(request)

	var answer reply
	switch {
	case r.Method != http.MethodGet && r.Method != http.MethodHead:
		answer = c.refused(refuse(http.StatusMethodNotAllowed, "Request method '"+r.Method+"' is not supported"))
	case formErr != nil:
		answer = c.refused(badRequest("The parameters cannot be decoded"))
	default:
		fault := s.intercept(r.Context(), request)
		began := time.Now()
		if answer = c.answerWith(fault); fault != TooManyRequests && !s.delay(r.Context(), began, answer) {
			hangUp()
		}
	}
	s.finish(w, logged, answer)
}

func (c *uniProtCall) answerWith(fault Fault) reply {
	const internal = "Internal server error"
	switch fault {
	case ErrorIn200:
		return c.refused(refuse(http.StatusOK, internal))
	case CutBody:
		r := c.answer()
		r.body = r.body[:len(r.body)/2]
		return r
	case Passing400:
		return c.refused(badRequest("The search timed out"))
	case ServerError:
		return c.refused(refuse(http.StatusInternalServerError, internal))
	case TooManyRequests:
		c.header.Set("Retry-After", retryAfterSeconds)
		return c.refused(refuse(http.StatusTooManyRequests, "Too many requests"))
	case RawNewline:
		r := c.refused(refuse(http.StatusOK, "Exception:\n"+internal))
		r.body = bytes.ReplaceAll(r.body, []byte(`\n`), []byte("\n"))
		return r
	case DroppedConnection:
		hangUp()
	}
	return c.answer()
}

// answer holds the lock throughout, so that a reply and the release that it
// states belong together.
func (c *uniProtCall) answer() reply {
	c.world.mu.Lock()
	defer c.world.mu.Unlock()
	c.header.Set("X-UniProt-Release", c.world.uniProt.release)
	r, refused := c.route()
	if refused != nil {
		return c.refused(refused)
	}
	return r
}

func (c *uniProtCall) route() (reply, *refusal) {
	accession, extension, _ := strings.Cut(c.resource, ".")
	isJSON := func(format string) bool { return format == "" || format == "json" }
	switch {
	case c.resource == "stream":
		return reply{}, beyondImitation("stream")
	case !isJSON(extension) || !isJSON(c.form.Get("format")):
		return reply{}, beyondImitation("formats other than JSON")
	case c.isSet("compressed") || c.form.Has("sort") || c.form.Has("facets"):
		return reply{}, beyondImitation("compression, sorting or facets")
	}
	fields, refused := c.world.uniProt.selection(c.form.Get("fields"))
	switch {
	case refused != nil:
		return reply{}, refused
	case c.resource == "search":
		return c.search(fields)
	case c.resource == "accessions":
		return c.accessions(fields)
	}
	return c.entry(strings.ToUpper(accession), fields)
}

func (c *uniProtCall) isSet(name string) bool { return strings.EqualFold(c.form.Get(name), "true") }

func (c *uniProtCall) refused(r *refusal) reply {
	return uniProtReply(r.status, mustMarshal(struct {
		URL      string   `json:"url"`
		Messages []string `json:"messages"`
	}{c.base + c.resource, r.messages}))
}

func uniProtReply(status int, body []byte) reply {
	return reply{status: status, contentType: "application/json", body: body}
}

// mustMarshal is for values made of strings, numbers, maps and slices.
func mustMarshal(value any) []byte {
	raw, err := json.Marshal(value)
	if err != nil {
		panic(err)
	}
	return raw
}
