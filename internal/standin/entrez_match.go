package standin

import (
	"slices"
	"strconv"
	"strings"
)

const (
	// inOrder, given as a distance, asks for a phrase: adjacent words in order.
	inOrder = -1

	// minPubMedStem is how many characters PubMed wants before a "*" (PubMed
	// help).
	minPubMedStem = 4
)

// match returns the records that have text in field f. known is false if the
// field's index lacks the text, which Entrez treats differently from a known
// term with no hits.
func (w *World) match(t *table, f *field, text string, within int) (uids []uid, known bool) {
	if t.name == "pubmed" && len(text) <= minPubMedStem {
		text = strings.TrimSuffix(text, "*")
	}
	switch f.kind {
	case everyField:
		return w.matchAnywhere(t, text)
	case ownUID:
		return matchUIDs(t, text)
	case freeText:
		return w.matchText(t, f, text, within)
	case organism:
		uids = w.inOrganism(t, text)
	case number, year:
		lo, hi, ok := parseRange(text, f.kind == year)
		if !ok {
			return nil, false
		}
		// A range is computed, not looked up, so it is never "not found".
		uids, known = w.index(t, f).between(lo, hi), strings.Contains(text, ":")
	case subset:
		if fold(text) == "all" {
			uids = t.all()
		}
	case wholeValue:
		uids = w.index(t, f).lookup(fold(text))
	}
	return uids, known || len(uids) > 0
}

func (w *World) matchAnywhere(t *table, text string) (uids []uid, known bool) {
	if u, ok := parseUID(text); ok && t.has(u) {
		uids, known = []uid{u}, true
	}
	for _, f := range fields[t.name] {
		found, ok := w.match(t, f, text, inOrder)
		uids, known = union(uids, found), known || ok
	}
	return uids, known
}

func matchUIDs(t *table, text string) (uids []uid, known bool) {
	all := t.all()
	if strings.Contains(text, ":") {
		lo, hi, ok := parseRange(text, false)
		position := func(n int) int {
			i, _ := slices.BinarySearchFunc(all, n, func(u uid, n int) int { return int(u) - n })
			return i
		}
		if !ok || lo > hi {
			return nil, ok
		}
		return all[position(lo):position(hi+1)], true
	}
	for _, id := range strings.Fields(text) {
		known = known || isDigits(id)
		if u, ok := parseUID(id); ok && t.has(u) {
			uids = append(uids, u)
		}
	}
	return setOf(uids), known
}

// parseRange reads "7" or "7:9". Of a date it keeps the year, since a world
// knows no months.
func parseRange(text string, dates bool) (lo, hi int, ok bool) {
	bound := func(s string) (int, bool) {
		if dates {
			s, _, _ = strings.Cut(s, "/")
		}
		n, err := strconv.ParseUint(strings.TrimSpace(s), 10, 62)
		return int(n), err == nil
	}
	first, last, isRange := strings.Cut(text, ":")
	if !isRange {
		last = first
	}
	lo, okLo := bound(first)
	hi, okHi := bound(last)
	return lo, hi, okLo && okHi
}

func (w *World) matchText(t *table, f *field, text string, within int) (uids []uid, known bool) {
	phrase := words(text)
	if len(phrase) == 0 {
		return nil, false
	}
	if strings.HasSuffix(text, "*") {
		phrase[len(phrase)-1] += "*"
	}
	for i, word := range phrase {
		found := w.index(t, f).lookup(word)
		if len(found) == 0 {
			return nil, false
		}
		if i > 0 {
			found = intersection(uids, found)
		}
		uids = found
	}
	if len(phrase) == 1 {
		return uids, true
	}
	// The index has no positions, so the candidates are read again.
	return where(uids, func(u uid) bool {
		return slices.ContainsFunc(f.values(w, u, t.records[u]), func(value string) bool {
			return hasPhrase(words(value), phrase, within)
		})
	}), true
}

// hasPhrase reports whether text has the words of phrase in order, or, given a
// distance, in any order with at most that many other words among them.
func hasPhrase(text, phrase []string, within int) bool {
	same := func(have, want string) bool {
		stem, wild := strings.CutSuffix(want, "*")
		return have == want || wild && strings.HasPrefix(have, stem)
	}
	for ; len(text) >= len(phrase); text = text[1:] {
		if within == inOrder {
			if slices.EqualFunc(text[:len(phrase)], phrase, same) {
				return true
			}
			continue
		}
		span := text[:min(len(text), len(phrase)+within)]
		if !slices.ContainsFunc(phrase, func(want string) bool { return !slices.Contains(span, want) }) {
			return true
		}
	}
	return false
}
