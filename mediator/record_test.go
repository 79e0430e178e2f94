package mediator_test

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/elq/elq/fixtures"
	"github.com/elq/elq/internal/standin"
	"github.com/elq/elq/mediator"
	"github.com/elq/elq/sources"
)

// record runs each query with a mediator of its own, as separate commands would.
func record(t *testing.T, server *standin.Server, dir string, options mediator.Options, queries ...string) (paths []string) {
	t.Helper()
	for _, text := range queries {
		m := open(t, server, mediator.Config{Record: dir})
		got, err := collect(m.Query(t.Context(), text, options))
		if err = errors.Join(err, m.Close()); err != nil {
			t.Fatal(err)
		}
		paths = append(paths, got...)
	}
	return paths
}

func contents(t *testing.T, fsys fs.FS) map[string]string {
	t.Helper()
	files := map[string]string{}
	err := fs.WalkDir(fsys, ".", func(name string, d fs.DirEntry, err error) error {
		if err == nil && !d.IsDir() {
			var data []byte
			data, err = fs.ReadFile(fsys, name)
			files[name] = string(data)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func TestARecordingIsTheSameTextInAnyOrderAndHasNoSecret(t *testing.T) {
	w := standin.SmallWorld()
	w.Add(standin.Paper{ID: "99000777", Abstract: "Write to someone@example.org today"})
	server, one, two := serve(t, w, standin.Options{}), t.TempDir(), t.TempDir()
	queries := []string{mefv + "_L", "gene[id in (5699, 8138)] encodes", "publication[id=99000777 and abstract contains write]"}
	record(t, server, one, mediator.Options{}, queries...)
	slices.Reverse(queries)
	record(t, server, two, mediator.Options{}, queries...)
	files := contents(t, os.DirFS(one))
	if diff := cmp.Diff(files, contents(t, os.DirFS(two))); diff != "" {
		t.Error(diff)
	}
	if text := fmt.Sprint(files); strings.Contains(text, "made-up-key") || strings.Contains(text, "example.org") {
		t.Error("the recording has a key or an address")
	}
	if got, want := files["ncbi/gene/link.gene_omim.tsv"], "# elq facts 1: gene_omim links\n4210\t134610 249100 608068 608107\n# end\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAReplayAnswersWhatItsFactsCover(t *testing.T) {
	server, dir := serve(t, standin.SmallWorld(), standin.Options{}), t.TempDir()
	record(t, server, dir, mediator.Options{Captions: true}, `gene[symbol in (MEFV, PSMB10)] (associated_with `+omim+`)?`)
	live, replay := open(t, server, mediator.Config{}), open(t, nil, mediator.Config{Replay: dir})
	for text, covered := range map[string]bool{
		`gene[symbol=mefv] reported_in`:                                              true,
		`gene[id=4210] associated_with disease[source=omim and name contains fever]`: true,
		`gene[symbol=MEFV and chromosome=16 and taxid=9606] in_taxon`:                true,
		`gene[symbol=MEFV and organism=Mammalia]`:                                    false,
		`gene[symbol=TP53]`:                       false,
		`gene[symbol=MEFV] encodes`:               false,
		`gene associated_with disease[id=249100]`: false,
	} {
		want, _ := collect(live.Query(t.Context(), text, mediator.Options{}))
		got, err := collect(replay.Query(t.Context(), text, mediator.Options{}))
		if covered && (err != nil || len(got) == 0 || !slices.Equal(got, want)) || !covered && !errors.Is(err, sources.ErrNotRecorded) {
			t.Errorf("%s: got %q, %v; live %q", text, got, err, want)
		}
	}
}

func TestARunWithALimitReplays(t *testing.T) {
	server, dir := serve(t, madeUpWorld(10_500), standin.Options{}), t.TempDir()
	want := record(t, server, dir, mediator.Options{Limit: 10}, everyPaper)
	replay := open(t, nil, mediator.Config{Replay: dir})
	if got, err := collect(replay.Query(t.Context(), everyPaper, mediator.Options{Limit: 10})); err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
	if got, err := collect(replay.Query(t.Context(), "gene[chromosome=1]", mediator.Options{})); len(got) != 10_000 || !errors.Is(err, sources.ErrNotRecorded) {
		t.Errorf("got %d genes, %v", len(got), err)
	}
}

func TestAnEditedRuleRelabelsARecording(t *testing.T) {
	dir, catalog := t.TempDir(), t.TempDir()
	record(t, serve(t, standin.SmallWorld(), standin.Options{}), dir, mediator.Options{}, mefv+"associated_with "+omim)
	rule := "version: 1\nrules:\n  - {name: gene-omim-phenotype, from: ncbi_gene, label: associated_with, to: omim, link: gene_omim, when_target: uid < 200000}\n"
	if err := os.WriteFile(filepath.Join(catalog, "rule.yaml"), []byte(rule), 0o600); err != nil {
		t.Fatal(err)
	}
	got, err := collect(open(t, nil, mediator.Config{Replay: dir, Catalogs: []string{catalog}}).Query(t.Context(), mefv+"associated_with "+omim, mediator.Options{}))
	if err != nil || !slices.Equal(got, []string{"NCBIGene:4210 associated_with OMIM:134610"}) {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestABrokenRecordingIsAnErrorWithItsPlace(t *testing.T) {
	server := serve(t, standin.SmallWorld(), standin.Options{})
	const links, summaries = "ncbi/gene/link.gene_omim.tsv", "ncbi/omim/fetch.summary.tsv"
	for _, tt := range [][4]string{
		{links, " 608107\n# end\n", " 60", "link.gene_omim.tsv:2: the file is cut short"},
		{links, "facts 1", "facts 2", "link.gene_omim.tsv:1: this is not a file of facts of version 1"},
		{links, "gene_omim", "gene_pubmed", "link.gene_omim.tsv:1: a file of this name should hold gene_omim links"},
		{links, "4210\t", "4210 ", "link.gene_omim.tsv:2: expected an id"},
		{links, "134610 ", "134610,", "link.gene_omim.tsv:2: expected ids with spaces"},
		{links, "# end", "4210\t-\n# end", "link.gene_omim.tsv:3: 4210 stands here a second time"},
		{links, "4210", "<<<<<<< HEAD\n4210", "link.gene_omim.tsv:2: expected an id"},
		{summaries, `{"uid":"249100"`, `{"uid""249100"`, "fetch.summary.tsv:3: the document is not one whole JSON object"},
		{"elq-facts.json", `"version": 1`, `"version": 2`, "reads facts of version 1, not 2"},
		{"elq-facts.json", `"version": 1,`, `"version": 1`, "elq-facts.json:3: invalid character"},
	} {
		dir := t.TempDir()
		record(t, server, dir, mediator.Options{}, mefv+"associated_with "+omim)
		text := contents(t, os.DirFS(dir))[tt[0]]
		if err := os.WriteFile(filepath.Join(dir, tt[0]), []byte(strings.Replace(text, tt[1], tt[2], 1)), 0o600); err != nil {
			t.Fatal(err)
		}
		m, err := mediator.Open(mediator.Config{Replay: dir})
		if err == nil {
			_, err = collect(m.Query(t.Context(), mefv+"associated_with "+omim, mediator.Options{}))
		}
		var incomplete *mediator.IncompleteError
		if !strings.Contains(fmt.Sprint(err), tt[3]) || errors.As(err, &incomplete) {
			t.Errorf("got %v, want %s", err, tt[3])
		}
	}
}

func TestFactsFromTwoPlacesNeverShareAFolder(t *testing.T) {
	dir := t.TempDir()
	record(t, serve(t, standin.SmallWorld(), standin.Options{}), dir, mediator.Options{}, mefv)
	before := contents(t, os.DirFS(dir))
	for _, config := range []mediator.Config{{Record: dir}, {Record: dir, Demo: true}} {
		if _, err := mediator.Open(config); !strings.Contains(fmt.Sprint(err), "record to a new") {
			t.Errorf("%+v: got %v", config, err)
		}
	}
	if diff := cmp.Diff(before, contents(t, os.DirFS(dir))); diff != "" {
		t.Error(diff)
	}
}

func TestTheDemo(t *testing.T) {
	size := 0
	for _, text := range contents(t, fixtures.Demo()) {
		size += len(text)
	}
	if size >= 3_000_000 {
		t.Errorf("the demo has %d bytes", size)
	}
	// It is closed: every link and every field can be had, of everything.
	m := open(t, nil, mediator.Config{Demo: true})
	paths, err := collect(m.Query(t.Context(), "_C _L?", mediator.Options{Fields: []string{"name", "type", "gene", "sequence", "abstract", "lineage"}}))
	if err != nil || len(paths) < 5000 {
		t.Errorf("got %d paths, %v", len(paths), err)
	}
	genes, err := collect(m.Query(t.Context(), "gene[symbol in (MEFV, TP53, CFTR, BRCA1) and organism=Mammalia and type=protein-coding]", mediator.Options{}))
	if want := []string{"NCBIGene:672", "NCBIGene:1080", "NCBIGene:4210", "NCBIGene:7157"}; err != nil || !slices.Equal(genes, want) {
		t.Errorf("got %q, %v", genes, err)
	}
}
