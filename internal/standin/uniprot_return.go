package standin

import (
	"slices"
	"strings"
)

// A selection is what a request's return fields take of an entry: for each
// member, the parts wanted. The nil selection takes everything.
type selection map[string][]string

// wholeMember stands in a selection for all of a member's parts.
const wholeMember = "*"

// memberFields gives the member that a return field takes and, after a dot, the
// part of it.
var memberFields = map[string]string{
	"accession": "primaryAccession", "id": "uniProtkbId", "reviewed": "entryType",
	"protein_name": "proteinDescription", "ec": "proteinDescription.ecNumbers",
	"gene_names": "genes", "gene_primary": "genes.geneName", "gene_synonym": "genes.synonyms",
	"organism_name": "organism", "organism_id": "organism", "lineage": "organism",
	"length": "sequence.length", "mass": "sequence.molWeight", "sequence": "sequence",
	"keyword": "keywords", "keywordid": "keywords", "lit_pubmed_id": "references",
	"go": xrefsMember + ".go", "go_id": xrefsMember + ".go",
	"annotation_score": "annotationScore", "protein_existence": "proteinExistence", "version": "entryAudit.entryVersion",
}

// commentTopics are the cc_ fields whose names spell their topics.
var commentTopics = strings.Fields(`activity_regulation allergen alternative_products biotechnology catalytic_activity
	caution cofactor developmental_stage disease disruption_phenotype domain function induction interaction
	mass_spectrometry miscellaneous pathway pharmaceutical polymorphism ptm rna_editing sequence_caution similarity
	subcellular_location subunit tissue_specificity toxic_dose`)

// featureTypes maps the key in an ft_ field to the type that the JSON gives.
var featureTypes = map[string]string{
	"act_site": "active site", "binding": "binding site", "carbohyd": "glycosylation", "chain": "chain",
	"coiled": "coiled coil", "compbias": "compositional bias", "conflict": "sequence conflict", "crosslnk": "cross-link",
	"disulfid": "disulfide bond", "dna_bind": "dna binding", "domain": "domain", "helix": "helix",
	"init_met": "initiator methionine", "intramem": "intramembrane", "lipid": "lipidation", "mod_res": "modified residue",
	"motif": "motif", "mutagen": "mutagenesis", "non_cons": "non-adjacent residues", "non_std": "non-standard residue",
	"non_ter": "non-terminal residue", "peptide": "peptide", "propep": "propeptide", "region": "region",
	"repeat": "repeat", "signal": "signal", "site": "site", "strand": "beta strand", "topo_dom": "topological domain",
	"transit": "transit peptide", "transmem": "transmembrane", "turn": "turn", "unsure": "sequence uncertainty",
	"var_seq": "alternative sequence", "variant": "natural variant", "zn_fing": "zinc finger",
}

// alwaysKnownDatabases have an xref_ field even in a world where no entry refers
// to them. Any other database has one once an entry does.
var alwaysKnownDatabases = strings.Fields(`embl ensembl geneid hgnc interpro mim ncbifam pdb pfam prints prosite
	reactome refseq smart`)

func (kb *uniProtKB) selection(fields string) (selection, *refusal) {
	if fields == "" {
		return nil, nil
	}
	s := selection{"entryType": {wholeMember}, "primaryAccession": {wholeMember}, "inactiveReason": {wholeMember}}
	var unknown []string
	for name := range strings.SplitSeq(fields, ",") {
		member, part := kb.returnField(strings.TrimSpace(name))
		if member == "" {
			unknown = append(unknown, "Invalid fields parameter value '"+name+"'")
		}
		s[member] = append(s[member], part)
	}
	if unknown != nil {
		return nil, badRequest(unknown...)
	}
	return s, nil
}

// returnField gives no member for an unknown name.
func (kb *uniProtKB) returnField(name string) (member, part string) {
	switch prefix, rest, _ := strings.Cut(name, "_"); {
	case prefix == "cc" && slices.Contains(commentTopics, rest):
		return commentsMember, strings.ReplaceAll(rest, "_", " ")
	case prefix == "ft" && featureTypes[rest] != "":
		return featuresMember, featureTypes[rest]
	case prefix == "xref" && kb.databases[rest] && rest != "go":
		return xrefsMember, rest
	}
	member, part, ok := strings.Cut(memberFields[name], ".")
	if !ok {
		part = wholeMember
	}
	return member, part
}

func (s selection) of(e *uniProtEntry) []byte {
	if s == nil {
		return e.raw
	}
	var members [][]byte
	for _, m := range e.members {
		if value := m.cut(s[m.name]); value != nil {
			members = append(members, rawMember(m.name, value))
		}
	}
	return rawJoin('{', members, '}')
}

func (m entryMember) cut(parts []string) []byte {
	wanted := func(part string) bool { return slices.Contains(parts, part) }
	switch {
	case parts == nil:
		return nil
	case wanted(wholeMember):
		return m.raw
	case kindMembers[m.name] == "":
		return rawPruned(m.raw, wanted)
	}
	var items [][]byte
	for _, item := range m.items {
		if wanted(item.kind) {
			items = append(items, item.raw)
		}
	}
	return rawJoin('[', items, ']')
}
