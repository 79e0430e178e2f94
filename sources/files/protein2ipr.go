package files

import "github.com/elq/elq/elink"

var protein2iprFormat = &Format{
	Name: "protein2ipr", About: "InterPro's protein2ipr", Catalog: "protein2ipr", Extent: AlwaysWhole,
	Parts:     []Part{{Source: "swissprot", View: "protein2ipr", Own: true}},
	recognise: protein2IPR.recognise,
	read:      readProtein2IPR,
}

var protein2IPR = &table{
	comment: "#",
	columns: []column{
		{"a UniProt accession", isUniProtID}, interProColumn, {}, {"a signature", isFilled},
		{"a position", isDigits}, {"a position", isDigits},
	},
}

// A signature of a database that is no source stays an attribute of the link to InterPro.
func readProtein2IPR(in *input) error {
	return protein2IPR.read(in, func(row []string) error {
		doc := new(elink.Node)
		doc.Append("match").Add("entry", row[1]).Add("signature", row[3]).Add("start", row[4]).Add("end", row[5])
		in.state(Statement{ID: row[0], Document: doc})
		return nil
	})
}
