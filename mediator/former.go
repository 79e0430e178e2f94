package mediator

import (
	"context"
	"slices"

	"github.com/elq/elq/internal/names"
	"github.com/elq/elq/sources"
)

// followFormerIDs looks after the objects that another service named, and that seem to
// have no links. NCBI says the same of an id that it has merged into another, so only a
// document can tell. Such an object keeps its id in the path, and gets its successor's links.
func followFormerIDs(ctx context.Context, in *inquiry, batch []*vertex, inPlay [][]*move) {
	lookups := map[*vertex][]sources.Question{}
	var doubtful []*vertex
	for i, v := range batch {
		for _, m := range inPlay[i] {
			if v.foreign && m.lookup.Link != "" && m.lookup.To.Service == v.node.Source.Service {
				lookups[v] = append(lookups[v], m.lookup)
			}
		}
		answered := func(q sources.Question) bool { f := in.given(q, v.id); return len(f.Targets) > 0 || f.Err != nil }
		if len(lookups[v]) > 0 && !slices.ContainsFunc(lookups[v], answered) {
			doubtful = append(doubtful, v)
			in.addDocument(v.node.Source, v.node.Source.IdentityViews(), v.id)
		}
	}
	in.ask(ctx)
	for _, v := range doubtful {
		in.document(v.node.Source, v.node.Source.IdentityViews(), v.id, v.depth+1, &v.linkFailures)
		for i := 0; in.successors[v.object()] != "" && i < len(lookups[v]); i++ {
			in.add(lookups[v][i], in.successors[v.object()])
		}
	}
	in.ask(ctx)
	for _, v := range doubtful {
		for i := 0; in.successors[v.object()] != "" && i < len(lookups[v]); i++ {
			in.facts[about{lookups[v][i], v.id}] = in.given(lookups[v][i], in.successors[v.object()])
		}
	}
}

// noteReplacement remembers if v's document came under another id. Completing an
// accession with its version is no news.
func (v *vertex) noteReplacement(in *inquiry) {
	if id := in.successors[v.object()]; id != "" && v.node.Source.Unversioned(id) != v.id {
		v.detail().replacedBy = id
	}
}

// noteReplacements tells of the former ids that links led to.
func (r *run) noteReplacements() {
	var replaced []string
	for _, l := range r.layers[1:] {
		var here []string
		for _, v := range l.order {
			if v.linked && v.extra != nil && v.extra.replacedBy != "" {
				here = append(here, v.curie()+" by "+v.node.Source.CURIE(v.extra.replacedBy))
			}
		}
		replaced = append(replaced, slices.Compact(slices.Sorted(slices.Values(here)))...)
	}
	if len(replaced) > 0 {
		r.ledger.notef("links lead to ids that have been replaced, and elq went on from their successors: %s", names.Few(replaced))
	}
}
