// Standin serves an imitation of NCBI's E-utilities and UniProt's REST API on a
// loopback port, for trying elq and other clients without a network. See
// docs/standin.md.
//
// Usage:
//
//	standin [--listen ADDRESS] [--orgdb FILE [--mim2gene FILE] [--uniprot FILE]...] [--no-rate-limit] [--latency]
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/elq/elq/internal/standin"
	"github.com/elq/elq/internal/standin/human"
)

const (
	exitFailed = 1
	exitUsage  = 2
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	status := run(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	os.Exit(status)
}

type settings struct {
	listen  string
	files   human.Files
	options standin.Options
}

// run serves until ctx is done, and returns the exit status.
func run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	notes := log.New(stderr, "standin: ", 0)
	s, err := parse(args, notes)
	if errors.Is(err, flag.ErrHelp) {
		return 0
	} else if err != nil {
		return exitUsage
	}
	if err := serve(ctx, s, stdout, notes); err != nil {
		notes.Print(err)
		return exitFailed
	}
	return 0
}

// parse reports its own errors, as package flag does.
func parse(args []string, notes *log.Logger) (settings, error) {
	var s settings
	flags := flag.NewFlagSet("standin", flag.ContinueOnError)
	flags.SetOutput(notes.Writer())
	flags.StringVar(&s.listen, "listen", "127.0.0.1:0", "loopback `address` to serve on; port 0 picks a free one")
	flags.StringVar(&s.files.OrgDB, "orgdb", "", "serve every human gene from this org.Hs.eg.sqlite `file`, not the small world")
	flags.StringVar(&s.files.Mim2Gene, "mim2gene", "", "NCBI's mim2gene_medgen `file`, for OMIM and MedGen")
	flags.Func("uniprot", "`file` of UniProtKB entries, to serve and to take names and citations from; may be repeated", func(path string) error {
		s.files.UniProt = append(s.files.UniProt, path)
		return nil
	})
	unlimited := flags.Bool("no-rate-limit", false, "answer more than 3 requests a second (10 with a key)")
	slow := flags.Bool("latency", false, "take 300 ms a reply, and 2 ms more for each id, 50 links or 20 hits")
	err := flags.Parse(args)
	switch {
	case err != nil:
		return s, err
	case flags.NArg() > 0:
		err = fmt.Errorf("unexpected argument %q", flags.Arg(0))
	case s.files.OrgDB == "" && (s.files.Mim2Gene != "" || s.files.UniProt != nil):
		err = errors.New("--mim2gene and --uniprot need --orgdb")
	}
	if err != nil {
		notes.Print(err)
	}
	s.options.EnforceRate = !*unlimited
	if *slow {
		s.options.Latency = standin.StandardLatency
	}
	return s, err
}

func serve(ctx context.Context, s settings, stdout io.Writer, notes *log.Logger) error {
	w, err := world(s.files, notes)
	if err != nil {
		return err
	}
	srv, err := standin.Listen(s.listen, w, s.options)
	if err != nil {
		return err
	}
	defer srv.Close()
	notes.Printf("serving %d genes, %d papers and %d UniProt entries until interrupted",
		len(w.IDs("gene")), len(w.IDs("pubmed")), len(w.UniProtIDs()))
	if _, err := fmt.Fprintf(stdout, "export ELQ_ENDPOINT_NCBI=%s\nexport ELQ_ENDPOINT_UNIPROT=%s\n", srv.URL, srv.UniProtURL); err != nil {
		return err
	}
	// These have no data here. They are named so that no request goes to the real ones.
	for _, service := range []string{"quickgo", "interpro", "rcsb", "reactome", "ensembl", "ena"} {
		if _, err := fmt.Fprintf(stdout, "export ELQ_ENDPOINT_%s=%s\n", strings.ToUpper(service), srv.WebURL(service)); err != nil {
			return err
		}
	}
	<-ctx.Done()
	return nil
}

func world(files human.Files, notes *log.Logger) (*standin.World, error) {
	if files.OrgDB == "" {
		notes.Print("this is the small world, part of which is made up; --orgdb serves real genes")
		return standin.SmallWorld(), nil
	}
	if files.Mim2Gene == "" {
		notes.Print("OMIM and MedGen stay empty without --mim2gene")
	}
	return human.Load(files)
}
