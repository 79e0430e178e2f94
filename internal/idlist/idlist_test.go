package idlist_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/elq/elq/internal/idlist"
)

func TestLists(t *testing.T) {
	for text, want := range map[string]string{
		"TP53\nEGFR":                                        "[TP53 EGFR]",
		"\ufeff TP53 \r\n\r\n\"EGFR\"\r\n":                  "[TP53 EGFR]",
		"TP53\rEGFR\r":                                      "[TP53 EGFR]",
		"\xff\xfeT\x00P\x005\x003\x00\n\x00":                "[TP53]",
		"TP53, EGFR":                                        "[TP53 EGFR]",
		"# my panel\nSymbol\nTP53,\nEGFR,\n":                "[TP53 EGFR]",
		"My panel\n\nscore;Gene Symbol\n1,5;TP53\n2;EGFR\n": "[TP53 EGFR]",
		"gene\tsymbol\n7157\tTP53\n":                        "[TP53]",
		"":                                                  "[]",
		"a,b\n1,2\n":                                        `none is headed "symbol"`,
		"old symbol,new symbol\nA,B\n":                      "several columns could hold symbol",
		"TP53\n\"EGFR\nTNF\n":                               "line 2: a quote is never closed",
		"PK\x03\x04\x00\x00":                                "not text",
	} {
		values, err := idlist.Files(strings.NewReader(text))("-", "symbol")
		if got := fmt.Sprint(values, err); !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}
