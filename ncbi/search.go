package ncbi

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/elq/elq/elink"
	"github.com/elq/elq/sources"
)

// maxInTerm is how many values or ids are written into one search term. NCBI
// states no limit; EDirect writes a few hundred.
const maxInTerm = 200

// Search implements sources.Source.
func (s *byUID) Search(ctx context.Context, source *elink.Source, c *elink.Condition) iter.Seq2[sources.Hits, error] {
	return func(yield func(sources.Hits, error) bool) {
		parts := splitLongList(satisfiable(source, c))
		if len(parts) == 1 {
			s.search(ctx, source, parts[0], nil, yield)
			return
		}
		// The parts may overlap, and the order should not show where they were cut.
		var all sources.Hits
		var failure error
		for _, part := range parts {
			s.search(ctx, source, part, nil, func(hits sources.Hits, err error) bool {
				all.IDs, all.Notes, failure = append(all.IDs, hits.IDs...), append(all.Notes, hits.Notes...), err
				return true
			})
			if failure != nil {
				break
			}
		}
		all.IDs, all.Last = elink.SortIDs(all.IDs), failure == nil
		if yield(all, nil) && failure != nil {
			yield(sources.Hits{}, failure)
		}
	}
}

// splitLongList returns conditions whose union is c, by cutting up a long list
// that c requires.
func splitLongList(c *elink.Condition) []*elink.Condition {
	conjuncts := slices.Clone(c.Conjuncts())
	i := slices.IndexFunc(conjuncts, func(c *elink.Condition) bool { return c.Op == elink.In && len(c.Values) > maxInTerm })
	if i < 0 {
		return []*elink.Condition{c}
	}
	list := conjuncts[i]
	var parts []*elink.Condition
	for values := range slices.Chunk(list.Values, maxInTerm) {
		conjuncts[i] = elink.OneOf(list.Field, values...)
		parts = append(parts, elink.AllOf(conjuncts...))
	}
	return parts
}

func (s *byUID) search(ctx context.Context, source *elink.Source, c *elink.Condition, notes []string, yield func(sources.Hits, error) bool) {
	if c == elink.False {
		yield(sources.Hits{Notes: notes, Last: true}, nil)
		return
	}
	// all[FILT] is every record. The planner asks for no such search, but
	// the builder of a closed world does.
	text := term(source, c, "all[FILT]")
	if source.Scope != "" {
		text += " AND (" + source.Scope + ")"
	}
	reviewed, seen := false, 0
	for page, err := range s.client.SearchAll(ctx, source.Database, text) {
		if err == nil && !reviewed {
			var r review
			r, err = s.reviewSearch(ctx, source, c, text, page, nil)
			if notes, reviewed = append(notes, r.notes...), true; err == nil && !r.trusted {
				s.search(ctx, source, r.condition, notes, yield)
				return
			}
		}
		if err == nil {
			seen += len(page.IDs)
			page.IDs, err = s.withoutGIs(ctx, source.Database, page.IDs)
		}
		if err != nil {
			yield(sources.Hits{}, err)
			return
		}
		last := seen >= page.Count
		if !yield(sources.Hits{IDs: page.IDs, Notes: notes, Last: last}, nil) || last {
			return
		}
		notes = nil
	}
}

// match finds which of the ids satisfy a condition, without fetching them. A
// few are written into the search, and more are posted first.
func (s *byUID) match(ctx context.Context, q sources.Question, ids []string) ([]sources.Fact, error) {
	hits, err := s.matching(ctx, q, ids)
	for retries := 2; said(err, lostSet) && retries > 0; retries-- {
		hits, err = s.matching(ctx, q, ids)
	}
	if err != nil {
		return nil, err
	}
	found := map[string]bool{}
	for _, id := range hits {
		found[unversioned(id)] = true
	}
	facts := make([]sources.Fact, len(ids))
	for i, id := range ids {
		facts[i].Matches = found[unversioned(id)]
	}
	return facts, nil
}

func (s *byUID) matching(ctx context.Context, q sources.Question, ids []string) ([]string, error) {
	search := Search{DB: q.Source.Database, Max: ceiling}
	var universe string
	if len(ids) <= maxInTerm {
		universe = idTerm(ids, "UID")
		if isSequenceDB(search.DB) {
			universe = idTerm(ids, "ACCN")
		}
	} else {
		set, err := s.client.Post(ctx, search.DB, ids)
		if err != nil {
			return nil, err
		}
		universe, search.WebEnv = "#"+set.QueryKey, set.WebEnv
	}
	for c := satisfiable(q.Source, q.Condition); c != elink.False; {
		if c == elink.True {
			return ids, nil
		}
		if search.Term = term(q.Source, c, universe); c.Op != elink.Not {
			search.Term = universe + " AND " + search.Term
		}
		result, err := s.client.Search(ctx, search)
		if err != nil {
			return nil, err
		}
		r, err := s.reviewSearch(ctx, q.Source, c, search.Term, result, ids)
		switch {
		case err != nil:
			return nil, err
		case !r.trusted:
			c = r.condition
		case result.Count == len(result.IDs):
			return s.withoutGIs(ctx, search.DB, result.IDs)
		case len(result.NotFound) >= len(ids):
			return nil, errors.New("NCBI's index has none of these ids")
		default:
			return nil, fmt.Errorf("esearch counted %d hits and gave %d", result.Count, len(result.IDs))
		}
	}
	return nil, nil
}

func idTerm(ids []string, tag string) string {
	parts := make([]string, len(ids))
	for i, id := range ids {
		parts[i] = id + "[" + tag + "]"
	}
	return group(parts, "OR")
}
