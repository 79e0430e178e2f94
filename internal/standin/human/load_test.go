package human

import (
	"database/sql"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/elq/elq/internal/standin"
)

func madeUpFiles(t *testing.T) Files {
	t.Helper()
	script, err := os.ReadFile("testdata/org.sql")
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "org #1.sqlite")
	db, err := sql.Open("sqlite", path)
	if err != nil {
		t.Fatal(err)
	}
	_, err = db.Exec(string(script))
	if err := errors.Join(err, db.Close()); err != nil {
		t.Fatal(err)
	}
	return Files{path, "testdata/mim2gene_medgen", []string{"testdata/made-up.dat", "testdata/made-up.jsonl"}}
}

func wantIDs(t *testing.T, got []string, want string) {
	t.Helper()
	if got := strings.Join(got, " "); got != want {
		t.Errorf("got ids %q, want %q", got, want)
	}
}

func wantRecord(t *testing.T, got, want standin.Record) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("record (-want +got):\n%s", diff)
	}
}

func TestLoad(t *testing.T) {
	w, err := Load(madeUpFiles(t))
	if err != nil {
		t.Fatal(err)
	}
	wantRecord(t, w.Record("gene", "99000001"), standin.Gene{
		ID: "99000001", Symbol: "ONE", Name: "made-up gene one", Aliases: []string{"UNO"},
		Chromosomes: []string{"X", "Y"}, MapLocation: "Xp1;Yp1", Type: "protein-coding", TaxID: "9606",
	})
	wantRecord(t, w.Record("pubmed", "99000002"), standin.Paper{
		ID: "99000002", Title: "A title that is made-up and wrapped.", Journal: "J Made Up U S A", Year: 1999, DOI: "10.5555/a;2-b",
		Authors: []standin.Author{{Last: "van Roe", Initials: "RA Jr"}, {Last: "Doe", Initials: "J"}, {Last: "Made-up Consortium"}},
	})
	wantRecord(t, w.Record("pubmed", "100000001"), standin.Paper{
		ID: "100000001", Title: "Made up.", Journal: "Made Up", Year: 2001, Authors: []standin.Author{{Last: "Doe", Initials: "JA"}},
	})
	wantRecord(t, w.Record("protein", "NP_991"), standin.Protein{ID: "NP_991.2", Title: "Made-up protein one", TaxID: "9606", Gene: "ONE"})
	wantRecord(t, w.Record("omim", "990001"), standin.OMIM{ID: "990001", Prefix: "*", Title: "made-up gene one"})
	wantRecord(t, w.Record("omim", "990003"), standin.OMIM{ID: "990003", Prefix: "#", Title: "Made-up disease 2"})
	wantRecord(t, w.Record("medgen", "C9900002"), standin.Concept{ID: "C9900002", Title: "Made-up disease (mild) type 1"})
	// This concept covers two OMIM numbers, so neither one's name is its own.
	wantRecord(t, w.Record("medgen", "C9900003"), standin.Concept{ID: "C9900003"})

	taxon, _ := w.Record("taxonomy", "9606").(standin.Taxon)
	wantIDs(t, taxon.Lineage, "Eukaryota Metazoa Homo")
	wantIDs(t, w.IDs("pubmed"), "99000001 99000002 99000009 100000001")
	wantIDs(t, w.IDs("nuccore"), "NM_991.3 XR_993")
	wantIDs(t, w.IDs("protein"), "NP_991.2 NP_992.1")
	wantIDs(t, w.Linked("protein_nuccore", "NP_991"), "NM_991.3")
	wantIDs(t, w.Linked("gene_omim", "99000001"), "990001 990002")
	wantIDs(t, w.Linked("gene_medgen_diseases", "99000001"), "C9900002")
	wantIDs(t, w.UniProtIDs(), "Z9ZZZ1 Z9ZZZ2 Z9ZZZ3 Z9ZZZ4")
}

func TestLoadWithOrgDBAlone(t *testing.T) {
	w, err := Load(Files{OrgDB: madeUpFiles(t).OrgDB})
	if err != nil {
		t.Fatal(err)
	}
	wantIDs(t, append(w.IDs("omim"), w.IDs("medgen")...), "")
	wantIDs(t, w.IDs("protein"), "NP_991 NP_992")
}

func TestSample(t *testing.T) {
	files := madeUpFiles(t)
	w, err := Sample(files, []string{"ONE"}, 1)
	if err != nil {
		t.Fatal(err)
	}
	wantIDs(t, w.IDs("gene"), "99000001")
	wantIDs(t, w.IDs("pubmed"), "99000002")
	wantIDs(t, w.IDs("nuccore"), "NM_991.3")
	wantIDs(t, w.IDs("omim"), "990001 990002")
	wantIDs(t, w.IDs("medgen"), "C9900002")
	// Z9ZZZ2 is of another gene, Z9ZZZ3 unreviewed, and Z9ZZZ4 from the mouse.
	wantIDs(t, w.UniProtIDs(), "Z9ZZZ1")

	if w, err = Sample(files, []string{"ONE", "TWO"}, 1); err != nil {
		t.Fatal(err)
	}
	wantIDs(t, w.Linked("gene_pubmed", "99000001"), "99000002 100000001")

	if _, err := Sample(files, []string{"UNO"}, 1); err == nil || !strings.Contains(err.Error(), `"UNO"`) {
		t.Errorf("sampling an alias: %v", err)
	}
}

func TestWrongFilesAreNamed(t *testing.T) {
	orgDB := madeUpFiles(t).OrgDB
	for want, files := range map[string]Files{
		"no org.Hs.eg.sqlite":                {},
		"testdata/absent":                    {OrgDB: "testdata/absent"},
		"testdata/org.sql as org.Hs.eg":      {OrgDB: "testdata/org.sql"},
		"testdata/org.sql:1: not a line":     {OrgDB: orgDB, Mim2Gene: "testdata/org.sql"},
		"testdata/org.sql: it is neither fl": {OrgDB: orgDB, UniProt: []string{"testdata/org.sql"}},
	} {
		if _, err := Load(files); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Load(%+v) = %v, want an error with %q", files, err, want)
		}
	}
}

func TestFullSize(t *testing.T) {
	files := FilesFromEnv()
	if files.OrgDB == "" {
		t.Skip("set ELQ_ORGDB to the path of org.Hs.eg.sqlite")
	}
	w, err := Load(files)
	if err != nil {
		t.Fatal(err)
	}
	db, err := sql.Open("sqlite", "file:"+files.OrgDB+"?mode=ro")
	if err != nil {
		t.Fatal(err)
	}
	var want, got [4]int
	err = db.QueryRow(`SELECT (SELECT count(*) FROM genes), (SELECT count(DISTINCT accession) FROM refseq),
		count(DISTINCT pubmed_id), count(*) FROM pubmed`).Scan(&want[0], &want[1], &want[2], &want[3])
	if err := errors.Join(err, db.Close()); err != nil {
		t.Fatal(err)
	}
	got[0], got[1], got[2] = len(w.IDs("gene")), len(w.IDs("nuccore"))+len(w.IDs("protein")), len(w.IDs("pubmed"))
	for _, id := range w.IDs("gene") {
		got[3] += len(w.Linked("gene_pubmed", id))
	}
	if got != want {
		t.Errorf("genes, sequences, papers and links to papers: got %v, want %v", got, want)
	}

	if files.Mim2Gene == "" {
		t.Skip("set ELQ_CORPUS to check the names as well")
	}
	wantIDs(t, w.Linked("gene_protein", "4210"), "NP_000234.1 NP_001185465.2")
	if ids := w.UniProtIDs(); !slices.Contains(ids, "O15553") || !slices.Contains(ids, "P29466") {
		t.Errorf("MEFV (from flat text) or CASP1 (from JSON) is not among the %d UniProt entries", len(ids))
	}
	wantRecord(t, w.Record("omim", "249100"),
		standin.OMIM{ID: "249100", Prefix: "#", Title: "Familial Mediterranean fever, autosomal recessive"})
}
