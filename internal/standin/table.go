package standin

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// A uid is the number by which Entrez knows a record within one database.
type uid uint32

func (u uid) String() string { return strconv.FormatUint(uint64(u), 10) }

func parseUID(s string) (uid, bool) {
	n, err := strconv.ParseUint(s, 10, 32)
	return uid(n), err == nil
}

// A table holds the records of one database.
type table struct {
	name string

	// A nil record stands for one of which only the id is known. Most of the
	// papers in a full-size world are like that.
	records map[uid]Record
	sorted  []uid // the keys of records; nil after a change

	// The rest is set only where the public id is not the UID.
	next  uid
	byAcc map[string]uid // by upper-case accession without version
	blank func(id string) Record
}

func newTables() map[string]*table {
	// Synthetic UIDs start far apart, so that one sent to the wrong database
	// finds nothing instead of some other record.
	list := []*table{
		{name: "gene"}, {name: "pubmed"}, {name: "pmc"}, {name: "omim"},
		{name: "clinvar"}, {name: "taxonomy"}, {name: "structure"},
		{name: "books", next: 600_000_001, blank: func(id string) Record { return Book{ID: id} }},
		{name: "medgen", next: 700_000_001, blank: func(id string) Record { return Concept{ID: id} }},
		{name: "protein", next: 800_000_001, blank: func(id string) Record { return Protein{ID: id} }},
		{name: "nuccore", next: 900_000_001, blank: func(id string) Record { return Nucleotide{ID: id} }},
	}
	tables := make(map[string]*table)
	for _, t := range list {
		t.records = make(map[uid]Record)
		if t.blank != nil {
			t.byAcc = make(map[string]uid)
		}
		tables[t.name] = t
	}
	return tables
}

func (t *table) holdsSequences() bool { return t.name == "nuccore" || t.name == "protein" }

func (t *table) has(u uid) bool {
	_, ok := t.records[u]
	return ok
}

// find returns the UID of the record with the given public id. An accession
// may lack its version, but must not have a different one.
func (t *table) find(id string) (uid, bool) {
	if t.byAcc == nil {
		u, ok := t.number(id)
		return u, ok && t.has(u)
	}
	base := unversioned(id)
	u, ok := t.byAcc[strings.ToUpper(base)]
	return u, ok && t.has(u) && (id == base || strings.EqualFold(id, t.publicID(u)))
}

func (t *table) number(id string) (uid, bool) {
	if t.name == "pmc" {
		id = strings.TrimPrefix(id, "PMC")
	}
	return parseUID(id)
}

// ensure returns the UID for a public id, making an empty record if need be.
func (t *table) ensure(id string) uid {
	u, ok := t.number(id)
	if t.byAcc != nil {
		u, ok = t.assign(id), id != ""
	}
	if !ok || u == 0 {
		panic(fmt.Sprintf("standin: %q is not an id of %s", id, t.name))
	}
	if !t.has(u) {
		t.records[u], t.sorted = nil, nil
		if t.blank != nil {
			t.records[u] = t.blank(id)
		}
	}
	return u
}

func (t *table) assign(accession string) uid {
	key := strings.ToUpper(unversioned(accession))
	u, ok := t.byAcc[key]
	if !ok {
		u = t.next
		t.byAcc[key] = u
		t.next++
	}
	return u
}

func (t *table) publicID(u uid) string {
	if r := t.records[u]; r != nil && t.byAcc != nil {
		_, id := r.locate()
		return id
	}
	return u.String()
}

// all returns every UID in ascending order.
func (t *table) all() []uid {
	if t.sorted == nil {
		t.sorted = slices.Sorted(maps.Keys(t.records))
	}
	return t.sorted
}

func (t *table) record(id string) Record {
	if u, ok := t.find(id); ok {
		return t.records[u]
	}
	return nil
}

func (t *table) publicIDs(uids []uid) []string {
	var ids []string
	for _, u := range uids {
		ids = append(ids, t.publicID(u))
	}
	if t.byAcc != nil {
		slices.Sort(ids)
	}
	return ids
}
