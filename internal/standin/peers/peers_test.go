package peers

import (
	"strings"
	"testing"

	"github.com/elq/elq/internal/standin"
)

const (
	codingOn21 = ` JOIN chromosomes USING (_id) JOIN genetype USING (_id)
		WHERE chromosome = '21' AND gene_type = 'protein-coding'`
	ofMEFV = ` JOIN gene_info USING (_id) WHERE symbol = 'MEFV'`

	chromosome21Pairs = `SELECT gene_id || char(9) || pubmed_id FROM genes JOIN pubmed USING (_id)` + codingOn21
	mefvOMIM          = `SELECT iif(omim_id = '608107', '*', '#') || omim_id FROM omim` + ofMEFV
	geneCount         = `SELECT count(*) FROM genes`
	postedGenesOn16   = `SELECT gene_id FROM genes JOIN chromosomes USING (_id)
		WHERE chromosome = '16' AND CAST(gene_id AS INTEGER) BETWEEN 4000 AND 4499`
)

func TestEDirect(t *testing.T) {
	skipUnlessAsked(t)
	t.Parallel()
	const (
		mefv         = `esearch -db gene -query 'MEFV[sym] AND "Homo sapiens"[orgn]' | `
		chromosome21 = `esearch -db gene -query '21[chr] AND "genetype protein coding"[Properties]' | `
	)
	for _, tt := range []struct{ name, pipeline, query string }{
		{
			"pairs from elink -cmd neighbor",
			chromosome21 + `elink -target pubmed -name gene_pubmed -cmd neighbor |
				xtract -pattern LinkSet -element IdList/Id Link/Id |
				awk '{ for (i = 2; i <= NF; i++) print $1 "\t" $i }'`,
			chromosome21Pairs,
		},
		{
			"elink through the history",
			chromosome21 + `elink -target protein | efetch -format acc | cut -d. -f1`,
			`SELECT accession FROM refseq` + codingOn21 + ` AND accession GLOB '?P_*'`,
		},
		{
			"OMIM summaries",
			mefv + `elink -target omim | esummary | xtract -pattern DocumentSummary -element Oid`,
			mefvOMIM,
		},
		{
			"from papers back to genes",
			`elink -db pubmed -id 9288758,11115844,15489334 -target gene | efilter -query '16[chr]' -status alive | efetch -format uid`,
			`SELECT DISTINCT gene_id FROM genes JOIN pubmed USING (_id) JOIN chromosomes USING (_id)
				WHERE pubmed_id IN ('9288758', '11115844', '15489334') AND chromosome = '16'`,
		},
		{
			"efilter on linked papers",
			mefv + `elink -target pubmed | efilter -query '1:12000000[UID]' | efetch -format xml |
				xtract -pattern PubmedArticle -element MedlineCitation/PMID`,
			`SELECT pubmed_id FROM pubmed` + ofMEFV + ` AND CAST(pubmed_id AS INTEGER) <= 12000000`,
		},
		{
			"epost",
			`seq 4000 4499 | epost -db gene | efilter -query '16[chr]' | efetch -format uid`,
			postedGenesOn16,
		},
		{
			"gene summaries",
			chromosome21 + `efetch -format docsum | xtract -pattern DocumentSummary -element Id Name`,
			`SELECT gene_id || char(9) || symbol FROM genes JOIN gene_info USING (_id)` + codingOn21,
		},
		{
			"past PubMed's ceiling",
			`esearch -db pubmed -query '1:7000000[UID]' | efetch -format uid`,
			`SELECT DISTINCT pubmed_id FROM pubmed WHERE CAST(pubmed_id AS INTEGER) <= 7000000`,
		},
		{"einfo", `einfo -db gene | xtract -pattern DbInfo -element DbInfo/Count`, geneCount},
	} {
		t.Run(tt.name, func(t *testing.T) { agree(t, tt.query, "bash", "-o", "pipefail", "-c", tt.pipeline) })
	}
}

func TestBiopython(t *testing.T) {
	skipUnlessAsked(t)
	t.Parallel()
	for question, query := range map[string]string{
		"chromosome_21_pairs": chromosome21Pairs,
		"mefv_omim":           mefvOMIM,
		"posted_genes_on_16":  postedGenesOn16,
		"gene_count":          geneCount,
		"mefv_proteins":       `SELECT accession || char(9) || symbol FROM refseq` + ofMEFV + ` AND accession GLOB '?P_*'`,
		// These facts are not in the database. They are from UniProt's entry for MEFV.
		"other_formats": "VALUES ('A candidate gene for familial Mediterranean fever.'), " +
			"('Bernot A\tNat Genet\t10.1038/ng0997-25'), ('Homo sapiens\tEukaryota'), ('NP_000234.1\tPyrin')",
	} {
		t.Run(question, func(t *testing.T) { agree(t, query, Python, "questions.py", question) })
	}
}

func TestPeersReachNothingElse(t *testing.T) {
	skipUnlessAsked(t)
	b := newBench(t)
	other := standin.Start(standin.NewWorld(), standin.Options{})
	defer other.Close()
	url := other.URL + "einfo.fcgi"
	for _, command := range [][]string{
		{"sh", "-c", "nquire -get " + url},
		{Python, "-c", "from confined import *; Entrez.urlopen(Request('" + url + "'))"},
		{Python, "-c", "from confined import *; Parser.urlopen('" + url + "')"},
	} {
		if _, stderr, err := b.run(t, command...); err == nil || !strings.Contains(stderr, "refused to go anywhere") {
			t.Errorf("%q: %v\n%s", command, err, stderr)
		}
	}
	if n := len(other.Requests()); n > 0 {
		t.Errorf("another server got %d requests", n)
	}
}
