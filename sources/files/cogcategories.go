package files

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/elq/elq/elink"
)

// A letter and a text could be any table, so a colour or the first category must show.
var cogCategoryRow = regexp.MustCompile(`(?m)^"?([A-Z]"?\t(.*\t)?"?#?[0-9A-F]{6}"?\t|J\t"?Translation, ribosomal)`)

var cogCategoriesFormat = &Format{
	Name: "cog_categories", About: "COG categories", Catalog: "cog", Extent: AlwaysWhole,
	Parts:     []Part{{Source: "cog_category", View: "summary"}},
	recognise: func(head string) bool { return cogCategories.recognise(head) && cogCategoryRow.MatchString(head) },
	read:      readCOGCategories,
}

// A row has a letter and, last, a name. The file of 2020 has a colour between them,
// and that of 2024 a group and a colour. A row with a digit names a group.
var cogCategories = &table{
	comment: "#",
	columns: []column{
		0: {"a category's letter", func(s string) bool { return hasShape(s, "x") }},
		1: {"a group, colour or name", isFilled}, 3: {},
	},
	optional: 2,
	whole:    func(row []string) bool { return row[len(row)-1] == "Function unknown" }, // the last in every release
}

var cogGroups = map[string]string{
	"1": "INFORMATION STORAGE AND PROCESSING", "2": "CELLULAR PROCESSES AND SIGNALING",
	"3": "METABOLISM", "4": "POORLY CHARACTERIZED",
}

func readCOGCategories(in *input) error {
	width := 0
	return cogCategories.read(in, func(row []string) error {
		if isDigits(row[0]) {
			return nil
		} else if row = slices.DeleteFunc(row, isBlank); width == 0 {
			width = len(row)
		} else if len(row) != width {
			return fmt.Errorf("expected %d columns, but the row has %d", width, len(row))
		}
		doc := new(elink.Node).Add("name", row[width-1])
		if group, ok := cogGroups[row[1]]; ok {
			doc.Add("group", group)
		} else if width == 4 {
			doc.Add("group", row[1])
		}
		in.state(Statement{ID: row[0], Document: doc})
		return nil
	})
}
