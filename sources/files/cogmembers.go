package files

import (
	"errors"
	"regexp"

	"github.com/elq/elq/elink"
)

var cogMembersOf2014 = regexp.MustCompile(`^\d+,[^,\n]+,\d+,\d+,\d+,\d+,COG\d{4},`)

var cogMembersFormat = &Format{
	Name: "cog_members", About: "COG members", Catalog: "cog_members", Extent: AlwaysWhole,
	Parts:     []Part{{Source: "ncbi_protein", View: "cog", Own: true}},
	recognise: func(head string) bool { return cogMembers.recognise(head) || cogMembersOf2014.MatchString(head) },
	read:      readCOGMembers,
}

// The columns are those of the Readme files of COG 2020 and 2024. The last four may be empty.
var cogMembers = &table{
	separator: ",", comment: "#",
	columns: []column{
		2: {"a protein", isFilled}, 3: {"a protein's length", isDigits}, 6: cogColumn,
		8: {"a membership class", isDigits}, 12: {},
	},
}

func readCOGMembers(in *input) error {
	if head, _ := in.text.Peek(256); cogMembersOf2014.Match(head) { // an error will come again
		return errors.New("COG's table of 2014 has GI numbers, and elq needs accessions: load cog-20.cog.csv or a later one")
	}
	return cogMembers.read(in, func(row []string) error {
		id := dottedVersion(row[2])
		if !isProteinAccession(id) {
			in.skip("%d {row on a protein|rows on proteins} with no RefSeq or GenBank accession")
			return nil
		}
		doc := new(elink.Node)
		doc.Append("member").Add("cog", row[6]).Add("footprint", row[4]).Add("class", row[8]).Add("evalue", row[10])
		in.state(Statement{ID: id, Document: doc})
		return nil
	})
}
