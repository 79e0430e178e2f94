package curate

import (
	"cmp"
	"iter"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/elq/elq/elink"
	"github.com/elq/elq/rules"
)

// A group is the unlabelled links that stand in one kind of sub-element.
type group struct {
	path     string
	kind     *elink.CrossReference
	from     []*elink.Source
	wordings wording
	shapes   map[string]bool // of its ids, as patterns; more than mostShapes are not kept
	labelled bool            // a rule labels others of its kind
}

const mostShapes = 3

// Suggest groups the links that no rule labels, and drafts rules for the groups with
// the most links. The drafts are a catalog file.
func Suggest(l *Labeller, entries iter.Seq[Entry], limit int) string {
	groups, read := map[string]*group{}, 0
	for e := range entries {
		read++
		for _, p := range l.physical(e) {
			if groups[p.Path] == nil {
				groups[p.Path] = &group{path: p.Path, kind: p.Kind, shapes: map[string]bool{}}
			}
			if g := groups[p.Path]; p.By == nil {
				g.add(e, p)
			} else {
				g.labelled = true
			}
		}
	}
	maps.DeleteFunc(groups, func(_ string, g *group) bool { return g.wordings.links == 0 })
	// Links to a source of the catalog come first, since they need only a label.
	unknown := func(g *group) int { return map[bool]int{true: 1}[g.target(l.catalog) == nil] }
	return draft(l.catalog, read, limit, slices.SortedFunc(maps.Values(groups), func(a, b *group) int {
		return cmp.Or(unknown(a)-unknown(b), b.wordings.links-a.wordings.links, cmp.Compare(a.path, b.path))
	}))
}

var digits = regexp.MustCompile(`\d+`)

func (g *group) add(e Entry, p rules.Physical) {
	if !slices.Contains(g.from, e.Source) {
		g.from = append(g.from, e.Source)
	}
	if len(g.shapes) <= mostShapes {
		g.shapes[digits.ReplaceAllLiteralString(regexp.QuoteMeta(strings.TrimPrefix(p.ID, g.database()+":")), `\d+`)] = true
	}
	var words []string
	if g.kind.Wording != nil {
		notes, _ := g.kind.Wording.Strings(p.Element) // a faulty expression finds no wording
		words = opening(cmp.Or(notes...))
	}
	g.wordings.add(e.ID, words, func() example { return g.example(e, p, words) })
}

// example keeps of an entry only the id and the opening words.
func (g *group) example(e Entry, p rules.Physical, words []string) example {
	doc := &elink.Node{}
	n := doc
	for step := range strings.SplitSeq(g.path, "/") {
		n = n.Append(step)
	}
	id := strings.Clone(p.ID)
	if g.kind.ID == nil {
		n.Text = id
	} else if n.Add(g.kind.ID.String(), id); len(words) > 0 {
		n.Add(g.kind.Wording.String(), strings.Clone(strings.Join(words, " ")))
	}
	return example{e.CURIE(), id, doc}
}

// database is the last name in the path, which for a DR line is the target's.
func (g *group) database() string { return g.path[strings.LastIndexByte(g.path, '/')+1:] }

// target returns the source that the links lead to, if the catalog has it.
func (g *group) target(catalog *elink.Catalog) *elink.Source {
	to := cmp.Or(g.kind.To, catalog.Source(g.database()))
	for _, x := range g.wordings.examples {
		if to == nil {
			break
		} else if _, ok := to.ParseID(x.id); !ok {
			return nil
		}
	}
	return to
}
