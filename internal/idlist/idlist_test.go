package idlist_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/elq/elq/internal/idlist"
)

// check reads data as the list "-" with a choice after it. want is the values
// joined by "|", or "error: " and a part of the message.
func check(t *testing.T, data, choice, field, want string) {
	t.Helper()
	values, err := idlist.Files(strings.NewReader(data))("-"+choice, field)
	if part, isError := strings.CutPrefix(want, "error: "); isError && err != nil && strings.Contains(err.Error(), part) {
		return
	}
	if got := strings.Join(values, "|"); err != nil || got != want {
		t.Errorf("%s in %.200q%s:\ngot  %s, %v\nwant %s", field, data, choice, got, err, want)
	}
}

func TestLayoutsOfOneList(t *testing.T) {
	encodings := []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	}
	for _, text := range []string{
		"TP53\nEGFR",
		" TP53\u00a0\n\n\"EGFR\"\n\n",
		"TP53, EGFR",
		"TP53 EGFR\n",
		"'TP53', ‘EGFR’",
		"# my panel, \"new\nSymbol\nTP53,\nEGFR,\n",
		"Gene symbols\n\nSymbol\nTP53\nEGFR\n",
		"Gene symbols\nscore,symbol\n1,TP53\n2,EGFR\n",
		"Café, panel\nMarch, 2024\n\nscore;Gene Symbol\n1,5;TP53\n;\n2,5;EGFR\n",
		"sep=;\nsymbol;a,b\nTP53;1\nEGFR;2\n",
		"gene\tsymbol\n7157\tTP53\n1956\tEGFR\n",
		"#tax_id\tSymbol\tSynonyms\n9606\tTP53\tP53|LFS1\n9606\tEGFR\tERBB|HER1\n",
		"## made by a tool\n# id\tsymbol\n1\tTP53\n2\tEGFR\n",
		"#,Symbol (HGNC)\n1,TP53\n2,EGFR\n",
		"note,symbol\n\"two\nlines\",TP53\n \"a, b\" , \"EGFR\" \n",
		"note\tsymbol\n\"big\" one\tTP53\n5\" disk\tEGFR\n",
		"symbol\tnote\nTP53\ta\nEGFR\tb\tc\n",
		"symbol\nTP53\nsymbol\nEGFR\n",
		",\n,TP53\n,EGFR\n",
	} {
		for _, enc := range encodings {
			for _, end := range []string{"\n", "\r\n", "\r", "\r\r\n", "\v"} {
				data, err := enc.NewEncoder().String(strings.ReplaceAll(text, "\n", end))
				if err != nil {
					t.Fatal(err)
				}
				check(t, data, "", "symbol", "TP53|EGFR")
			}
		}
	}
}

func TestColumns(t *testing.T) {
	for _, tt := range [][4]string{
		{"", "", "id", ""},
		{"id,symbol\n", "", "id", ""},
		{"id,symbol\n1,TP53\n2,\n3\n", "", "symbol", "TP53||"},
		{"My panel, 2024\nTP53\nEGFR\n", "", "symbol", "My panel, 2024|TP53|EGFR"},
		{"Cftr\nsymbol\nHbb\n", "", "symbol", "Cftr|Hbb"},
		{"Sample ID,GeneID\n1,4210\n", "", "id", "NCBIGene:4210"},
		{"PubMed ID\n9288758\nPMC5529408\n", "", "id", "PMID:9288758|PMC5529408"},
		{"PMID: 9288758\n", "", "id", "PMID: 9288758"},
		{"OMIM\n# 249100\n# a remark\n", "", "id", "# 249100"},
		{"tax_id,GeneID\n9606,4210\n", "#geneid", "id", "4210"},
		{"TP53,A\nEGFR,B\n", "#A", "symbol", "TP53|EGFR"},
		{"\"\",\"logFC\"\n\"TP53\",2\n", "#A", "symbol", "|TP53"},
		{"symbol\n1\tTP53\n", "#B", "symbol", "TP53"},
		{"\ufeffname\nCaf\xe9\n", "", "name", "Café"},

		{"a,b\n1,2\n", "", "symbol", `error: none is headed "symbol"; line 1 has A "a", B "b"; choose one by its head or letter, as in @-#A`},
		{"a,b\n1,2\n", "#c", "symbol", `error: it has no column "c"; line 1 has A "a", B "b"`},
		{"Gene symbols,\n1,TP53\n2,EGFR\n", "", "symbol", "error: none is headed"},
		{"Sample ID,Gene\n1,TP53\n", "", "id", "error: none is headed"},
		{"ID,GeneID\n1,4210\n", "", "id", "error: several columns could hold id"},
		{"old symbol,new symbol\nA,B\n", "", "symbol", `error: line 1: several columns could hold symbol (A "old symbol", B "new symbol"); choose one, as in @"-#new symbol"`},
		{"symbol,symbol\nA,B\n", "", "symbol", "error: as in @-#B"},
		{"672\n4,210\n", "", "id", `error: line 2 has A "4", B "210"`},
		{"id\n672\n4,210\n", "", "id", "error: line 3 has more cells"},
		{"id\tp\n1\t672\t0.1\n", "", "id", "error: line 2 has more cells"},
		{"2024\nid\n672\n", "", "id", `error: line 1: "2024" is above the header (line 2)`},
		{"TP53\n\"EGFR\nTNF\n", "", "symbol", "error: line 2: a quote is never closed"},
		{"symbol,note\nTP53,\"a\nEGFR,b\nTNF,\"c\"\n", "", "symbol", "error: line 2: a quote is never closed"},
		{"TP53,\"a\nEGFR,b\n", "", "symbol", "error: line 1: a quote is never closed"},
		{"TP53\r\x00", "", "symbol", "error: not text: line 2"},
		{"PK\x03\x04\x00\x00", "", "id", "error: cannot be read as xlsx"},
		{"\xd0\xcf\x11\xe0\xa1\xb1", "", "id", "error: .xls"},
		{"{\\rtf1\\ansi TP53}", "", "symbol", "error: rich text"},
		{"\x1f\x8b\x08", "", "id", "error: unpacking it"},
	} {
		check(t, tt[0], tt[1], tt[2], tt[3])
	}
}

func TestCells(t *testing.T) {
	const isDate, isE = "error: is a date", "error: is in E notation"
	for _, tt := range [][3]string{
		{"symbol", "HLA\u2011\u200bA", "HLA-A"},
		{"symbol", "ＴＰ５３", "TP53"},
		{"symbol", "'MARCH1", "MARCH1"},
		{"symbol", "beta'COP", "beta'COP"},
		{"symbol", "sep-1", "sep-1"},
		{"alias", "Oct-4", "Oct-4"},
		{"alias", "DEC-205", "DEC-205"},
		{"symbol", "2310009E13", "2310009E13"},
		{"id", "4210.0", "4210"},
		{"id", "4210,00", "4210"},
		{"id", "4.000", "4.000"},
		{"id", `="0005737"`, "0005737"},
		{"id", "1E10", "1E10"},
		{"id", "44256", "44256"},
		{"id", "3.4.22.36", "3.4.22.36"},
		{"chromosome", "21.0", "21"},
		{"date", "2021-03-01", "2021-03-01"},

		{"symbol", "1-Mar", `error: line 2: "1-Mar" is a date`},
		{"symbol", "Sep-02", isDate},
		{"symbol", "01. Mrz", isDate},
		{"symbol", "02-sept.", isDate},
		{"symbol", "3/1/2021", isDate},
		{"symbol", "01.03.2021", isDate},
		{"symbol", "2021-03-01 00:00:00", isDate},
		{"symbol", "3月1日", isDate},
		{"symbol", "44256", "error: is the number of a date"},
		{"symbol", "#N/A", "error: is the error of a formula"},
		{"symbol", "\"TP53\nEGFR\"", "error: has several lines"},
		{"symbol", "2.31E+19", isE},
		{"id", "1,01E+08", isE},
		{"id", "1e+05", isE},
	} {
		check(t, fmt.Sprintf("n\t%s\n1\t%s\n", tt[0], tt[1]), "", tt[0], tt[2])
	}
}

func TestGzip(t *testing.T) {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	if _, err := w.Write([]byte("TP53\nEGFR\n")); err != nil || w.Close() != nil {
		t.Fatal("cannot compress")
	}
	check(t, b.String(), "", "symbol", "TP53|EGFR")
}

func TestAHashInAFileName(t *testing.T) {
	name := filepath.Join(t.TempDir(), "run#2.csv")
	if err := os.WriteFile(name, []byte("symbol,hit #1\nTP53,EGFR\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	for choice, want := range map[string]string{"": "[TP53] <nil>", "#hit #1": "[EGFR] <nil>"} {
		if got := fmt.Sprint(idlist.Files(nil)(name+choice, "symbol")); got != want {
			t.Errorf("%q: got %s, want %s", choice, got, want)
		}
	}
}

func BenchmarkText(b *testing.B) {
	var text strings.Builder
	text.WriteString("id,note\n")
	for i := range 100_000 {
		fmt.Fprintf(&text, "%d,\"a, b\"\n", i+1)
	}
	for b.Loop() {
		if values, err := idlist.Files(strings.NewReader(text.String()))("-", "id"); len(values) != 100_000 {
			b.Fatal(len(values), err)
		}
	}
}
