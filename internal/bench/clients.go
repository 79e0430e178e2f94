package main

import (
	"context"
	_ "embed"
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/elq/elq/internal/standin"
	"github.com/elq/elq/internal/standin/peers"
	"github.com/elq/elq/mediator"
)

const (
	elq       = "elq"
	storeless = "storeless" // elq with --store none
	biopython = "biopython"
	edirect   = "edirect"
)

var (
	//go:embed biopython.py
	biopythonScript string
	//go:embed edirect.sh
	edirectScript string
)

// A client is a program that can answer the queries.
type client struct {
	name    string
	command func(query) []string
	env     func(home string, s *standin.Server) []string // beyond what confines the peers; may be nil
	paths   func(stdout string) []string
}

// newClient checks that a peer is installed, or builds elq in dir.
func newClient(ctx context.Context, name, dir string) (client, error) {
	switch name {
	case biopython:
		command := func(q query) []string { return []string{peers.Python, "-c", biopythonScript, q.number} }
		return client{name: name, command: command, paths: lines}, peers.FindBiopython()
	case edirect:
		command := func(q query) []string { return []string{"bash", "-c", edirectScript, "edirect.sh", q.number} }
		return client{name: name, command: command, paths: lines}, peers.FindEDirect()
	case storeless:
		c, err := buildElq(ctx, dir)
		command := c.command
		c.name, c.command = name, func(q query) []string { return append(command(q), "--store", "none") }
		return c, err
	default:
		return buildElq(ctx, dir)
	}
}

func buildElq(ctx context.Context, dir string) (client, error) {
	program := filepath.Join(dir, "elq.exe") // Windows needs the suffix, and no other system minds it
	if out, err := exec.CommandContext(ctx, "go", "build", "-o", program, "github.com/elq/elq/cmd/elq").CombinedOutput(); err != nil {
		return client{}, fmt.Errorf("building elq: %w\n%s", err, out)
	}
	catalog, err := mediator.LoadCatalog()
	if err != nil {
		return client{}, err
	}
	return client{
		name:    elq,
		command: func(q query) []string { return []string{program, "query", q.text} },
		paths:   pathsOfTSV,
		env: func(home string, s *standin.Server) []string {
			env := []string{
				"ELQ_STORE=" + filepath.Join(home, "store.db"),
				"ELQ_CACHE_DIR=" + filepath.Join(home, "cache"),
				"ELQ_ENDPOINT_NCBI=" + s.URL,
				"ELQ_ENDPOINT_UNIPROT=" + s.UniProtURL,
				"HTTPS_PROXY=" + s.UniProtURL, // so that a service left out ends here too
			}
			for _, service := range catalog.Services {
				env = append(env, "ELQ_ENDPOINT_"+strings.ToUpper(service.Name)+"="+s.WebURL(service.Name))
			}
			return env
		},
	}, nil
}

func lines(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return r == '\n' })
}

var idColumn = regexp.MustCompile(`^id\d+$`)

// pathsOfTSV keeps the ids of elq's output, without their prefixes.
func pathsOfTSV(text string) []string {
	header, rows, _ := strings.Cut(text, "\n")
	var isID []bool
	for name := range strings.SplitSeq(header, "\t") {
		isID = append(isID, idColumn.MatchString(name))
	}
	paths := lines(rows)
	for i, row := range paths {
		var ids []string
		for column, cell := range strings.Split(row, "\t") {
			if column < len(isID) && isID[column] {
				_, id, _ := strings.Cut(cell, ":")
				ids = append(ids, id)
			}
		}
		paths[i] = strings.Join(ids, "\t")
	}
	return paths
}
