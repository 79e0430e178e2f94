//go:build live

package ncbi_test

import (
	"slices"
	"testing"

	"github.com/elq/elq/elink"
	"github.com/elq/elq/ncbi"
	"github.com/elq/elq/sources"
)

// These tests ask the real NCBI: go test -tags live -run Live ./ncbi

func liveClient(t *testing.T) *ncbi.Client {
	config, err := ncbi.ConfigFromEnv()
	if err != nil {
		t.Fatal(err)
	}
	c, err := ncbi.NewClient(config)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestLiveLinkNames(t *testing.T) {
	c, infos := liveClient(t), map[string]*ncbi.Info{}
	for _, l := range builtIn(t).SourceLinks {
		db := l.From.Database
		if l.From.Service != "ncbi" || l.To.Service != "ncbi" {
			continue
		}
		if infos[db] == nil {
			var err error
			if infos[db], err = c.Info(t.Context(), db); err != nil {
				t.Fatal(err)
			}
		}
		for _, use := range l.Rules {
			// EInfo omits pubmed_pubmed_citedin, and nearly all of nuccore's links.
			name := map[bool]string{false: use.Link, true: use.Reverse}[use.Backwards]
			if name != "" && name != "pubmed_pubmed_citedin" && db != "nuccore" && infos[db].Links[name] == "" {
				t.Errorf("EInfo does not list %s", name)
			}
		}
	}
}

func TestLiveMEFV(t *testing.T) {
	s, catalog := ncbi.NewSource(liveClient(t)), builtIn(t)
	gene := catalog.Source("ncbi_gene")
	hits, err := search(t, s, gene, condition(t, `symbol = MEFV and organism = "Homo sapiens" and chromosome = 16 and type = protein-coding`))
	if err != nil || !slices.Equal(hits.IDs, []string{"4210"}) {
		t.Fatalf("got %+v, %v", hits, err)
	}
	fact := s.Ask(t.Context(), sources.Question{Kind: sources.Link, Source: gene, Link: "gene_omim", To: catalog.Source("omim")}, hits.IDs)[0]
	if !slices.Contains(fact.Targets, "249100") {
		t.Errorf("got %+v", fact)
	}
	for _, term := range gene.Field("type").Terms {
		for hits, err := range s.Search(t.Context(), gene, elink.OneOf("type", term.Value)) {
			if err != nil || len(hits.IDs) == 0 {
				t.Errorf("no gene has the type %s: %v", term.Value, err)
			}
			break
		}
	}
}
