package uniprot

import (
	"regexp"
	"slices"
	"strings"

	"github.com/elq/elq/elink"
)

const topicMark = "-!- "

// addFlatComments reads CC lines, up to the rule above the copyright notice.
func (t *tree) addFlatComments(block []flatLine) {
	startsAnother := func(l flatLine) bool {
		return strings.HasPrefix(l.text, topicMark) || strings.HasPrefix(l.text, "-----")
	}
	for len(block) > 0 {
		n := 1
		for n < len(block) && !startsAnother(block[n]) {
			n++
		}
		if text, isTopic := strings.CutPrefix(joinLines(block[:n]), topicMark); isTopic {
			topic, text, _ := strings.Cut(text, ":")
			t.addFlatComment(topic, strings.TrimSpace(text))
		}
		block = block[n:]
	}
}

var (
	// A comment can be about one isoform or chain: "[Isoform 2]: ...".
	molecule = regexp.MustCompile(`^\[(?:[^\[\]]|\[[^\]]*\])*\]: *`)
	// Since 2020 a partner is "SELF; PARTNER: gene", and before it was "PARTNER:gene".
	interaction = regexp.MustCompile(`(?:^|; )(?:[\w-]+(?: \[[\w-]+\])?; )?(?:PRO_\d+ \[([\w-]+)\]|([\w-]+))(?:: ?([^;]*?))?(?: \(xeno\)|; Xeno)?; NbExp=(\d+); IntAct=[^;]*`)
	isoformIDs  = regexp.MustCompile(`IsoId=([^;]*); Sequence=([^;]*);`)
	cofactor    = regexp.MustCompile(`Name=(.*?); Xref=`)
	reaction    = regexp.MustCompile(`^Reaction=(.*?);(?: |$)`)
)

func (t *tree) addFlatComment(topic, raw string) {
	raw = molecule.ReplaceAllString(raw, "")
	text, evidences := takeEvidence(raw)
	n := &elink.Node{Name: topicName(topic)}
	switch topic {
	case "INTERACTION":
		t.addFlatInteractions(text)
	case "DISEASE":
		t.addFlatDisease(text, evidences)
	case "SUBCELLULAR LOCATION":
		list, note, _ := strings.Cut(text, "Note=")
		for _, location := range items(list+" ", ". ") {
			place, _, _ := strings.Cut(location, ";") // topology and orientation follow
			n.Add("location", prose(place))
		}
		n.Add("note", prose(note))
	case "CATALYTIC ACTIVITY":
		if m := reaction.FindStringSubmatch(text); m == nil {
			n.Add("reaction", prose(text))
		} else if n.Add("reaction", prose(m[1])); ecNumber.MatchString(text) {
			n.Add("EC", ecNumber.FindStringSubmatch(text)[1])
		}
	case "COFACTOR":
		for _, m := range cofactor.FindAllStringSubmatch(text, -1) {
			n.Add("name", m[1])
		}
	case "ALTERNATIVE PRODUCTS":
		for _, m := range isoformIDs.FindAllStringSubmatch(text, -1) {
			addIsoform(n, items(m[1], ","), m[2])
		}
	default:
		if !slices.Contains(unreadTopics, topic) {
			addEvidence(n.Add("note", prose(text)), evidences)
		}
	}
	t.addComment(n)
}

func (t *tree) addFlatInteractions(text string) {
	for _, m := range interaction.FindAllStringSubmatch(text, -1) {
		partner, gene := m[1]+m[2], strings.TrimSuffix(m[3], "-")
		if partner == "Self" {
			partner = t.root.Child("AC").Value()
		}
		t.addInteraction(partner, gene, m[4])
	}
}

var (
	// Since 2013: "Name (ACRONYM) [MIM:123456]: Description. Note=...".
	namedDisease = regexp.MustCompile(`^(.*) \(([^()]*(?:\([^()]*\))?[^()]*)\) \[MIM: ?(\d+)\]: *(.*)$`)
	mimInProse   = regexp.MustCompile(`(?:\(([^()]*)\) *)?\[MIM: ?([\d, ]+)\]`)
	// A full stop ends a sentence unless it follows a single letter, as in "e.g.".
	sentenceEnd = regexp.MustCompile(`(?:[^. ]{2}|\d)\.+ +`)
)

func (t *tree) addFlatDisease(text string, evidences []evidence) {
	before, note, hasNote := strings.Cut(text, "Note=")
	m := namedDisease.FindStringSubmatch(before)
	switch {
	case m != nil && !strings.HasPrefix(strings.ToLower(before), "defects in "):
		n := t.cc.Append("DISEASE").Add("name", prose(m[1])).Add("acronym", m[2]).Add("MIM", m[3])
		addEvidence(n.Add("description", prose(m[4])).Add("note", prose(note)), evidences)
	case hasNote && before == "":
		addEvidence(t.cc.Append("DISEASE").Add("note", prose(note)), evidences)
	case mimInProse.MatchString(text):
		t.addDiseasesInProse(text)
	default:
		addEvidence(t.cc.Append("DISEASE").Add("note", prose(text)), evidences)
	}
}

// addDiseasesInProse makes a disease of each MIM number. Its note is only the
// sentence that has the number, so that what a rule reads there is said of it.
func (t *tree) addDiseasesInProse(text string) {
	for text != "" {
		sentence := text
		if end := sentenceEnd.FindStringIndex(text); end != nil {
			sentence = text[:end[1]]
		}
		for _, m := range mimInProse.FindAllStringSubmatch(sentence, -1) {
			t.cc.Append("DISEASE").Add("acronym", m[1]).Add("MIM", items(m[2], ",")...).Add("note", prose(sentence))
		}
		text = text[len(sentence):]
	}
}
