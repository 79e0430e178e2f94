// Loaded times elq's load, and queries on what it has loaded, beside the sqlite3 shell. It
// checks that the two give the same rows. See docs/benchmark.md.
//
// Usage:
//
//	go run ./internal/bench/loaded [--keep DIR]
package main

import (
	"bufio"
	"bytes"
	"errors"
	"flag"
	"fmt"
	"hash/crc64"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/elq/elq/internal/standin/human"
)

const (
	loadRuns  = 3
	queryRuns = 5
)

func main() {
	log.SetFlags(0)
	log.SetPrefix("loaded: ")
	keep := flag.String("keep", "", "work in this `folder`, and leave the files there")
	flag.Parse()
	if err := run(*keep); err != nil {
		log.Fatal(err)
	}
}

func run(dir string) (err error) {
	data := human.FilesFromEnv()
	if data.OrgDB == "" || data.Mim2Gene == "" {
		return errors.New("ELQ_ORGDB and ELQ_CORPUS must name the data, as docs/benchmark.md says")
	}
	if dir == "" {
		if dir, err = os.MkdirTemp("", "elq-bench"); err != nil {
			return err
		}
		defer os.RemoveAll(dir) //nolint:errcheck // a leftover does not spoil the result
	}
	b := &bench{dir: dir, elq: filepath.Join(dir, "elq.exe")}
	if out, err := exec.Command("go", "build", "-o", b.elq, "github.com/elq/elq/cmd/elq").CombinedOutput(); err != nil {
		return fmt.Errorf("building elq: %w\n%s", err, out)
	}
	var loads [2]cost
	for i, share := range []int{10, 1} {
		b.writeFiles(data, share)
		var shell cost
		loads[i], shell = b.compare(loadRuns, b.load, b.importFiles)
		fmt.Printf("load of 1/%d: elq %.2f s in %d MB, sqlite3 %.2f s: %s\n", share, loads[i].took.Seconds(), loads[i].megabytes, shell.took.Seconds(), ratio(loads[i], shell, 3))
	}
	fmt.Printf("ten times the data: %s\n", ratio(loads[1], loads[0], 10))
	for _, j := range joins {
		own, shell := b.compare(queryRuns,
			func() cost {
				return b.time("elq.tsv", "", b.elq, append([]string{"query", "--offline", "--no-header"}, j.elq...)...)
			},
			func() cost { return b.time("shell.tsv", j.sql, "sqlite3", "-tabs", "shell.db") })
		rows, sum := b.digest("elq.tsv")
		if shellRows, shellSum := b.digest("shell.tsv"); b.err == nil && (rows != shellRows || sum != shellSum || rows == 0) {
			return fmt.Errorf("%s: elq's %d rows are not the shell's %d", j.name, rows, shellRows)
		}
		fmt.Printf("%s, %d rows: elq %.3f s, sqlite3 %.3f s: %s\n", j.name, rows, own.took.Seconds(), shell.took.Seconds(), ratio(own, shell, 1))
	}
	return b.err
}

// A bench does nothing more after its first error.
type bench struct {
	dir, elq string
	err      error
}

type cost struct {
	took      time.Duration
	megabytes int64 // the most that the process held, on Linux
}

func ratio(own, other cost, target float64) string {
	r, verdict := float64(own.took)/float64(other.took), "met"
	if !(r <= target) {
		verdict = "MISS"
	}
	return fmt.Sprintf("%.2f times as long, target %g: %s", r, target, verdict)
}

// compare takes two commands in turn, and returns the median run of each.
func (b *bench) compare(runs int, first, second func() cost) (one, other cost) {
	var firsts, seconds []cost
	for range runs {
		firsts, seconds = append(firsts, first()), append(seconds, second())
	}
	if b.err != nil {
		log.Fatal(b.err)
	}
	byTime := func(a, b cost) int { return int(a.took - b.took) }
	slices.SortFunc(firsts, byTime)
	slices.SortFunc(seconds, byTime)
	return firsts[runs/2], seconds[runs/2]
}

// time runs a whole process, with its output to a file.
func (b *bench) time(output, input, program string, args ...string) (c cost) {
	if b.err != nil {
		return c
	}
	out, err := os.Create(filepath.Join(b.dir, output))
	if b.err = err; err != nil {
		return c
	}
	var stderr strings.Builder
	cmd := exec.Command(program, args...)
	cmd.Dir, cmd.Env, cmd.Stdin, cmd.Stdout, cmd.Stderr = b.dir, []string{"ELQ_STORE=elq.db"}, strings.NewReader(input), out, &stderr
	began := time.Now()
	err = cmd.Run()
	if c.took = time.Since(began); errors.Join(err, out.Close()) != nil {
		b.err = fmt.Errorf("%s %q: %w\n%s", program, args, err, stderr.String())
	} else if kilobytes := reflect.ValueOf(cmd.ProcessState.SysUsage()).Elem().FieldByName("Maxrss"); kilobytes.IsValid() {
		c.megabytes = kilobytes.Int() / 1000
	}
	return c
}

func (b *bench) remove(name string) {
	if err := os.Remove(filepath.Join(b.dir, name)); b.err == nil && !errors.Is(err, os.ErrNotExist) {
		b.err = err
	}
}

func (b *bench) load() cost {
	b.remove("elq.db")
	return b.time("load.txt", "", b.elq, "load", "gene_info", "gene2pubmed", "gene2go", "mim2gene_medgen")
}

func (b *bench) importFiles() cost {
	b.remove("shell.db")
	return b.time("import.txt", importScript, "sqlite3", "-bail", "shell.db")
}

// digest counts a file's rows, and sums their ids in a way that does not depend on the rows' order.
func (b *bench) digest(name string) (rows int, sum uint64) {
	file, err := os.Open(filepath.Join(b.dir, name))
	if err != nil {
		b.err = err
		return 0, 0
	}
	defer file.Close() //nolint:errcheck // only read
	table := crc64.MakeTable(crc64.ISO)
	for lines := bufio.NewScanner(file); lines.Scan(); rows++ {
		var row uint64
		for cell := range bytes.SplitSeq(lines.Bytes(), []byte{'\t'}) {
			if bytes.IndexByte(cell, ':') > 0 {
				row = crc64.Update(row, table, cell)
			}
		}
		sum += row
	}
	return rows, sum
}
