package output_test

import (
	"encoding/csv"
	"encoding/json"
	"errors"
	"strings"
	"testing"

	"github.com/rivo/uniseg"

	"github.com/elq/elq/elink"
	"github.com/elq/elq/internal/output"
	"github.com/elq/elq/mediator"
)

const awkward = "=1+1, \"漢字\"\tand\nmore \x1b[31m in a title that goes on and on and on and on and on and on"

func write(t *testing.T, format output.Format, width int) string {
	return writeTitle(t, format, width, awkward)
}

func writeTitle(t *testing.T, format output.Format, width int, title string) string {
	t.Helper()
	catalog, err := mediator.LoadCatalog()
	if err != nil {
		t.Fatal(err)
	}
	pubmed := []*elink.Source{catalog.Source("pubmed")}
	var b strings.Builder
	w := output.NewWriter(&b, format, output.Layout{Catalog: catalog, Sources: [][]*elink.Source{pubmed, pubmed}, Fields: []string{"title"}, Width: width})
	paper := elink.Object{ID: "PMID:1", Class: "publication", Source: "pubmed", Fields: map[string][]string{"title": {title}}}
	link := elink.Link{Label: "cites", Rule: "pubmed-references", Origin: "pubmed_pubmed_refs"}
	if err := errors.Join(w.Write(elink.Path{Objects: []elink.Object{paper, paper}, Links: []elink.Link{link}}), w.Close()); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func TestTextFromASourceStaysText(t *testing.T) {
	rows, err := csv.NewReader(strings.NewReader(write(t, output.CSV, 0))).ReadAll()
	if err != nil || len(rows) != 2 || rows[0][3] != "title1" || rows[1][3] != "'"+awkward {
		t.Errorf("CSV: %q, %v", rows, err)
	}
	var line struct {
		Objects []struct{ Fields map[string]string }
	}
	if err := json.Unmarshal([]byte(write(t, output.JSONL, 0)), &line); err != nil || line.Objects[1].Fields["title"] != awkward {
		t.Errorf("JSON: %+v, %v", line, err)
	}
	if tsv := write(t, output.TSV, 0); strings.Count(tsv, "\n") != 2 || strings.Count(tsv, "\t") != 12 || strings.Contains(tsv, "\x1b") {
		t.Errorf("TSV: %q", tsv)
	}
}

func TestATableFitsTheTerminal(t *testing.T) {
	// The wider one has its titles cut, and the narrower becomes an outline.
	for width, cuts := range map[int]int{90: 2, 50: 0} {
		table := write(t, output.Table, width)
		for line := range strings.Lines(table) {
			if uniseg.StringWidth(line) > width || strings.Contains(line, "\x1b") {
				t.Errorf("%q", line)
			}
		}
		if strings.Count(table, "PMID:1") != 2 || strings.Count(table, "…") != cuts {
			t.Errorf("at %d columns:\n%s", width, table)
		}
	}
}

func TestNoCellOfACSVIsAFormula(t *testing.T) {
	for text, want := range map[string]string{
		"-1.5e3": "-1.5e3", "a-b; c": "a-b; c", "-Inf": "'-Inf", "+1+1": "'+1+1", "@SUM(A1)": "'@SUM(A1)",
		" =1": "' =1", "＝1": "'＝1", "a;=1;-2": "a;'=1;'-2", "\t=1": "'\t=1",
	} {
		if rows, err := csv.NewReader(strings.NewReader(writeTitle(t, output.CSV, 0, text))).ReadAll(); err != nil || rows[1][3] != want {
			t.Errorf("%q: got %q, %v", text, rows, err)
		}
	}
}

// A writer reuses what a row shares with the last, even when the caller overwrites the path.
func TestARowDoesNotDependOnTheOneBefore(t *testing.T) {
	catalog, err := mediator.LoadCatalog()
	if err != nil {
		t.Fatal(err)
	}
	layout := output.Layout{
		Catalog: catalog, Sources: [][]*elink.Source{{catalog.Source("swissprot")}, {catalog.Source("omim")}},
		Fields: []string{"name"}, Changes: true, NoHeader: true,
	}
	p := elink.Path{Objects: []elink.Object{{ID: "a"}, {ID: "b"}}, Links: []elink.Link{{Label: "l"}}}
	var together, alone strings.Builder
	w := output.NewWriter(&together, output.TSV, layout)
	for _, change := range []func(){
		func() {}, func() { p.Objects[1].ID = "c" }, func() { p.Objects[0].ID = "d" }, func() { p.Change = elink.Lost },
		func() { p.Links[0].Label = "m" }, func() { p.Links[0].Rule = "r" }, func() { p.Links[0].Origin = "o" },
		func() { p.Links[0].Attributes = map[string][]string{"evidence": {"e"}} },
		func() { p.Links[0].Attributes = map[string][]string{"evidence": {"f"}} },
		func() { p.Objects[1].Fields = map[string][]string{"name": {"n"}} }, func() { p.Objects[1].Fields = nil },
		func() { p.Objects, p.Links = p.Objects[:1], nil },
	} {
		change()
		fresh := output.NewWriter(&alone, output.TSV, layout)
		if err := errors.Join(w.Write(p), fresh.Write(p), fresh.Close()); err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil || together.String() != alone.String() {
		t.Errorf("got\n%s\nwant\n%s", &together, &alone)
	}
}
