package human

import (
	"encoding/json"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func decode(t *testing.T, raw []byte) map[string]any {
	t.Helper()
	var e map[string]any
	if err := json.Unmarshal(raw, &e); err != nil {
		t.Fatal(err)
	}
	return e
}

func TestFlatTextBecomesJSON(t *testing.T) {
	u, err := readUniProt(madeUpFiles(t).UniProt)
	if err != nil {
		t.Fatal(err)
	}
	want, err := os.ReadFile("testdata/converted.json")
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(decode(t, want), decode(t, u.entries["Z9ZZZ1"].raw)); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
	if got := decode(t, u.entries["Z9ZZZ2"].raw)["uniProtkbId"]; got != "TWO_HUMAN" {
		t.Errorf("the entry that is in both files is %v, not the one from JSON", got)
	}
}

// TestConversionAgreesWithUniProt uses entries that the corpus has in both
// forms at the same version.
func TestConversionAgreesWithUniProt(t *testing.T) {
	paths := FilesFromEnv().UniProt
	if paths == nil {
		t.Skip("set ELQ_CORPUS")
	}
	u, err := readUniProt(paths[:1])
	if err != nil {
		t.Fatal(err)
	}
	flat, err := u.readFile(paths[1])
	if err != nil {
		t.Fatal(err)
	}
	for _, accession := range strings.Fields("P04637 P13569 P23458 P26358 P35498 Q9UQM7") {
		i := slices.IndexFunc(flat, func(e flatEntry) bool { return strings.HasPrefix(e.text("AC"), accession) })
		if i < 0 {
			t.Fatalf("%s lacks %s", paths[1], accession)
		}
		raw, err := json.Marshal(flat[i].convert(u.vocabulary))
		if err != nil {
			t.Fatal(err)
		}
		want := decode(t, u.entries[accession].raw)
		dropUnconverted(want)
		if diff := cmp.Diff(want, decode(t, raw)); diff != "" {
			t.Errorf("%s (-UniProt +converted):\n%s", accession, diff)
		}
	}
}

// dropUnconverted takes out of UniProt's JSON what docs/standin.md says that a
// converted entry lacks.
func dropUnconverted(e map[string]any) {
	drop := func(o any, names ...string) {
		maps.DeleteFunc(o.(map[string]any), func(name string, _ any) bool { return slices.Contains(names, name) })
	}
	keep := func(list, member string, kinds []string) {
		e[list] = slices.DeleteFunc(e[list].([]any), func(o any) bool {
			return !slices.Contains(kinds, o.(map[string]any)[member].(string))
		})
	}
	drop(e, "entryAudit", "annotationScore", "extraAttributes")
	drop(e["sequence"], "md5")
	keep("features", "type", slices.Collect(maps.Values(featureTypes)))
	keep("comments", "commentType", append([]string{
		"DISEASE", "INTERACTION", "ALTERNATIVE PRODUCTS", "SUBCELLULAR LOCATION", "CATALYTIC ACTIVITY",
	}, plainTopics...))
	for _, c := range e["comments"].([]any) {
		drop(c, "physiologicalReactions")
		if c.(map[string]any)["commentType"] == "ALTERNATIVE PRODUCTS" {
			drop(c, "note")
		}
	}
	for _, x := range e["uniProtKBCrossReferences"].([]any) {
		drop(x, "evidences")
	}
	for _, r := range e["references"].([]any) {
		drop(r, "referenceComments", "evidences")
		if c := r.(map[string]any)["citation"].(map[string]any); strings.HasPrefix(c["id"].(string), "CI-") {
			drop(c, "id")
		}
	}
}
