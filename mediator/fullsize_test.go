package mediator_test

import (
	"database/sql"
	"slices"
	"testing"

	"github.com/elq/elq/internal/standin"
	"github.com/elq/elq/internal/standin/human"
	"github.com/elq/elq/mediator"
	"github.com/elq/elq/ncbi"
)

func TestChromosome21EqualsSQL(t *testing.T) {
	files := human.Files{OrgDB: human.FilesFromEnv().OrgDB}
	if files.OrgDB == "" {
		t.Skip("ELQ_ORGDB does not name org.Hs.eg.sqlite")
	}
	db, err := sql.Open("sqlite", "file:"+files.OrgDB+"?mode=ro")
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close() //nolint:errcheck // only read
	rows, err := db.Query(`SELECT 'NCBIGene:' || gene_id || ' described_by PMID:' || pubmed_id
		FROM genes JOIN pubmed USING (_id) JOIN chromosomes USING (_id) JOIN genetype USING (_id)
		WHERE chromosome = '21' AND gene_type = 'protein-coding'
		ORDER BY CAST(gene_id AS INTEGER), CAST(pubmed_id AS INTEGER)`)
	if err != nil {
		t.Fatal(err)
	}
	var want []string
	for rows.Next() {
		var path string
		if err := rows.Scan(&path); err != nil {
			t.Fatal(err)
		}
		want = append(want, path)
	}
	if err := rows.Err(); err != nil || len(want) != 18_716 {
		t.Fatalf("SQL gave %d pairs, %v", len(want), err)
	}

	world, err := human.Load(files)
	if err != nil {
		t.Fatal(err)
	}
	server := serve(t, world, standin.Options{EnforceRate: true})
	m := open(t, nil, mediator.Config{NCBI: &ncbi.Config{Endpoint: server.URL}})
	got, err := collect(m.Query(t.Context(),
		`gene[organism="Homo sapiens" and chromosome="21" and type="protein-coding"] described_by publication[source="pubmed"]`, mediator.Options{}))
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("got %d paths, %v; want the %d of SQL", len(got), err, len(want))
	}
	if asked := requests(server); !slices.Equal(asked, []string{"esearch gene", "gene_pubmed", "gene_pubmed"}) {
		t.Errorf("asked %q", asked)
	}
}
