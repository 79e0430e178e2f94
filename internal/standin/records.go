package standin

import "strings"

// A Record is one entry of one database. Only its ID is required: a field left
// at its zero value is unknown, and the server sends it as an empty string.
type Record interface {
	// locate returns the record's database and public id.
	locate() (db, id string)
}

// Gene is a record of the gene database.
type Gene struct {
	ID           string
	Symbol       string
	Name         string
	Aliases      []string // without Symbol
	Chromosomes  []string
	MapLocation  string
	Type         string // as in NCBI's gene_info: "protein-coding", "ncRNA"
	TaxID        string
	ReplacedBy   string // the gene that this one was merged into
	Discontinued bool   // withdrawn with no successor
}

func (g Gene) alive() bool { return g.ReplacedBy == "" && !g.Discontinued }

// Author is a person, or a group if only Last is set.
type Author struct {
	Last     string
	Fore     string
	Initials string
}

// cited returns the name as PubMed lists it: "Smith JA".
func (a Author) cited() string { return strings.TrimSpace(a.Last + " " + a.Initials) }

func (a Author) isGroup() bool { return a.Fore == "" && a.Initials == "" }

// Paper is a record of PubMed.
type Paper struct {
	ID          string
	Title       string
	Abstract    string
	Authors     []Author
	Journal     string // abbreviated: "Nat Genet"
	FullJournal string
	Year        int // of the print issue
	EpubYear    int
	Types       []string // "Journal Article", "Review"
	MeSH        []string
	DOI         string
	InBook      bool // a chapter, which EFetch gives as a PubmedBookArticle
}

// FullText is a record of PubMed Central. Its public id is the number alone,
// but the "PMC" prefix is accepted too.
type FullText Paper

// Book is a record of Bookshelf. ID is the NBK accession.
type Book struct {
	ID    string
	Title string
	Year  int
}

// Nucleotide is a record of nuccore. ID is the accession, with its version if
// that is known. A world holds one version of an accession.
type Nucleotide struct {
	ID       string
	Title    string
	TaxID    string
	Gene     string // symbol
	Biomol   string // "mRNA", "genomic"
	SourceDB string // "insd", "swiss_prot"; RefSeq is told by its accessions
	Length   int    // len(Residues) if zero
	Residues string
	NoGI     bool // only EFetch finds it
}

// Protein is a record of the protein database, identified like a [Nucleotide].
type Protein Nucleotide

// OMIM is an entry of OMIM.
type OMIM struct {
	ID        string
	Prefix    string // "*" for a gene, "#" or "%" for a phenotype, "+" for both
	Title     string
	AltTitles string
	Locus     string
}

// Concept is a record of MedGen. ID is the concept id, such as C0031069.
type Concept struct {
	ID           string
	Title        string
	SemanticType string
}

// Variant is a record of ClinVar. ID is the variation id. Its genes are those
// that clinvar_gene links it to.
type Variant struct {
	ID             string
	Title          string
	Accession      string
	Type           string
	Classification string
	ReviewStatus   string
}

// Taxon is a record of the taxonomy database.
type Taxon struct {
	ID         string
	Name       string
	CommonName string
	Rank       string
	Division   string
	Parent     string   // taxid
	Lineage    []string // ancestors' names, root first; found through Parent if nil
	MergedInto string
}

// Structure is a record of the structure database. ID is the MMDB id.
type Structure struct {
	ID         string
	PDB        string
	Title      string
	Method     string
	Resolution string
	TaxID      string
}

func (g Gene) locate() (db, id string)       { return "gene", g.ID }
func (p Paper) locate() (db, id string)      { return "pubmed", p.ID }
func (f FullText) locate() (db, id string)   { return "pmc", f.ID }
func (b Book) locate() (db, id string)       { return "books", b.ID }
func (n Nucleotide) locate() (db, id string) { return "nuccore", n.ID }
func (p Protein) locate() (db, id string)    { return "protein", p.ID }
func (o OMIM) locate() (db, id string)       { return "omim", o.ID }
func (c Concept) locate() (db, id string)    { return "medgen", c.ID }
func (v Variant) locate() (db, id string)    { return "clinvar", v.ID }
func (t Taxon) locate() (db, id string)      { return "taxonomy", t.ID }
func (s Structure) locate() (db, id string)  { return "structure", s.ID }

// as returns r as an R, looking through the two pairs of types that share
// their fields. A record that is only an id (nil) gives the zero R.
func as[R Record](r Record) R {
	switch v := r.(type) {
	case FullText:
		r = Paper(v)
	case Protein:
		r = Nucleotide(v)
	}
	v, _ := r.(R)
	return v
}

func (n Nucleotide) length() int {
	if n.Length != 0 {
		return n.Length
	}
	return len(n.Residues)
}

// source names the database that the sequence came from. Only RefSeq
// accessions have an underscore after two letters.
func (n Nucleotide) source() string {
	if strings.IndexByte(n.ID, '_') == 2 {
		return "refseq"
	}
	return n.SourceDB
}

func unversioned(accession string) string {
	base, _, _ := strings.Cut(accession, ".")
	return base
}
