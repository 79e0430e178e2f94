package sources

import (
	"context"
	"fmt"
	"iter"
	"maps"
	"slices"

	"github.com/elq/elq/elink"
)

// localBatch is the batch size of a source that needs no requests.
const localBatch = 10_000

// Services passes each question to the source for its service's name.
type Services map[string]Source

func (s Services) of(source *elink.Source) Source {
	if service := s[source.Service]; service != nil {
		return service
	}
	return noService{}
}

// Search implements [Source].
func (s Services) Search(ctx context.Context, source *elink.Source, c *elink.Condition) iter.Seq2[Hits, error] {
	return s.of(source).Search(ctx, source, c)
}

// Ask implements [Source].
func (s Services) Ask(ctx context.Context, q Question, ids []string) []Fact {
	return s.of(q.answerer()).Ask(ctx, q, ids)
}

// Batch implements [Source].
func (s Services) Batch(q Question) int { return s.of(q.answerer()).Batch(q) }

// noService answers for sources that have no service, from what the catalog
// states. They have no search tags, so the only condition is elink.True.
type noService struct{}

func (noService) check(source *elink.Source) error {
	if source.Service == "" {
		return nil
	}
	return &FatalError{fmt.Errorf("source %s names the service %q, which this elq does not have", source.Name, source.Service)}
}

func (n noService) Search(_ context.Context, source *elink.Source, _ *elink.Condition) iter.Seq2[Hits, error] {
	return onePage(Hits{IDs: elink.SortIDs(slices.Collect(maps.Keys(source.Stated)))}, n.check(source))
}

func (n noService) Ask(_ context.Context, q Question, ids []string) []Fact {
	facts := Failed(len(ids), n.check(q.answerer()))
	for i, id := range ids {
		switch o := q.Source.Stated[id]; {
		case o == nil:
			facts[i].Unknown = facts[i].Err == nil
		case q.Kind == Link:
			facts[i].Targets = o.Links[q.Link]
		default:
			facts[i].Document = o.Document
		}
	}
	return facts
}

func (noService) Batch(Question) int { return localBatch }

// IDsOnly is the service elink.NoService. Every well-formed id is an object, with
// an empty document and no links.
var IDsOnly Source = idsOnly{}

type idsOnly struct{ noService }

func (idsOnly) Search(_ context.Context, source *elink.Source, _ *elink.Condition) iter.Seq2[Hits, error] {
	return onePage(Hits{}, fmt.Errorf("source %s has only ids, and cannot be listed", source.Name))
}

func (idsOnly) Ask(_ context.Context, q Question, ids []string) []Fact {
	if q.Kind != Fetch {
		return make([]Fact, len(ids))
	}
	return slices.Repeat([]Fact{{Document: &elink.Node{}}}, len(ids))
}
