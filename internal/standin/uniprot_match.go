package standin

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// The limit that users meet at rest.uniprot.org. Its source code's default is 50.
const maxOrTerms = 100

// searchUniProt returns the hits in order of accession, and the number of terms.
func (w *World) searchUniProt(text string, includeIsoforms bool) ([]*uniProtEntry, int, *refusal) {
	q, refused := parseUniProtQuery(text)
	if refused != nil {
		return nil, 0, refused
	}
	if q.orTerms > maxOrTerms {
		return nil, 0, badRequest("Too many OR conditions in query. Maximum allowed is " + strconv.Itoa(maxOrTerms) + ".")
	}
	for _, t := range q.terms {
		if refused := t.check(); refused != nil {
			return nil, 0, refused
		}
	}
	root := q.root
	if q.negates {
		// UniProt appends this to the text without bracketing what is there,
		// so it binds only to the last alternative.
		last := root.operands[len(root.operands)-1]
		last.operands = append(last.operands, &clause{term: searchTerm{field: "active", value: "true"}})
	}
	all := w.uniProt.all()
	hits := each(w.matchClause(root), func(u uid) *uniProtEntry { return all[u] })
	if !includeIsoforms && !q.asksForIsoforms() {
		hits = slices.DeleteFunc(hits, (*uniProtEntry).isIsoform)
	}
	return hits, len(q.terms), nil
}

func (q parsedQuery) asksForIsoforms() bool {
	var dashed, plain bool
	for _, t := range q.terms {
		switch {
		case t.field == "is_isoform" || t.field == "accession_id":
			return true
		case t.field != "accession":
		case strings.Contains(t.value, "-"):
			dashed = true
		default:
			plain = true
		}
	}
	return dashed && !plain
}

func (t searchTerm) isStar() bool { return t.wildcard && t.value == "" && t.suffix == "" }

func (t searchTerm) isEverything() bool { return t.isStar() && (t.field == "" || t.field == "*") }

func (t searchTerm) check() *refusal {
	f, known := queryFields[t.field]
	_, _, isSpan := t.span()
	switch {
	case t.isEverything():
	case t.field == "":
		return beyondImitation("a search term without a field")
	case t.field == "xref" && !t.isRange && !strings.Contains(t.value, "-"):
		return beyondImitation("an xref term without a database")
	case !known && t.field != "xref":
		return badRequest("'" + t.field + "' is not a valid search field")
	case t.isStar():
	case f.ranged != t.isRange || t.isRange && !isSpan:
		return badRequest("'" + t.field + "' filter type is invalid: only length and mass take a range, and they need one of numbers")
	case f.form != nil && !f.form.MatchString(strings.ToUpper(t.value)):
		return badRequest("The '" + t.field + "' filter value '" + t.value + "' has invalid format")
	}
	return nil
}

func (t searchTerm) span() (low, high int, ok bool) {
	end := func(text string, open int) (int, bool) {
		if text == "*" {
			return open, true
		}
		n, err := strconv.Atoi(text)
		return n, err == nil
	}
	low, lowOK := end(t.low, math.MinInt)
	high, highOK := end(t.high, math.MaxInt)
	return low, high, lowOK && highOK
}

func (w *World) matchClause(c *clause) []uid {
	sets := each(c.operands, w.matchClause)
	switch c.op {
	case "OR":
		return union(sets...)
	case "AND":
		for _, set := range sets[1:] {
			sets[0] = intersection(sets[0], set)
		}
		return sets[0]
	case "NOT":
		// Stubs are in the complement, which is why UniProt adds active:true.
		return difference(w.matchTerm(searchTerm{field: "active", wildcard: true}), sets[0])
	}
	return w.matchTerm(c.term)
}

func (w *World) matchTerm(t searchTerm) []uid {
	if t.isEverything() {
		t = searchTerm{field: "active", value: "true"}
	}
	if t.field != "xref" {
		return t.lookUp(w.uniProtIndex(t.field, queryFields[t.field]), queryFields[t.field].byWords)
	}
	// Both a database's name and an id may have dashes, so each is tried.
	var sets [][]uid
	whole := strings.ToLower(t.value)
	for i := range len(whole) {
		if database := whole[:i]; whole[i] == '-' && w.uniProt.databases[database] {
			t.value = whole[i+1:]
			sets = append(sets, t.lookUp(w.uniProtIndex("xref:"+database, xrefField(database)), false))
		}
	}
	return union(sets...)
}

func (t searchTerm) lookUp(ix index, byWords bool) []uid {
	value, suffix := strings.ToLower(t.value), strings.ToLower(t.suffix)
	fits := func(s string) bool {
		rest, ok := strings.CutPrefix(s, value)
		return ok && strings.HasSuffix(rest, suffix)
	}
	var matches func(key string) bool
	switch {
	case t.isRange:
		low, high, _ := t.span()
		matches = func(key string) bool {
			n, err := strconv.Atoi(key)
			return err == nil && low <= n && n <= high
		}
	case t.wildcard && byWords:
		matches = func(key string) bool { return slices.ContainsFunc(strings.Fields(key), fits) }
	case t.wildcard:
		matches = fits
	case byWords:
		phrase := spacedWords(value)
		matches = func(key string) bool { return strings.Contains(key, phrase) }
	default:
		return ix[value]
	}
	var sets [][]uid
	for key, uids := range ix {
		if matches(key) {
			sets = append(sets, uids)
		}
	}
	return union(sets...)
}

// spacedWords puts a space on both sides of each word, so that a search for a
// substring finds only whole words in a row.
func spacedWords(s string) string { return " " + strings.Join(words(s), " ") + " " }

func (w *World) uniProtIndex(name string, f queryField) index {
	kb := &w.uniProt
	if ix, ok := kb.indexes[name]; ok {
		return ix
	}
	normalize := strings.ToLower
	if f.byWords {
		normalize = spacedWords
	}
	ix := make(index)
	for i, e := range kb.all() {
		if !e.active && !f.stubs {
			continue
		}
		for _, value := range f.values(w, e) {
			key := normalize(value)
			if uids := ix[key]; strings.TrimSpace(key) != "" && (uids == nil || uids[len(uids)-1] != uid(i)) {
				ix[key] = append(uids, uid(i))
			}
		}
	}
	if kb.indexes == nil {
		kb.indexes = make(map[string]index)
	}
	kb.indexes[name] = ix
	return ix
}
