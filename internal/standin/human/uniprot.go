package human

import (
	"bufio"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"strings"

	"github.com/elq/elq/internal/standin"
)

func readUniProt(paths []string) (*names, error) {
	n := &names{
		papers:   make(map[string]*standin.Paper),
		diseases: make(map[string]string),
		proteins: make(map[string]string),
		versions: make(map[string]int),
	}
	for _, path := range paths {
		if err := n.readFile(path); err != nil {
			return nil, fmt.Errorf("reading UniProt entries from %s: %w", path, err)
		}
	}
	return n, nil
}

func (n *names) readFile(path string) (err error) {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	var raw io.Reader = file
	if strings.HasSuffix(path, ".gz") {
		if raw, err = gzip.NewReader(file); err != nil {
			return err
		}
	}
	r := bufio.NewReader(raw)
	switch start, _ := r.Peek(2); string(start) {
	case `{"`:
		return n.readJSON(r)
	case "ID":
		return n.readFlat(r)
	}
	return errors.New("it is neither flat text nor one JSON entry a line")
}

type crossReference struct {
	Database, ID string
	Properties   []struct{ Key, Value string }
}

// jsonEntry is the part of UniProt's JSON that is needed here.
type jsonEntry struct {
	Organism struct {
		TaxonID json.Number
		Lineage []string
	}
	ProteinDescription struct {
		RecommendedName struct{ FullName struct{ Value string } }
	}
	Comments []struct {
		Disease struct {
			DiseaseID             string
			DiseaseCrossReference crossReference
		}
	}
	References []struct {
		Citation struct {
			Title, Journal, PublicationDate string
			Authors, AuthoringGroup         []string
			CitationCrossReferences         []crossReference
		}
	}
	UniProtKBCrossReferences []crossReference
}

func (n *names) readJSON(r io.Reader) error {
	for decoder := json.NewDecoder(r); ; {
		var e jsonEntry
		switch err := decoder.Decode(&e); {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		}
		n.addJSON(&e)
	}
}

func (n *names) addJSON(e *jsonEntry) {
	if e.Organism.TaxonID == humanTaxID {
		n.lineage = e.Organism.Lineage
	}
	for _, c := range e.Comments {
		if x := c.Disease.DiseaseCrossReference; x.Database == "MIM" {
			n.diseases[x.ID] = c.Disease.DiseaseID
		}
	}
	for _, r := range e.References {
		ids := make(map[string]string)
		for _, x := range r.Citation.CitationCrossReferences {
			ids[x.Database] = x.ID
		}
		n.addCitation(citation{
			pmid: ids["PubMed"], doi: ids["DOI"], title: r.Citation.Title, journal: r.Citation.Journal,
			year: r.Citation.PublicationDate, authors: r.Citation.Authors, groups: r.Citation.AuthoringGroup,
		})
	}
	for _, x := range e.UniProtKBCrossReferences {
		if x.Database == "RefSeq" && len(x.Properties) > 0 {
			n.addRefSeq(x.ID, x.Properties[0].Value, e.ProteinDescription.RecommendedName.FullName.Value)
		}
	}
}

// A flatBlock has the text under each two-letter line code, with wrapped lines
// joined.
type flatBlock map[string]*strings.Builder

func (b flatBlock) add(code, text string) {
	if b[code] == nil {
		b[code] = new(strings.Builder)
	}
	// A line that is wrapped after a hyphen goes on with the same word.
	if s := b[code].String(); s != "" && !strings.HasSuffix(s, "-") {
		b[code].WriteByte(' ')
	}
	b[code].WriteString(text)
}

func (b flatBlock) text(code string) string {
	if b[code] == nil {
		return ""
	}
	return b[code].String()
}

// capture returns the first group of re in the text under code, or "".
func (b flatBlock) capture(code string, re *regexp.Regexp) string {
	if m := re.FindStringSubmatch(b.text(code)); m != nil {
		return m[1]
	}
	return ""
}

func (b flatBlock) list(code, separator string) []string {
	if text := strings.TrimSuffix(b.text(code), ";"); text != "" {
		return strings.Split(text, separator)
	}
	return nil
}

func (n *names) readFlat(r io.Reader) error {
	entry, reference := make(flatBlock), make(flatBlock)
	lines := bufio.NewScanner(r)
	for lines.Scan() {
		code, text, _ := strings.Cut(lines.Text(), " ")
		if code == "RN" || code == "//" {
			n.addFlatReference(reference)
			clear(reference)
		}
		switch {
		case code == "//":
			n.addFlatEntry(entry)
			clear(entry)
		case strings.HasPrefix(code, "R"):
			reference.add(code, strings.TrimSpace(text))
		default:
			entry.add(code, strings.TrimSpace(text))
		}
	}
	return lines.Err()
}

var (
	flatName    = regexp.MustCompile(`^RecName: Full=(.+?)(?: \{|;)`)
	flatTaxID   = regexp.MustCompile(`NCBI_TaxID=(\d+)`)
	flatDisease = regexp.MustCompile(`DISEASE: (?:\[[^\]]+\]: )?([^:\[]+?) \([^()]+\) \[MIM:(\d+)\]:`)
	flatRefSeq  = regexp.MustCompile(`RefSeq; (\S+); (\S+)\.`)
	flatPMID    = regexp.MustCompile(`PubMed=(\d+)`)
	flatDOI     = regexp.MustCompile(`DOI=(\S+);`)
	flatTitle   = regexp.MustCompile(`^"(.+)";$`)
	flatJournal = regexp.MustCompile(`^(.+) \S+:\S+\(\d{4}\)\.$`)
	flatYear    = regexp.MustCompile(`\((\d{4})\)\.$`)
)

func (n *names) addFlatEntry(b flatBlock) {
	if b.capture("OX", flatTaxID) == humanTaxID {
		n.lineage = strings.Split(strings.TrimSuffix(b.text("OC"), "."), "; ")
	}
	for _, m := range flatDisease.FindAllStringSubmatch(b.text("CC"), -1) {
		n.diseases[m[2]] = m[1]
	}
	for _, m := range flatRefSeq.FindAllStringSubmatch(b.text("DR"), -1) {
		n.addRefSeq(m[1], m[2], b.capture("DE", flatName))
	}
}

func (n *names) addFlatReference(b flatBlock) {
	n.addCitation(citation{
		pmid: b.capture("RX", flatPMID), doi: b.capture("RX", flatDOI), title: b.capture("RT", flatTitle),
		journal: b.capture("RL", flatJournal), year: b.capture("RL", flatYear),
		authors: b.list("RA", ", "), groups: b.list("RG", "; "),
	})
}
