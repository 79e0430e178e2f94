package human

import (
	"regexp"
	"slices"
	"strings"
)

// plainTopics are the comments that are only text.
var plainTopics = []string{
	"ACTIVITY REGULATION", "ALLERGEN", "BIOTECHNOLOGY", "CAUTION", "DEVELOPMENTAL STAGE", "DISRUPTION PHENOTYPE", "DOMAIN",
	"FUNCTION", "INDUCTION", "MISCELLANEOUS", "PATHWAY", "PHARMACEUTICAL", "POLYMORPHISM", "PTM", "SIMILARITY", "SUBUNIT",
	"TISSUE SPECIFICITY",
}

var flatComment = regexp.MustCompile(`^-!- ([A-Z ]+):(?: \[([^\]]+)\]:)? ?(.*)$`)

func (e flatEntry) comments(v vocabulary) []object {
	var comments []object
	for _, lines := range paragraphs(e.flatBlock["CC"]) {
		m := groups(flatComment, unwrap(lines))
		var c object
		switch topic, text := m[1], m[3]; {
		case topic == "DISEASE":
			c = diseaseComment(text, v)
		case topic == "INTERACTION":
			c = interactionComment(lines[1:])
		case topic == "ALTERNATIVE PRODUCTS":
			c = productsComment(text)
		case topic == "SUBCELLULAR LOCATION":
			c = locationComment(text, v)
		case topic == "CATALYTIC ACTIVITY":
			c = reactionComment(text)
		case slices.Contains(plainTopics, topic):
			c = texts(text)
		default:
			continue
		}
		c["commentType"], c["molecule"] = m[1], m[2]
		comments = append(comments, c.lean())
	}
	return comments
}

// flatText is a passage, which ends where its evidence does.
var flatText = regexp.MustCompile(`(.+?)\.?(?: \{(ECO:[^{}]*)\}\.?(?: |$)|$)`)

func texts(text string) object {
	o := make(object)
	for _, m := range flatText.FindAllStringSubmatch(text, -1) {
		o.push("texts", object{"value": m[1], "evidences": evidences(m[2])}.lean())
	}
	return o
}

func cutNote(text string) (string, object) {
	before, note, _ := strings.Cut(text, "Note=")
	return strings.TrimSpace(before), texts(note)
}

var flatDisease = regexp.MustCompile(`^(.+?) \(([^()]+)\) \[MIM:(\d+)\]: (.*)$`)

func diseaseComment(text string, v vocabulary) object {
	text, note := cutNote(text)
	c := object{"note": note}
	if m := flatDisease.FindStringSubmatch(text); m != nil {
		description, evidences := cutEvidence(m[4])
		c["disease"] = object{
			"diseaseId": m[1], "diseaseAccession": v.diseases[m[1]], "acronym": m[2], "description": description,
			"diseaseCrossReference": object{"database": "MIM", "id": m[3]}, "evidences": evidences,
		}.lean()
	}
	return c
}

var flatInteraction = regexp.MustCompile(
	`^ *([\w-]+); ([\w-]+)(?: \[([\w-]+)\])?(?:: (.+?))?;( Xeno;)? NbExp=(\d+); IntAct=(\S+), (\S+);$`)

func interactionComment(lines []string) object {
	// A chain is named in place of its entry, which may follow in brackets.
	interactant := func(id, parent, gene, intAct string) object {
		o := object{"uniProtKBAccession": id, "geneName": gene, "intActId": intAct}
		if strings.HasPrefix(id, "PRO_") {
			o["chainId"], o["uniProtKBAccession"] = id, parent
		}
		return o.lean()
	}
	c := make(object)
	for _, line := range lines {
		if m := flatInteraction.FindStringSubmatch(line); m != nil {
			c.push("interactions", object{
				"interactantOne": interactant(m[1], "", "", m[7]), "interactantTwo": interactant(m[2], m[3], m[4], m[8]),
				"numberOfExperiments": number(m[6]), "organismDiffer": m[5] != "",
			})
		}
	}
	return c
}

func productsComment(text string) object {
	parts := strings.Split(text, " Name=")
	c := object{"events": splitList(settings(parts[0])["Event"], ", ")}
	for _, part := range parts[1:] {
		s := settings("Name=" + part)
		isoform := object{
			"name": evidenced(s["Name"]), "synonyms": evidencedList(s["Synonyms"]),
			"isoformIds": splitList(s["IsoId"], ", "), "isoformSequenceStatus": s["Sequence"],
		}
		if strings.HasPrefix(s["Sequence"], "VSP_") {
			isoform["isoformSequenceStatus"], isoform["sequenceIds"] = "Described", splitList(s["Sequence"], ", ")
		}
		c.push("isoforms", isoform.lean())
	}
	return c
}

func locationComment(text string, v vocabulary) object {
	roles := []string{"location", "topology", "orientation"}
	text, note := cutNote(text)
	c := object{"note": note}
	for _, sentence := range splitList(strings.TrimSuffix(text, "."), ". ") {
		place := make(object)
		for i, part := range strings.SplitN(sentence, "; ", len(roles)) {
			value, evidences := cutEvidence(part)
			place[roles[i]] = object{"value": value, "id": v.locations[value], "evidences": evidences}.lean()
		}
		c.push("subcellularLocations", place)
	}
	return c
}

func reactionComment(text string) object {
	text, _, _ = strings.Cut(text, " PhysiologicalDirection=")
	s := settings(text)
	_, evidences := cutEvidence(s["Evidence"])
	reaction := object{"name": s["Reaction"], "ecNumber": s["EC"], "evidences": evidences}
	for _, x := range splitList(s["Xref"], ", ") {
		database, id, _ := strings.Cut(x, ":")
		reaction.push("reactionCrossReferences", object{"database": database, "id": id})
	}
	return object{"reaction": reaction.lean()}
}
