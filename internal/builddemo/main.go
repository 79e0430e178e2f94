// Command builddemo rebuilds fixtures/demo. It serves a sample of real data from
// the stand-in, and records through elq's own adapter everything that the
// built-in catalog can ask of it. fixtures/demo/README.md names its inputs.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/elq/elq/elink"
	"github.com/elq/elq/internal/standin"
	"github.com/elq/elq/internal/standin/human"
	"github.com/elq/elq/mediator"
	"github.com/elq/elq/ncbi"
	"github.com/elq/elq/rules"
	"github.com/elq/elq/sources"
)

var genes = strings.Fields(`ADA AKT1 ALK APP AR ATM BLM BRAF BRCA1 BRCA2 BTK CASR CFTR CHEK2 EGFR ERBB2 F2 F5 F9
	FGFR2 FGFR3 G6PD GAA GBA1 GCK GJB2 GLA HBB HPRT1 KCNH2 KIT KRAS LRRK2 MEFV MEN1 MET NLRP3 NOD2 PIK3CA PSEN1
	PTPN11 RB1 RET SCN1A SCN5A STAT3 TERT TNF TP53 TTR`)

// papersPerGene keeps the demo under 3 MB, most of which is citations.
const papersPerGene = 40

func main() {
	dir := flag.String("out", filepath.Join("fixtures", "demo"), "the folder to write")
	flag.Parse()
	if err := build(*dir, human.FilesFromEnv()); err != nil {
		log.SetFlags(0)
		log.Fatal("builddemo: ", err)
	}
}

func build(dir string, files human.Files) error {
	if files.OrgDB == "" || files.Mim2Gene == "" {
		return errors.New("set ELQ_ORGDB and ELQ_CORPUS, as fixtures/demo/README.md describes")
	}
	world, err := human.Sample(files, genes, papersPerGene)
	if err != nil {
		return err
	}
	catalog, err := mediator.LoadCatalog()
	if err != nil {
		return err
	}
	server := standin.Start(world, standin.Options{})
	defer server.Close()
	client, err := ncbi.NewClient(ncbi.Config{Endpoint: server.URL, Rate: 1000})
	if err != nil {
		return err
	}
	if err := errors.Join(os.RemoveAll(filepath.Join(dir, "ncbi")), os.RemoveAll(filepath.Join(dir, "elq-facts.json"))); err != nil {
		return err
	}
	recorder, err := sources.Record(trueFacts{ncbi.NewSource(client)}, dir, sources.Manifest{
		Endpoints: map[string]string{"ncbi": "elq's stand-in"},
		Sample:    fmt.Sprintf("this is the demo, a sample of %d human disease genes; real answers are larger", len(genes)),
		Closed:    true,
	})
	if err != nil {
		return err
	}
	species, _ := world.Record("taxonomy", "9606").(standin.Taxon)
	for _, source := range catalog.Sources {
		if err := crawl(recorder, catalog, source, world.IDs(source.Database), species.Lineage); err != nil {
			return fmt.Errorf("%s: %w", source.Name, err)
		}
	}
	return recorder.Save()
}

// crawl asks every question about a source's objects whose answer the closed
// world could not work out from the others.
func crawl(facts sources.Source, catalog *elink.Catalog, source *elink.Source, ids, lineage []string) error {
	var errs []error
	ask := func(q sources.Question, ids []string) {
		for _, fact := range facts.Ask(context.Background(), q, ids) {
			if !errors.Is(fact.Err, errLeftOut) {
				errs = append(errs, fact.Err)
			}
		}
	}
	var unversioned []string
	for _, id := range ids {
		if bare := source.Unversioned(id); bare != id {
			unversioned = append(unversioned, bare)
		}
	}
	ask(sources.Summary(source), append(unversioned, ids...))
	for _, l := range catalog.SourceLinks {
		for _, use := range l.Rules {
			if name := rules.Lookup(use); l.From == source && name != "" {
				ask(sources.Question{Kind: sources.Link, Source: source, Link: name, To: l.To}, ids)
			}
		}
	}
	for _, f := range source.Fields {
		if f.Path != nil && f.View == "record" && source.Name != "pubmed" { // which has only prose to add
			ask(sources.Question{Kind: sources.Fetch, Source: source, View: f.View}, ids)
		}
		var values []string
		if f.Name == "organism" {
			values = lineage // which only the service's index knows to match
		}
		for _, t := range f.Terms {
			values = append(values, t.Value)
		}
		for _, value := range values {
			ask(sources.Question{Kind: sources.Match, Source: source, Condition: elink.OneOf(f.Name, value)}, ids)
		}
	}
	return errors.Join(errs...)
}

// errLeftOut keeps a fact from the recorder, which stores no failure.
var errLeftOut = errors.New("left out of the demo")

// trueFacts leaves out what is true only of the stand-in: its own numbering of
// sequences and concepts, and the absence of links that the sample merely lacks.
// A closed world takes what it does not state to be absent anyway.
type trueFacts struct{ sources.Source }

func (s trueFacts) Ask(ctx context.Context, q sources.Question, ids []string) []sources.Fact {
	facts := s.Source.Ask(ctx, q, ids)
	for i, fact := range facts {
		switch {
		case fact.Document != nil:
			kept := slices.DeleteFunc(slices.Clone(fact.Document.Children), func(n *elink.Node) bool {
				return slices.Contains([]string{"uid", "gi", "extra", "GBSeq_other-seqids"}, n.Name)
			})
			facts[i].Document = &elink.Node{Children: kept}
		case fact.Err == nil && len(fact.Targets) == 0 && !fact.Matches:
			facts[i].Err = errLeftOut
		}
	}
	return facts
}
