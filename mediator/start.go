package mediator

import (
	"iter"
	"slices"
	"strings"

	"github.com/elq/elq/elink"
	"github.com/elq/elq/internal/names"
	"github.com/elq/elq/planner"
	"github.com/elq/elq/rules"
	"github.com/elq/elq/sources"
)

// A startDetail is what is known of how an object came to start a walk.
type startDetail struct {
	pushed   *planner.Filter // a search has found it under this filter's Push
	formerly string          // the id that the user gave, if it was another
}

// An entrant is an id on its way to the first layer.
type entrant struct {
	start    *planner.Start
	id       string
	detail   *startDetail
	given    bool               // by the user, and not by a search
	lookups  []sources.Question // links that would show that it exists
	missing  bool
	failures []failure
}

// A starter finds the objects at which the walk starts, a page at a time.
type starter struct {
	*run
	identify *stage[*entrant]
	pages    func() ([]*entrant, bool)
	stop     func()

	found    []*vertex // in order; one without a node only carries failures
	given    []*entrant
	replaced []string
	cut      bool // a whole start is too far from any end
}

func newStarter(r *run) *starter {
	s := &starter{run: r}
	s.identify = newStage(r.scheduler, s.identifyBatch, s.enter)
	s.pages, s.stop = iter.Pull(s.allPages)
	return s
}

// next reads one more page, and reports whether there was one.
func (s *starter) next() bool {
	page, ok := s.pages()
	for _, e := range page {
		for _, q := range e.firstQuestions() {
			s.identify.need(q, e.id)
		}
		s.identify.add(e)
	}
	return ok
}

// allPages gives the user's ids first, so that an object that is also a search's
// hit remembers the id that it replaced.
func (s *starter) allPages(yield func([]*entrant) bool) {
	var starts []*planner.Start
	for i := range s.walk.Starts {
		start := &s.walk.Starts[i]
		if start.Node.CanEnd(start.Positions, s.walk.MaxHops) {
			starts = append(starts, start)
		} else {
			s.cut = true
		}
	}
	for _, start := range starts {
		if len(start.Seed.IDs) > 0 && !yield(s.givenIDs(start)) {
			return
		}
	}
	for _, start := range starts {
		for _, c := range start.Seed.Searches {
			if !s.search(start, c, yield) {
				return
			}
		}
	}
}

func (s *starter) search(start *planner.Start, c *elink.Condition, yield func([]*entrant) bool) bool {
	detail := &startDetail{}
	if start.Seed.Pushed {
		detail.pushed = start.Filter
	}
	source := start.Node.Source
	for hits, err := range s.source.Search(s.ctx, source, c) {
		page := make([]*entrant, len(hits.IDs))
		for i, id := range hits.IDs {
			page[i] = &entrant{start: start, id: id, detail: detail}
		}
		for _, note := range hits.Notes {
			s.ledger.notef("%s", note)
		}
		if err != nil {
			page = append(page, &entrant{failures: []failure{{what: "the search for " + source.Name + "[" + c.Brief() + "]", err: err}}})
		}
		if !yield(page) {
			return false
		}
	}
	return true
}

// givenIDs decides how each id is to be confirmed. An id that has links plainly
// exists, so where its links are needed in any case, its summary may not be.
func (s *starter) givenIDs(start *planner.Start) []*entrant {
	source := start.Node.Source
	var lookups []sources.Question
	if source.Holds == nil && start.Filter.Condition.IsAtom() {
		for _, m := range s.movesFrom(start.Node, start.Positions, 0).all {
			if rules.ReadsNear(m.use) {
				lookups = nil
				break
			}
			lookups = append(lookups, m.lookup)
		}
	}
	page := make([]*entrant, len(start.Seed.IDs))
	for i, id := range start.Seed.IDs {
		page[i] = &entrant{start: start, id: id, detail: &startDetail{}, given: true}
		if !source.Versioned || source.Unversioned(id) != id {
			page[i].lookups = lookups
		}
	}
	return page
}

func (e *entrant) firstQuestions() []sources.Question {
	if e.given && len(e.lookups) == 0 {
		return []sources.Question{sources.Summary(e.start.Node.Source)}
	}
	return e.lookups
}

func (s *starter) identifyBatch(batch []*entrant) {
	in := newInquiry(s.source)
	for _, e := range batch {
		for _, q := range e.firstQuestions() {
			in.add(q, e.id)
		}
	}
	in.ask(s.ctx)
	doubtful := slices.DeleteFunc(slices.Clone(batch), func(e *entrant) bool {
		return !e.given || slices.ContainsFunc(e.lookups, func(q sources.Question) bool {
			fact := in.given(q, e.id)
			if sources.IsFatal(fact.Err) {
				_, _ = in.fact(q, e.id, 1, &e.failures)
			}
			return len(fact.Targets) > 0 || e.failures != nil
		})
	})
	for _, e := range doubtful {
		in.add(sources.Summary(e.start.Node.Source), e.id)
	}
	in.ask(s.ctx)
	for _, e := range doubtful {
		e.confirm(in)
	}
}

// confirm reads the summary of an id that the user gave.
func (e *entrant) confirm(in *inquiry) {
	source := e.start.Node.Source
	if e.missing = in.given(sources.Summary(source), e.id).Unknown; e.missing {
		return
	}
	fact, ok := in.fact(sources.Summary(source), e.id, 0, &e.failures)
	if !ok {
		return
	}
	if fact.ReplacedBy != "" {
		e.detail.formerly, e.id = e.id, fact.ReplacedBy
		return
	}
	// An error here will come again, and be reported, when the object is checked.
	holds, err := source.Holds.Holds(fact.Document)
	e.missing = !holds && err == nil
}

func (s *starter) enter(e *entrant) {
	if e.given {
		s.given = append(s.given, e)
	}
	switch {
	case e.failures != nil:
		s.found = append(s.found, &vertex{checked: true, checkFailures: e.failures})
	case !e.missing:
		node := e.start.Node
		if v, isNew := s.reach(0, vertexKey{node, e.id, node.Positions()}, e.detail); isNew {
			s.found = append(s.found, v)
		}
		if was := e.detail.formerly; was != "" && !strings.HasPrefix(e.id, was+".") {
			s.replaced = append(s.replaced, node.Source.CURIE(was)+" by "+node.Source.CURIE(e.id))
		}
	}
}

// noteGivenIDs tells of the user's ids that were replaced, or that none of the
// sources that they could belong to has.
func (s *starter) noteGivenIDs() {
	exists := map[string]bool{}
	for _, e := range s.given {
		if !e.missing {
			exists[e.id], exists[e.detail.formerly] = true, true
		}
	}
	missing := map[*elink.Class][]string{}
	for _, e := range s.given {
		if source := e.start.Node.Source; !exists[e.id] {
			exists[e.id], missing[source.Class] = true, append(missing[source.Class], source.CURIE(e.id))
		}
	}
	for _, class := range s.query.mediator.catalog.Classes {
		if ids := missing[class]; len(ids) > 0 {
			s.ledger.notef("there is no %s %s", class.Name, names.Few(ids))
		}
	}
	if len(s.replaced) > 0 {
		s.ledger.notef("replaced: %s", names.Few(s.replaced))
	}
}
