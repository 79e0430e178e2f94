package curate_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/elq/elq/elink"
	"github.com/elq/elq/internal/curate"
	"github.com/elq/elq/mediator"
)

// load returns the built-in catalog, with a file of this text if there is any.
func load(t testing.TB, text string) *elink.Catalog {
	t.Helper()
	var files []string
	if text != "" {
		files = []string{filepath.Join(t.TempDir(), "my.yaml")}
		if err := os.WriteFile(files[0], []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	catalog, err := mediator.LoadCatalog(files...)
	if err != nil {
		t.Fatal(err)
	}
	return catalog
}

func labeller(t testing.TB, catalog *elink.Catalog, without ...string) *curate.Labeller {
	l, err := curate.NewLabeller(catalog, func(err error) { t.Error(err) }, without...)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func noEntries(func(curate.Entry) bool) {}

func TestTheBuiltInRulesAreSound(t *testing.T) {
	catalog := load(t, "")
	if findings := curate.Check(labeller(t, catalog), noEntries); len(findings) > 0 {
		t.Error(findings)
	}
	for _, r := range curate.Test(catalog) {
		if hasCondition := r.Rule.WhenOrigin != nil || r.Rule.WhenTarget != nil; len(r.Failures) > 0 || hasCondition && len(r.Rule.Examples) == 0 {
			t.Errorf("%s has %d examples: %v", r.Rule.Name, len(r.Rule.Examples), r.Failures)
		}
	}
}

func TestCheck(t *testing.T) {
	const disease = `from: swissprot, label: genetic_background, to: omim, `
	for rule, want := range map[string]string{
		disease + `origin: CC/CAUTION, id: MIM`:                                                                 "",
		disease + `origin: ./FT, id: VARIANT/MIM, when_origin: 'count(CHAIN) > 1 or /OX = 9606'`:                "",
		disease + `origin: CC/DISEASE, id: MIM, when_origin: 'starts-with(note, "Our own")'`:                    "",
		disease + `origin: CC/CAUTION, id: MIM, when_origin: 'position() = 2 and string-length(.) > 3'`:         "",
		disease + `origin: CC/DISEASE, id: MIM`:                                                                 "overlaps rule disease-caused-by",
		disease + `origin: ./CC/DISEASE, id: MIM, when_origin: 'starts-with(note, "The disease is")'`:           "overlaps rule disease-caused-by",
		disease + `origin: "CC/*", id: MIM, when_origin: 'acronym = "FMF" and contains(note, "modifies")'`:      "overlaps rule disease-involvement",
		disease + `origin: CC/DISEASE, id: MIM, when_origin: 'contains(notes, "x")'`:                            "can never fire: no UniProt entry has an element notes; did you mean note?",
		disease + `origin: CC/Disease, id: MIM`:                                                                 "can never fire: the names under CC are in capitals, as DISEASE",
		disease + `origin: DISEASE, id: MIM`:                                                                    "can never fire: no UniProt entry has an element DISEASE",
		disease + `origin: note, id: MIM`:                                                                       "can never fire: an origin starts with a line code",
		disease + `origin: CC/PTM, id: MIM, when_origin: 'false()'`:                                             "can never fire: false() is always false",
		disease + `origin: CC/PTM, id: MIM, when_origin: 'note and not(note)'`:                                  "can never fire: note rules out not(note)",
		disease + `origin: CC/PTM, id: MIM, when_origin: 'starts-with(note, "a") and starts-with(note, "b")'`:   "can never fire: starts-with",
		disease + `origin: DR/pdb, id: id`:                                                                      "can never fire: capitals matter in DR/pdb, and the database is called PDB",
		disease + `origin: DR/Orphanet, id: id, reverse: xref_orphanet`:                                         "capitals matter in xref_orphanet",
		disease + `origin: DR/Orphanet, id: id, view: record`:                                                   "can never fire: UniProt has no view record",
		disease + `origin: DR/Pfam, id: id, reverse: pfam`:                                                      "UniProt has no reverse lookup pfam",
		`from: swissprot, label: in_pathway, to: reactome, origin: DR/Reactome, id: id, otherwise: true`:        "can never fire: rule uniprot-pathway leaves it nothing",
		`from: ncbi_gene, label: associated_with, to: omim, link: omim_gene`:                                    "can never fire: NCBI's links from gene have names that start with gene_",
		`from: ncbi_gene, label: associated_with, to: omim, link: gene_omim, when_target: 'contains(oid, "%")'`: "overlaps rule gene-omim-phenotype",
	} {
		findings := curate.Check(labeller(t, load(t, "version: 1\nrules:\n  - {name: mine, "+rule+"}")), noEntries)
		if got := fmt.Sprint(findings); want == "" && len(findings) > 0 || want != "" && !strings.Contains(got, want) || want != "" && !strings.Contains(got, "my.yaml:3") {
			t.Errorf("%s\n got %s\nwant %s", rule, got, want)
		}
	}
}

func TestExamplesCanFail(t *testing.T) {
	results := curate.Test(load(t, `version: 1
rules:
  - name: mine
    from: swissprot
    label: has_structure
    to: pdb
    origin: DR/PDB
    id: id
    when_origin: info = "NMR" and not(substring-after(id, "X"))
    match:
      - {origin: "DR   PDB; 2MPC; NMR.", gives: 2MPC}
      - {origin: '{"DR": {"PDB": {"id": "2MPC", "info": "NMR"}}}'}
      - {origin: '{"uniProtKBCrossReferences": [{"database": "PDB", "id": "2MPC", "properties": [{"key": "Method", "value": "NMR"}]}]}'}
      - {origin: "DR   PDB; 2WL1; X-ray."}
      - {origin: "DR   PDB; 2MPC; NMR.", gives: "PDB:2WL1"}
      - {origin: "some prose"}
    no_match:
      - {origin: "DR   PDB; 2XPC; NMR."}
      - {origin: "DR   PDB; 2MPC; NMR."}
`), "mine")
	var got []string
	for _, f := range results[0].Failures {
		got = append(got, filepath.Base(f.Where)+" "+f.Message)
	}
	if diff := cmp.Diff([]string{
		`my.yaml:14 the example does not match: when_origin: info = "NMR" is false (info is "X-ray")`,
		`my.yaml:15 the example gives PDB:2MPC, and not PDB:2WL1`,
		`my.yaml:16 cannot read the example's origin: line 1`,
		`my.yaml:19 the example must not match, but gives PDB:2MPC`,
	}, got, cmp.Comparer(func(a, b string) bool { return strings.HasPrefix(a, b) || strings.HasPrefix(b, a) })); diff != "" {
		t.Error(diff)
	}
}

// The paper's two triples, with ./FT standing above the elements that hold the ids.
func TestRulesAsThePaperWritesThem(t *testing.T) {
	catalog := load(t, `version: 1
rules:
  - {name: paper-1, from: swissprot, label: in_taxon, to: taxonomy, origin: ./OS & ./OX}
  - {name: paper-4, from: swissprot, label: genetic_background, to: omim, origin: ./FT, id: .//MIM}
`)
	const entry = `ID   MEFV_HUMAN     STANDARD;      PRT;   781 AA.
AC   O15553;
OS   Homo sapiens (Human).
OX   NCBI_TaxID=9606;
CC   -!- DISEASE: Defects in MEFV are the cause of a fever (FMF) [MIM:249100].
FT   VARIANT     694    694       M -> I (in FMF).
//`
	e := slices.Collect(curate.Files{Names: []string{"-"}, Stdin: strings.NewReader(entry)}.Entries(t.Context(), catalog))[0]
	trials, err := curate.Try(t.Context(), catalog, e, nil, "paper-*")
	if err != nil || fmt.Sprint(trials[0].Fired(), trials[1].Fired()) != "[NCBITaxon:9606] [OMIM:249100]" {
		t.Errorf("got %+v, %v", trials, err)
	}
}
