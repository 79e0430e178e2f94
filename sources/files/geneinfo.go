package files

import (
	"strings"

	"github.com/elq/elq/elink"
)

var geneInfoFormat = &Format{
	Name: "gene_info", About: "NCBI gene_info", Extent: UsuallyWhole,
	Parts:     []Part{{Source: "ncbi_gene", View: "summary"}},
	Lacks:     map[string][]string{"ncbi_gene": {"summary"}},
	recognise: geneInfo.recognise,
	read:      readGeneInfo,
}

var (
	taxIDColumn  = column{"a tax id", isDigits}
	geneIDColumn = column{"a GeneID", isDigits}
)

// Old files have 15 columns and today's 16. Copies that were edited by hand gain or
// lose a tab among the last ones, which elq does not read. The type, which is the
// last that it reads, shows that those before it are in place.
var geneInfo = &table{
	comment: "#", header: "tax_id\tGeneID\tSymbol\tLocusTag",
	columns: []column{
		0: taxIDColumn, 1: geneIDColumn, 2: {"a symbol", isFilled},
		9: {"a type of gene", among(
			"protein-coding", "ncRNA", "pseudo", "biological-region", "tRNA", "rRNA", "snoRNA", "snRNA",
			"scRNA", "miscRNA", "transposon", "other", "unknown")},
		16: {},
	},
	optional: 2,
	whole:    func(row []string) bool { return len(row) == 16 && row[15] == "-" },
}

func readGeneInfo(in *input) error {
	return geneInfo.read(in, func(row []string) error {
		taxID, symbol := row[0], row[2]
		if symbol == "NEWENTRY" {
			in.skip("%d NEWENTRY {row, which stands|rows, which stand} for no gene")
			return nil
		}
		doc := new(elink.Node).Add("name", symbol).Add("description", undashed(row[8])).
			Add("chromosome", commaList(row[6])).Add("maplocation", undashed(row[7])).
			Add("otheraliases", commaList(row[4])).Add("type", row[9])
		organism := doc.Append("organism")
		if names := taxonNames[taxID]; names != nil {
			organism.Add("scientificname", names[0]).Add("commonname", names[1:]...)
		} else {
			in.skip("the organism's name for %d {gene|genes}, since the file has only its number: find {it|them} by taxid")
		}
		organism.Add("taxid", taxID)
		in.state(Statement{ID: row[1], Document: doc})
		return nil
	})
}

// commaList writes a cell's values as ESummary does: "X, Y" for "X|Y".
func commaList(cell string) string { return strings.ReplaceAll(undashed(cell), "|", ", ") }
