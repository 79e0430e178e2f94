package mediator

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/elq/elq/elink"
	"github.com/elq/elq/internal/names"
	"github.com/elq/elq/planner"
	"github.com/elq/elq/sources"
)

// ErrNotFound is wrapped by the error for an id that its source does not have.
var ErrNotFound = errors.New("not found")

// An Entry is one object with its fields and its labelled links.
type Entry struct {
	Object  elink.Object
	Groups  []Group
	Account Account
}

// A Group is an object's links that share a label and a target source.
type Group struct {
	Label  string
	Source string
	// Hub says that the links were not looked up, because they can be much
	// of a database. A query that names the label follows them.
	Hub     bool
	Links   []elink.Link
	Objects []elink.Object // where each link leads
}

// ShowOptions adjust [Mediator.Show].
type ShowOptions struct {
	// Fields are the fields to fill. None means all that need no full record.
	Fields []string
	// Captions is how many objects of each group get a caption.
	Captions int
}

// Show returns an object with its fields and links. With an [*IncompleteError] it
// also returns what it found, unless that is nothing.
func (m *Mediator) Show(ctx context.Context, id string, options ShowOptions) (*Entry, error) {
	candidates, err := m.sourcesOf(id)
	if err != nil {
		return nil, err
	}
	defer m.enter()()
	e := &Entry{}
	// collect runs a query as part of e's account.
	collect := func(text string, options Options) (paths []elink.Path, err error) {
		q, err := m.Prepare(text, options)
		if err != nil {
			return nil, err
		}
		var incomplete *IncompleteError
		for path, err := range q.Paths(ctx) {
			if err == nil {
				paths = append(paths, path)
			} else if !errors.As(err, &incomplete) {
				return nil, err
			}
		}
		a := q.Account()
		e.Account.Requests += a.Requests
		e.Account.Notes, e.Account.Gaps = append(e.Account.Notes, a.Notes...), append(e.Account.Gaps, a.Gaps...)
		return paths, nil
	}
	if len(options.Fields) == 0 {
		options.Fields = cheapFields(candidates)
	}
	local, _ := candidates[0].ParseID(id)
	found, err := collect(objectTerm(candidates, local), Options{Fields: options.Fields, Captions: true})
	switch {
	case err != nil:
		return nil, err
	case len(found) == 0 && len(e.Account.Gaps) > 0:
		return nil, e.Account.verdict()
	case len(found) == 0:
		return nil, fmt.Errorf("%s was %w in %s", candidates[0].CURIE(local), ErrNotFound, candidates[0].Database)
	}
	e.Object = found[0].Target()
	if err := m.addGroups(e, collect); err != nil {
		return nil, err
	}
	m.addCaptions(ctx, e, options.Captions)
	return e, e.Account.verdict()
}

// sourcesOf returns the sources that an id can belong to, which must all be in
// one database.
func (m *Mediator) sourcesOf(id string) ([]*elink.Source, error) {
	var candidates []*elink.Source
	var curies, examples []string
	for _, s := range m.catalog.Sources {
		if local, ok := s.ParseID(id); ok {
			candidates, curies = append(candidates, s), append(curies, s.CURIE(local))
		} else if p := s.Prefixes[0]; p.Example != "" {
			examples = append(examples, p.Name+":"+p.Example)
		}
	}
	switch {
	case len(candidates) == 0:
		return nil, planner.OptionError(fmt.Sprintf("%q is not an id of any source; ids look like %s. To search by name, use elq query", id, names.Few(examples)))
	case slices.ContainsFunc(curies, func(curie string) bool { return curie != curies[0] }):
		return nil, planner.OptionError(fmt.Sprintf("%s needs its prefix; it could be %s", id, names.List(curies)))
	}
	return candidates, nil
}

func cheapFields(among []*elink.Source) (fields []string) {
	for _, s := range among {
		for _, f := range s.Fields {
			if f.View == elink.SummaryView && !slices.Contains(fields, f.Name) {
				fields = append(fields, f.Name)
			}
		}
	}
	return fields
}

// objectTerm writes the term that matches an id in any of the sources.
func objectTerm(among []*elink.Source, id string) string {
	var sourceNames []string
	for _, s := range among {
		sourceNames = append(sourceNames, s.Name)
	}
	return "_C[" + elink.AllOf(elink.OneOf(elink.FieldSource, sourceNames...), elink.OneOf(elink.FieldID, among[0].CURIE(id))).String() + "]"
}

func (m *Mediator) addGroups(e *Entry, collect func(string, Options) ([]elink.Path, error)) error {
	source := m.catalog.Source(e.Object.Source)
	var steps []string
	for _, l := range m.catalog.SourceLinks {
		if l.From != source || len(l.Rules) == 0 {
			continue
		}
		hub := slices.ContainsFunc(l.Rules, func(use elink.RuleUse) bool { return use.Hub && use.Backwards })
		if e.Groups = append(e.Groups, Group{Label: l.Type.Label, Source: l.To.Name, Hub: hub}); !hub {
			steps = append(steps, fmt.Sprintf("%s _C[source = %s]", l.Type.Label, elink.Quote(l.To.Name)))
		}
	}
	if len(steps) == 0 {
		return nil
	}
	local, _ := source.ParseID(e.Object.ID)
	paths, err := collect(objectTerm([]*elink.Source{source}, local)+" ("+strings.Join(steps, " | ")+")", Options{})
	if err != nil {
		return err
	}
	for _, p := range paths {
		g := &e.Groups[slices.IndexFunc(e.Groups, func(g Group) bool { return g.Label == p.Links[0].Label && g.Source == p.Target().Source })]
		g.Links, g.Objects = append(g.Links, p.Links[0]), append(g.Objects, p.Target())
	}
	e.Account.Results = int64(len(paths))
	e.Groups = slices.DeleteFunc(e.Groups, func(g Group) bool { return len(g.Links) == 0 && !g.Hub })
	return nil
}

func (m *Mediator) addCaptions(ctx context.Context, e *Entry, each int) {
	var objects []described
	for _, g := range e.Groups {
		source := m.catalog.Source(g.Source)
		for i := range min(each, len(g.Objects)) {
			local := strings.SplitN(g.Objects[i].ID, ":", 2)[1]
			objects = append(objects, described{objectKey: objectKey{source, local}, object: &g.Objects[i]})
		}
	}
	var meter sources.Meter
	(&describer{source: m.source, captions: true}).fill(sources.WithMeter(ctx, &meter), objects)
	e.Account.Requests += meter.Requests()
}
