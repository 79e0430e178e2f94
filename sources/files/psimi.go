package files

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/elq/elq/elink"
)

var psiParts = []Part{{Source: "swissprot", View: "psimi", Own: true}, {Source: "ncbi_protein", View: "psimi", Own: true}}

// Terms of the PSI-MI vocabulary.
const (
	miGeneticInterference = "MI:0254"
	miProtein             = "MI:0326"
	miPeptide             = "MI:0327"
	miUnknownParticipant  = "MI:0329"
	miBait                = "MI:0496"
)

const psiAlone = "%d {interaction|interactions} with one participant"

// A psiRef is an id in some database, or a term, with the text that goes with it.
type psiRef struct{ database, id, text string }

// A psiInteraction is what both formats say of an interaction, apart from who takes part.
type psiInteraction struct {
	papers, ids    []psiRef
	methods, types []psiRef
	expansion      string // how the pair was drawn from a larger group
	negative       bool
}

// psiProtein returns the CURIE of an interactor, or "" if it is no protein that elq knows.
func psiProtein(kind psiRef, ids, alternatives []psiRef) (string, error) {
	if strings.HasPrefix(kind.id, "MI:") && kind.id != miProtein && kind.id != miPeptide && kind.id != miUnknownParticipant {
		return "", nil
	}
	var unreviewed, other string
	for i, list := range [][]psiRef{ids, alternatives} {
		for _, ref := range list {
			switch database := strings.ToLower(ref.database); database {
			case "uniprotkb", "uniprot", "uniprot knowledge base", "uniprot/swiss-prot", "swiss-prot", "uniprot/trembl", "trembl":
				entry := strings.ToUpper(ref.id)
				if end := strings.IndexAny(entry, "-._"); end >= 0 { // an isoform, a chain or a version
					entry = entry[:end]
				}
				switch sound := isUniProtAccession(entry); {
				case sound && strings.HasSuffix(database, "trembl"):
					unreviewed = cmp.Or(unreviewed, "UniProtKB:"+entry)
				case sound:
					return "UniProtKB:" + entry, nil
				case i == 0 && entry != "PRO": // a chain without its entry is sound, but of no use
					return "", fmt.Errorf("%.30q is not a UniProt accession", ref.id)
				}
			case "refseq", "ddbj/embl/genbank", "genbank", "genbank_protein_gi", "protein genbank identifier", "insdc":
				if other != "" || !isProteinAccession(ref.id) {
					continue
				}
				if other = "INSDC:" + ref.id; isRefSeq(ref.id) {
					other = "RefSeq:" + ref.id
				}
			}
		}
	}
	return cmp.Or(unreviewed, other), nil
}

// genetic reports whether the interaction is between mutations, so that the proteins
// need never meet. BioGRID's files have both kinds.
func (x *psiInteraction) genetic() bool {
	return slices.ContainsFunc(x.methods, func(t psiRef) bool { return t.id == miGeneticInterference }) ||
		slices.ContainsFunc(x.types, func(t psiRef) bool { return strings.Contains(t.text, "genetic interaction") })
}

// state says at both ends that two proteins interact.
func (x *psiInteraction) state(in *input, a, b string) {
	if x.genetic() {
		in.skip("%d {pair|pairs} whose interaction is genetic")
		return
	} else if a == "" || b == "" {
		in.skip("%d {pair|pairs} in which one is not a protein of UniProt, RefSeq or INSDC")
		return
	}
	partner := &elink.Node{Name: "with"}
	n := &elink.Node{Name: "interaction", Children: append(make([]*elink.Node, 0, 10), partner)}
	// The formats list the same things in different orders.
	add := func(name string, refs []psiRef, text func(psiRef) string) {
		texts := make([]string, 0, 8)
		for _, ref := range refs {
			texts = append(texts, text(ref))
		}
		slices.Sort(texts)
		n.Add(name, slices.Compact(texts)...)
	}
	add("paper", x.papers, psiRef.paper)
	add("id", x.ids, psiRef.curie)
	add("method", x.methods, psiRef.name)
	add("method_id", x.methods, psiRef.term)
	add("type", x.types, psiRef.name)
	add("type_id", x.types, psiRef.term)
	if n.Add("expansion", x.expansion); x.negative {
		n.Add("negative", "true")
	}
	doc := &elink.Node{Children: []*elink.Node{n}}
	say := func(id, with string) {
		s := Statement{ID: id, Document: doc}
		if partner.Text = with; !strings.HasPrefix(id, "UniProtKB:") {
			s.Part = 1
		}
		in.state(s)
	}
	if say(a, b); a != b {
		say(b, a)
	}
}

// paper passes over what stands in for a PubMed id, such as IntAct's "unassigned1304".
func (r psiRef) paper() string {
	if !strings.EqualFold(r.database, "pubmed") || !isDigits(r.id) {
		return ""
	}
	return "PMID:" + r.id
}

func (r psiRef) curie() string {
	if r.database == "" {
		return r.id
	}
	return strings.ToLower(r.database) + ":" + r.id
}

func (r psiRef) name() string { return cmp.Or(r.text, r.id) }

func (r psiRef) term() string {
	if !strings.HasPrefix(r.id, "MI:") {
		return ""
	}
	return r.id
}
