package human

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/elq/elq/internal/standin"
)

// names holds what UniProt's entries say about records that OrgDB only lists.
// Accessions are keyed without their versions.
type names struct {
	papers   map[string]*standin.Paper
	diseases map[string]string // by OMIM number
	proteins map[string]string
	versions map[string]int
	products []product
	lineage  []string
}

// A product is a RefSeq protein with the RNA that codes for it.
type product struct{ protein, rna string }

// A citation is a reference in UniProt's spelling.
type citation struct {
	pmid, doi, title, journal, year string
	authors, groups                 []string
}

func (n *names) addEntry(e *jsonEntry) {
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

func (n *names) addCitation(c citation) {
	if c.pmid == "" || c.title == "" || n.papers[c.pmid] != nil {
		return
	}
	// PubMed has "Nat Genet" where UniProt has "Nat. Genet.".
	journal := strings.Join(strings.Fields(strings.ReplaceAll(c.journal, ".", " ")), " ")
	p := &standin.Paper{ID: c.pmid, Title: c.title, DOI: c.doi, Journal: journal}
	if year, err := strconv.Atoi(c.year); err == nil {
		p.Year = year
	}
	for _, name := range c.authors {
		p.Authors = append(p.Authors, parseAuthor(name))
	}
	for _, name := range c.groups {
		p.Authors = append(p.Authors, standin.Author{Last: name})
	}
	n.papers[c.pmid] = p
}

var (
	authorName  = regexp.MustCompile(`^(.+?) (\S+\.)( Jr\.| Sr\.| [IV]+)?$`)
	unpunctuate = strings.NewReplacer(".", "", "-", "")
)

// parseAuthor turns UniProt's "Petit J.-L. Jr." into PubMed's "Petit JL Jr".
func parseAuthor(name string) standin.Author {
	m := authorName.FindStringSubmatch(name)
	if m == nil {
		return standin.Author{Last: name}
	}
	return standin.Author{Last: m[1], Initials: unpunctuate.Replace(m[2] + m[3])}
}

func (n *names) addRefSeq(protein, rna, name string) {
	p := product{n.noteVersion(protein), n.noteVersion(rna)}
	n.proteins[p.protein] = name
	n.products = append(n.products, p)
}

// noteVersion keeps the highest version, as entries can cite different ones,
// and returns the accession without it.
func (n *names) noteVersion(accession string) string {
	base, suffix, _ := strings.Cut(accession, ".")
	if version, err := strconv.Atoi(suffix); err == nil {
		n.versions[base] = max(n.versions[base], version)
	}
	return base
}

func (n *names) versioned(accession string) string {
	if version := n.versions[accession]; version != 0 {
		return accession + "." + strconv.Itoa(version)
	}
	return accession
}
