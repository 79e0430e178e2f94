package human

import (
	"fmt"
	"os"
	"regexp"
	"strings"
)

// A mimRow is one line of mim2gene_medgen. An OMIM number has a line for each
// of its genes.
type mimRow struct {
	number  string
	isGene  bool
	geneID  string // may be empty
	concept string // may be empty
}

// The columns are MIM number, GeneID, type, source, MedGen concept and comment,
// with "-" for none.
var mimLine = regexp.MustCompile(`^([1-9]\d{5})\t(?:-|(\d+))\t(gene|phenotype)\t[^\t]*\t(?:-|(\w+))\t`)

func readMim2Gene(path string) ([]mimRow, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var rows []mimRow
	for i, line := range strings.Split(string(text), "\n") {
		if line == "" || line[0] == '#' {
			continue
		}
		m := mimLine.FindStringSubmatch(line)
		if m == nil {
			return nil, fmt.Errorf("%s:%d: not a line of mim2gene_medgen", path, i+1)
		}
		rows = append(rows, mimRow{number: m[1], geneID: m[2], isGene: m[3] == "gene", concept: m[4]})
	}
	return rows, nil
}
