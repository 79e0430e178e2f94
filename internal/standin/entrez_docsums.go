package standin

import (
	"slices"
	"strconv"
	"strings"
)

// summarizers give each database's document summary, under the element names of
// ESummary's version 2.0. They hold a subset of NCBI's members.
var summarizers = map[string]func(w *World, u uid, r Record) object{
	"gene":      geneSummary,
	"pubmed":    pubmedSummary,
	"pmc":       pmcSummary,
	"books":     bookSummary,
	"nuccore":   sequenceSummary,
	"protein":   sequenceSummary,
	"omim":      omimSummary,
	"medgen":    conceptSummary,
	"clinvar":   variantSummary,
	"taxonomy":  taxonSummary,
	"structure": structureSummary,
}

// numeric returns a JSON number, or the empty string that NCBI puts in a
// numeric member when it has no value.
func numeric(s string) any {
	if n, err := strconv.Atoi(s); err == nil {
		return n
	}
	return ""
}

func geneSummary(w *World, u uid, r Record) object {
	g := as[Gene](r)
	var status string
	switch {
	case g.ReplacedBy != "":
		status = "1"
	case g.Discontinued:
		status = "2"
	}
	// Mim has the gene's own entry, not the phenotypes that gene_omim adds.
	mim := where(w.links["gene_omim"].targets(u), func(entry uid) bool {
		prefix := as[OMIM](w.tables["omim"].records[entry]).Prefix
		return prefix == "*" || prefix == "+"
	})
	taxon := w.taxon(g.TaxID)
	return object{
		{"Name", g.Symbol}, {"Description", g.Name},
		{"Status", numeric(status)}, {"CurrentID", numeric(g.ReplacedBy)},
		{"Chromosome", strings.Join(g.Chromosomes, ", ")}, {"MapLocation", g.MapLocation},
		{"OtherAliases", strings.Join(g.Aliases, ", ")},
		{"Mim", listOf("int", each(mim, uid.String))},
		{"Organism", object{{"ScientificName", taxon.Name}, {"CommonName", taxon.CommonName}, {"TaxID", numeric(g.TaxID)}}},
	}
}

// An articleID is one of the ids under which a paper is known.
type articleID struct{ kind, value string }

func knownIDs(ids ...articleID) []articleID {
	return slices.DeleteFunc(ids, func(id articleID) bool { return id.value == "" })
}

// firstLinked returns the first target under a link name with a prefix, or "".
func (w *World) firstLinked(name string, u uid, prefix string) string {
	if targets := w.links[name].targets(u); len(targets) > 0 {
		return prefix + targets[0].String()
	}
	return ""
}

func (w *World) pubmedIDs(u uid, p Paper) []articleID {
	return knownIDs(articleID{"pubmed", u.String()}, articleID{"pmc", w.firstLinked("pubmed_pmc", u, "PMC")}, articleID{"doi", p.DOI})
}

func pubmedSummary(w *World, u uid, r Record) object {
	p := as[Paper](r)
	return paperSummary(p, w.pubmedIDs(u, p))
}

func pmcSummary(w *World, u uid, r Record) object {
	p := as[Paper](r)
	return paperSummary(p, knownIDs(
		articleID{"pmid", w.firstLinked("pmc_pubmed", u, "")}, articleID{"doi", p.DOI}, articleID{"pmcid", "PMC" + u.String()}))
}

func paperSummary(p Paper, ids []articleID) object {
	return object{
		{"PubDate", digits(p.Year)}, {"EPubDate", digits(p.EpubYear)}, {"Source", p.Journal},
		{"Authors", listOf("Author", each(p.Authors, func(a Author) object {
			if a.isGroup() {
				return object{{"Name", a.Last}, {"AuthType", "CollectiveName"}}
			}
			return object{{"Name", a.cited()}, {"AuthType", "Author"}}
		}))},
		{"Title", p.Title},
		{"PubType", listOf("flag", p.Types)},
		{"ArticleIds", listOf("ArticleId", each(ids, func(id articleID) object {
			return object{{"IdType", id.kind}, {"Value", id.value}}
		}))},
		{"FullJournalName", p.FullJournal},
	}
}

func bookSummary(_ *World, _ uid, r Record) object {
	b := as[Book](r)
	date := digits(b.Year)
	if date != "" {
		// Bookshelf pads a bare year to a full time stamp.
		date += "/01/01 00:00"
	}
	return object{{"Title", b.Title}, {"PubDate", date}, {"AccessionID", b.ID}, {"RID", b.ID}}
}

func sequenceSummary(w *World, u uid, r Record) object {
	n := as[Nucleotide](r)
	return object{
		{"Caption", unversioned(n.ID)}, {"Title", n.Title}, {"Gi", int(u)},
		{"TaxId", numeric(n.TaxID)}, {"Slen", numeric(digits(n.length()))},
		{"Biomol", n.Biomol}, {"SourceDb", n.source()}, {"Organism", w.taxon(n.TaxID).Name},
		{"AccessionVersion", n.ID},
	}
}

func omimSummary(_ *World, u uid, r Record) object {
	o := as[OMIM](r)
	return object{{"Oid", o.Prefix + u.String()}, {"Title", o.Title}, {"AltTitles", o.AltTitles}, {"Locus", o.Locus}}
}

func conceptSummary(_ *World, _ uid, r Record) object {
	c := as[Concept](r)
	return object{{"ConceptId", c.ID}, {"Title", c.Title}, {"SemanticType", c.SemanticType}}
}

func (w *World) genesOfVariant(u uid) []Gene {
	return each(w.links["clinvar_gene"].targets(u), func(id uid) Gene {
		g := as[Gene](w.tables["gene"].records[id])
		g.ID = id.String()
		return g
	})
}

func variantSummary(w *World, u uid, r Record) object {
	v := as[Variant](r)
	return object{
		{"obj_type", v.Type}, {"accession", v.Accession}, {"title", v.Title},
		{"germline_classification", object{{"description", v.Classification}, {"review_status", v.ReviewStatus}}},
		{"genes", listOf("gene", each(w.genesOfVariant(u), func(g Gene) object {
			return object{{"symbol", g.Symbol}, {"GeneID", g.ID}}
		}))},
	}
}

func taxonSummary(_ *World, u uid, r Record) object {
	t := as[Taxon](r)
	status := "active"
	if t.MergedInto != "" {
		status = "merged"
	}
	return object{
		{"Status", status}, {"Rank", t.Rank}, {"Division", t.Division},
		{"ScientificName", t.Name}, {"CommonName", t.CommonName},
		{"TaxId", int(u)}, {"AkaTaxId", numeric(t.MergedInto)},
	}
}

func structureSummary(w *World, _ uid, r Record) object {
	s := as[Structure](r)
	var organisms []string
	if name := w.taxon(s.TaxID).Name; name != "" {
		organisms = []string{name}
	}
	return object{
		{"PdbAcc", s.PDB}, {"PdbDescr", s.Title}, {"Resolution", s.Resolution}, {"ExpMethod", s.Method},
		{"OrganismList", listOf("string", organisms)},
	}
}
