package uniprot

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/elq/elq/elink"
)

// A flatLine is a line of a flat file, without its code.
type flatLine struct {
	code, text string
	number     int
}

// A LineError is a fault at one line of a file.
type LineError struct {
	Line int
	Err  error
}

func (e *LineError) Error() string { return fmt.Sprintf("line %d: %v", e.Line, e.Err) }

func (e *LineError) Unwrap() error { return e.Err }

func (l flatLine) errorf(format string, args ...any) error {
	return &LineError{l.number, fmt.Errorf(format, args...)}
}

// splitLine takes a line's code and the three spaces after it. It also takes fewer,
// as in an entry that was typed or copied from a page, whose spaces can be no-break ones.
func splitLine(line string, number int) (flatLine, error) {
	line = strings.TrimRight(strings.ReplaceAll(line, "\u00a0", " "), " \t\r\n")
	code, text := line[:min(2, len(line))], line[min(2, len(line)):]
	l := flatLine{code, strings.TrimPrefix(text, "   "), number}
	if text != "" && text[0] != ' ' && text[0] != '\t' || !slices.Contains(knownCodes, code) {
		return l, l.errorf("%.30q is not a line of a UniProt entry", line)
	}
	if l.text == text {
		l.text = strings.TrimSpace(text)
	}
	return l, nil
}

var knownCodes = strings.Split("ID,AC,DT,DE,GN,OS,OG,OC,OX,OH,RN,RP,RC,RX,RG,RA,RT,RL,CC,DR,PE,KW,FT,SQ,**,  ", ",")

// flatTree builds the tree of an entry, or of any of its lines.
func flatTree(lines []flatLine) (*elink.Node, error) {
	t := &tree{}
	var reference, sequence *elink.Node
	for len(lines) > 0 {
		n := 1
		for n < len(lines) && lines[n].code == lines[0].code && lines[0].code != "RN" {
			n++
		}
		block := lines[:n]
		lines = lines[n:]
		var err error
		switch code := block[0].code; {
		case code == "RN":
			reference = t.root.Append("RN").Add("number", firstNumber.FindString(block[0].text))
		case code[0] == 'R':
			if reference == nil {
				reference = t.root.Append("RN")
			}
			addReferenceLines(reference, code, joinLines(block))
		case code == "CC":
			t.addFlatComments(block)
		case code == "DR":
			t.addFlatCrossReferences(block)
		case code == "FT":
			err = t.addFlatFeatures(block)
		case code == "SQ":
			sequence = t.root.Append("SQ")
			if m := sequenceHead.FindStringSubmatch(block[0].text); m != nil {
				sequence.Add("length", m[1]).Add("mass", m[2])
			}
		case code == "  ":
			err = addResidues(sequence, block)
		default:
			t.addFlatHeading(code, block)
		}
		if err != nil {
			return nil, err
		}
	}
	return t.finish(), nil
}

var (
	firstNumber  = regexp.MustCompile(`\d+`)
	sequenceHead = regexp.MustCompile(`(\d+) AA;\s+(\d+) MW`)
	evidenceTag  = regexp.MustCompile(`\s*\{(E[CIAP][O0-9][^{}]*)\}`)
)

func addResidues(sequence *elink.Node, block []flatLine) error {
	if sequence == nil {
		return block[0].errorf("this line has no code")
	}
	residues := strings.ReplaceAll(joinLines(block), " ", "")
	if want := sequence.Child("length").Value(); want != number(len(residues)) {
		return block[0].errorf("the sequence has %d residues, and the SQ line says %s", len(residues), want)
	}
	sequence.Add("sequence", residues)
	return nil
}

// joinLines undoes the wrapping, which breaks at spaces and after hyphens.
func joinLines(lines []flatLine) string {
	var b strings.Builder
	for i, l := range lines {
		if i > 0 && (!strings.HasSuffix(lines[i-1].text, "-") || strings.HasSuffix(lines[i-1].text, " -")) {
			b.WriteByte(' ')
		}
		b.WriteString(strings.TrimSpace(l.text))
	}
	return b.String()
}

// takeEvidence returns a text without its evidence tags, and what they said.
func takeEvidence(text string) (string, []evidence) {
	var all []evidence
	for _, m := range evidenceTag.FindAllStringSubmatch(text, -1) {
		all = append(all, parseEvidence(m[1])...)
	}
	// A tag after a sentence has a full stop of its own.
	return evidenceTag.ReplaceAllString(tagAfterSentence.ReplaceAllString(text, "."), ""), all
}

var tagAfterSentence = regexp.MustCompile(`\.` + evidenceTag.String() + `\.`)

func parseEvidence(list string) (all []evidence) {
	for _, item := range items(list, ",") {
		code, source, _ := strings.Cut(item, "|")
		if e := (evidence{Code: code}); strings.HasPrefix(code, "ECO:") {
			e.Source, e.ID, _ = strings.Cut(source, ":")
			all = append(all, e)
		}
	}
	return all
}

func plain(text string) string { return evidenceTag.ReplaceAllString(text, "") }

// items splits a list, and drops empty items.
func items(text, separator string) (all []string) {
	for item := range strings.SplitSeq(text, separator) {
		if item = strings.TrimSpace(item); item != "" {
			all = append(all, item)
		}
	}
	return all
}

// addFlatHeading reads the kinds of line that are one list or name.
func (t *tree) addFlatHeading(code string, block []flatLine) {
	text := strings.TrimSuffix(plain(joinLines(block)), ".")
	switch code {
	case "ID":
		name, rest, _ := strings.Cut(text, " ")
		status := "Unreviewed"
		if strings.Contains(rest, "Reviewed") || strings.Contains(rest, "STANDARD") {
			status = "Reviewed"
		}
		t.root.Append("ID").Add("name", name).Add("status", status)
	case "AC", "OC", "KW":
		t.root.Add(code, items(text, ";")...)
	case "OX":
		t.root.Add("OX", firstNumber.FindAllString(text, -1)...)
	case "OS":
		t.addOrganism(splitOrganism(text))
	case "DE":
		t.addFlatNames(text)
	case "GN":
		t.addFlatGenes(plain(joinLines(block)))
	}
}

// ofTheName is how a parenthesis starts that belongs to the scientific name.
var ofTheName = regexp.MustCompile(`^(strain|isolate|subsp|serotype|serovar|biovar|pv|var|clone|sub)\b`)

// splitOrganism reads "Name (strain X) (Common name) (Synonym)".
func splitOrganism(text string) (scientific, common string) {
	for depth, start, i := 0, 0, 0; i < len(text); i++ {
		switch text[i] {
		case '(':
			if depth++; depth == 1 {
				start = i
			}
		case ')':
			if depth--; depth == 0 && start > 0 && text[start-1] == ' ' && !ofTheName.MatchString(text[start+1:]) {
				return strings.TrimSpace(text[:start]), text[start+1 : i]
			}
		}
	}
	return text, ""
}

var (
	fullName = regexp.MustCompile(`Full=(.*?);(?: |$)`)
	subUnits = regexp.MustCompile(`(?:^| )(?:Includes|Contains):`)
	ecNumber = regexp.MustCompile(`EC[= ](\d+(?:\.(?:n?\d+|-)){3})`)
	// Until 2008 the names were prose, with the others in parentheses.
	oldSynonym = regexp.MustCompile(` \(((?:[^()]|\([^()]*\))*)\)`)
)

func (t *tree) addFlatNames(text string) {
	var names, numbers []string
	for _, m := range ecNumber.FindAllStringSubmatch(text, -1) {
		numbers = append(numbers, m[1])
	}
	own := subUnits.Split(text, 2)[0]
	for _, m := range fullName.FindAllStringSubmatch(own, -1) {
		names = append(names, m[1])
	}
	if !strings.Contains(own, "=") {
		own, _, _ = strings.Cut(own, " [")
		names = []string{oldSynonym.ReplaceAllString(own, "")}
		for _, m := range oldSynonym.FindAllStringSubmatch(own, -1) {
			if !ecNumber.MatchString(m[1]) && !strings.HasPrefix(strings.ToLower(m[1]), "fragment") {
				names = append(names, m[1])
			}
		}
	}
	addNames(t.root.Append("DE"), names, numbers)
}

func (t *tree) addFlatGenes(text string) {
	if !strings.Contains(text, "=") { // until 2004: "(A OR B) AND C."
		for _, gene := range items(strings.TrimSuffix(text, "."), " AND ") {
			if names := items(strings.Trim(gene, "()"), " OR "); len(names) > 0 {
				t.root.Append("GN").Add("name", names[0]).Add("synonym", names[1:]...)
			}
		}
		return
	}
	for _, gene := range items(text, "; and ") {
		n := t.root.Append("GN")
		for _, field := range items(gene, ";") {
			switch key, list, _ := strings.Cut(field, "="); key {
			case "Name":
				n.Add("name", list)
			case "Synonyms":
				n.Add("synonym", items(list, ", ")...)
			default:
				n.Add("locus", items(list, ", ")...)
			}
		}
	}
}

var (
	citationID = regexp.MustCompile(`(?i)(PubMed|DOI)(?:=|; )(\S+?)[;.]?(?: |$)`)
	// Positions are listed as "A, B (C, D), AND E".
	position = regexp.MustCompile(`(?:AND )?((?:[^,(]|,\S|\([^)]*\))+)(?:, |$)`)
)

func addReferenceLines(reference *elink.Node, code, text string) {
	switch code {
	case "RP":
		for _, m := range position.FindAllStringSubmatch(text, -1) {
			reference.Add("RP", prose(m[1]))
		}
	case "RX":
		for _, m := range citationID.FindAllStringSubmatch(text, -1) {
			addCitationID(reference, m[1], m[2])
		}
	case "RA":
		reference.Add("RA", items(strings.TrimSuffix(text, ";"), ",")...)
	case "RT":
		reference.Add("RT", prose(strings.TrimSuffix(strings.TrimPrefix(strings.TrimSuffix(text, ";"), `"`), `"`)))
	}
}

// afterFields is the isoform that a DR line applies to, or the links that old
// copies from web pages have there.
var afterFields = regexp.MustCompile(`\. \[([^\]]*)\].*$`)

func (t *tree) addFlatCrossReferences(block []flatLine) {
	for _, l := range block {
		text, isoform := plain(l.text), ""
		if m := afterFields.FindStringSubmatch(text); m != nil {
			if text = strings.TrimSuffix(text, m[0]); accessionForm.MatchString(m[1]) {
				isoform = m[1]
			}
		}
		if fields := items(strings.TrimSuffix(text, ".")+" ", "; "); len(fields) >= 2 {
			t.addCrossReference(fields[0], fields[1], fields[2:], isoform)
		}
	}
}
