package uniprot_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/elq/elq/elink"
	"github.com/elq/elq/sources/uniprot"
)

// corpus reads real entries in place, by accession.
func corpus(t testing.TB, name string) map[string]*elink.Node {
	t.Helper()
	dir := os.Getenv("ELQ_CORPUS")
	if dir == "" {
		t.Skip("ELQ_CORPUS does not name the folder of real entries")
	}
	f, err := os.Open(filepath.Join(dir, name))
	if err != nil {
		t.Fatal(err)
	}
	defer f.Close() //nolint:errcheck // only read
	docs := map[string]*elink.Node{}
	for e, err := range uniprot.Entries(f) {
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		docs[e.Accession] = e.Document
	}
	return docs
}

// outline gives a line for each leaf.
func outline(n *elink.Node, path string) (lines []string) {
	for _, c := range n.Children {
		if len(c.Children) == 0 {
			lines = append(lines, path+c.Name+" "+c.Text)
		}
		lines = append(lines, outline(c, path+c.Name+"/")...)
	}
	return lines
}

func TestJSONAndTheFlatFileGiveTheSameTree(t *testing.T) {
	flat, json := corpus(t, "uniprot/uniprot-human.dat.gz"), corpus(t, "uniprot/uniprot-human.jsonl.gz")
	// These are in both files at the same version.
	for _, accession := range []string{"P04637", "P13569", "P23458", "P26358", "P35498", "Q9UQM7"} {
		if len(outline(flat[accession], "")) < 500 {
			t.Fatalf("%s is nearly empty", accession)
		}
		if diff := cmp.Diff(outline(json[accession], ""), outline(flat[accession], "")); diff != "" {
			t.Errorf("%s (-JSON +flat):\n%s", accession, diff)
		}
	}
}

func TestEveryRealEntryIsReadIntoTheVocabulary(t *testing.T) {
	for name, want := range map[string]int{
		"uniprot/uniprot-human.dat.gz": 41, "uniprot/uniprot-old.dat.gz": 25, "uniprot/uniprot-other.dat.gz": 81,
		"uniprot/uniprot-human-2011-2020.dat.gz": 2, "uniprot/uniprot-ecoli-hpylori.jsonl.gz": 3, "uniprot/uniprot-inactive.jsonl": 0,
		"web/uniprot/entry-P68871.json": 1, "web/uniprot/stream-empty.json": 0,
	} {
		docs := corpus(t, name)
		if len(docs) != want {
			t.Errorf("%s has %d entries, want %d", name, len(docs), want)
		}
		for accession, doc := range docs {
			if doc.Child("OS") == nil || doc.Child("SQ").Child("sequence") == nil {
				t.Errorf("%s has no organism or sequence", accession)
			}
			for _, line := range outline(doc, "") {
				path, _, _ := strings.Cut(line, " ")
				if leaf := path[strings.LastIndex(path, "/")+1:]; !slices.Contains(uniprot.Vocabulary(), leaf) {
					t.Errorf("%s: %s", accession, line)
				}
			}
		}
	}
}

const madeUp = `ID   TEST_HUMAN     STANDARD;      PRT;   4 AA.
AC   P00001; Q00002;
DE   MADE-UP KINASE (EC 2.7.1.-) (OTHER (BIG) NAME) (FRAGMENT).
GN   (ABC OR ABD) AND XYZ.
OS   Made upia (strain K(1)) (Common).
OX   NCBI_TaxID=1, 2;
RN   [1]
RX   MEDLINE=1; PubMed=22;
CC   -!- INTERACTION:
CC       Self; NbExp=1; IntAct=EBI-1, EBI-1;
CC       P00003-2:Abc (xeno); NbExp=2; IntAct=EBI-1, EBI-2;
CC   -!- DISEASE: Defects in ABC are the cause of X-
CC       linked fever (XLF) [MIM:100001, 100002], e.g. in mice. It is unlike
CC       chill [MIM:100003].
CC   -----------------------------------------------------------------------
CC   A notice.
DR   TIGRFAMs; TIGR00001; abc; 1.
DR   MIM; 100001; -.
FT   VARIANT      <1      2       MA -> V (IN XLF;
FT                                MILD).
FT                                /FTId=VAR_1.
SQ   SEQUENCE   4 AA;  400 MW;  0 CRC64;
     MA KT
//
`

func TestAnOldEntry(t *testing.T) {
	doc, err := uniprot.ParseFragment(madeUp)
	if err != nil {
		t.Fatal(err)
	}
	want := strings.Split(`ID/name TEST_HUMAN
ID/status Reviewed
AC P00001
AC Q00002
DE/name MADE-UP KINASE
DE/alternative OTHER (BIG) NAME
DE/EC 2.7.1.-
GN/name ABC
GN/synonym ABD
GN/name XYZ
OS/scientific Made upia (strain K(1))
OS/common Common
OS/species Made upia
OX 1
OX 2
RN/number 1
RN/paper PMID:22
CC/INTERACTION/with P00001
CC/INTERACTION/experiments 1
CC/INTERACTION/with P00003
CC/INTERACTION/isoform P00003-2
CC/INTERACTION/gene Abc
CC/INTERACTION/experiments 2
CC/DISEASE/acronym XLF
CC/DISEASE/MIM 100001
CC/DISEASE/MIM 100002
CC/DISEASE/note Defects in ABC are the cause of X-linked fever (XLF) [MIM:100001, 100002], e.g. in mice
CC/DISEASE/MIM 100003
CC/DISEASE/note It is unlike chill [MIM:100003]
DR/NCBIfam/id TIGR00001
DR/NCBIfam/info abc
DR/NCBIfam/info 1
DR/MIM/id 100001
FT/VARIANT/start 1
FT/VARIANT/end 2
FT/VARIANT/id VAR_1
FT/VARIANT/change MA -> V
FT/VARIANT/note IN XLF; MILD
FT/VARIANT/MIM 100001
FT/VARIANT/MIM 100002
SQ/length 4
SQ/mass 400
SQ/sequence MAKT`, "\n")
	if diff := cmp.Diff(want, outline(doc, "")); diff != "" {
		t.Error(diff)
	}
}

func TestOneBrokenEntryDoesNotCostTheOthers(t *testing.T) {
	const good = `{"primaryAccession": "P00001"}` + "\n"
	broken := func(old, now string) string { return madeUp + strings.Replace(madeUp, old, now, 1) + madeUp }
	var zipped bytes.Buffer
	z := gzip.NewWriter(&zipped)
	_, _ = z.Write([]byte(madeUp + madeUp))
	_ = z.Close()
	for text, want := range map[string]string{
		strings.ReplaceAll("\ufeff"+madeUp+"\n"+madeUp, "\n", "\r\n"): "P00001 P00001",
		zipped.String():                                      "P00001 P00001",
		zipped.String()[:zipped.Len()-4]:                     "P00001 P00001 line 48: cannot read further: unexpected EOF",
		broken("//\n", ""):                                   "P00001 line 25: the entry that starts here is cut short: it has no // line P00001",
		broken("GN   ", "oops "):                             `P00001 line 28: "oops (ABC OR ABD) AND XYZ." is not a line of a UniProt entry P00001`,
		broken("MA KT", "MA"):                                "P00001 line 47: the sequence has 2 residues, and the SQ line says 4 P00001",
		broken("<1      2 ", "here"):                         "P00001 line 43: ",
		broken("AC   P00001; Q00002;", ""):                   "P00001 line 25: this entry has no ID line or no AC line P00001",
		good + `{"primaryAcc` + "\n" + good:                  "P00001 line 2: unexpected end of JSON input P00001",
		good + "{\n\n \"genes\": [,]\n}\n" + good:            "P00001 line 4: invalid character",
		good + `{"primaryAccession": 5}` + "\n" + good:       "P00001 line 2: ",
		`{"results": [` + "\n " + good + "]}\n" + `{"a": 1}`: "P00001 line 4: this JSON has no primaryAccession",
		"<uniprot/>":                                         "line 1: this is XML or a web page; elq reads UniProt's flat text and JSON",
		">sp|P00001|TEST_HUMAN\nMAKT":                        "line 1: this is FASTA",
		"```json\n" + good:                                   "line 1: this is neither a UniProt flat file nor UniProt's JSON: it starts with \"```json\"",
		strings.ReplaceAll(madeUp, " ", "\u00a0"):            "P00001]",
		"[\n" + good + "," + good + "]":                      "P00001 P00001]",
		"[" + good + ", {},\n" + good + "]":                  "P00001 line 1: this JSON has no primaryAccession, so it is not a UniProtKB entry P00001]",
		"[\n1]":                                              "line 2: an entry cannot be a JSON number",
		`{"results": [{"from": "P00001", "to": {}}]}`:        "line 1: this JSON has no primaryAccession",
	} {
		var got []string
		for e, err := range uniprot.Entries(strings.NewReader(text)) {
			if err != nil {
				e.Accession = err.Error()
			}
			got = append(got, e.Accession)
		}
		if all := fmt.Sprint(got); !strings.HasPrefix(all, "["+want) || len(regexp.MustCompile(`line \d`).FindAllString(all, -1)) > 1 {
			t.Errorf("got %s, want %s", all, want)
		}
	}
}
