package files

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// A table is the layout of a file that has one row a line.
type table struct {
	separator string // a tab, if it is empty
	comment   string // what a comment line starts with
	header    string // what the line of column names, or another that only this format has, starts with

	columns  []column
	optional int // how many of the last columns a row may lack
	// whole reports whether a row with no line end can have lost nothing. Without
	// it, none can.
	whole func(row []string) bool
}

// A column has a name for messages, and a test of its cells unless any text will do.
type column struct {
	name  string
	valid func(cell string) bool
}

var errUnended = fmt.Errorf("%w: its last line has no line end (add one if the line is whole)", errCut)

// recognise looks at several rows, so that a fault in the first is reported as one.
func (t *table) recognise(head string) bool {
	tries := 3
	for line := range strings.Lines(head) {
		switch line = strings.TrimSuffix(line, "\n"); {
		case t.isHeader(line):
			return true
		case t.isComment(line) || isBlank(line):
		case t.check(t.split(nil, line)) == nil:
			return true
		default:
			if tries--; tries == 0 {
				return false
			}
		}
	}
	return false
}

// read gives take each row, with a cell for every column. The slice is used again.
func (t *table) read(in *input, take func(row []string) error) error {
	var row []string
	for in.next() {
		if isBlank(in.line) {
			continue
		} else if t.isComment(in.line) || t.isHeader(in.line) {
			if in.unended {
				return errUnended
			}
			continue
		}
		row = t.split(row[:0], in.line)
		if err := t.accept(row, in.unended); err != nil {
			return err
		}
		for len(row) < len(t.columns) {
			row = append(row, "")
		}
		if err := take(row); err != nil {
			return err
		}
	}
	if row == nil {
		return errors.New("the file has no rows")
	}
	return nil
}

func (t *table) accept(row []string, unended bool) error {
	err := t.check(row)
	if unended && (err != nil || t.whole == nil || !t.whole(row)) {
		return errUnended
	}
	return err
}

func (t *table) check(row []string) error {
	if most := len(t.columns); len(row) > most || len(row) < most-t.optional {
		if t.optional > 0 {
			return fmt.Errorf("expected %d to %d columns, but the row has %d", most-t.optional, most, len(row))
		}
		return fmt.Errorf("expected %d columns, but the row has %d", most, len(row))
	}
	for i, cell := range row {
		if c := t.columns[i]; c.valid != nil && !c.valid(cell) {
			return fmt.Errorf("column %d should be %s, but is %.40q", i+1, c.name, cell)
		}
	}
	return nil
}

// split appends a line's cells to row, without the padding and quotes that a
// spreadsheet adds.
func (t *table) split(row []string, line string) []string {
	separator := t.separator
	if separator == "" {
		separator = "\t"
	}
	for more := true; more; {
		var cell string
		cell, line, more = strings.Cut(line, separator)
		if cell = strings.TrimSpace(cell); len(cell) > 1 && cell[0] == '"' && cell[len(cell)-1] == '"' {
			cell = strings.ReplaceAll(cell[1:len(cell)-1], `""`, `"`)
		}
		row = append(row, cell)
	}
	for len(row) > len(t.columns) && row[len(row)-1] == "" {
		row = row[:len(row)-1]
	}
	return row
}

// isComment does not hold of a row whose first cell is a spreadsheet's error.
func (t *table) isComment(line string) bool {
	line = strings.TrimPrefix(line, `"`)
	if t.comment == "" || !strings.HasPrefix(line, t.comment) {
		return false
	}
	return !slices.ContainsFunc([]string{"#N/A", "#DIV/0!", "#REF!", "#VALUE!", "#NAME?", "#NUM!"},
		func(fault string) bool { return strings.HasPrefix(line, fault) })
}

func (t *table) isHeader(line string) bool {
	if t.header == "" {
		return false
	} else if strings.HasPrefix(line, `"`) {
		line = strings.ReplaceAll(line, `"`, "")
	}
	line = strings.TrimPrefix(line, "#")
	return strings.EqualFold(line[:min(len(line), len(t.header))], t.header)
}

// isBlank also holds of a spreadsheet's empty row.
func isBlank(line string) bool { return strings.TrimLeft(line, " \t,") == "" }

func isDigits(s string) bool {
	for i := range len(s) {
		if s[i] < '0' || s[i] > '9' {
			return false
		}
	}
	return s != ""
}

func isFilled(s string) bool { return s != "" }

// numbered returns a test for ids that are a prefix and so many digits.
func numbered(prefix string, digits int) func(string) bool {
	return func(s string) bool {
		return len(s) == len(prefix)+digits && strings.HasPrefix(s, prefix) && isDigits(s[len(prefix):])
	}
}

func among(values ...string) func(string) bool {
	return func(s string) bool { return slices.Contains(values, s) }
}

// orDash also allows the "-" that NCBI writes for no value.
func orDash(valid func(string) bool) func(string) bool {
	return func(s string) bool { return s == "-" || valid(s) }
}

func undashed(cell string) string {
	if cell == "-" {
		return ""
	}
	return cell
}
