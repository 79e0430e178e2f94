package uniprot

import (
	"regexp"
	"strings"
)

var (
	// Since 2019: "KEY 12..34", then qualifiers.
	featureHead = regexp.MustCompile(`^(\w+) +(?:[\w-]+:)?([<?]?\d*)(?:\.\.([>?]?\d*))?$`)
	qualifier   = regexp.MustCompile(`/(\w+)="(.*?)"(?: |$)`)
	// Before: "KEY 12 34 Description. /FTId=...".
	oldFeatureHead = regexp.MustCompile(`^(\w+) +([<?]?\d*) +([>?]?\d*)(?: +(.*))?$`)
	oldFeatureID   = regexp.MustCompile(` ?/FTId=(\w+)\.?`)

	// A change of sequence stands before the description: "M -> V (in FMF)", or
	// for a mutagenesis "M->V: No effect".
	changeFirst     = regexp.MustCompile(`^((?i:Missing)|[A-Z ]+ ?-> ?[A-Z, ]+?)(?: ?\((.*)\)|: ?(.*))?\.?$`)
	changesResidues = map[string]bool{"VARIANT": true, "VAR_SEQ": true, "VARSPLIC": true, "CONFLICT": true, "MUTAGEN": true}
)

// addFlatFeatures reads FT lines. A line that starts with a space goes on with
// the feature above.
func (t *tree) addFlatFeatures(block []flatLine) error {
	for len(block) > 0 {
		n := 1
		for n < len(block) && strings.HasPrefix(block[n].text, " ") {
			n++
		}
		f, ok := parseFeature(block[:n])
		if !ok {
			return block[0].errorf("%.40q is not a feature's key and place", block[0].text)
		}
		if m := changeFirst.FindStringSubmatch(f.note); m != nil && changesResidues[f.key] {
			f.change, f.note = strings.Replace(strings.ReplaceAll(m[1], " ", ""), "->", " -> ", 1), m[2]+m[3]
		}
		f.start, f.end = strings.Trim(f.start, "<>?"), strings.Trim(f.end, "<>?")
		t.addFeature(f)
		block = block[n:]
	}
	return nil
}

func parseFeature(lines []flatLine) (f feature, ok bool) {
	if m := oldFeatureHead.FindStringSubmatch(lines[0].text); m != nil && m[2] != "" && m[3] != "" {
		f = feature{key: m[1], start: m[2], end: m[3]}
		text := joinLines(append([]flatLine{{text: m[4]}}, lines[1:]...))
		if id := oldFeatureID.FindStringSubmatch(text); id != nil {
			f.id, text = id[1], strings.Replace(text, id[0], "", 1)
		}
		f.note, f.evidence = takeEvidence(strings.TrimSpace(text))
		return f, true
	}
	m := featureHead.FindStringSubmatch(lines[0].text)
	if m == nil {
		return f, false
	}
	if f = (feature{key: m[1], start: m[2], end: m[3]}); f.end == "" {
		f.end = f.start
	}
	for _, q := range qualifier.FindAllStringSubmatch(joinLines(lines[1:]), -1) {
		switch q[1] {
		case "note":
			f.note = q[2]
		case "id":
			f.id = q[2]
		case "evidence":
			f.evidence = parseEvidence(q[2])
		}
	}
	return f, true
}
