package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/elq/elq/elink"
	"github.com/elq/elq/internal/curate"
	"github.com/elq/elq/internal/output"
	"github.com/elq/elq/mediator"
	"github.com/elq/elq/planner"
	"github.com/elq/elq/sources"
)

// outcomesShown is how many parts of an entry are listed for a rule that was not asked for.
const outcomesShown = 3

func (c *curation) tryCommand() *cobra.Command {
	var only, entries []string
	printed := false
	try := func(catalog *elink.Catalog, e curate.Entry, facts sources.Source) error {
		trials, err := curate.Try(c.cmd.Context(), catalog, e, facts, only...)
		if err != nil {
			c.fault(err)
		}
		text := output.Trials(e, trials, outcomesShown*(1-min(1, len(only))), terminalWidth(os.Stdout))
		if printed {
			text = "\n" + text
		}
		printed = true
		_, err = io.WriteString(stdout{}, text)
		return err
	}
	cmd := &cobra.Command{
		Use:   "try FILE|ID",
		Short: "Show which rules fire on an entry, and the clause that stops each of the others",
		Example: `  elq rules try --demo UniProtKB:O15553
  elq rules try --rule 'disease-*' O15553.txt
  elq rules try --entry O15553 uniprot_sprot.dat.gz`,
		Args: cobra.MatchAll(needs("a file or an id"), cobra.ExactArgs(1)),
		RunE: c.run(func(catalog *elink.Catalog, args []string) error {
			if _, err := curate.NewLabeller(catalog, c.fault, only...); err != nil {
				return usageError{err}
			}
			if _, err := os.Stat(args[0]); err != nil && args[0] != "-" {
				return c.tryID(args[0], try)
			}
			for e := range c.files(args).Entries(c.cmd.Context(), catalog) {
				isIt := func(id string) bool { local, _ := e.Source.ParseID(id); return local == e.ID }
				if len(entries) > 0 && !slices.ContainsFunc(entries, isIt) {
					continue
				}
				if err := try(catalog, e, nil); err != nil {
					return err
				}
			}
			if !printed && c.faults == 0 {
				return fmt.Errorf("%s has no entry %s", args[0], entries[0])
			}
			return nil
		}),
	}
	cmd.Flags().StringSliceVar(&only, "rule", nil, "try only these `RULES`, such as 'disease-*', and list every part")
	cmd.Flags().StringSliceVar(&entries, "entry", nil, "try only the file's entries with these `ACCESSIONS`")
	return cmd
}

func (c *curation) tryID(id string, try func(*elink.Catalog, curate.Entry, sources.Source) error) error {
	c.config.SkipFaultyRules = true // they have been reported
	return c.withMediator(c.cmd, func(m *mediator.Mediator) error {
		source, local, err := m.Locate(c.cmd.Context(), id)
		if notAnID := planner.OptionError(""); errors.As(err, &notAnID) {
			return usageError{fmt.Errorf("there is no file %s, and %w", id, err)}
		} else if err != nil {
			return err
		}
		c.noteSample(m)
		fact := m.Facts().Ask(c.cmd.Context(), sources.Summary(source), []string{local})[0]
		if fact.Document == nil {
			return errors.Join(fmt.Errorf("cannot read %s", id), fact.Err)
		}
		return try(m.Catalog(), curate.Entry{Source: source, ID: local, Document: fact.Document}, m.Facts())
	})
}
