package curate

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/elq/elq/elink"
)

const (
	// openingWords bounds the tree of wordings, and so its memory.
	openingWords = 8
	// leastEntries is in how many entries a wording must stand to count as recurring.
	// Within one entry anything recurs, such as a disease's acronym.
	leastEntries = 3
	// examplesKept is how many examples a draft gets.
	examplesKept = 2
)

// A wording is the opening words that some links' notes share. Those that go on
// alike stand under it.
type wording struct {
	text     string
	links    int
	entries  int
	last     string // the entry that was counted last
	examples []example
	next     map[string]*wording
}

type example struct {
	entry, id string
	document  *elink.Node // cut down to what a draft reads
}

func (w *wording) add(entry string, words []string, x func() example) {
	if w.links++; w.last != entry {
		if w.entries, w.last = w.entries+1, entry; len(w.examples) < examplesKept {
			w.examples = append(w.examples, x())
		}
	}
	if len(words) == 0 {
		return
	}
	if w.next == nil {
		w.next = map[string]*wording{}
	}
	if w.next[words[0]] == nil {
		w.next[strings.Clone(words[0])] = &wording{text: strings.TrimSpace(w.text + " " + words[0])}
	}
	w.next[words[0]].add(entry, words[1:], x)
}

// opening returns a note's first words, up to its first punctuation.
func opening(note string) []string {
	if end := strings.IndexAny(note, `.,;:("`); end >= 0 {
		note = note[:end]
	}
	words := strings.Split(strings.TrimSpace(note), " ")
	if end := slices.Index(words, ""); end >= 0 {
		words = words[:end]
	}
	return words[:min(len(words), openingWords)]
}

// recurring returns the wordings that go on from w in enough entries, most links first.
func (w *wording) recurring(least int) []*wording {
	all := slices.DeleteFunc(slices.Collect(maps.Values(w.next)), func(n *wording) bool { return n.entries < least })
	slices.SortFunc(all, func(a, b *wording) int { return cmp.Or(b.links-a.links, cmp.Compare(a.text, b.text)) })
	return all
}

// statements returns the shortest recurring wordings under w that say something:
// they have two words of substance, or are all that the notes say.
func (w *wording) statements(least int) (found []*wording) {
	for _, n := range w.recurring(least) {
		substance := len(slices.DeleteFunc(strings.Fields(n.text), isFunctionWord))
		if substance < 2 && (substance == 0 || len(n.next) > 0) {
			found = append(found, n.statements(least)...)
		} else {
			found = append(found, n.extended(func(word string) bool { return isFunctionWord(word) && !isArticle(word) }))
		}
	}
	slices.SortStableFunc(found, func(a, b *wording) int { return b.links - a.links })
	return found
}

// extended adds the words that all of a wording's notes go on with, while they are wanted.
func (w *wording) extended(wanted func(word string) bool) *wording {
	for word, n := range w.next {
		if n.links == w.links && wanted(word) {
			return n.extended(wanted)
		}
	}
	return w
}

func isArticle(word string) bool {
	return slices.Contains([]string{"a", "an", "the", "this"}, strings.ToLower(word))
}

func isFunctionWord(word string) bool {
	return isArticle(word) || !strings.ContainsFunc(word, unicode.IsLetter) ||
		slices.Contains(strings.Fields("and are as be by can for has have in is may might not of on or to with"), strings.ToLower(word))
}
