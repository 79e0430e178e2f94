package human

import (
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"slices"
	"strings"

	_ "modernc.org/sqlite" // registers the driver

	"github.com/elq/elq/internal/standin"
)

// A gene is a gene's record with the ids that it links to.
type gene struct {
	standin.Gene
	pmids, omim, refSeqs []string
}

// geneQuery gives one row a gene, with each list joined by tabs. Passing the
// 1.8 million links to papers through database/sql a row each is much slower.
const geneQuery = `
SELECT gene_id, symbol, gene_name,
  (SELECT gene_type FROM genetype t WHERE t._id = g._id),
  (SELECT group_concat(alias_symbol, char(9)) FROM alias t WHERE t._id = g._id AND alias_symbol != symbol),
  (SELECT group_concat(chromosome, char(9)) FROM chromosomes t WHERE t._id = g._id),
  (SELECT group_concat(cytogenetic_location, ';') FROM cytogenetic_locations t WHERE t._id = g._id),
  (SELECT group_concat(pubmed_id, char(9)) FROM pubmed t WHERE t._id = g._id),
  (SELECT group_concat(omim_id, char(9)) FROM omim t WHERE t._id = g._id),
  (SELECT group_concat(accession, char(9)) FROM refseq t WHERE t._id = g._id)
FROM genes g JOIN gene_info USING (_id)
WHERE ?1 = '' OR instr(?1, char(9) || symbol || char(9))
ORDER BY g._id`

// readOrgDB returns the genes with the given symbols, or all if there are none.
func readOrgDB(path string, symbols []string) (genes []*gene, err error) {
	// SQLite's own message for a missing file names neither it nor the cause.
	if _, err := os.Stat(path); err != nil {
		return nil, err
	}
	db, err := sql.Open("sqlite", "file:"+url.PathEscape(path)+"?mode=ro&immutable=1")
	if err != nil {
		return nil, err
	}
	defer func() {
		if err = errors.Join(err, db.Close()); err != nil {
			err = fmt.Errorf("reading %s as org.Hs.eg.sqlite: %w", path, err)
		}
	}()

	var wanted string
	if len(symbols) > 0 {
		wanted = "\t" + strings.Join(symbols, "\t") + "\t"
	}
	rows, err := db.Query(geneQuery, wanted)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, rows.Close()) }()
	for rows.Next() {
		g := &gene{Gene: standin.Gene{TaxID: humanTaxID}}
		var kind, aliases, chromosomes, location, pmids, omim, refSeqs sql.NullString
		if err := rows.Scan(&g.ID, &g.Symbol, &g.Name, &kind, &aliases, &chromosomes, &location, &pmids, &omim, &refSeqs); err != nil {
			return nil, err
		}
		g.Type, g.MapLocation = kind.String, location.String
		g.Aliases, g.Chromosomes = split(aliases), slices.Compact(split(chromosomes))
		g.pmids, g.omim, g.refSeqs = split(pmids), split(omim), split(refSeqs)
		genes = append(genes, g)
	}
	return genes, rows.Err()
}

func split(list sql.NullString) []string {
	if !list.Valid {
		return nil
	}
	return strings.Split(list.String, "\t")
}
