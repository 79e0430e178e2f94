package files

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/elq/elq/internal/names"
)

var psimiTabFormat = &Format{
	Name: "psimi_tab", About: "PSI-MI TAB", Catalog: "psimi", Extent: AlwaysWhole, Parts: psiParts,
	recognise: recogniseMITAB,
	read:      readMITAB,
}

// Columns, from 0. Interactor B's follows each of A's.
const (
	mitabID          = 0
	mitabAlternative = 2
	mitabMethod      = 6
	mitabPaper       = 8
	mitabTaxon       = 9
	mitabType        = 11
	mitabInteraction = 13
	mitabExpansion   = 15
	mitabKind        = 20
	mitabNegative    = 35

	mitab25Width = 15
	mitab26Width = 36 // 2.7 and 2.8 add columns that elq does not read
)

func isMITABHeader(line string) bool {
	first, _, tabbed := strings.Cut(line, "\t")
	if !tabbed || strings.Contains(first, ":") {
		return false
	}
	first = strings.ToLower(strings.Trim(first, `#" `))
	return strings.HasSuffix(first, "interactor a") || first == "uida"
}

func recogniseMITAB(head string) bool {
	for line := range strings.Lines(head) {
		cells := strings.Split(line, "\t")
		if wide := len(cells) >= mitab25Width; wide && isMITABHeader(line) {
			return true
		} else if !isFlatFiller(line) {
			return wide && (strings.Contains(cells[mitabTaxon], "taxid:") ||
				strings.Contains(cells[mitabMethod], "MI:0") || strings.Contains(cells[mitabType], "MI:0"))
		}
	}
	return false
}

// A mitabReader reuses its slices from row to row.
type mitabReader struct {
	cells        []string
	x            psiInteraction
	ids, aliases []psiRef
}

func readMITAB(in *input) error {
	var r mitabReader
	// The first row sets the width, since some databases write more columns than they name.
	named, width := 0, 0
	for in.next() {
		if isMITABHeader(in.line) && !in.unended {
			names := strings.Split(strings.ToLower(strings.TrimSpace(in.line)), "\t")
			if i := slices.Index(names, "negative"); i >= 0 && i != mitabNegative {
				return fmt.Errorf("the header has Negative as column %d, and not %d; keep all the columns in their order", i+1, mitabNegative+1)
			}
			named, width = len(names), 0
			continue
		} else if isFlatFiller(in.line) {
			continue
		}
		r.cells = slices.AppendSeq(r.cells[:0], strings.SplitSeq(in.line, "\t"))
		switch n, least := len(r.cells), max(named, mitab25Width); {
		case in.unended && (named+width == 0 || n < max(least, width) || !endsMITABCell(r.cells[n-1])):
			return fmt.Errorf("%w, or else its last row needs a line end", errCut)
		case n < least:
			return fmt.Errorf("the row has %s, and needs %d", names.Count(n, "column"), least)
		case width != 0 && n != width:
			return fmt.Errorf("the row has %d columns, and those before it have %d", n, width)
		}
		width = len(r.cells)
		if err := r.stateRow(in); err != nil {
			return err
		}
	}
	if r.cells == nil {
		return errors.New("the file has no interaction")
	}
	return nil
}

// endsMITABCell reports whether text ends as a whole value does.
func endsMITABCell(text string) bool {
	text = strings.Trim(text, `" `)
	return text == "-" || strings.HasSuffix(text, ")") || strings.EqualFold(text, "true") || strings.EqualFold(text, "false")
}

func (r *mitabReader) stateRow(in *input) error {
	x := &r.x
	x.expansion, x.negative = "", false
	if len(r.cells) >= mitab26Width {
		if r.ids = r.refs(r.ids, mitabExpansion); len(r.ids) > 0 && r.ids[0].id != "none" {
			x.expansion = strings.TrimSuffix(r.ids[0].name(), " expansion")
		}
		switch text := strings.Trim(r.cells[mitabNegative], `" `); strings.ToLower(text) {
		case "true":
			x.negative = true
		case "false", "-", "":
		default:
			return fmt.Errorf("column %d says whether the interaction is negative, and cannot be %.30q", mitabNegative+1, text)
		}
	}
	var ends [2]string
	alone := false
	for side := range ends {
		var kind psiRef
		if len(r.cells) >= mitab26Width {
			if r.ids = r.refs(r.ids, mitabKind+side); len(r.ids) > 0 {
				kind = r.ids[0]
			}
		}
		// The taxa are of no use here, but show whether the columns are in their places.
		if r.ids = r.refs(r.ids, mitabTaxon+side); len(r.ids) > 0 && !isDigits(strings.TrimPrefix(r.ids[0].id, "-")) {
			return fmt.Errorf("column %d has %.30q, and not a taxon; keep all the columns in their order", mitabTaxon+side+1, r.ids[0].id)
		}
		if strings.TrimSpace(r.cells[mitabID+side]) == "" {
			return fmt.Errorf("column %d has neither an interactor nor a dash", side+1)
		}
		r.ids = r.refs(r.ids, mitabID+side)
		// Among the alternatives are gene names, some of which have an accession's shape.
		r.aliases = slices.DeleteFunc(r.refs(r.aliases, mitabAlternative+side), func(ref psiRef) bool { return ref.text != "" && ref.text != "identity" })
		var err error
		if ends[side], err = psiProtein(kind, r.ids, r.aliases); err != nil {
			return err
		}
		alone = alone || len(r.ids)+len(r.aliases) == 0
	}
	if alone {
		in.skip(psiAlone)
		return nil
	}
	x.papers, x.ids = r.refs(x.papers, mitabPaper), r.refs(x.ids, mitabInteraction)
	x.methods, x.types = r.refs(x.methods, mitabMethod), r.refs(x.types, mitabType)
	x.state(in, ends[0], ends[1])
	return nil
}

// refs reads a column's values, database:id(text)|database:id(text), into an old slice.
func (r *mitabReader) refs(old []psiRef, column int) []psiRef {
	refs, cell := old[:0], strings.TrimSpace(r.cells[column])
	// A spreadsheet quotes the whole cell, and doubles the quotes in it.
	if len(cell) >= 2 && cell[0] == '"' && cell[len(cell)-1] == '"' {
		if inner := cell[1 : len(cell)-1]; strings.Count(inner, `"`) == 2*strings.Count(inner, `""`) {
			cell = strings.ReplaceAll(inner, `""`, `"`)
		}
	}
	for cell != "" {
		var value string
		if value, cell, _ = cutUnquoted(cell, '|'); value == "-" || value == "" {
			continue
		}
		value, text, _ := cutUnquoted(value, '(')
		database, id, named := cutUnquoted(value, ':')
		if !named || database == "MI" { // early files write a term with no database
			database, id = "", value
		}
		if id = unquoteMITAB(id); id != "-" {
			refs = append(refs, psiRef{unquoteMITAB(database), id, unquoteMITAB(strings.TrimSuffix(text, ")"))})
		}
	}
	return refs
}

// cutUnquoted cuts text at the first separator that is not in quotes.
func cutUnquoted(text string, separator byte) (before, after string, found bool) {
	for quoted, i := false, 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '\\' && quoted:
			i++
		case c == '"':
			quoted = !quoted
		case c == separator && !quoted:
			return text[:i], text[i+1:], true
		}
	}
	return text, "", false
}

func unquoteMITAB(text string) string {
	if text = strings.TrimSpace(text); len(text) < 2 || text[0] != '"' || text[len(text)-1] != '"' {
		return text
	}
	return strings.ReplaceAll(text[1:len(text)-1], `\"`, `"`)
}
