package files_test

import (
	"strings"
	"testing"
)

const (
	madeUpEntry = `ID   TEST_HUMAN              Reviewed;           4 AA.
AC   P00001; Q00002;
DE   RecName: Full=Test protein;
SQ   SEQUENCE   4 AA;  450 MW;  0 CRC64;
     MAKT
//
`
	madeUpJSONEntry = `{"entryType":"UniProtKB reviewed (Swiss-Prot)","primaryAccession":"P00001","secondaryAccessions":["Q00002"],"sequence":{"value":"MAKT","length":4}}` + "\n"
	madeUpStub      = `{"entryType":"Inactive","primaryAccession":"Q00002","inactiveReason":{"mergeDemergeTo":["P00001"]}}` + "\n"
)

func TestUniProtEntries(t *testing.T) {
	for text, notes := range map[string][]string{madeUpEntry: nil, madeUpStub + madeUpJSONEntry: {"1 inactive entry"}} {
		set := mustReadRecords(t, text, "uniprot")
		wantSame(t, "sequences", set.sequences, map[string]string{"UniProtKB:P00001": "MAKT"})
		wantSame(t, "former ids", set.formerly, map[string][]string{"UniProtKB:P00001": {"UniProtKB:Q00002"}})
		wantSame(t, "notes", set.notes, notes)
	}
}

func TestUniProtTextInWindows1252(t *testing.T) {
	set := mustReadRecords(t, strings.Replace(madeUpEntry, "Test", "Beh\xe7et", 1), "uniprot")
	set.wantFields(t, "swissprot", "UniProtKB:P00001", map[string]string{"name": "Behçet protein"})
}

func TestUniProtRefusals(t *testing.T) {
	second := func(old, text string) string { return madeUpEntry + strings.Replace(madeUpEntry, old, text, 1) }
	wantRefusals(t, map[string]string{
		second("MAKT", "MAK"):                             "f:11: the sequence has 3 residues",
		second("Test", "T\x00"):                           "f:9: the line has a zero byte",
		second("//\n", ""):                                "f:7: the entry that starts here is cut short",
		second("DE   ", "oops "):                          `f:9: "oops`,
		second("P00001", "X1"):                            "f:7: X1 is no id",
		second("     MAKT\n", ""):                         "f:7: entry P00001 has no sequence",
		madeUpJSONEntry + madeUpJSONEntry[:50]:            "f:2: unexpected end of JSON input",
		madeUpJSONEntry + `{"primaryAccession":"P00003"}`: "f:2: entry P00003 has no sequence",
		madeUpStub: "f:1: the file has no active UniProtKB entry",
	})
	wantCutsRefused(t, madeUpEntry+madeUpEntry, afterTerminator)
	wantCutsRefused(t, madeUpJSONEntry+madeUpJSONEntry, func(kept, _ string) bool { return strings.HasSuffix(strings.TrimSpace(kept), "}}") })
	wantCutsRefused(t, `{"results":[`+strings.TrimSpace(madeUpJSONEntry)+"]}", func(_, _ string) bool { return false })
}

func TestRealUniProtFiles(t *testing.T) {
	for name, want := range map[string]int{
		"ecoli-hpylori.jsonl": 3, "human.jsonl": 1053, "human-2011-2020.dat": 2, "human.dat": 41, "old.dat": 24, "other.dat": 81,
	} {
		set := mustReadRecords(t, realRecords(t, "uniprot/uniprot-"+name+".gz"), "uniprot")
		wantSame(t, name, set.count("summary", "SQ"), want)
	}
	wantRefusals(t, map[string]string{
		realRecords(t, "uniprot/uniprot-inactive.jsonl"): "f:53: the file has no active",
		realRecords(t, "uniprot/uniprot-mixed.xml.gz"):   "f: elq does not load UniProt's XML",
	})
}
