package mediator_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/elq/elq/mediator"
)

// Without Demo, the same program asks NCBI.
func Example() {
	m, err := mediator.Open(mediator.Config{Demo: true})
	if err != nil {
		log.Fatal(err)
	}
	const query = `gene[symbol="MEFV"] associated_with disease[source="omim"]`
	for path, err := range m.Query(context.Background(), query, mediator.Options{}) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(path, "by rule", path.Links[0].Rule)
	}
	// Output:
	// NCBIGene:4210 associated_with OMIM:134610 by rule gene-omim-phenotype
	// NCBIGene:4210 associated_with OMIM:249100 by rule gene-omim-phenotype
	// NCBIGene:4210 associated_with OMIM:608068 by rule gene-omim-phenotype
}

// A list from the program needs no quoting, and fields come only when asked for.
func ExampleOptions() {
	m, err := mediator.Open(mediator.Config{Demo: true})
	if err != nil {
		log.Fatal(err)
	}
	options := mediator.Options{
		Lists:   func(_, _ string) ([]string, error) { return []string{"CFTR", "HBB"}, nil },
		Targets: true,
		Fields:  []string{"name"},
	}
	for path, err := range m.Query(context.Background(), `gene[symbol in @panel] encodes protein`, options) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(path.Target().ID, path.Target().Fields["name"][0])
	}
	// Output:
	// RefSeq:NP_000483.3 Cystic fibrosis transmembrane conductance regulator
	// UniProtKB:P13569 Cystic fibrosis transmembrane conductance regulator
	// RefSeq:NP_000509.1 Hemoglobin subunit beta
	// UniProtKB:P68871 Hemoglobin subunit beta
}

// An answer that may lack paths ends with an error that says where.
func ExampleIncompleteError() {
	m, err := mediator.Open(mediator.Config{Demo: true})
	if err != nil {
		log.Fatal(err)
	}
	const query = `gene[symbol="MEFV"] (encodes | encoded_by)+`
	for _, err := range m.Query(context.Background(), query, mediator.Options{}) {
		var incomplete *mediator.IncompleteError
		if errors.As(err, &incomplete) {
			gap := incomplete.Gaps[0]
			fmt.Println("hop", gap.Hop, "lacks", gap.What, "of", gap.IDs)
		}
	}
	// Output:
	// hop 4 lacks the further links of [RefSeq:NP_000234.1 RefSeq:NP_001185465.2 UniProtKB:O15553]
}

func ExampleMediator_Plan() {
	m, err := mediator.Open(mediator.Config{Demo: true})
	if err != nil {
		log.Fatal(err)
	}
	plan, err := m.Plan("gene _L disease", mediator.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for route := range plan.Routes() {
		fmt.Println(route)
	}
	// Output:
	// ncbi_gene associated_with omim
	// ncbi_gene associated_with medgen
}
