package standin

import (
	"net/url"
	"time"
)

// Options say how a [Server] behaves. The zero value answers at once, at any
// rate, and accepts any API key.
type Options struct {
	// EnforceRate answers 429 to more than 3 requests from one address, or 10
	// with one API key, within any second. Requests to UniProt do not count.
	EnforceRate bool

	Latency Latency

	// ValidKeys, if not empty, makes any other API key a 400.
	ValidKeys []string

	// Intercept is called before answering each request that has passed the
	// key and rate checks. Calls may overlap. It may block: the server gives
	// up on it when the client leaves or the server is closed.
	Intercept func(Request) Fault

	now func() time.Time // lets tests stop the rate limit's clock
}

// Latency is a model of how long the service takes to answer.
type Latency struct {
	Base time.Duration // for every reply

	// PerItem is added for each id asked about, for every 50 links returned,
	// and for every 20 search hits returned. At UniProt each term of a query
	// counts as an id, and each entry returned as a hit.
	PerItem time.Duration
}

// load is what an answer took, in the terms of [Latency].
type load struct{ ids, links, hits int }

// StandardLatency is the model that benchmarks use. It is an assumption, not a
// measurement of NCBI.
var StandardLatency = Latency{Base: 300 * time.Millisecond, PerItem: 2 * time.Millisecond}

func (l Latency) of(n load) time.Duration {
	return l.Base + time.Duration(n.ids+n.links/50+n.hits/20)*l.PerItem
}

// A Request is one request that a [Server] has received.
type Request struct {
	Tool   string // "esearch", "elink", ..., "uniprot/search", "uniprot/accessions", "uniprot/entry"
	Method string
	Form   url.Values // from both the URL and the body
	Time   time.Time  // of arrival
	Status int        // 0 until it is answered, and for good if it never is

	// Gone is set only for [Options.Intercept]. It is closed once nobody is
	// waiting for the answer, so that a hook can stall without leaking.
	Gone <-chan struct{}
}

// A Fault is a way in which the real service is known to fail now and then.
type Fault int

// The faults that [Options.Intercept] can ask for.
const (
	NoFault           Fault = iota
	ErrorIn200              // the tool's own error document, with status 200
	CutBody                 // the first half of the answer, ending as if it were whole
	Passing400              // a back-end timeout reported as 400; a retry would succeed
	ServerError             // status 500
	TooManyRequests         // status 429 with Retry-After, whatever the rate
	DroppedConnection       // closed before any response
	RawNewline              // status 200, and a JSON error with a line break inside a string

	// The rest are NCBI's alone, and leave a reply well formed.

	ErrorMidStream // EFetch: error text among the records
	ItemMissing    // ESearch, ELink, ESummary: the first hit, link set or summary is left out, with no word
)
