package files

import (
	"errors"
	"strings"
)

var gafFormat = &Format{
	Name: "gaf", About: "GO annotations (GAF)", Catalog: "gaf", Extent: AlwaysWhole,
	Parts:     []Part{{Source: "swissprot", View: "gaf", Own: true}},
	recognise: gaf.recognise,
	read:      readGAF,
}

var gafAspects = map[string]string{"C": "cellular_component", "F": "molecular_function", "P": "biological_process"}

// The last two columns are mostly empty, and editors trim them.
var gaf = &table{
	comment: "!", header: "!gaf-version:",
	columns: []column{
		0: {"a database", isFilled}, 1: {"an id", isFilled}, 4: goIDColumn, 6: evidenceColumn,
		8:  {"C, F or P", func(s string) bool { return gafAspects[s] != "" }},
		14: {"who assigned the term", isFilled}, 16: {},
	},
	optional: 2,
	whole:    func(row []string) bool { return len(row) == 17 && row[16] == "" },
}

func readGAF(in *input) error {
	found := false
	err := gaf.read(in, func(row []string) error {
		if !strings.EqualFold(row[0], "UniProtKB") {
			in.skip("%d {row on an object of another database|rows on objects of other databases} than UniProtKB")
			return nil
		} else if !isUniProtID(row[1]) {
			in.skip("%d UniProtKB {row|rows} whose id is not the accession of an entry or isoform")
			return nil
		}
		doc, annotation := newAnnotation(row[4], gafAspects[row[8]], row[6], row[3])
		annotation.Add("by", row[14])
		for reference := range strings.SplitSeq(row[5], "|") {
			if strings.HasPrefix(reference, "PMID:") {
				annotation.Add("paper", reference)
			}
		}
		in.state(Statement{ID: row[1], Document: doc})
		found = true
		return nil
	})
	if err == nil && !found {
		return errors.New("no row is on a UniProtKB accession, and elq loads no other annotations from GAF")
	}
	return err
}
