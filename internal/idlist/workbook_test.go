package idlist_test

import (
	"testing"

	"github.com/xuri/excelize/v2"
)

// A formatted is a number and the format that shows it.
type formatted struct {
	number float64
	format string
}

type page struct {
	name   string
	hidden bool
	rows   [][]any
}

func workbook(t *testing.T, pages ...page) string {
	t.Helper()
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	book := excelize.NewFile() // its Sheet1 stays empty
	for _, p := range pages {
		_, err := book.NewSheet(p.name)
		must(err)
		must(book.SetSheetVisible(p.name, !p.hidden))
		for i, row := range p.rows {
			for j, value := range row {
				cell, err := excelize.CoordinatesToCellName(j+1, i+1)
				must(err)
				if f, ok := value.(formatted); ok {
					style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &f.format})
					must(err)
					must(book.SetCellStyle(p.name, cell, cell, style))
					value = f.number
				}
				must(book.SetCellValue(p.name, cell, value))
			}
		}
	}
	data, err := book.WriteToBuffer()
	must(err)
	return data.String()
}

func TestSheets(t *testing.T) {
	up := page{name: "Up", rows: [][]any{{"Table S1. Genes"}, {}, {nil, "id", "Symbol"}, {nil, 7157, " TP53"}, {}, {nil, 1956, "EGFR"}}}
	down := page{name: "Down 2", rows: [][]any{{"CFTR", 1080}, {"HBB", 3043}}}
	one, two := workbook(t, up, page{name: "Old", hidden: true, rows: [][]any{{"TNF"}}}), workbook(t, up, down)
	check(t, one, "", "symbol", "TP53|EGFR")
	check(t, one, "", "id", "7157|1956")
	check(t, workbook(t, page{name: "About", rows: [][]any{{"Notes"}, {"From the second screen"}}}, up), "", "id", "7157|1956")
	check(t, one, "#B", "id", "7157|1956")
	check(t, one, "#Old", "symbol", "TNF")
	check(t, two, "#up", "symbol", "TP53|EGFR")
	check(t, two, "#Down 2!B", "id", "1080|3043")
	check(t, two, "", "id", `error: it has 2 sheets ("Up", "Down 2"); choose one, as in @-#Up`)
	check(t, two, "#Down!B", "id", `error: it has no sheet "Down"; did you mean Down 2?`)
	check(t, two, "#Down 2", "id", `error: row 1 of sheet "Down 2" has A "CFTR", B "1080"; choose one by its head or letter, as in @"-#Down 2!A"`)
	check(t, two[:len(two)/2], "", "id", "error: cannot be read as xlsx")
}

func TestNumberFormats(t *testing.T) {
	for cell, want := range map[formatted]string{
		{4210, "#,##0.00"}:        "4210",
		{100133941, "0.00E+00"}:   "100133941",
		{4210.4, "0"}:             "4210.4",
		{5737, "0000000"}:         "0005737",
		{44256, "d-mmm"}:          `error: cell A2 of sheet "List": "1-Mar" is a date`,
		{44256, "mmm-yy"}:         "error: is a date",
		{44256, "yyyy-mm-dd"}:     "error: is a date",
		{44256, "mmmm d, yyyy"}:   "error: is a date",
		{2310009e13, "0.00E+00"}:  "error: is in E notation",
		{10000000000, "0.00E+00"}: "error: is in E notation",
	} {
		check(t, workbook(t, page{name: "List", rows: [][]any{{"id"}, {cell}}}), "", "id", want)
	}
}
