package peers

import (
	"database/sql"
	"errors"
	"net/http"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/elq/elq/internal/standin"
	"github.com/elq/elq/internal/standin/human"
)

var loadWorld = sync.OnceValues(func() (*standin.World, error) { return human.Load(human.FilesFromEnv()) })

// A bench is a full-size stand-in, with an environment that confines the peers
// to it.
type bench struct {
	server *standin.Server
	env    []string
}

func skipUnlessAsked(t *testing.T) {
	t.Helper()
	if os.Getenv("ELQ_PEERS") != "1" {
		t.Skip("set ELQ_PEERS=1 to run EDirect and Biopython against the stand-in")
	}
}

func newBench(t *testing.T) bench {
	t.Helper()
	if human.FilesFromEnv().OrgDB == "" {
		t.Fatal("ELQ_PEERS=1 needs ELQ_ORGDB")
	}
	w, err := loadWorld()
	if err != nil {
		t.Fatal(err)
	}
	if err := FindEDirect(); err != nil {
		t.Fatal(err)
	}
	server := standin.Start(w, standin.Options{EnforceRate: true, ValidKeys: []string{"dummy"}})
	t.Cleanup(server.Close)
	env, err := Confine(t.TempDir(), server, "dummy")
	if err != nil {
		t.Fatal(err)
	}
	return bench{server, env}
}

func (b bench) run(t *testing.T, command ...string) (stdout, stderr string, err error) {
	t.Helper()
	var out, errs strings.Builder
	cmd := exec.CommandContext(t.Context(), command[0], command[1:]...)
	cmd.Dir, cmd.Env, cmd.Stdout, cmd.Stderr = "testdata", b.env, &out, &errs
	err = cmd.Run()
	return out.String(), errs.String(), err
}

// agree checks that the lines that a command prints are the rows of an SQL
// query, in any order.
func agree(t *testing.T, query string, command ...string) {
	t.Helper()
	if strings.Contains(query, "omim") && human.FilesFromEnv().Mim2Gene == "" {
		t.Skip("ELQ_CORPUS does not name a folder with mim2gene_medgen")
	}
	t.Parallel()
	b := newBench(t)
	stdout, stderr, err := b.run(t, command...)
	// EDirect complains and carries on, so its exit status says little. Dots
	// are only its progress.
	if err != nil || strings.Trim(stderr, ".\n") != "" {
		t.Fatalf("%v\n%s", err, stderr)
	}
	for _, r := range b.server.Requests() {
		if r.Status != http.StatusOK {
			t.Errorf("%s got status %d", r.Tool, r.Status)
		}
	}
	got, want := strings.Split(strings.TrimSpace(stdout), "\n"), rowsOf(t, query)
	slices.Sort(got)
	slices.Sort(want)
	if !slices.Equal(got, want) {
		t.Fatalf("%d rows, want %d (-want +got):\n%.2000s", len(got), len(want), cmp.Diff(want, got))
	}
	t.Logf("%d rows agree, in %d requests", len(got), len(b.server.Requests()))
}

// rowsOf runs a query of one column on the file itself.
func rowsOf(t *testing.T, query string) []string {
	t.Helper()
	db, err := sql.Open("sqlite", "file:"+human.FilesFromEnv().OrgDB+"?mode=ro")
	if err != nil {
		t.Fatal(err)
	}
	var joined string
	err = db.QueryRowContext(t.Context(), "WITH answer(line) AS ("+query+") SELECT group_concat(line, char(10)) FROM answer").Scan(&joined)
	if err := errors.Join(err, db.Close()); err != nil {
		t.Fatalf("%s: %v", query, err)
	}
	return strings.Split(joined, "\n")
}
