// Package curate is behind "elq rules": the tools with which a curator checks,
// tries, measures and drafts decision rules.
package curate

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/elq/elq/elink"
	"github.com/elq/elq/internal/textfile"
	"github.com/elq/elq/sources/rest"
	"github.com/elq/elq/sources/uniprot"
)

const uniProtService = "uniprot"

// An Entry is one object's whole document.
type Entry struct {
	Source   *elink.Source
	ID       string // local
	Where    string // file and line
	Document *elink.Node
}

// CURIE returns the entry's id with its prefix.
func (e Entry) CURIE() string { return e.Source.CURIE(e.ID) }

// Called reports whether a UniProt entry has this accession, primary or secondary,
// or this entry name.
func (e Entry) Called(name string) bool {
	if id, ok := e.Source.ParseID(name); ok {
		return slices.ContainsFunc(e.Document.All("AC"), func(n *elink.Node) bool { return n.Text == id })
	}
	return name != "" && strings.EqualFold(name, e.Document.Child("ID").Child("name").Value())
}

// Files are UniProt files, of which "-" is standard input.
type Files struct {
	Names []string
	Stdin io.Reader
	// Fault is told of each file, entry or rule that fails. The rest go on.
	Fault func(error)
}

// Entries yields the files' entries, with only one in memory at a time.
func (f Files) Entries(ctx context.Context, catalog *elink.Catalog) iter.Seq[Entry] {
	return func(yield func(Entry) bool) {
		for _, name := range f.Names {
			if !f.read(ctx, catalog, name, yield) {
				return
			}
		}
	}
}

func (f Files) read(ctx context.Context, catalog *elink.Catalog, name string, yield func(Entry) bool) bool {
	r := f.Stdin
	if name != "-" {
		file, err := os.Open(name)
		if err != nil {
			f.Fault(fmt.Errorf("%s: %s", name, textfile.Cause(err)))
			return true
		}
		defer file.Close() //nolint:errcheck // only read
		r = file
	}
	empty := true
	for e, err := range uniprot.Entries(r) {
		empty = false
		entry := Entry{uniProtSource(catalog, e.Document), e.Accession, fmt.Sprintf("%s:%d", name, e.Line), e.Document}
		switch {
		case err != nil:
			f.Fault(placed(name, err))
		case entry.Source == nil:
			f.Fault(fmt.Errorf("%s: no source of the catalog holds %s", entry.Where, e.Accession))
		case !yield(entry):
			return false
		}
		if ctx.Err() != nil {
			return false
		}
	}
	if empty {
		f.Fault(fmt.Errorf("%s: the file has no entry, or only inactive ones", name))
	}
	return true
}

// placed writes an error's place as editors read it.
func placed(name string, err error) error {
	if rest, hasLine := strings.CutPrefix(err.Error(), "line "); hasLine {
		return errors.New(name + ":" + rest)
	}
	return errors.New(name + ": " + textfile.Cause(err))
}

func uniProtSource(catalog *elink.Catalog, doc *elink.Node) *elink.Source {
	for _, s := range catalog.Sources {
		if doc == nil || s.Service != uniProtService {
			continue
		}
		if holds, _ := s.Holds.Holds(doc); holds {
			return s
		}
	}
	return nil
}

var lineCode = regexp.MustCompile(`^[A-Z]{2}$`)

// parseExample reads a document as a rule's example writes it: in any form that its
// source's files take, or as the JSON of the tree itself.
func parseExample(source *elink.Source, text string) (*elink.Node, error) {
	if strings.TrimSpace(text) == "" {
		return &elink.Node{}, nil
	}
	tree, err := rest.Parse([]byte(text))
	if source.Service == uniProtService && (err != nil || slices.ContainsFunc(tree.Children, func(n *elink.Node) bool { return !lineCode.MatchString(n.Name) })) {
		return uniprot.ParseFragment(text)
	}
	return tree, err
}

// named yields each rule once, although a rule with several sources stands several
// times in the catalog.
func named(rules []*elink.Rule) iter.Seq[[]*elink.Rule] {
	return func(yield func([]*elink.Rule) bool) {
		for len(rules) > 0 {
			n := 1
			for n < len(rules) && rules[n].Name == rules[0].Name {
				n++
			}
			if !yield(rules[:n]) {
				return
			}
			rules = rules[n:]
		}
	}
}
