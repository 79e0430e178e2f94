package doctor

import (
	"slices"

	"github.com/elq/elq/elink"
)

// spareExamples are for the built-in requests that no example of the catalog reaches.
// PROSITE's patterns have another URL than its profiles, under the same prefix.
var spareExamples = map[string][]string{"prosite": {"PS00108"}}

// examples returns the local ids that the catalog gives as examples of a source.
func examples(s *elink.Source) (ids []string) {
	for _, p := range s.Prefixes {
		if p.Example != "" {
			ids = append(ids, p.Example)
		}
	}
	return append(ids, spareExamples[s.Name]...)
}

// A link is a service's name for a physical link, in the direction in which it is asked.
type link struct {
	name     string
	from, to *elink.Source
	rule     *elink.Rule
	back     string // the name of the other direction, if there is one
}

// links returns the named links that the service answers, which are those that lead
// to its sources. One that several rules use comes once for each.
func (e *exam) links() (all []link) {
	for _, r := range e.catalog.Rules {
		all = append(all, link{r.Link, r.From, r.To, r, r.Reverse}, link{r.Reverse, r.To, r.From, r, r.Link})
	}
	return slices.DeleteFunc(all, func(l link) bool { return l.name == "" || l.to.Service != e.Service })
}

// distinct keeps the first of the items that have one key.
func distinct[T any](items []T, key func(T) string) []T {
	seen := map[string]bool{}
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool {
		k := key(item)
		repeated := seen[k]
		seen[k] = true
		return repeated
	})
}
