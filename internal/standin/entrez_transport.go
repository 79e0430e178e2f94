package standin

import (
	"bytes"
	"net"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"
)

const (
	entrezPath = "/entrez/eutils/"

	// Requests a second (E-utilities manual, NBK25497).
	rateWithoutKey = 3
	rateWithKey    = 10

	// NCBI documents no limit on a URL. Users have reported 414 from 4,122 bytes.
	maxURLBytes = 4121

	retryAfterSeconds = "2"
)

// serveEntrez does what NCBI's front end does before any tool runs, and then
// lets the faults in.
func (s *Server) serveEntrez(w http.ResponseWriter, r *http.Request) {
	formErr := r.ParseForm()
	tool, isFCGI := strings.CutSuffix(strings.TrimPrefix(r.URL.Path, entrezPath), ".fcgi")
	request := Request{Tool: tool, Method: r.Method, Form: r.Form, Time: time.Now()}
	logged := s.record(request)
	c := newCall(s, tool, r.Form)

	caller, limit := c.get("api_key"), rateWithKey
	if caller == "" {
		caller, _, _ = net.SplitHostPort(r.RemoteAddr)
		limit = rateWithoutKey
	}

	var answer reply
	switch {
	case len(r.RequestURI) > maxURLBytes:
		answer = htmlReply(http.StatusRequestURITooLong, "Submitted URI too large!")
	case tools[tool] == nil || !isFCGI:
		answer = htmlReply(http.StatusNotFound, "Object not found!")
	case r.Method != http.MethodGet && r.Method != http.MethodPost:
		answer = htmlReply(http.StatusMethodNotAllowed, "Method not allowed!")
	case formErr != nil:
		answer = htmlReply(http.StatusBadRequest, "Bad request!")
	case !s.acceptsKey(c.get("api_key")):
		answer = jsonReply(http.StatusBadRequest, object{
			{"error", "API key invalid"}, {"api-key", caller}, {"type", "invalid"}, {"status", "unknown"},
		})
	case !s.admit(w.Header(), caller, limit):
		answer = rateExceeded(w.Header(), caller, limit)
	default:
		fault := s.intercept(r.Context(), request)
		if fault == TooManyRequests {
			answer = rateExceeded(w.Header(), caller, limit)
			break
		}
		began := time.Now()
		if answer = c.answerWith(fault); !s.delay(r.Context(), began, answer) {
			hangUp()
		}
	}
	s.finish(w, logged, answer)
}

func (s *Server) admit(h http.Header, caller string, limit int) bool {
	remaining, ok := limit-1, true
	if s.options.EnforceRate {
		remaining, ok = s.limiter.admit(caller, limit)
	}
	h.Set("X-RateLimit-Limit", strconv.Itoa(limit))
	h.Set("X-RateLimit-Remaining", strconv.Itoa(remaining))
	return ok
}

// rateExceeded repeats the caller's key as NCBI does, which is how a client
// that quotes error bodies comes to leak it.
func rateExceeded(h http.Header, caller string, limit int) reply {
	h.Set("Retry-After", retryAfterSeconds)
	h.Set("X-RateLimit-Remaining", "0")
	return jsonReply(http.StatusTooManyRequests, object{
		{"error", "API rate limit exceeded"}, {"api-key", caller},
		{"count", strconv.Itoa(limit + 1)}, {"limit", strconv.Itoa(limit)},
	})
}

func (c *call) answerWith(fault Fault) reply {
	const (
		backendDown = "Search Backend failed: Read failed: EOF"
		timeout     = "Error: External viewer error: Empty Response. Bytes read: 0 Status: Timeout"
	)
	switch fault {
	case ErrorIn200:
		return c.failure(backendDown).withStatus(http.StatusOK)
	case CutBody:
		r := c.answer()
		r.body = r.body[:len(r.body)/2]
		return r
	case Passing400:
		return c.failure(timeout).withStatus(http.StatusBadRequest)
	case ServerError:
		return htmlReply(http.StatusInternalServerError, "Server error!")
	case RawNewline:
		r := c.jsonFailure("Exception:\n" + backendDown)
		r.body = bytes.ReplaceAll(r.body, []byte(`\n`), []byte("\n"))
		return r
	case DroppedConnection:
		hangUp()
	case ErrorMidStream:
		r := c.answer()
		if end := bytes.LastIndex(r.body, []byte("</")); c.tool == "efetch" && end >= 0 {
			r.body = slices.Insert(r.body, end, []byte(timeout+"\n")...)
		}
		return r
	case ItemMissing:
		c.skip = 1
	}
	return c.answer()
}

func htmlReply(status int, title string) reply {
	var b bytes.Buffer
	branch("html",
		branch("head", leaf("title", title)),
		branch("body", leaf("h1", title), leaf("h2", "Error "+strconv.Itoa(status))),
	).write(&b, "")
	return reply{status: status, contentType: "text/html; charset=UTF-8", body: b.Bytes()}
}
