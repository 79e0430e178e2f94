package main

import (
	"errors"
	"fmt"
	"hash/crc32"
	"net/http"
	"os"

	"github.com/elq/elq/internal/standin"
	"github.com/elq/elq/internal/standin/human"
)

// findData returns the files that the queries need. UniProt's are not among them.
func findData() (human.Files, error) {
	files := human.FilesFromEnv()
	files.UniProt = nil
	return files, errors.Join(
		findFile(files.OrgDB, "ELQ_ORGDB must name org.Hs.eg.sqlite, which `scripts/fetch-bioconductor org.Hs.eg DIR` unpacks"),
		findFile(files.Mim2Gene, "ELQ_CORPUS must name a folder with formats/mim2gene_medgen, a file of NCBI's"))
}

func findFile(path, advice string) error {
	if path == "" {
		return errors.New(advice)
	}
	if _, err := os.Stat(path); err != nil {
		return fmt.Errorf("%s: %w", advice, err)
	}
	return nil
}

func loadWorld(files human.Files) (*standin.World, error) {
	w, err := human.Load(files)
	if err != nil {
		return nil, err
	}
	for _, pmid := range w.IDs("pubmed") {
		w.Add(madeUpPaper(pmid))
	}
	return w, buildIndexes(w)
}

// madeUpPaper invents the title and year that the files lack. A fifth of the
// titles have "cancer" and the years spread evenly over 1995 to 2022, so that
// about 6 papers in 100 meet the fourth query's condition.
func madeUpPaper(pmid string) standin.Paper {
	titles := [...]string{"Made-up cancer", "Made-up fever", "Made-up growth", "Made-up sleep", "Made-up wounds"}
	const firstYear, years = 1995, 28
	n := int(crc32.ChecksumIEEE([]byte(pmid)) >> 1)
	return standin.Paper{ID: pmid, Title: titles[n%len(titles)], Year: firstYear + n/len(titles)%years}
}

// buildIndexes asks what makes a world index its fields and sort its links, so
// that the first client does not wait for that.
func buildIndexes(w *standin.World) error {
	for link, id := range map[string]string{"gene_pubmed": "4210", "pubmed_gene": "9288758", "gene_omim": "4210", "omim_gene": "249100"} {
		w.Linked(link, id)
	}
	server := standin.Start(w, standin.Options{})
	defer server.Close()
	for _, search := range []string{"db=gene&term=TP53", "db=gene&term=human[ORGN]", "db=pubmed&term=cancer[ti]+AND+2015[dp]"} {
		reply, err := http.Get(server.URL + "esearch.fcgi?" + search)
		if err != nil {
			return err
		}
		_ = reply.Body.Close() // it was not even read
	}
	return nil
}
