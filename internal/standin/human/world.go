package human

import (
	"strings"

	"github.com/elq/elq/internal/standin"
)

const humanTaxID = "9606"

// world adds records in the order of the files and never in that of a map, so
// that the synthetic UIDs are the same in every run.
func (f *facts) world() (*standin.World, error) {
	w := standin.NewWorld()
	w.Add(standin.Taxon{
		ID: humanTaxID, Name: "Homo sapiens", CommonName: "human", Rank: "species", Division: "primates",
		Lineage: f.names.lineage,
	})
	for _, g := range f.genes {
		w.Add(g.Gene)
		w.Link("gene_pubmed", g.ID, g.pmids...)
		for _, pmid := range g.pmids {
			if paper := f.names.papers[pmid]; paper != nil {
				w.Add(*paper)
			}
		}
		f.addSequences(w, g)
	}
	for _, p := range f.names.products {
		if w.Record("nuccore", p.rna) != nil && w.Record("protein", p.protein) != nil {
			w.Link("nuccore_protein", p.rna, p.protein)
		}
	}
	f.addOMIM(w)
	f.addMedGen(w)
	if err := f.addTo(w); err != nil {
		return nil, err
	}
	return w, nil
}

func (f *facts) addSequences(w *standin.World, g *gene) {
	for _, acc := range g.refSeqs {
		record := standin.Nucleotide{ID: f.names.versioned(acc), TaxID: humanTaxID, Gene: g.Symbol}
		// The second letter of a RefSeq accession gives the kind of molecule.
		prefix, _, _ := strings.Cut(acc, "_")
		if strings.HasSuffix(prefix, "P") {
			record.Title = f.names.proteins[acc]
			w.Add(standin.Protein(record))
			w.Link("gene_protein", g.ID, acc)
			continue
		}
		if strings.HasSuffix(prefix, "M") {
			record.Biomol = "mRNA"
		}
		w.Add(record)
		w.Link("gene_nuccore_refseqrna", g.ID, acc)
	}
}

// addOMIM takes the entries from mim2gene_medgen and the links from OrgDB.
func (f *facts) addOMIM(w *standin.World) {
	linked := make(map[string]bool)
	for _, g := range f.genes {
		for _, number := range g.omim {
			linked[number] = true
		}
	}
	for _, row := range f.mim {
		switch {
		case f.closed && !linked[row.number]:
		case row.isGene:
			g, _ := w.Record("gene", row.geneID).(standin.Gene)
			w.Add(standin.OMIM{ID: row.number, Prefix: "*", Title: g.Name})
		case w.Record("omim", row.number) == nil:
			w.Add(standin.OMIM{ID: row.number, Prefix: "#", Title: f.names.diseases[row.number]})
		}
	}
	for _, g := range f.genes {
		for _, number := range g.omim {
			if w.Record("omim", number) != nil {
				w.Link("gene_omim", g.ID, number)
			}
		}
	}
}

func (f *facts) addMedGen(w *standin.World) {
	// A disease's name fits a concept only if neither stands for anything else.
	ambiguous := make(map[string]bool)
	partner := make(map[string]string)
	pair := func(a, b string) {
		ambiguous[a] = ambiguous[a] || partner[a] != "" && partner[a] != b
		partner[a] = b
	}
	for _, row := range f.mim {
		if row.concept != "" {
			pair(row.concept, row.number)
			pair(row.number, row.concept)
		}
	}
	for _, row := range f.mim {
		hasGene := w.Record("gene", row.geneID) != nil
		if row.concept == "" || f.closed && !hasGene {
			continue
		}
		concept := standin.Concept{ID: row.concept}
		if !ambiguous[row.concept] && !ambiguous[row.number] {
			concept.Title = f.names.diseases[row.number]
		}
		w.Add(concept)
		if hasGene {
			w.Link("gene_medgen_diseases", row.geneID, row.concept)
		}
	}
}
