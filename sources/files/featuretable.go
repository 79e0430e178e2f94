package files

import (
	"fmt"
	"strings"

	"github.com/elq/elq/elink"
)

// A feature is an entry of the table that GenBank and EMBL share.
type feature struct {
	key, location string
	qualifiers    []featureQualifier
	line          int
}

type featureQualifier struct{ name, value string }

// values returns those of the qualifiers with this name.
func (f *feature) values(name string) (all []string) {
	for _, q := range f.qualifiers {
		if q.name == name {
			all = append(all, q.value)
		}
	}
	return all
}

// value returns the first of them, or "".
func (f *feature) value(name string) string {
	for _, q := range f.qualifiers {
		if q.name == name {
			return q.value
		}
	}
	return ""
}

// references returns the feature's ids in another database.
func (f *feature) references(database string) (ids []string) {
	for _, reference := range f.values("db_xref") {
		if name, id, _ := strings.Cut(reference, ":"); name == database {
			ids = append(ids, id)
		}
	}
	return ids
}

// addTo adds the feature to a GBSeq_feature-table. A translation is left to the
// protein's own record.
func (f *feature) addTo(table *elink.Node) {
	n := table.Append("GBFeature").Add("GBFeature_key", f.key).Add("GBFeature_location", f.location)
	if len(f.qualifiers) == 0 {
		return
	}
	list := n.Append("GBFeature_quals")
	for _, q := range f.qualifiers {
		if q.name != "translation" {
			list.Append("GBQualifier").Add("GBQualifier_name", q.name).Add("GBQualifier_value", q.value)
		}
	}
}

// A featureTable gathers features from their lines.
type featureTable struct {
	features []feature
	pending  []string // the lines of the location or qualifier that is being read
	quoted   bool     // they end inside quotes, where a slash starts nothing
}

// add takes a line without its first five columns.
func (t *featureTable) add(line string, number int) error {
	text := strings.TrimSpace(line)
	switch {
	case text == "":
		return nil
	case line[0] != ' ':
		if err := t.flush(); err != nil {
			return err
		}
		key, location, _ := strings.Cut(text, " ")
		t.features, text = append(t.features, feature{key: key, line: number}), strings.TrimSpace(location)
	case len(t.features) == 0:
		return fmt.Errorf("%.30q belongs to no feature", text)
	case text[0] == '/' && !t.quoted:
		if err := t.flush(); err != nil {
			return err
		}
		_, value, _ := strings.Cut(text, "=")
		value, t.quoted = strings.CutPrefix(value, `"`)
		t.quoted = t.quoted && !closesQuote(value)
	case t.quoted:
		t.quoted = !closesQuote(text)
	}
	t.pending = append(t.pending, text)
	return nil
}

// closesQuote reports whether text ends in a quote that is not half of a doubled one.
func closesQuote(text string) bool { return (len(text)-len(strings.TrimRight(text, `"`)))%2 == 1 }

// flush ends the location or qualifier that is being read.
func (t *featureTable) flush() error {
	if len(t.pending) == 0 {
		return nil
	}
	f, lines := &t.features[len(t.features)-1], t.pending
	t.pending = t.pending[:0]
	if f.location == "" {
		if f.location = strings.Join(lines, ""); f.location == "" || f.location[0] == '/' {
			return fmt.Errorf("the %s feature of line %d has no location", f.key, f.line)
		}
		return nil
	}
	name, value, _ := strings.Cut(lines[0][1:], "=")
	if t.quoted {
		return fmt.Errorf("the /%s of the %s feature of line %d has no closing quote", name, f.key, f.line)
	}
	// Prose is wrapped at its spaces, and these have none.
	if lines[0] = value; name == "translation" || name == "coded_by" {
		value = strings.Join(lines, "")
	} else {
		value = strings.Join(lines, " ")
	}
	if inner, quoted := strings.CutPrefix(value, `"`); quoted {
		value = strings.ReplaceAll(strings.TrimSuffix(inner, `"`), `""`, `"`)
	}
	f.qualifiers = append(f.qualifiers, featureQualifier{name, value})
	return nil
}
