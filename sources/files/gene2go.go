package files

import "strings"

var gene2goFormat = &Format{
	Name: "gene2go", About: "NCBI gene2go", Catalog: "gene2go", Extent: AlwaysWhole,
	Parts:     []Part{{Source: "ncbi_gene", View: "gene2go", Own: true}},
	recognise: gene2GO.recognise,
	read:      readGene2GO,
}

var gene2GOAspects = map[string]string{
	"Component": "cellular_component", "Function": "molecular_function", "Process": "biological_process",
}

var gene2GO = &table{
	comment: "#", header: "tax_id\tGeneID\tGO_ID",
	columns: []column{
		taxIDColumn, geneIDColumn, goIDColumn, evidenceColumn, {}, {}, {"a list of PMIDs", orDash(isPMIDList)},
		{"Component, Function or Process", func(s string) bool { return gene2GOAspects[s] != "" }},
	},
	whole: func([]string) bool { return true }, // a category that is cut is none
}

func isPMIDList(s string) bool {
	for pmid := range strings.SplitSeq(s, "|") {
		if !isDigits(pmid) {
			return false
		}
	}
	return true
}

func readGene2GO(in *input) error {
	return gene2GO.read(in, func(row []string) error {
		doc, annotation := newAnnotation(row[2], gene2GOAspects[row[7]], undashed(row[3]), undashed(row[4]))
		if row[6] != "-" {
			for pmid := range strings.SplitSeq(row[6], "|") {
				annotation.Add("paper", "PMID:"+pmid)
			}
		}
		in.state(Statement{ID: row[1], Document: doc})
		return nil
	})
}
