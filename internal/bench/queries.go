package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/elq/elq/internal/standin"
)

// A query is one of the benchmark's questions. The peers' scripts know it by
// its number.
type query struct {
	number string
	text   string // in elq's language

	// answer works the paths out from the world, with no server, so that a
	// client is checked even when it runs alone.
	answer func(*standin.World) walk
}

var queries = []query{
	{
		"1", codingGenesOn("21") + ` described_by publication[source="pubmed"]`,
		func(w *standin.World) walk { return genes(w, isCodingOn("21")).papers() },
	},
	{
		"2", codingGenesOn("1") + ` associated_with disease[source="omim"]`,
		func(w *standin.World) walk { return genes(w, isCodingOn("1")).diseases() },
	},
	{
		"3", codingGenesOn("22") + ` associated_with disease[source="omim"] associated_with gene described_by publication[source="pubmed"]`,
		func(w *standin.World) walk { return genes(w, isCodingOn("22")).diseases().follow("omim_gene").papers() },
	},
	{
		"4", `gene[organism="Homo sapiens" and symbol in ("TP53", "EGFR", "TNF", "IL6", "VEGFA")]` +
			` described_by publication[source="pubmed" and title contains "cancer" and year >= 2015]`,
		func(w *standin.World) walk { return genes(w, isMuchStudied).papers().keep("pubmed", isRecentOnCancer) },
	},
}

func codingGenesOn(chromosome string) string {
	return fmt.Sprintf(`gene[organism="Homo sapiens" and chromosome=%q and type="protein-coding"]`, chromosome)
}

func isCodingOn(chromosome string) func(standin.Gene) bool {
	return func(g standin.Gene) bool {
		return g.Type == "protein-coding" && slices.Contains(g.Chromosomes, chromosome)
	}
}

func isMuchStudied(g standin.Gene) bool {
	return slices.Contains([]string{"TP53", "EGFR", "TNF", "IL6", "VEGFA"}, g.Symbol)
}

func isRecentOnCancer(r standin.Record) bool {
	paper, _ := r.(standin.Paper)
	return strings.Contains(paper.Title, "cancer") && paper.Year >= 2015
}

func isPhenotype(r standin.Record) bool {
	entry, _ := r.(standin.OMIM)
	return !strings.ContainsAny(entry.Prefix, "*+^")
}

// A walk is the paths through a world so far. Here and in all that clients
// print, a path is bare ids with tabs between them.
type walk struct {
	world *standin.World
	paths []string
}

func genes(w *standin.World, wanted func(standin.Gene) bool) walk {
	return walk{w, w.IDs("gene")}.keep("gene", func(r standin.Record) bool {
		g, _ := r.(standin.Gene)
		return wanted(g)
	})
}

func (w walk) papers() walk   { return w.follow("gene_pubmed") }
func (w walk) diseases() walk { return w.follow("gene_omim").keep("omim", isPhenotype) }

func (w walk) follow(link string) walk {
	longer := walk{world: w.world}
	for _, path := range w.paths {
		for _, id := range w.world.Linked(link, end(path)) {
			longer.paths = append(longer.paths, path+"\t"+id)
		}
	}
	return longer
}

func (w walk) keep(db string, wanted func(standin.Record) bool) walk {
	w.paths = slices.DeleteFunc(w.paths, func(path string) bool { return !wanted(w.world.Record(db, end(path))) })
	return w
}

func end(path string) string { return path[strings.LastIndexByte(path, '\t')+1:] }
