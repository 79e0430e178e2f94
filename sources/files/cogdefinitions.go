package files

import (
	"regexp"
	"strings"

	"github.com/elq/elq/elink"
)

var cogDefinitionsFormat = &Format{
	Name: "cog_definitions", About: "COG definitions", Catalog: "cog", Extent: AlwaysWhole,
	Parts:     []Part{{Source: "cog", View: "summary"}},
	recognise: func(head string) bool { return cogDefinitions.recognise(head) && !cogMappingRow.MatchString(head) },
	read:      readCOGDefinitions,
}

var cogColumn = column{"a COG id", numbered("COG", 4)}

// The file of 2014 has three columns. Later ones add a gene, a pathway, papers and structures.
var cogDefinitions = &table{
	comment: "#", header: " COG\tfunc\tname",
	columns:  []column{0: cogColumn, 1: {"letters of categories", isCapitals}, 2: {"a name", isFilled}, 6: {}},
	optional: 4,
	whole:    func(row []string) bool { return len(row) == 7 && len(row[6]) == len("1ABC") },
}

// cog-24.mapping.tab starts alike, but ends in a protein's name and length.
var cogMappingRow = regexp.MustCompile(`(?m)^COG\d{4}(\t[^\t\n]*){4}\t[^\t\n]*[a-z][^\t\n]*\t\d+$`)

func isCapitals(s string) bool {
	return s != "" && !strings.ContainsFunc(s, func(r rune) bool { return r < 'A' || r > 'Z' })
}

func readCOGDefinitions(in *input) error {
	return cogDefinitions.read(in, func(row []string) error {
		doc := new(elink.Node).Add("name", row[2]).Add("gene", row[3]).Add("pathway", row[4])
		in.state(Statement{ID: row[0], Document: doc.Add("category", strings.Split(row[1], "")...)})
		return nil
	})
}
