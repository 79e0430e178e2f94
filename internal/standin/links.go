package standin

import (
	"fmt"
	"slices"
	"strings"
)

// A linkType is one of Entrez's named relations between two databases.
type linkType struct {
	name, from, to string
	mirror         string // the name under which the same pairs are seen backwards
	partOf         string // the wider relation that also holds these pairs
	derived        derivation
}

// A derivation says how links that are not stored are worked out.
type derivation int

const (
	stored       derivation = iota
	refSeqOnly              // the RefSeq targets of partOf
	ownTaxon                // the record's TaxID
	wholeSubtree            // the records of a taxon and of those below it
)

// linkTypes is sorted by name.
var linkTypes = func() []*linkType {
	types := []*linkType{
		{name: "pubmed_pubmed", from: "pubmed", to: "pubmed"},
		{name: "gene_nuccore_refseqrna", from: "gene", to: "nuccore", partOf: "gene_nuccore"},
		{name: "gene_protein_refseq", from: "gene", to: "protein", partOf: "gene_protein", derived: refSeqOnly},
		{name: "gene_taxonomy", from: "gene", to: "taxonomy", derived: ownTaxon},
		{name: "protein_taxonomy", from: "protein", to: "taxonomy", derived: ownTaxon},
		{name: "nuccore_taxonomy", from: "nuccore", to: "taxonomy", derived: ownTaxon},
		{name: "taxonomy_gene_exp", from: "taxonomy", to: "gene", derived: wholeSubtree},
		{name: "taxonomy_protein_exp", from: "taxonomy", to: "protein", derived: wholeSubtree},
		{name: "taxonomy_nucleotide_exp", from: "taxonomy", to: "nuccore", derived: wholeSubtree},
	}
	for _, pair := range [][2]string{
		{"clinvar_medgen", "medgen_clinvar"},
		{"clinvar_omim", "omim_clinvar"},
		{"clinvar_pubmed", "pubmed_clinvar"},
		{"gene_books", "books_gene"},
		{"gene_clinvar", "clinvar_gene"},
		{"gene_medgen_diseases", "medgen_gene_diseases"},
		{"gene_nuccore", "nuccore_gene"},
		{"gene_omim", "omim_gene"},
		{"gene_pmc", "pmc_gene"},
		{"gene_protein", "protein_gene"},
		{"gene_pubmed", "pubmed_gene"},
		{"medgen_books", "books_medgen"},
		{"medgen_pubmed", "pubmed_medgen"},
		{"nuccore_pmc", "pmc_nuccore"},
		{"nuccore_protein", "protein_nuccore"},
		{"nuccore_pubmed", "pubmed_nuccore"},
		{"nuccore_pubmed_refseq", "pubmed_nuccore_refseq"},
		{"omim_books", "books_omim"},
		{"omim_pubmed_cited", "pubmed_omim_cited"},
		{"pmc_refs_pubmed", "pubmed_pmc_refs"},
		{"protein_pmc", "pmc_protein"},
		{"protein_pubmed", "pubmed_protein"},
		{"protein_pubmed_refseq", "pubmed_protein_refseq"},
		{"protein_structure", "structure_protein"},
		{"pubmed_pmc", "pmc_pubmed"},
		{"pubmed_pubmed_refs", "pubmed_pubmed_citedin"},
		{"structure_pubmed", "pubmed_structure"},
	} {
		// A name starts with its source database, but need not go on with
		// its target (pmc_refs_pubmed), so the target is read off the mirror.
		a, _, _ := strings.Cut(pair[0], "_")
		b, _, _ := strings.Cut(pair[1], "_")
		types = append(types,
			&linkType{name: pair[0], from: a, to: b, mirror: pair[1]},
			&linkType{name: pair[1], from: b, to: a, mirror: pair[0]})
	}
	slices.SortFunc(types, func(a, b *linkType) int { return strings.Compare(a.name, b.name) })
	return types
}()

func mustLinkType(name string) *linkType {
	i, ok := slices.BinarySearchFunc(linkTypes, name, func(lt *linkType, name string) int {
		return strings.Compare(lt.name, name)
	})
	if !ok {
		panic(fmt.Sprintf("standin: no link name %q", name))
	}
	return linkTypes[i]
}

// edit applies op to the given pairs in every relation that holds them.
func (w *World) edit(name, from string, to []string, op func(r *relation, from, to uid)) {
	lt := mustLinkType(name)
	if lt.derived == ownTaxon || lt.derived == wholeSubtree {
		panic(fmt.Sprintf("standin: %s follows from each record's TaxID", name))
	}
	source, targets := w.tables[lt.from].ensure(from), w.tables[lt.to]
	forward, backward := w.links[name], w.links[lt.mirror]
	for _, id := range to {
		target := targets.ensure(id)
		if lt.derived == stored {
			op(forward, source, target)
		}
		if backward != nil {
			op(backward, target, source)
		}
	}
	if lt.partOf != "" {
		w.edit(lt.partOf, from, to, op)
	}
}

// follow returns the targets of one record, in ascending order.
func (w *World) follow(lt *linkType, from uid) []uid {
	targets := w.tables[lt.to]
	switch lt.derived {
	case refSeqOnly:
		return slices.DeleteFunc(w.links[lt.partOf].targets(from), func(u uid) bool {
			return as[Nucleotide](targets.records[u]).source() != "refseq"
		})
	case ownTaxon:
		if u, ok := parseUID(taxID(w.tables[lt.from].records[from])); ok {
			return []uid{u}
		}
		return nil
	case wholeSubtree:
		return w.inOrganism(targets, "txid"+from.String())
	default:
		return w.links[lt.name].targets(from)
	}
}

// A relation is a set of pairs, each packed into one word with the source in
// the high half. That costs 8 bytes a link, where a map of slices would cost
// several times as much for the many papers that have a single gene.
type relation struct {
	pairs  []uint64
	sorted bool
}

func pack(from, to uid) uint64 { return uint64(from)<<32 | uint64(to) }

func (r *relation) add(from, to uid) {
	r.pairs, r.sorted = append(r.pairs, pack(from, to)), false
}

func (r *relation) remove(from, to uid) {
	r.pairs = slices.DeleteFunc(r.pairs, func(p uint64) bool { return p == pack(from, to) })
}

func (r *relation) targets(from uid) []uid {
	if !r.sorted {
		slices.Sort(r.pairs)
		r.pairs, r.sorted = slices.Compact(r.pairs), true
	}
	var found []uid
	i, _ := slices.BinarySearch(r.pairs, pack(from, 0))
	for ; i < len(r.pairs) && uid(r.pairs[i]>>32) == from; i++ {
		found = append(found, uid(r.pairs[i]))
	}
	return found
}
