package curate

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/elq/elq/elink"
	"github.com/elq/elq/internal/names"
)

// draftClass holds the databases that the catalog does not have.
const draftClass = "draft_record"

// A drafter writes the parts of a catalog file. It writes text, since the counts
// stand in comments.
type drafter struct {
	catalog                    *elink.Catalog
	linkTypes, sources, drafts strings.Builder
	taken                      map[string]bool
}

func draft(catalog *elink.Catalog, entries, limit int, groups []*group) string {
	d, links := &drafter{catalog: catalog, taken: map[string]bool{}}, 0
	var rest []string
	for i, g := range groups {
		if links += g.wordings.links; i < limit {
			d.group(g)
		} else {
			rest = append(rest, fmt.Sprintf("%s (%d)", g.path, g.wordings.links))
		}
	}
	text := fmt.Sprintf("# In %s, no rule labels %s, in %s of sub-element.\n",
		names.Count(entries, "entry"), names.Count(links, "link"), names.Count(len(groups), "kind"))
	if len(rest) > 0 {
		text += "# --limit drafts more of them: " + names.Few(rest) + ".\n"
	}
	text += "# This file loads as it is. The labels are placeholders: what a link means is for you to say.\nversion: 1\n"
	if d.drafts.Len() > 0 {
		text += "\nrules:" + d.drafts.String() + "\nlink_types:\n" + d.linkTypes.String()
	}
	if d.sources.Len() > 0 {
		text += "\nclasses:\n  - {name: " + draftClass + "}\n\nsources:\n" + d.sources.String()
	}
	return text
}

var notInName = regexp.MustCompile(`[^a-z0-9]+`)

// name makes a label or a source's name of any text.
func (d *drafter) name(text string) string {
	base := "draft_" + strings.Trim(notInName.ReplaceAllString(strings.ToLower(text), "_"), "_")
	name := base
	for n := 2; d.taken[names.Fold(name)] || d.catalog.Label(name) != "" || d.catalog.Source(name) != nil; n++ {
		name = fmt.Sprintf("%s_%d", base, n)
	}
	d.taken[names.Fold(name)] = true
	return name
}

func quote(text string) string { return "'" + strings.ReplaceAll(text, "'", "''") + "'" }

// An end is a source and its class, which need not be in the catalog yet.
type end struct{ source, class string }

func (d *drafter) group(g *group) {
	fmt.Fprintf(&d.drafts, "\n  # %s: %s with no label\n", g.path, names.Count(g.wordings.links, "link"))
	to := end{class: draftClass}
	if s := g.target(d.catalog); s != nil {
		to = end{s.Name, s.Class.Name}
	} else {
		to.source = d.name(g.database())
		pattern := strings.Join(slices.Sorted(maps.Keys(g.shapes)), "|")
		if len(g.shapes) > mostShapes {
			pattern = `.+`
		}
		prefix := regexp.MustCompile(`\W`).ReplaceAllString(g.database(), "")
		fmt.Fprintf(&d.sources, "  - {name: %s, class: %s, service: none, ids: [{prefix: %s, pattern: %s}]}\n", to.source, draftClass, prefix, quote(pattern))
	}
	least := max(leastEntries, g.wordings.entries/100)
	statements, others := g.wordings.statements(least), g.wordings.links
	for _, w := range statements {
		others -= w.links
		fmt.Fprintf(&d.drafts, "\n  # %d begin %q\n", w.links, w.text)
		if finer := w.extended(func(string) bool { return true }).recurring(least); len(finer) > 1 {
			for _, n := range finer {
				fmt.Fprintf(&d.drafts, "  #   of which %d begin %q\n", n.links, n.extended(func(string) bool { return true }).text)
			}
		}
		d.rule(g, to, w.text, fmt.Sprintf("when_origin: %s", quote(fmt.Sprintf("starts-with(%s, \"%s\")", g.kind.Wording, w.text))), w.examples)
	}
	switch {
	case others == 0:
	case len(statements) > 0 || g.labelled:
		fmt.Fprintf(&d.drafts, "\n  # %d others\n", others)
		d.rule(g, to, "other "+g.database(), "otherwise: true", nil)
	default:
		d.rule(g, to, "in "+g.database(), "", g.wordings.examples)
	}
}

func (d *drafter) rule(g *group, to end, meaning, condition string, examples []example) {
	label := d.name(meaning)
	fmt.Fprintf(&d.linkTypes, "  - {from: %s, label: %s, to: %s}\n", g.from[0].Class.Name, label, to.class)
	var from []string
	for _, s := range g.from {
		from = append(from, s.Name)
	}
	lines := []string{"from: [" + strings.Join(from, ", ") + "]", "label: " + label, "to: " + to.source, "origin: " + g.path}
	if g.kind.ID != nil {
		lines = append(lines, "id: "+g.kind.ID.String())
	}
	if condition != "" {
		lines = append(lines, condition)
	}
	if len(examples) > 0 {
		lines = append(lines, "match:")
	}
	for _, x := range examples {
		text, _ := x.document.MarshalJSON() // a node always encodes
		lines = append(lines, fmt.Sprintf("  - origin: %s # %s", quote(string(text)), x.entry))
	}
	fmt.Fprintf(&d.drafts, "  - name: %s\n    %s\n", strings.ReplaceAll(label, "_", "-"), strings.Join(lines, "\n    "))
}
