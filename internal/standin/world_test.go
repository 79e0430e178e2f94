package standin

import (
	"slices"
	"testing"
)

func TestSmallWorldUsesEveryDatabaseAndLinkName(t *testing.T) {
	w := SmallWorld()
	for name, table := range w.tables {
		if len(table.records) == 0 {
			t.Errorf("%s is empty", name)
		}
		for u, r := range table.records {
			if r == nil || table.blank != nil && r == table.blank(table.publicID(u)) {
				t.Errorf("%s %s is linked to but never added", name, table.publicID(u))
			}
		}
	}
	for _, lt := range linkTypes {
		if !slices.ContainsFunc(w.IDs(lt.from), func(id string) bool { return w.Linked(lt.name, id) != nil }) {
			t.Errorf("no link is named %s", lt.name)
		}
	}
}

func TestLinkAndUnlink(t *testing.T) {
	w := NewWorld()
	w.Link("gene_nuccore_refseqrna", "10", "NM_2", "NM_1", "NM_2")
	w.Link("gene_nuccore", "9", "NM_1")
	w.Add(Nucleotide{ID: "NM_1.4"})
	equal(t, "genes", w.IDs("gene"), []string{"9", "10"})
	equal(t, "wider name", w.Linked("gene_nuccore", "10"), []string{"NM_1.4", "NM_2"})
	equal(t, "narrower name", w.Linked("gene_nuccore_refseqrna", "9"), nil)
	equal(t, "mirror", w.Linked("nuccore_gene", "NM_1.4"), []string{"9", "10"})

	w.Unlink("gene_nuccore_refseqrna", "10", "NM_1")
	equal(t, "mirror after Unlink", w.Linked("nuccore_gene", "NM_1"), []string{"9"})
}

func TestChangesReachARunningServer(t *testing.T) {
	w := SmallWorld()
	s := serve(t, w, Options{})
	equal(t, "before", search(t, s, "gene", "TP53[PREF]").IDList, []string{"7157"})
	w.Add(Gene{ID: "99000001", Symbol: "TP53"})
	w.Withdraw("gene", "7157")
	equal(t, "after", search(t, s, "gene", "TP53[PREF]").IDList, []string{"99000001"})
	equal(t, "links to the withdrawn gene", w.Linked("omim_gene", "191170"), []string{"7157"})
	post(t, s, "esummary", "db=gene", "id=7157").wants(t, 200, noSummary)
}

func TestLineageByNameAndByParent(t *testing.T) {
	w := NewWorld()
	w.Add(
		Taxon{ID: "1", Name: "Root", Parent: "1"},
		Taxon{ID: "2", Name: "Genus", Lineage: []string{"Root", "Family"}},
		Taxon{ID: "3", Name: "Genus species", Parent: "2"},
		Gene{ID: "7", TaxID: "3"}, Gene{ID: "8", TaxID: "1"},
	)
	equal(t, "lineage", w.lineage(w.taxon("3")), "Root; Family; Genus")
	equal(t, "under the root", w.Linked("taxonomy_gene_exp", "1"), []string{"7", "8"})
	equal(t, "by a name with no record", search(t, serve(t, w, Options{}), "gene", "Family[ORGN]").IDList, []string{"7"})
}

func TestMistakesPanic(t *testing.T) {
	for name, mistake := range map[string]func(*World){
		"link name":    func(w *World) { w.Link("gene_medgen", "1", "C1") },
		"derived link": func(w *World) { w.Link("gene_taxonomy", "1", "9606") },
		"number":       func(w *World) { w.Add(Gene{ID: "MEFV"}) },
		"accession":    func(w *World) { w.Add(Protein{}) },
		"database":     func(w *World) { w.IDs("genes") },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if recover() == nil {
					t.Error("no panic")
				}
			}()
			mistake(NewWorld())
		})
	}
}
