package files

import (
	"regexp"

	"github.com/elq/elq/sources/uniprot"
)

var uniProtStart = regexp.MustCompile(`^\s*(ID   .* AA\.[ \t]*\n|[\[{](?s:.*)"primaryAccession")`)

var _ = register(&Format{
	Name: "uniprot", About: "UniProt text or JSON", Catalog: "sequences", Extent: UsuallyWhole,
	Parts:     []Part{{Source: "swissprot", View: "summary"}},
	recognise: uniProtStart.MatchString,
	read:      readUniProt,
})

func readUniProt(in *input) error {
	for e, err := range uniprot.Entries(in.text) {
		if in.number = e.Line; err != nil {
			return err
		}
		s := Statement{ID: e.Accession, Document: e.Document, Sequence: e.Document.Child("SQ").Child("sequence").Value()}
		for _, accession := range e.Document.All("AC")[1:] {
			s.Formerly = append(s.Formerly, accession.Text)
		}
		if in.state(s); in.err != nil {
			break
		}
	}
	return nil
}
