package curate

import (
	"cmp"
	"iter"
	"slices"

	"github.com/elq/elq/rules"
)

// A Change is a link that two sets of rules see differently. One side is nil if the
// link is added or dropped.
type Change struct {
	Entry    Entry
	Old, New *rules.Labelled
}

// Kind is "added", "dropped" or "relabelled".
func (c Change) Kind() string {
	switch {
	case c.Old == nil:
		return "added"
	case c.New == nil:
		return "dropped"
	}
	return "relabelled"
}

// Labels returns the old label and the new, of which one may be "".
func (c Change) Labels() (was, is string) {
	if c.Old != nil {
		was = c.Old.Rule.Label
	}
	if c.New != nil {
		is = c.New.Rule.Label
	}
	return was, is
}

// Link returns the link as it is now, or as it was if it is dropped.
func (c Change) Link() *rules.Labelled { return cmp.Or(c.New, c.Old) }

// Diff yields the changes, entry by entry. A link is an entry, a label and a
// target, so moving it to another rule changes nothing.
func Diff(before, after *Labeller, entries iter.Seq[Entry]) iter.Seq[Change] {
	return func(yield func(Change) bool) {
		for e := range entries {
			was, is := before.Label(e), after.Label(e)
			dropped, added := lacking(was, is), lacking(is, was)
			var changes []Change
			for _, l := range added {
				c := Change{Entry: e, New: l}
				if i := slices.IndexFunc(dropped, func(old *rules.Labelled) bool { return old.Target() == l.Target() }); i >= 0 {
					c.Old = dropped[i]
					dropped = slices.Delete(dropped, i, i+1)
				}
				changes = append(changes, c)
			}
			for _, l := range dropped {
				changes = append(changes, Change{Entry: e, Old: l})
			}
			for _, c := range changes {
				if !yield(c) {
					return
				}
			}
		}
	}
}

// lacking returns each of the links once that the others do not have.
func lacking(links, others []rules.Labelled) (lacked []*rules.Labelled) {
	seen := map[[2]string]bool{}
	for _, l := range others {
		seen[[2]string{l.Rule.Label, l.Target()}] = true
	}
	for i, l := range links {
		if key := [2]string{l.Rule.Label, l.Target()}; !seen[key] {
			seen[key], lacked = true, append(lacked, &links[i])
		}
	}
	return lacked
}
