package standin

import (
	"strings"
	"unicode"
)

// A givenID is one item of an id parameter.
type givenID struct {
	text string
	uid  uid // 0 if the text is neither a number that fits nor a known accession
}

// splitIDs reads an id parameter. Sequence databases take accessions as well as
// numbers. In the others a stray character between digits is a separator, so
// that "42.9" quietly asks for two records.
func (c *call) splitIDs(t *table, param string) []givenID {
	var ids []givenID
	for _, item := range strings.FieldsFunc(param, func(r rune) bool { return r == ',' || unicode.IsSpace(r) }) {
		parts := []string{item}
		if !t.holdsSequences() && isDigits(item[:1]) {
			parts = strings.FieldsFunc(item, func(r rune) bool { return r < '0' || r > '9' })
		}
		for _, text := range parts {
			u := resolveID(t, text)
			if c.tool != "efetch" && t.lacksGI(u) {
				u = 0
			}
			ids = append(ids, givenID{text, u})
		}
	}
	return ids
}

func (t *table) lacksGI(u uid) bool { return t.holdsSequences() && as[Nucleotide](t.records[u]).NoGI }

func resolveID(t *table, text string) uid {
	if u, ok := parseUID(text); ok {
		return u
	}
	if u, ok := t.find(text); ok && t.holdsSequences() {
		return u
	}
	return 0
}

// requested returns one page of the records that ESummary or EFetch is asked
// for, by id or from the history server.
func (c *call) requested(t *table, limit int) ([]givenID, error) {
	start, size := c.count("retstart", 0), min(c.count("retmax", limit), limit)
	key := c.get("query_key")
	if key == "" {
		return page(c.splitIDs(t, strings.Join(c.params["id"], ",")), start, size), nil
	}
	set, err := c.savedSet(t, key)
	switch {
	case err != nil:
		return nil, err
	case hasCeiling(t) && start >= ceiling:
		return nil, errPastCeiling
	case start > 0 && start >= len(set):
		return nil, serviceError("Cannot retrieve history data: retstart is past the end of query #" + key)
	}
	if hasCeiling(t) {
		size = min(size, ceiling-start)
	}
	return each(page(newestFirst(set), start, size), func(u uid) givenID { return givenID{u.String(), u} }), nil
}

func page[T any](all []T, start, size int) []T {
	all = all[min(start, len(all)):]
	return all[:min(size, len(all))]
}

func uidsOf(ids []givenID) []uid {
	return each(ids, func(id givenID) uid { return id.uid })
}
