package doctor

import (
	"context"
	"errors"
	"net/http"
	"slices"

	"github.com/elq/elq/elink"
	"github.com/elq/elq/sources"
	"github.com/elq/elq/sources/rest"
)

// A web is the exam of a service that the catalog describes. Each request is made
// once, for an example.
type web struct {
	*exam
	facts       sources.Source
	documents   map[string]*elink.Node // of a source's example, by source and view
	unreachable error
}

func (e *exam) checkREST(ctx context.Context, client *sources.Client) {
	w := &web{exam: e, facts: rest.NewSource(e.Service, client), documents: map[string]*elink.Node{}}
	for _, s := range e.sources() {
		// Searches go last, since they look for what the documents say.
		for _, searches := range []bool{false, true} {
			for _, r := range s.Requests {
				if (r.Search != "") != searches {
					continue
				}
				v := w.checkRequest(ctx, s, r)
				if w.unreachable != nil {
					e.add(subject{what: "endpoint"}, unchecked("%v", w.unreachable))
					return
				}
				e.add(subject{"request " + r.URL, r.Where + ", " + s.Name}, v)
			}
		}
	}
}

func (w *web) checkRequest(ctx context.Context, s *elink.Source, r *elink.Request) verdict {
	switch {
	case r.Search != "":
		return w.checkSearch(ctx, s, r)
	case r.Link != "":
		return w.checkLink(ctx, s, r)
	}
	id := exampleFor(s, s, r)
	if id == "" {
		return noExample(s)
	}
	fact := w.ask(ctx, sources.Document(s, r.View), id)
	if v := answered(fact, id); v.status != OK {
		return v
	}
	w.documents[s.Name+" "+r.View] = fact.Document
	// Any other field may well be empty for one object.
	if f := s.Caption; f != nil && f.Path != nil && f.View == r.View {
		if values, _ := f.Values(fact.Document); len(values) == 0 {
			return drifted("the reply for %s has nothing at %s, the path of field %s", id, f.Path, f.Name)
		}
	}
	return answered(fact, id)
}

func (w *web) checkLink(ctx context.Context, to *elink.Source, r *elink.Request) verdict {
	links := w.links()
	i := slices.IndexFunc(links, func(l link) bool { return l.name == r.Link && l.to == to })
	if i < 0 {
		return fine("no rule uses it")
	}
	from := links[i].from
	id := exampleFor(from, to, r)
	if id == "" {
		return noExample(from)
	}
	fact := w.ask(ctx, sources.Question{Kind: sources.Link, Source: from, Link: r.Link, To: to}, id)
	v := answered(fact, id)
	if v.status == OK && len(fact.Targets) == 0 {
		return unchecked("the reply for %s has nothing at %s, so either the path is wrong or the example has no such link", id, r.Targets)
	}
	return v
}

func (w *web) checkSearch(ctx context.Context, s *elink.Source, r *elink.Request) verdict {
	i := slices.IndexFunc(s.Fields, func(f *elink.Field) bool { return f.Tag == r.Search })
	if i < 0 {
		return fine("no field uses it")
	}
	f := s.Fields[i]
	values, _ := f.Values(w.documents[s.Name+" "+f.View])
	if len(values) == 0 {
		return unchecked("no example gave a %s to search for", f.Name)
	}
	for hits, err := range w.facts.Search(ctx, s, elink.OneOf(f.Name, values[0])) {
		if err != nil {
			return failed(err)
		} else if len(hits.IDs) > 0 {
			return fine("it has hits for " + values[0])
		}
	}
	return drifted("it finds nothing for %q, which is the example's %s", values[0], f.Name)
}

func (w *web) ask(ctx context.Context, q sources.Question, id string) sources.Fact {
	fact := w.facts.Ask(ctx, q, []string{id})[0]
	if errors.Is(fact.Err, sources.ErrUnreachable) {
		w.unreachable = fact.Err
	}
	return fact
}

// exampleFor returns an example of a source for which the owner would choose this request, or "".
func exampleFor(s, owner *elink.Source, r *elink.Request) string {
	for _, id := range examples(s) {
		chosen := slices.IndexFunc(owner.Requests, func(other *elink.Request) bool {
			return other.View == r.View && other.Link == r.Link && (other.For == nil || other.For.MatchString(id))
		})
		if chosen >= 0 && owner.Requests[chosen] == r {
			return id
		}
	}
	return ""
}

func noExample(s *elink.Source) verdict {
	return unchecked("source %s has no example id for it; add one under \"ids\"", s.Name)
}

// answered judges what a service says of an example.
func answered(fact sources.Fact, id string) verdict {
	switch {
	case fact.Err != nil:
		return failed(fact.Err)
	case fact.Unknown:
		return drifted("it gives no record for the example %s, so the URL, the path to the records or the example is out of date", id)
	}
	return fine("it answers for " + id)
}

// failed tells a fault of the request from one of the moment, or of the caller's rights.
// A reply that cannot be read has by now come several times.
func failed(err error) verdict {
	var fault *sources.ReplyError
	if errors.As(err, &fault) && (fault.Status == http.StatusOK || !fault.Temporary()) &&
		!slices.Contains([]int{http.StatusUnauthorized, http.StatusForbidden, http.StatusProxyAuthRequired}, fault.Status) {
		return drifted("%v", err)
	}
	return unchecked("%v", err)
}
