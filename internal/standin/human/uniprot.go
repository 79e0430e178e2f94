package human

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/elq/elq/internal/standin"
)

// uniProt is what the UniProt files hold.
type uniProt struct {
	names      *names
	entries    map[string]entry // by primary accession
	vocabulary vocabulary
}

// An entry is JSON to serve, with what a sample needs to choose by.
type entry struct {
	raw           []byte
	reviewedHuman bool
	geneIDs       []string
}

// readUniProt converts flat text last, so that JSON wins where both have an
// entry, and can lend its vocabulary.
func readUniProt(paths []string) (*uniProt, error) {
	u := &uniProt{
		names: &names{
			papers:   make(map[string]*standin.Paper),
			diseases: make(map[string]string),
			proteins: make(map[string]string),
			versions: make(map[string]int),
		},
		entries:    make(map[string]entry),
		vocabulary: newVocabulary(),
	}
	var flat []flatEntry
	for _, path := range paths {
		entries, err := u.readFile(path)
		if err != nil {
			return nil, fmt.Errorf("reading UniProt entries from %s: %w", path, err)
		}
		flat = append(flat, entries...)
	}
	for _, e := range flat {
		raw, err := json.Marshal(e.convert(u.vocabulary))
		if err == nil {
			err = u.add(raw)
		}
		if err != nil {
			return nil, fmt.Errorf("converting the UniProt entry %q: %w", e.text("ID"), err)
		}
	}
	return u, nil
}

// readFile adds the entries of a JSON file, and returns those of a flat one.
func (u *uniProt) readFile(path string) (flat []flatEntry, err error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	var raw io.Reader = file
	if strings.HasSuffix(path, ".gz") {
		if raw, err = gzip.NewReader(file); err != nil {
			return nil, err
		}
	}
	r := bufio.NewReaderSize(raw, 1<<20)
	switch start, _ := r.Peek(2); string(start) {
	case `{"`:
		return nil, u.readJSON(r)
	case "ID":
		return readFlat(r)
	}
	return nil, errors.New("it is neither flat text nor one JSON entry a line")
}

func (u *uniProt) readJSON(r *bufio.Reader) error {
	for number := 1; ; number++ {
		line, err := r.ReadBytes('\n')
		if err != nil && err != io.EOF {
			return err
		}
		if len(bytes.TrimSpace(line)) > 0 {
			if err := u.add(line); err != nil {
				return fmt.Errorf("line %d: %w", number, err)
			}
		}
		if err == io.EOF {
			return nil
		}
	}
}

type crossReference struct {
	Database, ID string
	Properties   []struct{ Key, Value string }
}

// jsonEntry is the part of UniProt's JSON that is needed here.
type jsonEntry struct {
	EntryType, PrimaryAccession string

	Organism struct {
		TaxonID json.Number
		Lineage []string
	}
	ProteinDescription struct {
		RecommendedName struct{ FullName struct{ Value string } }
	}
	Comments []struct {
		Disease struct {
			DiseaseID, DiseaseAccession string
			DiseaseCrossReference       crossReference
		}
		SubcellularLocations []map[string]struct{ Value, ID string }
	}
	Keywords   []keyword
	References []struct {
		Citation struct {
			Title, Journal, PublicationDate string
			Authors, AuthoringGroup         []string
			CitationCrossReferences         []crossReference
		}
	}
	UniProtKBCrossReferences []crossReference
}

// add keeps the first entry with each accession, but takes names from all.
func (u *uniProt) add(raw []byte) error {
	var e jsonEntry
	if err := json.Unmarshal(raw, &e); err != nil {
		return err
	}
	u.names.addEntry(&e)
	u.vocabulary.learn(&e)
	if _, ok := u.entries[e.PrimaryAccession]; ok {
		return nil
	}
	kept := entry{raw: raw, reviewedHuman: e.EntryType == swissProt && e.Organism.TaxonID == humanTaxID}
	for _, x := range e.UniProtKBCrossReferences {
		if x.Database == "GeneID" {
			kept.geneIDs = append(kept.geneIDs, x.ID)
		}
	}
	u.entries[e.PrimaryAccession] = kept
	return nil
}

func (u *uniProt) keepEntriesOf(genes []*gene) {
	for accession, e := range u.entries {
		ofEntry := func(g *gene) bool { return slices.Contains(e.geneIDs, g.ID) }
		if !e.reviewedHuman || !slices.ContainsFunc(genes, ofEntry) {
			delete(u.entries, accession)
		}
	}
}

// addTo lets go of each entry once the world has its copy, so that the corpus
// is not in memory twice.
func (u *uniProt) addTo(w *standin.World) error {
	for accession, e := range u.entries {
		if err := w.AddUniProt(e.raw); err != nil {
			return err
		}
		delete(u.entries, accession)
	}
	return nil
}
