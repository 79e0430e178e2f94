package standin

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// maxExpansions is how many index terms a trailing "*" stands for at most
// (E-utilities manual, NBK25499).
const maxExpansions = 600

// An index maps each folded value or word of one field to the records that
// have it.
type index map[string][]uid

func (w *World) index(t *table, f *field) index {
	if ix, ok := w.indexes[f]; ok {
		return ix
	}
	ix := make(index)
	for _, u := range t.indexable() {
		for _, value := range f.values(w, u, t.records[u]) {
			if value == "" {
				continue
			}
			keys := []string{fold(value)}
			if f.kind == freeText {
				keys = words(value)
			}
			for _, key := range keys {
				if set := ix[key]; len(set) == 0 || set[len(set)-1] != u {
					ix[key] = append(set, u)
				}
			}
		}
	}
	if w.indexes == nil {
		w.indexes = make(map[*field]index)
	}
	w.indexes[f] = ix
	return ix
}

// indexable returns the records that may have something to index. A paper that
// is only an id has nothing, and at full size that is 49 in 50 of them. In other
// databases even such a record can be alive, or be linked to a gene.
func (t *table) indexable() []uid {
	if t.name != "pubmed" {
		return t.all()
	}
	var described []uid
	for u, r := range t.records {
		if r != nil {
			described = append(described, u)
		}
	}
	return setOf(described)
}

// lookup returns the records under a key, which may end in "*".
func (ix index) lookup(key string) []uid {
	stem, wild := strings.CutSuffix(key, "*")
	if !wild {
		return ix[key]
	}
	var keys []string
	for k := range ix {
		if strings.HasPrefix(k, stem) {
			keys = append(keys, k)
		}
	}
	slices.Sort(keys)
	return union(each(keys[:min(len(keys), maxExpansions)], func(k string) []uid { return ix[k] })...)
}

// between returns the records under the numeric keys from lo to hi.
func (ix index) between(lo, hi int) []uid {
	var sets [][]uid
	for key, set := range ix {
		if n, err := strconv.Atoi(key); err == nil && lo <= n && n <= hi {
			sets = append(sets, set)
		}
	}
	return union(sets...)
}

// fold removes the differences that a search ignores. Underscores count as
// spaces because EDirect sends "Homo_sapiens" and "srcdb_refseq".
func fold(s string) string {
	return strings.Join(strings.Fields(strings.ReplaceAll(strings.ToLower(s), "_", " ")), " ")
}

func words(s string) []string {
	return strings.FieldsFunc(strings.ToLower(s), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r)
	})
}

// stopWords are left out of a text search unless they are inside a phrase.
var stopWords = strings.Fields(`a about all also an and are as at be been between both but by can due for
	from has have in into is it its not of on or than that the their these this to was were which with`)
