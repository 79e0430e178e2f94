package standin

import "slices"

func taxID(r Record) string {
	switch r := r.(type) {
	case Gene:
		return r.TaxID
	case Nucleotide:
		return r.TaxID
	case Protein:
		return r.TaxID
	case Structure:
		return r.TaxID
	}
	return ""
}

// taxon returns what is known about a taxid, which may be only the id.
func (w *World) taxon(id string) Taxon {
	t := as[Taxon](w.tables["taxonomy"].record(id))
	t.ID = id
	return t
}

// ancestors returns the taxa above t, root first. Those that t.Lineage names
// and the world does not hold have no ID.
func (w *World) ancestors(t Taxon) []Taxon {
	if t.Lineage != nil {
		return each(t.Lineage, w.taxonNamed)
	}
	var above []Taxon
	// NCBI's root is its own parent, so a loop ends the walk.
	for seen := map[string]bool{t.ID: true, "": true}; !seen[t.Parent]; {
		seen[t.Parent] = true
		t = w.taxon(t.Parent)
		above = append(above, t)
		if t.Lineage != nil {
			slices.Reverse(above)
			return append(w.ancestors(t), above...)
		}
	}
	slices.Reverse(above)
	return above
}

func (w *World) taxonNamed(name string) Taxon {
	taxa := w.tables["taxonomy"]
	if found := w.index(taxa, fieldTagged(taxa, "SCIN"))[fold(name)]; len(found) > 0 {
		return w.taxon(found[0].String())
	}
	return Taxon{Name: name}
}

// inOrganism returns the records of t whose taxon, or one above it, goes by the
// given scientific name, common name or "txid" number.
func (w *World) inOrganism(t *table, name string) []uid {
	name = fold(name)
	named := func(x Taxon) bool {
		return name == fold(x.Name) || name == fold(x.CommonName) || x.ID != "" && name == "txid"+x.ID
	}
	var sets [][]uid
	for id, uids := range w.index(t, fieldTagged(t, "ORGN")) {
		if x := w.taxon(id); name != "" && (named(x) || slices.ContainsFunc(w.ancestors(x), named)) {
			sets = append(sets, uids)
		}
	}
	return union(sets...)
}
