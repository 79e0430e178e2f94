// Package idlist reads the lists that a query names, as in "symbol in @genes.csv".
package idlist

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"unicode"

	"github.com/elq/elq/elink"
	"github.com/elq/elq/internal/names"
	"github.com/elq/elq/internal/textfile"
)

// maxList is room for a few million ids.
const maxList = 64 << 20

// Files returns a reader of lists in files, where the name "-" is stdin. Each is
// read once, however often a query names it.
func Files(stdin io.Reader) func(name, field string) ([]string, error) {
	texts := map[string]string{}
	return func(name, field string) ([]string, error) {
		if _, read := texts[name]; !read {
			text, err := readText(name, stdin)
			if err != nil {
				return nil, errors.New(textfile.Cause(err))
			}
			texts[name] = text
		}
		return Parse(texts[name], field)
	}
}

func readText(name string, stdin io.Reader) (string, error) {
	if name == "-" {
		return textfile.Read(stdin, maxList)
	}
	f, err := os.Open(name)
	if err != nil {
		return "", err
	}
	defer f.Close() //nolint:errcheck // only read
	return textfile.Read(f, maxList)
}

// Parse returns the values for a field: the column that a header names after
// it, or the only column, or the only row.
func Parse(text, field string) ([]string, error) {
	rows, err := split(text)
	if err != nil || len(rows) == 0 {
		return nil, err
	}
	// What stands above the header is a title.
	const titleRows = 10
	for i, row := range rows[:min(len(rows), titleRows)] {
		switch columns := namedColumns(row, field); len(columns) {
		case 0:
		case 1:
			return column(rows[i+1:], columns[0]), nil
		default:
			return nil, fmt.Errorf("several columns could hold %s (%s); call the one to use %q", field, names.Few(row), field)
		}
	}
	var used []int
	for _, row := range rows {
		for i, cell := range row {
			if cell != "" && !slices.Contains(used, i) {
				used = append(used, i)
			}
		}
	}
	switch {
	case len(used) == 1:
		return column(rows, used[0]), nil
	case len(rows) == 1:
		return slices.DeleteFunc(rows[0], func(cell string) bool { return cell == "" }), nil
	}
	return nil, fmt.Errorf("it has %d columns and none is headed %q; its first row is %s", len(used), field, names.Few(rows[0]))
}

// split returns the rows that are not blank, with their cells trimmed.
func split(text string) (rows [][]string, err error) {
	r := csv.NewReader(strings.NewReader(text))
	r.Comma, r.FieldsPerRecord, r.LazyQuotes = separator(text), -1, true
	for {
		row, err := r.Read()
		if err == io.EOF {
			return rows, nil
		} else if err != nil {
			return nil, err
		}
		for i, cell := range row {
			if strings.Contains(cell, "\n") && strings.HasSuffix(text, cell) {
				line, _ := r.FieldPos(i)
				return nil, fmt.Errorf("line %d: a quote is never closed", line)
			}
			row[i] = strings.Trim(strings.TrimFunc(cell, isBlank), `"`)
		}
		if strings.Join(row, "") != "" && !strings.HasPrefix(row[0], "# ") && !strings.HasPrefix(row[0], "sep=") {
			rows = append(rows, row)
		}
	}
}

func isBlank(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' }

// separator returns the one that the most lines have, outside quotes.
func separator(text string) rune {
	best, most := '\t', 0
	for _, candidate := range "\t;,|" {
		lines, quoted, seen := 0, false, false
		for _, r := range text[:min(len(text), 1<<16)] {
			switch {
			case r == '"':
				quoted = !quoted
			case r == candidate && !quoted && !seen:
				lines, seen = lines+1, true
			case r == '\n' && !quoted:
				seen = false
			}
		}
		if lines > most {
			best, most = candidate, lines
		}
	}
	return best
}

// namedColumns returns the cells of a row that head a column of the field: those
// that are its name, or else those that end in it, as "Gene Symbol" does.
func namedColumns(row []string, field string) []int {
	want := strings.Join(elink.Words(field), "")
	var exact, loose []int
	for i, cell := range row {
		words := elink.Words(cell)
		switch joined := strings.Join(words, ""); {
		case joined == want || joined == want+"s":
			exact = append(exact, i)
		case len(words) > 0 && len(words) <= 3 && words[len(words)-1] == want || slices.Contains(otherHeads[want], joined):
			loose = append(loose, i)
		}
	}
	if len(exact) > 0 {
		return exact
	}
	return loose
}

// otherHeads has the usual headers that do not say the field's name as a word.
var otherHeads = map[string][]string{
	"id":     {"geneid", "entrez", "entrezid", "entrezgene", "pmid", "pmcid", "taxid", "accession", "mim", "omim"},
	"symbol": {"gene", "genes", "genesymbol", "genename"},
}

func column(rows [][]string, i int) (values []string) {
	for _, row := range rows {
		if i < len(row) && row[i] != "" {
			values = append(values, row[i])
		}
	}
	return values
}
