package human

import (
	"regexp"
	"strings"
)

// featureTypes has the variants, and the features that are only a span with a
// description.
var featureTypes = map[string]string{
	"VARIANT": "Natural variant", "ACT_SITE": "Active site", "CARBOHYD": "Glycosylation", "CHAIN": "Chain",
	"COILED": "Coiled coil", "COMPBIAS": "Compositional bias", "DISULFID": "Disulfide bond", "DNA_BIND": "DNA binding",
	"DOMAIN": "Domain", "INTRAMEM": "Intramembrane", "LIPID": "Lipidation", "MOD_RES": "Modified residue",
	"MOTIF": "Motif", "PEPTIDE": "Peptide", "PROPEP": "Propeptide", "REGION": "Region", "REPEAT": "Repeat",
	"SIGNAL": "Signal", "SITE": "Site", "TOPO_DOM": "Topological domain", "TRANSIT": "Transit peptide",
	"TRANSMEM": "Transmembrane", "ZN_FING": "Zinc finger",
}

var (
	flatFeature   = regexp.MustCompile(`^(\w+) +(?:(\S+):)?([<>?]?\d*)(?:\.\.([<>?]?\d*))?$`)
	flatQualifier = regexp.MustCompile(`/(\w+)="([^"]*)"`)
	flatChange    = regexp.MustCompile(`^(?:Missing|([A-Z ]+) -> ([A-Z ]+?))(?: \((.*)\))?$`)
	flatSNP       = regexp.MustCompile(`.*dbSNP:(rs\d+)`) // the JSON links only the last
)

func (e flatEntry) features() []object {
	var features []object
	for _, lines := range paragraphs(e.flatBlock["FT"]) {
		m := groups(flatFeature, lines[0])
		key, isoform, start, end := m[1], m[2], m[3], m[4]
		if featureTypes[key] == "" {
			continue
		}
		if end == "" {
			end = start
		}
		qualifiers := make(map[string]string)
		for _, q := range flatQualifier.FindAllStringSubmatch(unwrap(lines[1:]), -1) {
			qualifiers[q[1]] = q[2]
		}
		f := object{
			"type": featureTypes[key], "featureId": qualifiers["id"], "evidences": evidences(qualifiers["evidence"]),
			"location": object{"start": position(start), "end": position(end), "sequence": isoform}.lean(),
		}.lean()
		// UniProt sends a description, and a sugar's id, even when they are empty.
		f["description"] = qualifiers["note"]
		switch key {
		case "CARBOHYD":
			f["featureId"] = qualifiers["id"]
		case "VARIANT":
			describeVariant(f, qualifiers["note"])
		}
		features = append(features, f)
	}
	return features
}

func position(text string) object {
	modifier := "EXACT"
	switch {
	case text == "?":
		modifier = "UNKNOWN"
	case strings.HasPrefix(text, "?"):
		modifier = "UNSURE"
	case strings.ContainsAny(text, "<>"):
		modifier = "OUTSIDE"
	}
	return object{"value": number(strings.TrimLeft(text, "<>?")), "modifier": modifier}
}

func describeVariant(f object, note string) {
	m := groups(flatChange, note)
	// A deletion has an empty change. Spaces in residues come from wrapping.
	change := make(object)
	if m[1] != "" {
		change["originalSequence"] = strings.ReplaceAll(m[1], " ", "")
		change["alternativeSequences"] = []string{strings.ReplaceAll(m[2], " ", "")}
	}
	f["alternativeSequence"], f["description"] = change, m[3]
	if snp := flatSNP.FindStringSubmatch(m[3]); snp != nil {
		f.push("featureCrossReferences", object{"database": "dbSNP", "id": snp[1]})
	}
}
