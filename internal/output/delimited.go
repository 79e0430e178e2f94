package output

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/elq/elq/elink"
)

// delimited writes TSV or CSV. The path comes first, so that its columns stand in
// the same places whatever fields are asked for, and the reasons last.
type delimited struct {
	buffered
	columns   []column
	separator string
	escape    func(string) string
	header    bool // is yet to be written
}

func newDelimited(out buffered, format Format, l Layout) *delimited {
	w := &delimited{buffered: out, separator: "\t", escape: oneLine, header: !l.NoHeader}
	if format == CSV {
		w.separator, w.escape = ",", csvCell
	}
	var fields, reasons []column
	for i := range l.Sources {
		w.columns, fields = append(w.columns, l.idColumn(i)), append(fields, l.fieldColumns(i)...)
		if i+1 < len(l.Sources) {
			w.columns = append(w.columns, l.linkColumn(i, "link", "label"))
			for _, name := range append([]string{"rule", "origin"}, l.attributes(i)...) {
				reasons = append(reasons, l.linkColumn(i, name, name))
			}
		}
	}
	w.columns = slices.Concat(l.changeColumns(), w.columns, l.weightColumns(), fields, reasons)
	return w
}

func (w *delimited) row(cell func(column) string) error {
	for i, c := range w.columns {
		if i > 0 {
			w.put(w.separator)
		}
		w.put(w.escape(cell(c)))
	}
	return w.endLine()
}

func (w *delimited) writeHeader() {
	if w.header {
		w.header = false
		_ = w.row(func(c column) string { return c.name }) // the error sticks
	}
}

func (w *delimited) Write(p elink.Path) error {
	w.writeHeader()
	return w.row(func(c column) string { return c.of(p) })
}

// Close gives an empty answer its header, which readers of tables need.
func (w *delimited) Close() error {
	w.writeHeader()
	return w.Flush()
}

// formulaMarks start a formula, some of them only in East Asian locales.
const formulaMarks = "\t\r=+@＝＋－＠-"

var (
	plainNumber           = regexp.MustCompile(`^[+-]?\d+(\.\d+)?([eE][+-]?\d+)?$`)
	formulaAfterSemicolon = regexp.MustCompile(`;([` + formulaMarks + `])`)
)

// csvCell quotes as RFC 4180 says. Text that a spreadsheet would run as a formula
// gets a leading apostrophe.
func csvCell(text string) string {
	if first, _ := utf8.DecodeRuneInString(strings.TrimLeft(text, " ")); strings.ContainsRune(formulaMarks, first) && !plainNumber.MatchString(text) {
		text = "'" + text
	}
	// Where the list separator is a semicolon, a spreadsheet cuts a line at each one.
	if strings.Contains(text, ";") {
		text = formulaAfterSemicolon.ReplaceAllString(text, ";'$1")
	}
	if strings.ContainsAny(text, ",\"\r\n") {
		return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return text
}
