package elink_test

import (
	"os"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/elq/elq/elink"
	"github.com/elq/elq/internal/naive"
)

func drawNode(t *rapid.T, depth int) *elink.Node {
	n := &elink.Node{Name: naive.Pick(t, "a", "b", "@a", elink.TextName)}
	for range naive.Between(t, 0, 4*min(depth, 1)) {
		n.Children = append(n.Children, drawNode(t, depth-1))
	}
	if n.Children == nil {
		n.Text = rapid.String().Draw(t, "text")
	}
	return n
}

func TestDocumentSurvivesJSON(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		doc := drawNode(t, 3)
		data, _ := doc.MarshalJSON()
		back := &elink.Node{Name: doc.Name}
		if err := back.UnmarshalJSON(data); err != nil || strings.Contains(string(data), "\n") {
			t.Fatalf("%s: %v", data, err)
		}
		if diff := cmp.Diff(doc, back); diff != "" {
			t.Fatal(diff)
		}
	})
}

func TestBrokenDocuments(t *testing.T) {
	for _, text := range []string{`{"a":[1`, `{"a":1}{}`, `[1,2]`, ``, strings.Repeat(`{"a":`, 300) + "1" + strings.Repeat("}", 300)} {
		if err := new(elink.Node).UnmarshalJSON([]byte(text)); err == nil {
			t.Errorf("JSON %.30q was accepted", text)
		}
	}
	for _, text := range []string{`<a><b></b>`, `<a/><a/>`, `text`, `<a/>Error`, strings.Repeat("<a>", 300) + strings.Repeat("</a>", 300)} {
		if _, err := elink.ParseXML([]byte(text)); err == nil {
			t.Errorf("XML %.30q was accepted", text)
		}
	}
}

func TestXPath(t *testing.T) {
	doc, err := elink.ParseXML([]byte(`<?xml version="1.0" encoding="ISO-8859-1"?>
<entry kind="gene">
  <title>Role of <i>E.</i> <i>coli</i> in caf` + "\xe9" + `</title>
  <ref db="a" n="1">10</ref>
  <ref db="b">20</ref>
</entry>`))
	if err != nil {
		t.Fatal(err)
	}
	for expr, want := range map[string][]string{
		`title`:                         {"Role of E. coli in café"},
		`./ref`:                         {"10", "20"},
		`ref[@db = "b"]`:                {"20"},
		`ref/@*`:                        {"a", "1", "b"},
		`.//i[2]`:                       {"coli"},
		`ref[. = 10]/../@kind`:          {"gene"},
		`ref[last()]/text()`:            {"20"},
		`ref[1]/following-sibling::*`:   {"20"},
		`ref[2]/preceding-sibling::ref`: {"10"},
		`sum(ref)`:                      {"30"},
		`concat(@kind, "!")`:            {"gene!"},
		`missing`:                       {},
		`number(title)`:                 {},
		`count(ref) > 2`:                {},
	} {
		x, err := elink.CompileXPath(expr)
		if err != nil {
			t.Fatal(err)
		}
		var readers sync.WaitGroup
		for range 4 {
			readers.Go(func() {
				got, err := x.Strings(doc)
				holds, _ := x.Holds(doc)
				if err != nil || !slices.Equal(got, want) || holds != (len(want) > 0) {
					t.Errorf("%s gave %q, %v, %v; want %q", expr, got, holds, err, want)
				}
			})
		}
		readers.Wait()
	}
}

func TestXPathTypeErrorIsAnError(t *testing.T) {
	x, err := elink.CompileXPath(`sum("a")`)
	if err == nil {
		_, err = x.Holds(&elink.Node{})
	}
	if err == nil {
		t.Error("no error")
	}
}

func TestComparisons(t *testing.T) {
	text, number := &elink.Field{}, &elink.Field{Number: true}
	atom := func(op elink.Op, value string) *elink.Condition {
		return &elink.Condition{Op: op, Values: []string{value}}
	}
	for _, tt := range []struct {
		field *elink.Field
		atom  *elink.Condition
		value string
		want  bool
	}{
		{text, elink.OneOf("", "tp53", "EGFR", "a"), "TP53", true},
		{text, elink.OneOf("", "TP5"), "TP53", false},
		{text, atom(elink.Contains, "mediterranean FEVER"), "Familial Mediterranean-fever.", true},
		{text, atom(elink.Contains, "fever mediterranean"), "Familial Mediterranean fever", false},
		{text, atom(elink.Contains, "familial fever"), "Familial Mediterranean fever", false},
		{text, atom(elink.Contains, "terranean"), "Mediterranean", false},
		{text, atom(elink.Contains, "behcet"), "Behçet disease", true},
		{text, atom(elink.Less, "9"), "10", true},
		{number, atom(elink.Less, "9"), "10", false},
		{number, atom(elink.AtMost, "10"), "10", true},
		{number, atom(elink.Greater, "10"), "10", false},
		{number, atom(elink.AtLeast, "9.5"), "10", true},
	} {
		if got := tt.field.Test(tt.atom, []string{tt.value}); got != tt.want {
			t.Errorf("%q %s is %v", tt.value, tt.atom, got)
		}
	}
}

func TestIdentifiers(t *testing.T) {
	c, err := elink.Load(elink.Folder{FS: os.DirFS("../mediator/catalog")})
	if err != nil {
		t.Fatal(err)
	}
	for _, tt := range [][3]string{
		{"ncbi_gene", " geneid: 4210 ", "NCBIGene:4210"},
		{"ncbi_gene", "42.9", ""},
		{"ncbi_gene", "PMID:4210", ""},
		{"pubmed", "pubmed:9288758", "PMID:9288758"},
		{"pmc", "pmc5529408", "PMC:5529408"},
		{"pmc", "PMC:PMC5529408", "PMC:5529408"},
		{"pmc", "5529408", ""},
		{"omim", "MIM:249100", "OMIM:249100"},
		{"medgen", "c0031069", "medgen:C0031069"},
		{"nuccore", "nm_000243.3", "RefSeq:NM_000243.3"},
		{"nuccore", "AF018080", "INSDC:AF018080"},
		{"nuccore", "NP_000234.1", ""},
		{"nuccore", "1401724401", ""},
		{"ncbi_protein", "refseq:NP_000234", "RefSeq:NP_000234"},
		{"ncbi_protein", "ncbiprotein:2WL1_a", "NCBIProtein:2WL1_a"},
	} {
		s, got := c.Source(tt[0]), ""
		if local, ok := s.ParseID(tt[1]); ok {
			got = s.CURIE(local)
		}
		if got != tt[2] {
			t.Errorf("%s read %q as %q, want %q", tt[0], tt[1], got, tt[2])
		}
	}
}
