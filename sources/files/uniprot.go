package files

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/elq/elq/sources/uniprot"
)

var uniProtStart = regexp.MustCompile(`^\s*(ID   .* AA\.[ \t]*\n|[\[{](?s:.*)"primaryAccession")`)

var uniprotFormat = &Format{
	Name: "uniprot", About: "UniProt text or JSON", Catalog: "sequences", Extent: UsuallyWhole,
	Parts:     []Part{{Source: "swissprot", View: "summary"}},
	recognise: uniProtStart.MatchString,
	read:      readUniProt,
}

func readUniProt(in *input) error {
	// A flat file's lines are checked and decoded as every other format's are. JSON
	// passes as it is, since a whole download can be one line.
	var text io.Reader = in.text
	lines := &checkedLines{in: input{text: in.text}}
	if head, _ := in.text.Peek(headSize); bytes.HasPrefix(bytes.TrimSpace(head), []byte("ID")) {
		text = lines
	}
	empty := true
	for e, err := range uniprot.AllEntries(text) {
		if err != nil && lines.in.err != nil { // which is why the entry seems to be broken
			in.number = lines.in.number
			return lines.in.err
		} else if fault, ok := errors.AsType[*uniprot.LineError](err); ok {
			in.number = fault.Line
			return fault.Err
		} else if err != nil {
			return err
		}
		in.number = e.Line
		residues := e.Document.Child("SQ").Child("sequence").Value()
		switch {
		case e.Document == nil:
			// The entry that has taken a stub's accession over lists it as a secondary one.
			in.skip("%d inactive {entry|entries}")
			continue
		case strings.HasPrefix(e.Accession, "IPI"):
			in.skip("%d {entry|entries} of the International Protein Index")
			continue
		case residues == "":
			// What else it lacks would pass for links that the protein does not have.
			return fmt.Errorf("entry %s has no sequence; download whole entries, without choosing fields", e.Accession)
		}
		s := Statement{ID: e.Accession, Document: e.Document, Sequence: residues}
		for _, accession := range e.Document.All("AC")[1:] {
			s.Formerly = append(s.Formerly, accession.Text)
		}
		empty = false
		if in.state(s); in.err != nil {
			break
		}
	}
	if empty {
		return errors.New("the file has no active UniProtKB entry")
	}
	return nil
}

// checkedLines reads the lines that an input gives.
type checkedLines struct {
	in     input
	unread bytes.Buffer
}

func (c *checkedLines) Read(p []byte) (int, error) {
	for c.unread.Len() < len(p) && c.in.next() {
		c.unread.WriteString(c.in.line)
		c.unread.WriteByte('\n')
	}
	if c.unread.Len() == 0 && c.in.err != nil {
		return 0, c.in.err
	}
	return c.unread.Read(p)
}
