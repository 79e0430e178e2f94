package mediator

import (
	"iter"

	"github.com/elq/elq/elink"
	"github.com/elq/elq/planner"
	"github.com/elq/elq/sources"
)

// checks yields the filters that can still cost v a position.
func (v *vertex) checks() iter.Seq[planner.Check] {
	return func(yield func(planner.Check) bool) {
		for _, c := range v.node.Checks() {
			if c.Filter.Condition != elink.True && c.Positions.Meets(v.positions) && !yield(c) {
				return
			}
		}
	}
}

// remainder is what elq has yet to evaluate of a filter.
func (v *vertex) remainder(f *planner.Filter) *elink.Condition {
	if v.start != nil {
		return f.Remainder(v.id, v.start.formerly)
	}
	return f.Remainder(v.id, "")
}

// pushes yields the filters that the service has to be asked about, as questions.
func (v *vertex) pushes() iter.Seq2[planner.Check, sources.Question] {
	return func(yield func(planner.Check, sources.Question) bool) {
		for c := range v.checks() {
			searched := v.start != nil && v.start.pushed == c.Filter
			if c.Filter.Push != elink.True && !searched &&
				!yield(c, sources.Question{Kind: sources.Match, Source: v.node.Source, Condition: c.Filter.Push}) {
				return
			}
		}
	}
}

// queueSift first applies what the id alone decides, which costs nothing.
func (r *run) queueSift(v *vertex) {
	for c := range v.checks() {
		if v.remainder(c.Filter) == elink.False {
			v.positions = v.positions.Without(c.Positions)
		}
	}
	sift, asks := r.layers[v.depth].sift, false
	for _, q := range v.pushes() {
		sift.need(q, v.id)
		asks = true
	}
	if asks {
		sift.add(v)
	} else {
		r.queueCheck(v)
	}
}

func (r *run) siftBatch(batch []*vertex) {
	in := newInquiry(r.source)
	for _, v := range batch {
		for _, q := range v.pushes() {
			in.add(q, v.id)
		}
	}
	in.ask(r.ctx)
	for _, v := range batch {
		for c, q := range v.pushes() {
			if fact, _ := in.fact(q, v.id, v.depth, &v.checkFailures); !fact.Matches {
				v.positions = v.positions.Without(c.Positions)
			}
		}
	}
}

// evidence returns the question whose answer decides an atom.
func evidence(source *elink.Source, atom *elink.Condition) sources.Question {
	field := source.Field(atom.Field)
	if field.ServiceDecides(atom) {
		return sources.Question{Kind: sources.Match, Source: source, Condition: atom}
	}
	return sources.Question{Kind: sources.Fetch, Source: source, View: field.View}
}

// evidence returns the questions that the check stage asks about v.
func (v *vertex) evidence() (questions []sources.Question) {
	source := v.node.Source
	if source.Holds != nil && v.positions != "" {
		questions = append(questions, sources.Summary(source))
	}
	for c := range v.checks() {
		for atom := range v.remainder(c.Filter).Atoms() {
			questions = append(questions, evidence(source, atom))
		}
	}
	return questions
}

func (r *run) queueCheck(v *vertex) {
	check, questions := r.layers[v.depth].check, v.evidence()
	for _, q := range questions {
		check.need(q, v.id)
	}
	if len(questions) > 0 {
		check.add(v)
	} else {
		r.queueLink(v)
	}
}

func (r *run) checkBatch(batch []*vertex) {
	in := newInquiry(r.source)
	for _, v := range batch {
		for _, q := range v.evidence() {
			in.add(q, v.id)
		}
	}
	in.ask(r.ctx)
	for _, v := range batch {
		if !v.belongs(in) {
			v.positions = ""
		}
		for c := range v.checks() {
			if !v.satisfies(in, v.remainder(c.Filter)) {
				v.positions = v.positions.Without(c.Positions)
			}
		}
	}
}

// belongs reports whether v is in the part of its database that its source holds.
func (v *vertex) belongs(in *inquiry) bool {
	source := v.node.Source
	if source.Holds == nil {
		return true
	}
	fact, ok := in.fact(sources.Summary(source), v.id, v.depth, &v.checkFailures)
	if !ok {
		return false
	}
	holds, err := source.Holds.Holds(fact.Document)
	if err != nil {
		v.checkFailures = append(v.checkFailures, catalogFault(err))
	}
	return holds
}

// satisfies evaluates a condition. A fact that is missing counts as a failure
// only if the others leave the outcome open.
func (v *vertex) satisfies(in *inquiry, c *elink.Condition) bool {
	var failures []failure
	outcome := c.Rewrite(func(atom *elink.Condition) *elink.Condition {
		q := evidence(v.node.Source, atom)
		fact, ok := in.fact(q, v.id, v.depth, &failures)
		if !ok {
			return atom
		} else if q.Kind == sources.Match {
			return elink.Truth(fact.Matches)
		}
		field := v.node.Source.Field(atom.Field)
		values, err := field.Values(fact.Document)
		if err != nil {
			failures = append(failures, catalogFault(err))
			return atom
		}
		return elink.Truth(field.Test(atom, values))
	})
	if outcome != elink.True && outcome != elink.False {
		v.checkFailures = append(v.checkFailures, failures...)
	}
	return outcome == elink.True
}

// catalogFault is the failure of one of the catalog's XPath expressions. It would
// recur for every object, so it ends the run.
func catalogFault(err error) failure { return failure{err: &sources.FatalError{Err: err}} }
