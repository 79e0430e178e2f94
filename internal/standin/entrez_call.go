package standin

import (
	"errors"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
)

var tools = map[string]func(*call) (reply, error){
	"efetch":   (*call).efetch,
	"einfo":    (*call).einfo,
	"elink":    (*call).elink,
	"epost":    (*call).epost,
	"esearch":  (*call).esearch,
	"esummary": (*call).esummary,
}

// envelopes gives each tool's root element and DTD. The addresses are NCBI's
// own, because Biopython refuses any other.
var envelopes = map[string]struct{ root, doctype string }{
	"efetch":   {"eFetchResult", eutilsDTD("efetch", "20131226", "efetch")},
	"einfo":    {"eInfoResult", eutilsDTD("einfo", "20190110", "einfo")},
	"elink":    {"eLinkResult", eutilsDTD("elink", "20101123", "elink")},
	"epost":    {"ePostResult", eutilsDTD("epost", "20090526", "epost")},
	"esearch":  {"eSearchResult", eutilsDTD("esearch", "20060628", "esearch")},
	"esummary": {"eSummaryResult", eutilsDTD("esummary v1", "20041029", "esummary-v1")},
}

func eutilsDTD(title, date, file string) string {
	return `"-//NLM//DTD ` + title + " " + date + `//EN" ` +
		`"https://eutils.ncbi.nlm.nih.gov/eutils/dtd/` + date + "/" + file + `.dtd"`
}

// A serviceError is an error in NCBI's words, to be sent in the tool's own
// error document.
type serviceError string

func (e serviceError) Error() string { return string(e) }

// notImitated names something that NCBI would answer and the stand-in cannot.
type notImitated string

func (e notImitated) Error() string { return "the stand-in does not imitate " + string(e) }

// A call is one request to one tool.
type call struct {
	world   *World
	history *history
	tool    string
	params  url.Values
	webEnv  string // as given, until the call saves a set in a new session
	load    load
	skip    int // how many items a fault takes from the start of the answer
}

func newCall(s *Server, tool string, form url.Values) *call {
	// The manual asks for lower-case names, but NCBI takes ID= and RetMax= too.
	params := make(url.Values)
	for _, name := range slices.Sorted(maps.Keys(form)) {
		lower := strings.ToLower(name)
		params[lower] = append(params[lower], form[name]...)
	}
	return &call{world: s.world, history: &s.history, tool: tool, params: params, webEnv: params.Get("webenv")}
}

func (c *call) answer() reply {
	c.world.mu.Lock()
	defer c.world.mu.Unlock()
	r, err := tools[c.tool](c)
	if gap := notImitated(""); errors.As(err, &gap) {
		return textReply(http.StatusNotImplemented, gap.Error()+"\n")
	}
	if err != nil {
		return c.failure(err.Error())
	}
	r.load = c.load
	return r
}

func (c *call) get(name string) string { return strings.TrimSpace(c.params.Get(name)) }

// keyword returns a parameter whose case does not matter.
func (c *call) keyword(name string) string { return strings.ToLower(c.get(name)) }

// count returns a parameter that must be a number from zero up.
func (c *call) count(name string, otherwise int) int {
	if n, err := strconv.ParseUint(c.get(name), 10, 31); err == nil {
		return int(n)
	}
	return otherwise
}

// database returns the table that a parameter names. A missing one means
// PubMed, so that a misspelt parameter name changes the answer in silence.
func (c *call) database(param string) (*table, error) {
	name := c.keyword(param)
	if name == "" {
		name = "pubmed"
	}
	if t := c.world.table(name); t != nil {
		return t, nil
	}
	return nil, serviceError("Invalid db name specified: " + name)
}

// spell writes UIDs as the caller asked to see them.
func (c *call) spell(t *table, uids []uid) []string {
	if t.holdsSequences() && c.keyword("idtype") == "acc" {
		return each(uids, t.publicID)
	}
	return each(uids, uid.String)
}

// wantsJSON is false for the two tools that ignore retmode=json.
func (c *call) wantsJSON() bool {
	return c.keyword("retmode") == "json" && c.tool != "efetch" && c.tool != "epost"
}

func (c *call) json(members ...member) reply {
	header := member{"header", object{{"type", c.tool}, {"version", "0.3"}}}
	return jsonReply(http.StatusOK, append(object{header}, members...))
}

func (c *call) xml(children ...element) reply {
	e := envelopes[c.tool]
	return xmlReply(e.doctype, branch(e.root, children...))
}

// failure returns the tool's error document. Only EFetch gives it an error
// status.
func (c *call) failure(message string) reply {
	if c.wantsJSON() {
		return c.jsonFailure(message)
	}
	r := c.xml(leaf("ERROR", message))
	if c.tool == "efetch" {
		r.status = http.StatusBadRequest
	}
	return r
}

func (c *call) jsonFailure(message string) reply {
	switch c.tool {
	case "esearch", "einfo":
		return c.json(member{c.tool + "result", object{{"ERROR", message}}})
	case "elink":
		return c.json(member{"linksets", list{}}, member{"ERROR", message})
	case "esummary":
		return c.json(member{"esummaryresult", []string{message}})
	default:
		return c.json(member{"error", message})
	}
}
