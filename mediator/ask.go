package mediator

import (
	"context"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/elq/elq/sources"
)

// An inquiry gathers the questions of one batch, and asks them all at once.
type inquiry struct {
	source sources.Source
	order  []sources.Question
	ids    map[sources.Question][]string // yet to be asked about
	facts  map[about]sources.Fact
}

type about struct {
	question sources.Question
	id       string
}

func newInquiry(source sources.Source) *inquiry {
	return &inquiry{source: source, ids: map[sources.Question][]string{}, facts: map[about]sources.Fact{}}
}

func (in *inquiry) add(q sources.Question, id string) {
	if _, added := in.facts[about{q, id}]; added {
		return
	}
	if in.ids[q] == nil {
		in.order = append(in.order, q)
	}
	in.facts[about{q, id}], in.ids[q] = sources.Fact{}, append(in.ids[q], id)
}

// ask puts the questions that were added since the last call.
func (in *inquiry) ask(ctx context.Context) {
	var mu sync.Mutex
	var group errgroup.Group
	group.SetLimit(maxWindow)
	for _, q := range in.order {
		for ids := range slices.Chunk(in.ids[q], in.source.Batch(q)) {
			group.Go(func() error {
				facts := in.source.Ask(ctx, q, ids)
				mu.Lock()
				defer mu.Unlock()
				for i, id := range ids {
					in.facts[about{q, id}] = facts[i]
				}
				return nil
			})
		}
	}
	_ = group.Wait() // failures are in the facts
	in.order = nil
	clear(in.ids)
}

// given returns the answer about an id that the user gave, and that may well not exist.
func (in *inquiry) given(q sources.Question, id string) sources.Fact { return in.facts[about{q, id}] }

// fact returns the answer about an object that is known to exist. If there is
// none, it adds the reason to failures.
func (in *inquiry) fact(q sources.Question, id string, hop int, failures *[]failure) (fact sources.Fact, ok bool) {
	fact = in.given(q, id)
	if fact.Unknown {
		fact.Err = errUnknown
	}
	if fact.Err != nil {
		*failures = append(*failures, failure{hop, describe(q), q.Source.CURIE(id), fact.Err})
	}
	return fact, fact.Err == nil
}

// describe words a question for a gap.
func describe(q sources.Question) string {
	switch q.Kind {
	case sources.Fetch:
		return "the " + q.View
	case sources.Link:
		return "the " + q.Link + " links"
	}
	return "the test [" + q.Condition.Brief() + "]"
}
