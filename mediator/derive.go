package mediator

import (
	"context"
	"crypto/sha256"
	"fmt"
	"iter"
	"slices"

	"github.com/elq/elq/elink"
	"github.com/elq/elq/planner"
	"github.com/elq/elq/sources"
	"github.com/elq/elq/store"
)

// maxDerivedPaths bounds the paths of one derivation, whose groups can multiply without end.
const maxDerivedPaths = 50_000_000

// Model returns what a store needs to load files and derive links: the built-in catalog, as
// these folders or files extend it, and the evaluator of paths.
func Model(catalogs ...string) store.Model { return model{catalogs} }

type model struct{ dirs []string }

func (m model) Catalog(additions []string) (*elink.Catalog, error) {
	return loadCatalog(additions, m.dirs)
}

// derivation prepares a rule's query, for every object that is loaded.
func derivation(m *Mediator, rule *elink.Rule) (*Query, error) {
	options := Options{From: planner.Left, Acyclic: true, Prefetch: true}
	if m.manifest.Sample = "all that is loaded"; rule.Same != "" {
		options.Fields = []string{rule.Same}
	}
	q, err := m.Prepare(rule.Derive, options)
	if err != nil {
		return nil, fmt.Errorf("%s: rule %s cannot derive its links: %v", rule.Where, rule.Name, err) //nolint:errorlint // the user's command has no bad query
	}
	return q, nil
}

func (model) Signature(catalog *elink.Catalog, rule *elink.Rule) (string, error) {
	q, err := derivation(&Mediator{catalog: catalog}, rule)
	if err != nil {
		return "", err
	}
	parts := []string{rule.Derive + " " + rule.Same}
	add := func(texts ...any) { parts = append(parts, fmt.Sprintln(texts...)) }
	for _, r := range catalog.Rules {
		if r.Name == rule.Name {
			add(r.From.Name, r.To.Name)
		}
	}
	for _, n := range q.walk.Nodes() {
		fields := []string{rule.Same}
		for _, c := range n.Checks() {
			for atom := range c.Filter.Condition.Atoms() {
				fields = append(fields, atom.Field)
			}
		}
		for _, name := range fields {
			if f := n.Source.Field(name); f != nil {
				add(n.Source.Name, f.Name, f.View, f.Path, f.Split)
			}
		}
		for _, e := range n.Edges {
			for _, r := range e.Link.Rules {
				add(e.Link, r.Name, r.Link, r.Reverse, r.OriginViews, r.OriginText(), r.ID, r.WhenOrigin, r.WhenTarget, r.ReverseWhen, len(r.Unless), r.Attributes)
			}
		}
	}
	slices.Sort(parts)
	return fmt.Sprintf("%.16x", sha256.Sum256(fmt.Append(nil, slices.Compact(parts)))), nil
}

func (model) Derive(ctx context.Context, catalog *elink.Catalog, rule *elink.Rule, facts sources.Source) iter.Seq2[elink.Path, error] {
	return func(yield func(elink.Path, error) bool) {
		m := &Mediator{catalog: catalog}
		m.answerFrom(facts)
		q, err := derivation(m, rule)
		if err != nil {
			yield(elink.Path{}, err)
			return
		}
		n := 0
		for path, err := range q.Paths(ctx) {
			if n++; n > maxDerivedPaths {
				err = fmt.Errorf("it has more than the limit of %d paths; narrow it, or remove it, in a catalog of your own", maxDerivedPaths)
			}
			if err != nil {
				yield(path, fmt.Errorf("%s: rule %s: %v", rule.Where, rule.Name, err)) //nolint:errorlint // a load is never merely incomplete
				return
			}
			if endsAgree(path, rule.Same) && !yield(path, nil) {
				return
			}
		}
	}
}

// endsAgree reports whether a path's ends have a value of the field in common, if one is named.
func endsAgree(path elink.Path, field string) bool {
	return field == "" || slices.ContainsFunc(path.Objects[0].Fields[field], func(value string) bool {
		return slices.Contains(path.Target().Fields[field], value)
	})
}
