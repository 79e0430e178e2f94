package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/elq/elq/internal/names"
	"github.com/elq/elq/internal/output"
	"github.com/elq/elq/mediator"
)

func (a *app) queryCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "query QUERY",
		Short: "Print the paths of objects that match a query",
		Long: `Print the paths of objects that match a query.

A query is a sequence of classes and link labels, which "elq catalog" lists. One
end needs a condition to search by.

  gene[symbol="TP53" and organism="Homo sapiens"]   conditions: = != < <= > >= contains, and or not
  gene[symbol in ("TP53", "EGFR")]                  a list; also: id in @genes.csv, id in @-
  _C  _L                                            any class, any label
  a | b    a?  a{2}  a{1,3}  a+  a*                 alternatives and repetition
  ^has_variant                                      a link, backwards`,
		Example: `  elq query --demo 'gene[symbol="MEFV"] associated_with disease[source="omim"]'
  elq query --demo --targets 'disease[id="OMIM:219700"] associated_with gene encodes protein'
  elq query --demo --fields year,journal 'gene[symbol="CFTR"] described_by publication[year < 1991]'
  elq query --record facts --format csv 'gene[id in @genes.txt] has_variant variant'`,
		Args: needs("a query"),
		RunE: func(cmd *cobra.Command, args []string) error {
			format, err := a.outputFormat(output.TSV)
			if err != nil {
				return err
			}
			a.options.Captions = format == output.Table
			if a.options.Targets = a.options.Targets || format == output.IDs; format == output.IDs && len(a.options.Fields) > 0 {
				return usageError{errors.New("the ids format has no room for --fields; use --targets with another format")}
			}
			return a.withMediator(cmd, func(m *mediator.Mediator) error {
				// An unquoted query comes as several words.
				q, err := m.Prepare(strings.Join(args, " "), a.options)
				if err != nil {
					return err
				}
				a.noteSample(m)
				return a.stream(cmd.Context(), q, format, a.layout(m, q))
			})
		},
	}
	flags := cmd.Flags()
	flags.BoolVar(&a.options.Targets, "targets", false, "print only the distinct ends of the paths")
	flags.BoolVar(&a.options.Acyclic, "acyclic", false, "drop the paths that meet an object twice")
	flags.IntVarP(&a.options.Limit, "limit", "n", 0, "stop after `N` results")
	flags.IntVar(&a.options.MaxRequests, "max-requests", 0, "give up, incomplete, after `N` requests")
	a.planFlags(cmd)
	a.resultFlags(cmd)
	return cmd
}

func (a *app) noteSample(m *mediator.Mediator) {
	if sample := m.Sample(); sample != "" {
		a.notef("%s", sample)
	}
}

func (a *app) layout(m *mediator.Mediator, q *mediator.Query) output.Layout {
	l := output.Layout{Catalog: m.Catalog(), Fields: a.options.Fields, NoHeader: a.noHeader, Width: terminalWidth(os.Stdout)}
	if q != nil {
		l.Sources = q.Sources()
	}
	return l
}

// stream prints results as they come, and then the account.
func (a *app) stream(ctx context.Context, q *mediator.Query, format output.Format, layout output.Layout) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	screen := newConsole(!a.quiet, func() string { return a.tally(q.Account()) })
	w := output.NewWriter(screen, format, layout)
	screen.start(w, cancel)
	var err error
	for path, pathErr := range q.Paths(ctx) {
		if err = pathErr; err != nil || !screen.print(path) {
			break
		}
	}
	var incomplete *mediator.IncompleteError
	answered := err == nil || errors.As(err, &incomplete) || q.Account().Results > 0
	if writeErr := screen.stop(answered); writeErr != nil {
		return writeErr
	}
	a.closingAccount(q.Account(), answered)
	return err
}

func (a *app) tally(account mediator.Account) string {
	noun := "path"
	if a.options.Targets {
		noun = "target"
	}
	return names.Count(account.Results, noun) + ", " + names.Count(account.Requests, "request")
}

func (a *app) closingAccount(account mediator.Account, answered bool) {
	a.notes(account.Notes)
	if a.quiet || !answered {
		return
	}
	line := a.tally(account)
	if account.Limited {
		line += fmt.Sprintf("; stopped by --limit %d", a.options.Limit)
	}
	a.notef("%s", line)
}
