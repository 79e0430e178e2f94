package human

import (
	"bufio"
	"io"
	"reflect"
	"regexp"
	"strconv"
	"strings"
)

// A flatBlock has the lines under each two-letter code, from the sixth column.
type flatBlock map[string][]string

// A flatEntry is an entry in UniProt's flat text. The residues are under the
// empty code.
type flatEntry struct {
	flatBlock
	references []flatBlock
}

func readFlat(r io.Reader) ([]flatEntry, error) {
	const codeColumns = 5
	var entries []flatEntry
	e := flatEntry{flatBlock: make(flatBlock)}
	lines := bufio.NewScanner(r)
	for lines.Scan() {
		line := lines.Text()
		split := min(codeColumns, len(line))
		code, block := strings.TrimSpace(line[:split]), e.flatBlock
		switch code {
		case "//":
			entries, e = append(entries, e), flatEntry{flatBlock: make(flatBlock)}
			continue
		case "RN":
			e.references = append(e.references, make(flatBlock))
		}
		if strings.HasPrefix(code, "R") && e.references != nil {
			block = e.references[len(e.references)-1]
		}
		block[code] = append(block[code], line[split:])
	}
	return entries, lines.Err()
}

func (b flatBlock) text(code string) string { return unwrap(b[code]) }

// list splits the text under code, less its final punctuation.
func (b flatBlock) list(code, end, separator string) []string {
	return splitList(strings.TrimSuffix(b.text(code), end), separator)
}

func splitList(text, separator string) []string {
	if text == "" {
		return nil
	}
	return strings.Split(text, separator)
}

func unwrap(lines []string) string {
	var b strings.Builder
	for _, line := range lines {
		// A line that is wrapped after a hyphen goes on with the same word.
		if s := b.String(); s != "" && (!strings.HasSuffix(s, "-") || strings.HasSuffix(s, " -")) {
			b.WriteByte(' ')
		}
		b.WriteString(strings.TrimSpace(line))
	}
	return b.String()
}

// paragraphs groups lines, starting anew at each one that is not indented.
func paragraphs(lines []string) [][]string {
	var groups [][]string
	for _, line := range lines {
		if groups == nil || !strings.HasPrefix(line, " ") {
			groups = append(groups, nil)
		}
		groups[len(groups)-1] = append(groups[len(groups)-1], line)
	}
	return groups
}

// groups returns the submatches of re, which are all empty if it does not match.
func groups(re *regexp.Regexp, text string) []string {
	if m := re.FindStringSubmatch(text); m != nil {
		return m
	}
	return make([]string, re.NumSubexp()+1)
}

// An object is JSON that is about to be marshalled.
type object map[string]any

// lean drops empty strings, lists and objects, which UniProt leaves out.
func (o object) lean() object {
	for name, value := range o {
		switch v := reflect.ValueOf(value); v.Kind() {
		case reflect.Invalid:
			delete(o, name)
		case reflect.String, reflect.Slice, reflect.Map:
			if v.Len() == 0 {
				delete(o, name)
			}
		}
	}
	return o
}

func (o object) push(name string, item object) {
	items, _ := o[name].([]object)
	o[name] = append(items, item)
}

// number is nil for anything but a number, such as an unknown position.
func number(text string) any {
	if n, err := strconv.Atoi(text); err == nil {
		return n
	}
	return nil
}

var evidenceTag = regexp.MustCompile(`(?:^| )\{(ECO:[^{}]*)\}\.?$`)

// cutEvidence takes a final "{ECO:0000269|PubMed:1, ...}" off a text.
func cutEvidence(text string) (string, []object) {
	m := groups(evidenceTag, text)
	return strings.TrimSuffix(text, m[0]), evidences(m[1])
}

func evidences(tags string) []object {
	var list []object
	for _, tag := range splitList(tags, ", ") {
		code, origin, _ := strings.Cut(tag, "|")
		source, id, _ := strings.Cut(origin, ":")
		if strings.HasPrefix(origin, "Ref.") {
			source, id = "Reference", origin
		}
		list = append(list, object{"evidenceCode": code, "source": source, "id": id}.lean())
	}
	return list
}

func evidenced(text string) object {
	value, evidences := cutEvidence(text)
	return object{"value": value, "evidences": evidences}.lean()
}

// listItem is an item of a list with commas, whose evidence has commas too.
var listItem = regexp.MustCompile(`((?:[^{]|\{[^}]*\})+?)(?:, |$)`)

func evidencedList(text string) []object {
	var list []object
	for _, m := range listItem.FindAllStringSubmatch(text, -1) {
		list = append(list, evidenced(m[1]))
	}
	return list
}

// settings reads "Name=a; Synonyms=b, c;".
func settings(text string) map[string]string {
	values := make(map[string]string)
	for _, setting := range splitList(strings.TrimSuffix(text, ";"), "; ") {
		name, value, _ := strings.Cut(setting, "=")
		values[name] = value
	}
	return values
}
