package standin_test

import (
	"io"
	"log"
	"net/http"
	"os"

	"github.com/elq/elq/internal/standin"
)

func ExampleStart() {
	w := standin.NewWorld()
	w.Add(standin.Gene{ID: "4210", Symbol: "MEFV"})
	w.Link("gene_omim", "4210", "249100")

	srv := standin.Start(w, standin.Options{})
	defer srv.Close()

	resp, err := http.Get(srv.URL + "elink.fcgi?dbfrom=omim&db=gene&id=249100&retmode=json")
	if err != nil {
		log.Print(err)
		return
	}
	defer func() { _ = resp.Body.Close() }()
	if _, err := io.Copy(os.Stdout, resp.Body); err != nil {
		log.Print(err)
	}
	// Output:
	// {"header":{"type":"elink","version":"0.3"},"linksets":[{"dbfrom":"omim","ids":["249100"],"linksetdbs":[{"dbto":"gene","linkname":"omim_gene","links":["4210"]}]}]}
}
