package standin

import (
	"fmt"
	"sync"
)

// A World is what the stand-in knows: records and the links between them.
//
// It is safe for concurrent use. Several servers may share one, and it may be
// changed while they run, which is how a test makes facts change over time.
// Worlds are written by programmers, so a malformed id or an unknown database
// or link name panics.
type World struct {
	// Indexes are built by the first request that needs them, so that even
	// reading takes the whole lock.
	mu      sync.Mutex
	tables  map[string]*table
	links   map[string]*relation
	indexes map[*field]index
	uniProt uniProtKB
	replies map[string]string
}

// NewWorld returns a world with every database empty.
func NewWorld() *World {
	w := &World{tables: newTables(), links: make(map[string]*relation), uniProt: newUniProtKB(), replies: make(map[string]string)}
	for _, lt := range linkTypes {
		w.links[lt.name] = new(relation)
	}
	return w
}

// Add puts records into the world, replacing any that have the same ids.
func (w *World) Add(records ...Record) {
	w.change(func() {
		for _, r := range records {
			db, id := r.locate()
			t := w.tables[db]
			t.records[t.ensure(id)] = r
		}
	})
}

// Withdraw removes a record but keeps the links that lead to it, as happens at
// NCBI between the rebuilds of two databases.
func (w *World) Withdraw(db, id string) {
	w.change(func() {
		t := w.mustTable(db)
		delete(t.records, t.ensure(id))
		t.sorted = nil
	})
}

// Link links one record to others under an Entrez link name, and back under the
// mirror name if there is one. The ids are public ids. One that has no record
// yet gets an empty record, which a later Add fills in.
func (w *World) Link(name, from string, to ...string) {
	w.change(func() { w.edit(name, from, to, (*relation).add) })
}

// Unlink undoes [World.Link].
func (w *World) Unlink(name, from string, to ...string) {
	w.change(func() { w.edit(name, from, to, (*relation).remove) })
}

// IDs returns the public ids of a database: numbers in numeric order,
// accessions in alphabetical order.
func (w *World) IDs(db string) []string {
	w.mu.Lock()
	defer w.mu.Unlock()
	t := w.mustTable(db)
	return t.publicIDs(t.all())
}

// Linked returns the public ids that a record leads to under a link name, in
// the order of [World.IDs]. It lets a test work out an answer without a server.
func (w *World) Linked(name, from string) []string {
	w.mu.Lock()
	defer w.mu.Unlock()
	lt := mustLinkType(name)
	u, ok := w.tables[lt.from].find(from)
	if !ok {
		return nil
	}
	return w.tables[lt.to].publicIDs(w.follow(lt, u))
}

// Record returns the record with the given public id. It is nil if there is
// none, and may be nil if nothing but the id is known.
func (w *World) Record(db, id string) Record {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.mustTable(db).record(id)
}

func (w *World) change(do func()) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.indexes, w.uniProt.indexes = nil, nil
	do()
}

// table returns nil for a database that the stand-in does not have.
func (w *World) table(db string) *table {
	if db == "nucleotide" {
		db = "nuccore"
	}
	return w.tables[db]
}

func (w *World) mustTable(db string) *table {
	t := w.table(db)
	if t == nil {
		panic(fmt.Sprintf("standin: no database %q", db))
	}
	return t
}
