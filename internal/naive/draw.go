package naive

import (
	"fmt"
	"slices"
	"strings"
	"testing/fstest"

	"pgregory.net/rapid"

	"github.com/elq/elq/elink"
)

// A Sketch is a random catalog, without the details of its sources and rules.
type Sketch struct {
	Ontology    string   // YAML
	SourceClass []string // of source s0, s1 and so on
	Links       []SketchLink

	classes, labels []string
}

// A SketchLink is a source link that some link type allows.
type SketchLink struct {
	From, To int
	Label    string
}

// Pick draws one of the options.
func Pick[T any](t *rapid.T, options ...T) T { return rapid.SampledFrom(options).Draw(t, "pick") }

// Between draws a number from low to high.
func Between(t *rapid.T, low, high int) int { return rapid.IntRange(low, high).Draw(t, "number") }

// DrawSketch draws a small catalog, with a subclass, all three kinds of inverse
// and entries of LL.
func DrawSketch(t *rapid.T) *Sketch {
	s := &Sketch{classes: []string{"a", "b", "sub"}, labels: []string{"x", "y", "z"}}
	var b strings.Builder
	b.WriteString("version: 1\nreplace: true\nclasses: [{name: a}, {name: b}, {name: sub, is_a: a}]\nlink_types:\n")
	for range Between(t, 2, 4) {
		s.SourceClass = append(s.SourceClass, Pick(t, s.classes...))
	}
	widen := func(class string) string {
		if class == "sub" {
			return Pick(t, "sub", "a")
		}
		return class
	}
	inverses := map[string]string{"y": ", inverse: y_of", "z": ", inverse: z"}
	var types [][3]string
	for i := range Between(t, 3, 8) {
		last := len(s.SourceClass) - 1
		l := SketchLink{Between(t, 0, last), Between(t, 0, last), s.labels[i%3]}
		if !slices.Contains(s.Links, l) {
			typ := [3]string{widen(s.SourceClass[l.From]), l.Label, widen(s.SourceClass[l.To])}
			fmt.Fprintf(&b, "  - {from: %s, label: %s, to: %s%s}\n", typ[0], typ[1], typ[2], inverses[l.Label])
			s.Links, types = append(s.Links, l), append(types, typ)
		}
	}
	pairs := map[string][]string{}
	for _, first := range types {
		for _, then := range types {
			if kind := Pick(t, "", "", "allow", "allow", "deny"); first[2] == then[0] && kind != "" {
				pairs[kind] = append(pairs[kind], fmt.Sprintf("{first: %s, then: %s}", strings.Join(first[:], " "), Pick(t, then[1], strings.Join(then[:], " "))))
			}
		}
	}
	fmt.Fprintf(&b, "concatenations: {default: %s, allow: [%s], deny: [%s]}\n",
		Pick(t, "allow", "allow", "allow", "deny"), strings.Join(pairs["allow"], ", "), strings.Join(pairs["deny"], ", "))
	s.Ontology = b.String()
	return s
}

// Load reads a catalog from one YAML text.
func Load(text string) (*elink.Catalog, error) {
	return elink.Load(elink.Folder{FS: fstest.MapFS{"catalog.yaml": {Data: []byte(text)}}})
}

// DrawQuery draws a query. The two functions draw what follows a class and a
// label: a condition in brackets, or "".
func (s *Sketch) DrawQuery(t *rapid.T, depth int, onClass, onLabel func() string) string {
	part := func() string { return s.DrawQuery(t, depth-1, onClass, onLabel) }
	kind := Between(t, 0, 7)
	switch {
	case depth == 0 && kind%2 == 0 || kind == 0:
		return Pick(t, "_L", "_L", "x", "y", "z", "y_of", "^x", "^y") + onLabel()
	case depth == 0 || kind == 1:
		return Pick(t, "_C", "_C", "a", "a", "b", "sub") + onClass()
	case kind <= 4:
		return part() + " " + part()
	case kind == 5:
		return "(" + part() + " | " + part() + ")"
	}
	return "(" + part() + ")" + Pick(t, "?", "*", "+", "{2}", "{1,2}", "{0,2}", "{2,}")
}
