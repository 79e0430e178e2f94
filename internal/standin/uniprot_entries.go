package standin

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
)

const (
	defaultUniProtRelease = "2026_01"

	commentsMember = "comments"
	featuresMember = "features"
	xrefsMember    = "uniProtKBCrossReferences"
)

// accessionForm is that of UniProt's manual, with an optional isoform number.
var accessionForm = regexp.MustCompile(`^(?:[OPQ]\d[A-Z\d]{3}\d|[A-NR-Z]\d(?:[A-Z][A-Z\d]{2}\d){1,2})(?:-\d+)?$`)

// A uniProtEntry is an entry's JSON with the places of its parts. It never
// changes, so it may be read without the world's lock.
type uniProtEntry struct {
	accession string
	active    bool
	raw       []byte
	members   []entryMember
}

type entryMember struct {
	name  string
	raw   []byte
	items []entryItem // only of comments, features and cross-references
}

// An entryItem is one comment, feature or cross-reference.
type entryItem struct {
	kind string // its topic, type or database, in lower case
	raw  []byte
}

// kindMembers names, for each list that a return field takes only part of, the
// member that tells its items apart.
var kindMembers = map[string]string{commentsMember: "commentType", featuresMember: "type", xrefsMember: "database"}

// uniProtKB is the part of a world that UniProt serves.
type uniProtKB struct {
	release   string
	entries   map[string]*uniProtEntry
	databases map[string]bool // those that any entry has referred to

	// Built on demand. A uid is a position in sorted.
	sorted  []*uniProtEntry
	indexes map[string]index
}

func newUniProtKB() uniProtKB {
	kb := uniProtKB{release: defaultUniProtRelease, entries: make(map[string]*uniProtEntry), databases: make(map[string]bool)}
	for _, name := range alwaysKnownDatabases {
		kb.databases[name] = true
	}
	return kb
}

// AddUniProt puts UniProtKB entries into the world, replacing any that have the
// same primary accessions. Each is the JSON of an active entry, of an isoform
// (whose accession has a dash) or of an inactive stub. If one is malformed, none
// is added.
func (w *World) AddUniProt(entries ...[]byte) error {
	parsed := make([]*uniProtEntry, len(entries))
	for i, raw := range entries {
		var err error
		if parsed[i], err = parseUniProtEntry(raw); err != nil {
			return fmt.Errorf("UniProt entry %d of %d: %w", i+1, len(entries), err)
		}
	}
	w.change(func() {
		w.uniProt.sorted = nil
		for _, e := range parsed {
			w.uniProt.entries[e.accession] = e
			for _, x := range e.member(xrefsMember).items {
				w.uniProt.databases[x.kind] = true
			}
		}
	})
	return nil
}

// UniProtIDs returns the primary accessions of everything that was given to
// [World.AddUniProt], isoforms and stubs included, in alphabetical order.
func (w *World) UniProtIDs() []string {
	w.mu.Lock()
	defer w.mu.Unlock()
	return each(w.uniProt.all(), func(e *uniProtEntry) string { return e.accession })
}

// SetUniProtRelease sets the X-UniProt-Release of later replies. It starts as
// "2026_01", whatever the age of the entries.
func (w *World) SetUniProtRelease(release string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.uniProt.release = release
}

func (kb *uniProtKB) all() []*uniProtEntry {
	if kb.sorted == nil {
		kb.sorted = slices.SortedFunc(maps.Values(kb.entries), func(a, b *uniProtEntry) int {
			return strings.Compare(a.accession, b.accession)
		})
	}
	return kb.sorted
}

func parseUniProtEntry(raw []byte) (*uniProtEntry, error) {
	var compact bytes.Buffer
	if err := json.Compact(&compact, raw); err != nil {
		return nil, err
	}
	e := &uniProtEntry{raw: compact.Bytes()}
	for name, value := range rawMembers(e.raw) {
		m := entryMember{name: name, raw: value}
		if kindMember := kindMembers[name]; kindMember != "" {
			for item := range rawItems(value) {
				m.items = append(m.items, entryItem{strings.ToLower(rawText(item, kindMember)), item})
			}
		}
		e.members = append(e.members, m)
	}
	entryType := e.text("entryType")
	e.accession, e.active = e.text("primaryAccession"), entryType != "Inactive"
	switch {
	case !accessionForm.MatchString(e.accession):
		return nil, fmt.Errorf("its primaryAccession %q is not an accession", e.accession)
	case entryType == "":
		return nil, errors.New(e.accession + " has no entryType")
	}
	return e, nil
}

func (e *uniProtEntry) isIsoform() bool { return strings.Contains(e.accession, "-") }

func (e *uniProtEntry) member(name string) entryMember {
	for _, m := range e.members {
		if m.name == name {
			return m
		}
	}
	return entryMember{}
}

func (e *uniProtEntry) text(member string, path ...string) string {
	return rawText(e.member(member).raw, path...)
}

// texts takes a path with dots, as in "genes.geneName.value".
func (e *uniProtEntry) texts(path string) []string {
	names := strings.Split(path, ".")
	return rawTexts(e.member(names[0]).raw, names[1:]...)
}

// itemTexts is like texts for the items of one kind, with paths that start
// inside the item.
func (e *uniProtEntry) itemTexts(member, kind string, paths ...string) []string {
	var texts []string
	for _, item := range e.member(member).items {
		if item.kind == kind {
			for _, path := range paths {
				texts = append(texts, rawTexts(item.raw, strings.Split(path, ".")...)...)
			}
		}
	}
	return texts
}
