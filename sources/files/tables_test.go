package files_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/elq/elq/elink"
	"github.com/elq/elq/internal/curate"
	"github.com/elq/elq/mediator"
	"github.com/elq/elq/rules"
	"github.com/elq/elq/sources/files"
)

// A loadedTable is all that one file has said.
type loadedTable struct {
	format     *files.Format
	statements []files.Statement
	notes      []string
}

func loadTable(name string) (*loadedTable, error) {
	f, err := files.Open(name)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }()
	l := &loadedTable{format: f.Format}
	l.notes, err = f.Read(func(s files.Statement) error {
		l.statements = append(l.statements, s)
		return nil
	})
	return l, err
}

// writeTable takes ¦ for a tab.
func writeTable(t *testing.T, dir, text string) string {
	t.Helper()
	name := filepath.Join(dir, "f")
	if err := os.WriteFile(name, []byte(strings.ReplaceAll(text, "¦", "\t")), 0o600); err != nil {
		t.Fatal(err)
	}
	return name
}

func (l *loadedTable) catalog(t *testing.T) *elink.Catalog {
	t.Helper()
	var additions []string
	if l.format.Catalog != "" {
		additions = []string{"../../mediator/loadable/common.yaml", "../../mediator/loadable/" + l.format.Catalog + ".yaml"}
	}
	catalog, err := mediator.LoadCatalog(additions...)
	if err != nil {
		t.Fatal(err)
	}
	return catalog
}

// facts returns what the catalog's fields and rules make of the statements, one a line.
func (l *loadedTable) facts(t *testing.T) (lines []string) {
	t.Helper()
	catalog := l.catalog(t)
	parse := func(source *elink.Source, id string) string {
		local, ok := source.ParseID(id)
		if !ok {
			t.Fatalf("%s cannot parse %q", source.Name, id)
		}
		return source.CURIE(local)
	}
	for _, s := range l.statements {
		part := l.format.Parts[s.Part]
		source := catalog.Source(part.Source)
		id := parse(source, s.ID)
		if part.Link != "" {
			lines = append(lines, id+" "+part.Link+" "+parse(catalog.Source(part.To), s.Target))
			continue
		}
		for _, former := range s.Formerly {
			lines = append(lines, id+" formerly "+parse(source, former))
		}
		for _, fact := range slices.Concat(tableFields(t, source, part.View, s.Document), tableLinks(t, catalog, source, part.View, s.Document)) {
			lines = append(lines, id+" "+fact)
		}
	}
	return lines
}

func tableFields(t *testing.T, source *elink.Source, view string, doc *elink.Node) (facts []string) {
	t.Helper()
	for _, f := range source.Fields {
		values, err := f.Values(doc)
		if err != nil {
			t.Fatal(err)
		} else if child := doc.Child(f.Name); f.Path == nil && child != nil {
			values = []string{child.Value()}
		}
		if f.View == view && values != nil {
			facts = append(facts, f.Name+"="+strings.Join(values, "|"))
		}
	}
	return facts
}

func tableLinks(t *testing.T, catalog *elink.Catalog, source *elink.Source, view string, doc *elink.Node) (facts []string) {
	t.Helper()
	links, err := rules.Label(slices.DeleteFunc(slices.Clone(catalog.Rules), func(r *elink.Rule) bool {
		return r.From != source || r.Origins == nil || r.OriginViews[0] != view
	}), doc)
	if err != nil {
		t.Fatal(err)
	}
	for _, link := range links {
		fact := link.Rule.Label + " " + link.Target()
		if len(link.Attributes) > 0 {
			fact += " " + strings.TrimPrefix(fmt.Sprint(link.Attributes), "map")
		}
		facts = append(facts, fact)
	}
	return slices.Compact(facts) // a rule to uniprot stands twice in the catalog
}

func TestTableFacts(t *testing.T) {
	for _, c := range tableCases {
		for form, text := range map[string]string{
			"plain":   c.text,
			"windows": "\ufeff" + strings.ReplaceAll(c.text, "\n", "\r\n"),
			"spaced":  "\n" + strings.ReplaceAll(c.text, "\n", "\n\n"),
		} {
			t.Run(c.format+"/"+form, func(t *testing.T) {
				l, err := loadTable(writeTable(t, t.TempDir(), text))
				if err != nil {
					t.Fatal(err)
				} else if l.format.Name != c.format {
					t.Fatalf("recognised as %s", l.format.Name)
				}
				got := l.facts(t)
				for _, note := range l.notes {
					_, note, _ = strings.Cut(note, "f: ")
					got = append(got, note)
				}
				if got, want := strings.Join(got, "\n"), strings.TrimSpace(c.facts); got != want {
					t.Errorf("got\n%s\nwant\n%s", got, want)
				}
			})
		}
	}
}

func TestTableAdditions(t *testing.T) {
	for _, c := range tableCases {
		l, err := loadTable(writeTable(t, t.TempDir(), c.text))
		if err != nil {
			t.Fatal(err)
		}
		for _, result := range curate.Test(l.catalog(t)) {
			for _, failure := range result.Failures {
				t.Errorf("%s: %s", failure.Where, failure.Message)
			}
		}
	}
	if _, err := mediator.LoadCatalog("../../mediator/loadable"); err != nil {
		t.Errorf("all together: %v", err)
	}
}

// A file that is cut may pass only at the end of a line, and with none but whole records.
func TestTablesCut(t *testing.T) {
	dir := t.TempDir()
	for _, c := range tableCases {
		text := strings.ReplaceAll(c.text, "¦", "\t")
		whole, err := loadTable(writeTable(t, dir, text))
		if err != nil {
			t.Fatal(err)
		}
		known := map[string]bool{}
		for _, s := range whole.statements {
			known[spellStatement(s)] = true
		}
		for end := 1; end < len(text); end++ {
			l, err := loadTable(writeTable(t, dir, text[:end]))
			if err != nil {
				continue
			}
			if text[end-1] != '\n' && text[end] != '\n' && !strings.Contains(text[:end], "[Typedef]") {
				t.Errorf("%s passes when cut after %q", c.format, text[max(0, end-30):end])
			}
			for _, s := range l.statements {
				if !known[spellStatement(s)] {
					t.Errorf("%s cut at %d says %s", c.format, end, spellStatement(s))
				}
			}
		}
	}
}

func spellStatement(s files.Statement) string {
	var doc []byte
	if s.Document != nil {
		doc, _ = s.Document.MarshalJSON()
	}
	return fmt.Sprint(s.Part, s.ID, s.Target, s.Formerly, string(doc))
}

func TestTableRefusals(t *testing.T) {
	for _, c := range tableRefusals {
		if _, err := loadTable(writeTable(t, t.TempDir(), c.text)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, want %s", c.text, err, c.want)
		}
	}
}

// The counts are from awk and grep.
func TestTableSamples(t *testing.T) {
	corpus := os.Getenv("ELQ_CORPUS")
	if corpus == "" {
		t.Skip("ELQ_CORPUS is not set")
	}
	for _, c := range []struct {
		file, format string
		counts       map[string]int // of the facts that have this text
	}{
		{"Homo_sapiens.gene_info.excerpt", "gene_info", map[string]int{" symbol=": 36, " type=tRNA": 9}},
		{"gene_info-mapk1", "gene_info", map[string]int{" organism=": 3}},
		{"gene2pubmed.excerpt", "gene2pubmed", map[string]int{" gene_pubmed ": 32, " pubmed_gene ": 32}},
		{"mim2gene_medgen", "mim2gene_medgen", map[string]int{" reported_in ": 17651, " associated_with OMIM": 7627, " associated_with medgen": 7627}},
		{"goa_yeast.gaf", "gaf", map[string]int{" GO:": 587, " has_molecular_function ": 181}},
		{"human-sample.gaf", "gaf", map[string]int{" GO:": 231}},
		{"goslim_generic.obo", "obo", map[string]int{" name=": 149, " formerly ": 58, " has_subclass ": 148, " has_part ": 68}},
		{"go-nucleus.obo", "obo", map[string]int{" name=": 78}},
		{"enzyme-2001.dat", "enzyme", map[string]int{" name=": 3870, "status=deleted": 98, "status=transferred": 231, " ^has_enzyme_activity ": 28647}},
		{"cog_definition.tsv", "cog_definitions", map[string]int{" name=": 5050, " in_category ": 5463}},
		{"cog_func_category.tsv", "cog_categories", map[string]int{"name=": 26, "group=METABOLISM": 8}},
		{"interpro-entry.list", "interpro_entries", map[string]int{" name=": 38088, " type=domain": 12225}},
		{"protein2ipr.dat", "protein2ipr", map[string]int{" InterPro:": 15, " PFAM:": 3}},
	} {
		t.Run(c.file, func(t *testing.T) {
			l, err := loadTable(filepath.Join(corpus, "formats", c.file))
			if err != nil {
				t.Fatal(err)
			} else if l.format.Name != c.format {
				t.Fatalf("recognised as %s", l.format.Name)
			}
			facts := strings.Join(l.facts(t), "\n")
			for text, want := range c.counts {
				if got := strings.Count(facts, text); got != want {
					t.Errorf("%d facts have %q, want %d", got, text, want)
				}
			}
		})
	}
	for _, file := range []string{"CFTR-goa.tsv", "interpro2go-head.txt", "cl-fbbt.sssom.tsv", "cob-to-external.sssom.tsv"} {
		if _, err := loadTable(filepath.Join(corpus, "formats", file)); err == nil || !strings.Contains(err.Error(), "none of the formats") {
			t.Errorf("%s: got %v", file, err)
		}
	}
}
