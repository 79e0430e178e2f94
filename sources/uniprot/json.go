package uniprot

import (
	"cmp"
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	jsonv2 "github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/elq/elq/elink"
)

// unmarshal is json.Unmarshal, but faster where the text is sound. A fault is still
// reported by encoding/json, whose errors the callers know.
func unmarshal[T any](data []byte, into *T) error {
	if jsonv2.Unmarshal(data, into, jsonv2.MatchCaseInsensitiveNames(true), jsontext.AllowDuplicateNames(true)) == nil {
		return nil
	}
	*into = *new(T)
	return json.Unmarshal(data, into)
}

// A jsonEntry is an entry of rest.uniprot.org, with the members that the tree has.
type jsonEntry struct {
	EntryType           string
	PrimaryAccession    string
	SecondaryAccessions []string
	UniProtkbID         string
	InactiveReason      struct{ MergeDemergeTo []string }
	Organism            struct {
		ScientificName, CommonName string
		TaxonID                    int
		Lineage                    []string
	}
	ProteinDescription jsonDescription
	Genes              []struct {
		GeneName                              jsonText
		Synonyms, OrderedLocusNames, OrfNames []jsonText
	}
	References []struct {
		ReferenceNumber    int
		ReferencePositions []string
		Citation           struct {
			Title                   string
			Authors                 []string
			CitationCrossReferences []jsonXref
		}
	}
	Comments                 []jsonComment
	UniProtKBCrossReferences []jsonXref
	Keywords                 []struct{ Name string }
	Features                 []jsonFeature
	Sequence                 struct {
		Value             string
		Length, MolWeight int
	}
}

type jsonText struct {
	Value     string
	Evidences []evidence
}

type jsonName struct {
	FullName  struct{ Value string }
	EcNumbers []struct{ Value string }
}

type jsonDescription struct {
	RecommendedName                   jsonName
	AlternativeNames, SubmissionNames []jsonName
	Includes, Contains                []jsonDescription
}

type jsonXref struct {
	Database, ID, IsoformID string
	Properties              []struct{ Value string }
}

// jsonNote is an object with texts for most topics, and a string for a few unread ones.
type jsonNote struct{ Texts []jsonText }

func (n *jsonNote) UnmarshalJSON(data []byte) error {
	if data[0] != '{' {
		return nil
	}
	return json.Unmarshal(data, (*struct{ Texts []jsonText })(n))
}

type jsonComment struct {
	CommentType string
	Texts       []jsonText
	Note        jsonNote
	Disease     struct {
		DiseaseID, Acronym, Description string
		DiseaseCrossReference           jsonXref
		Evidences                       []evidence
	}
	Interactions []struct {
		InteractantTwo      struct{ UniProtKBAccession, GeneName string }
		NumberOfExperiments int
	}
	SubcellularLocations []struct{ Location struct{ Value string } }
	Reaction             struct{ Name, EcNumber string }
	Cofactors            []struct{ Name string }
	Isoforms             []struct {
		IsoformIDs            []string
		IsoformSequenceStatus string
	}
}

type jsonFeature struct {
	Type, Description, FeatureID string
	Location                     struct{ Start, End struct{ Value int } }
	AlternativeSequence          struct {
		OriginalSequence     string
		AlternativeSequences []string
	}
	Evidences []evidence
}

func (e *jsonEntry) inactive() bool { return e.EntryType == "Inactive" }

// number leaves out a number that the reply did not have.
func number(n int) string {
	if n == 0 {
		return ""
	}
	return strconv.Itoa(n)
}

func values(texts ...[]jsonText) (all []string) {
	for _, text := range slices.Concat(texts...) {
		all = append(all, text.Value)
	}
	return all
}

func (e *jsonEntry) tree() *elink.Node {
	t := &tree{}
	status := "Unreviewed"
	if strings.Contains(e.EntryType, "Swiss-Prot") {
		status = "Reviewed"
	}
	t.root.Append("ID").Add("name", e.UniProtkbID).Add("status", status)
	t.root.Add("AC", e.PrimaryAccession).Add("AC", e.SecondaryAccessions...)
	e.ProteinDescription.addTo(t.root.Append("DE"))
	for _, g := range e.Genes {
		t.root.Append("GN").Add("name", g.GeneName.Value).Add("synonym", values(g.Synonyms)...).Add("locus", values(g.OrderedLocusNames, g.OrfNames)...)
	}
	t.addOrganism(e.Organism.ScientificName, e.Organism.CommonName)
	t.root.Add("OC", e.Organism.Lineage...).Add("OX", number(e.Organism.TaxonID))
	for _, r := range e.References {
		n := t.root.Append("RN").Add("number", number(r.ReferenceNumber))
		for _, position := range r.ReferencePositions {
			n.Add("RP", prose(position))
		}
		for _, x := range r.Citation.CitationCrossReferences {
			addCitationID(n, x.Database, x.ID)
		}
		n.Add("RA", r.Citation.Authors...).Add("RT", prose(r.Citation.Title))
	}
	for i := range e.Comments {
		e.Comments[i].addTo(t)
	}
	var info []string
	for _, x := range e.UniProtKBCrossReferences {
		info = info[:0]
		for _, p := range x.Properties {
			info = append(info, p.Value)
		}
		t.addCrossReference(x.Database, x.ID, info, x.IsoformID)
	}
	for _, k := range e.Keywords {
		t.root.Add("KW", k.Name)
	}
	for _, f := range e.Features {
		change := "Missing"
		if s := f.AlternativeSequence; s.OriginalSequence != "" {
			change = s.OriginalSequence + " -> " + strings.Join(s.AlternativeSequences, ",")
		}
		t.addFeature(feature{cmp.Or(featureKeys[f.Type], strings.ToUpper(topicName(f.Type))),
			number(f.Location.Start.Value), number(f.Location.End.Value), f.FeatureID, f.Description, change, f.Evidences})
	}
	t.root.Append("SQ").Add("length", number(e.Sequence.Length)).Add("mass", number(e.Sequence.MolWeight)).Add("sequence", e.Sequence.Value)
	return t.finish()
}

func addCitationID(reference *elink.Node, database, id string) {
	switch strings.ToUpper(database) {
	case "PUBMED":
		reference.Add("paper", "PMID:"+id)
	case "DOI":
		reference.Add("doi", id)
	}
}

func (d *jsonDescription) addTo(de *elink.Node) {
	var names []string
	for _, n := range slices.Concat([]jsonName{d.RecommendedName}, d.SubmissionNames, d.AlternativeNames) {
		if n.FullName.Value != "" {
			names = append(names, n.FullName.Value)
		}
	}
	addNames(de, names, d.ecNumbers())
}

// ecNumbers includes those of the chains and domains that the protein contains.
func (d *jsonDescription) ecNumbers() (numbers []string) {
	for _, n := range slices.Concat([]jsonName{d.RecommendedName}, d.SubmissionNames, d.AlternativeNames) {
		for _, ec := range n.EcNumbers {
			numbers = append(numbers, ec.Value)
		}
	}
	for _, part := range slices.Concat(d.Includes, d.Contains) {
		numbers = append(numbers, part.ecNumbers()...)
	}
	return numbers
}

func addNames(de *elink.Node, names, ecNumbers []string) {
	if len(names) > 0 {
		de.Add("name", names[0]).Add("alternative", names[1:]...)
	}
	slices.Sort(ecNumbers)
	de.Add("EC", slices.Compact(ecNumbers)...)
}

func joined(texts []jsonText) (text string, all []evidence) {
	for _, t := range texts {
		all = append(all, t.Evidences...)
	}
	return prose(strings.Join(values(texts), ". ")), all
}

func (c *jsonComment) addTo(t *tree) {
	if slices.Contains(unreadTopics, c.CommentType) {
		return
	}
	for _, i := range c.Interactions {
		t.addInteraction(i.InteractantTwo.UniProtKBAccession, i.InteractantTwo.GeneName, number(i.NumberOfExperiments))
	}
	note, evidences := joined(slices.Concat(c.Texts, c.Note.Texts))
	n := &elink.Node{Name: topicName(c.CommentType)}
	switch c.CommentType {
	case "INTERACTION":
	case "DISEASE":
		d := c.Disease
		n.Add("name", prose(d.DiseaseID)).Add("acronym", d.Acronym)
		if d.DiseaseCrossReference.Database == "MIM" {
			n.Add("MIM", d.DiseaseCrossReference.ID)
		}
		addEvidence(n.Add("description", prose(d.Description)).Add("note", note), slices.Concat(d.Evidences, evidences))
	case "SUBCELLULAR LOCATION":
		for _, l := range c.SubcellularLocations {
			n.Add("location", prose(l.Location.Value))
		}
		n.Add("note", note)
	case "CATALYTIC ACTIVITY":
		n.Add("reaction", prose(c.Reaction.Name)).Add("EC", c.Reaction.EcNumber)
	case "COFACTOR":
		for _, cofactor := range c.Cofactors {
			n.Add("name", cofactor.Name)
		}
	case "ALTERNATIVE PRODUCTS":
		for _, isoform := range c.Isoforms {
			addIsoform(n, isoform.IsoformIDs, isoform.IsoformSequenceStatus)
		}
	default:
		addEvidence(n.Add("note", note), evidences)
	}
	t.addComment(n)
}

func (t *tree) addComment(n *elink.Node) {
	if len(n.Children) > 0 {
		t.cc.Children = append(t.cc.Children, n)
	}
}

func addIsoform(products *elink.Node, ids []string, status string) {
	if products.Add("isoform", ids...); status == "Displayed" {
		products.Add("displayed", ids...)
	}
}

// featureKeys has the flat file's key for each type whose key is not just its name in capitals.
var featureKeys = map[string]string{
	"Active site": "ACT_SITE", "Alternative sequence": "VAR_SEQ", "Beta strand": "STRAND", "Binding site": "BINDING",
	"Coiled coil": "COILED", "Compositional bias": "COMPBIAS", "Cross-link": "CROSSLNK", "Disulfide bond": "DISULFID",
	"DNA binding": "DNA_BIND", "Glycosylation": "CARBOHYD", "Initiator methionine": "INIT_MET", "Intramembrane": "INTRAMEM",
	"Lipidation": "LIPID", "Modified residue": "MOD_RES", "Mutagenesis": "MUTAGEN", "Natural variant": "VARIANT",
	"Non-adjacent residues": "NON_CONS", "Non-standard residue": "NON_STD", "Non-terminal residue": "NON_TER",
	"Propeptide": "PROPEP", "Sequence conflict": "CONFLICT", "Sequence uncertainty": "UNSURE", "Topological domain": "TOPO_DOM",
	"Transit peptide": "TRANSIT", "Transmembrane": "TRANSMEM", "Zinc finger": "ZN_FING",
}
