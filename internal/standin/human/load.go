package human

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/elq/elq/internal/standin"
)

// Files are the paths of the inputs. Only OrgDB is required.
type Files struct {
	// OrgDB is org.Hs.eg.sqlite from Bioconductor's org.Hs.eg.db, an extract of
	// NCBI Gene (Debian: r-bioc-org.hs.eg.db).
	OrgDB string

	// Mim2Gene is NCBI's mim2gene_medgen. Without it OMIM and MedGen stay
	// empty, because OrgDB does not say which OMIM numbers are genes.
	Mim2Gene string

	// UniProt lists files of UniProtKB entries, as flat text or one JSON entry
	// a line, gzipped or not. The world serves them, and takes names, citations
	// and versions from them. Flat text is converted to JSON, unless a JSON file
	// has the same accession.
	UniProt []string
}

// FilesFromEnv returns the files that $ELQ_ORGDB and the folder $ELQ_CORPUS
// stand for. The paths that belong to an unset variable are empty.
func FilesFromEnv() Files {
	files := Files{OrgDB: os.Getenv("ELQ_ORGDB")}
	if corpus := os.Getenv("ELQ_CORPUS"); corpus != "" {
		files.Mim2Gene = filepath.Join(corpus, "formats", "mim2gene_medgen")
		files.UniProt = []string{
			filepath.Join(corpus, "uniprot", "uniprot-human.jsonl.gz"),
			filepath.Join(corpus, "uniprot", "uniprot-human.dat.gz"),
		}
	}
	return files
}

// Load returns a world of every gene in files.OrgDB, with its papers, RefSeq
// records, OMIM entries and MedGen concepts, and of every entry in
// files.UniProt.
func Load(files Files) (*standin.World, error) {
	f, err := read(files, nil)
	if err != nil {
		return nil, err
	}
	return f.world()
}

// Sample returns a world of only the genes with the given symbols, in which
// every paper has a citation and every sequence a version. Of UniProt it has
// the reviewed human entries that refer to those genes by GeneID, whole.
//
// Each gene brings in up to papersPerGene papers, lowest PMID first. It may end
// up linked to more, since it keeps its links to papers that others brought in.
func Sample(files Files, symbols []string, papersPerGene int) (*standin.World, error) {
	if len(symbols) == 0 {
		return nil, errors.New("a sample needs at least one gene symbol")
	}
	f, err := read(files, symbols)
	if err != nil {
		return nil, err
	}
	for _, symbol := range symbols {
		if !slices.ContainsFunc(f.genes, func(g *gene) bool { return g.Symbol == symbol }) {
			return nil, fmt.Errorf("%s has no gene with the symbol %q", files.OrgDB, symbol)
		}
	}
	f.keepCitedPapers(papersPerGene)
	for _, g := range f.genes {
		g.refSeqs = slices.DeleteFunc(g.refSeqs, func(acc string) bool { return f.names.versions[acc] == 0 })
	}
	f.keepEntriesOf(f.genes)
	f.closed = true
	return f.world()
}

// facts is everything that the files say.
type facts struct {
	genes []*gene
	mim   []mimRow
	*uniProt

	closed bool // leave out the diseases that none of the genes leads to
}

// read takes every gene if symbols is nil.
func read(files Files, symbols []string) (*facts, error) {
	if files.OrgDB == "" {
		return nil, errors.New("no org.Hs.eg.sqlite file was named")
	}
	var f facts
	// UniProt's JSON takes about as long as the database, so both go at once.
	uniProtErr := make(chan error, 1)
	go func() {
		var err error
		f.uniProt, err = readUniProt(files.UniProt)
		uniProtErr <- err
	}()
	var orgErr, mimErr error
	f.genes, orgErr = readOrgDB(files.OrgDB, symbols)
	if files.Mim2Gene != "" {
		f.mim, mimErr = readMim2Gene(files.Mim2Gene)
	}
	return &f, errors.Join(orgErr, mimErr, <-uniProtErr)
}

func (f *facts) keepCitedPapers(perGene int) {
	kept := make(map[string]bool)
	for _, g := range f.genes {
		g.pmids = slices.DeleteFunc(g.pmids, func(pmid string) bool { return f.names.papers[pmid] == nil })
		slices.SortFunc(g.pmids, compareNumbers)
		for _, pmid := range g.pmids[:min(max(perGene, 0), len(g.pmids))] {
			kept[pmid] = true
		}
	}
	for _, g := range f.genes {
		g.pmids = slices.DeleteFunc(g.pmids, func(pmid string) bool { return !kept[pmid] })
	}
}

func compareNumbers(a, b string) int {
	if len(a) != len(b) {
		return len(a) - len(b)
	}
	return strings.Compare(a, b)
}
