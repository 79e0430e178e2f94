package files

var gene2pubmedFormat = &Format{
	Name: "gene2pubmed", About: "NCBI gene2pubmed", Extent: UsuallyWhole,
	Parts: []Part{
		{Source: "ncbi_gene", Link: "gene_pubmed", To: "pubmed"},
		{Source: "pubmed", Link: "pubmed_gene", To: "ncbi_gene", Reverse: true},
	},
	recognise: gene2PubMed.recognise,
	read:      readGene2PubMed,
}

// No row can be shown to be whole: a PMID that is cut is another paper's.
var gene2PubMed = &table{
	comment: "#", header: "tax_id\tGeneID\tPubMed_ID",
	columns: []column{taxIDColumn, geneIDColumn, {"a PMID", isDigits}},
}

func readGene2PubMed(in *input) error {
	return gene2PubMed.read(in, func(row []string) error {
		in.state(Statement{ID: row[1], Target: row[2]})
		in.state(Statement{Part: 1, ID: row[2], Target: row[1]})
		return nil
	})
}
