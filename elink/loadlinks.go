package elink

import (
	"maps"
	"slices"
)

// statedRule is the name of the rule behind links that the catalog states.
const statedRule = "stated"

func (b *builder) addSourceLinks() {
	for _, e := range entries(b.files, func(f *fileSpec) []tripleSpec { return f.SourceLinks }, "source_links") {
		from, label, to := b.triple(e.at, e.spec)
		l := b.sourceLink(e.at, from, label, to)
		if l != nil && from.Service == "" && to.Service == "" && len(l.Rules) == 0 {
			l.Rules = []RuleUse{{Rule: &Rule{
				Name: statedRule, From: from, Label: label, To: to,
				Link: l.String(), Reverse: to.Name + " " + b.inverses[label] + " " + from.Name,
			}}}
		}
	}
	before := len(b.errs)
	b.addRules()
	b.ruleFaults = len(b.errs) - before
}

func (b *builder) triple(at position, spec tripleSpec) (from *Source, label string, to *Source) {
	return b.source(at.key("from"), spec.From), b.label(at.key("label"), spec.Label), b.source(at.key("to"), spec.To)
}

func (c *Catalog) findSourceLink(from *Source, label string, to *Source) *SourceLink {
	for _, l := range c.SourceLinks {
		if l.From == from && l.To == to && l.Type.Label == label {
			return l
		}
	}
	return nil
}

// sourceLink returns the source link, adding it if it is new and implements a
// link type.
func (b *builder) sourceLink(at position, from *Source, label string, to *Source) *SourceLink {
	if from == nil || label == "" || to == nil {
		return nil
	}
	l := b.findSourceLink(from, label, to)
	if l == nil && b.typeChecks(at, from, label, to) {
		l = &SourceLink{From: from, To: to, Type: b.LinkType(from.Class, label, to.Class)}
		b.SourceLinks = append(b.SourceLinks, l)
	}
	return l
}

func (b *builder) typeChecks(at position, from *Source, label string, to *Source) bool {
	ok := b.LinkType(from.Class, label, to.Class) != nil
	if !ok {
		b.failf(at, "%s %s %s needs the link type \"%s %s %s\", which link_types lacks",
			from.Name, label, to.Name, from.Class.Name, label, to.Class.Name)
	}
	return ok
}

// addObjects reads the part of the object graph that the catalog states.
func (b *builder) addObjects() {
	type stated struct {
		source *Source
		id     string
	}
	byCURIE := map[string]stated{}
	for _, e := range entries(b.files, func(f *fileSpec) []objectSpec { return f.Objects }, "objects") {
		s := b.source(e.at.key("source"), e.spec.Source)
		if s == nil {
			continue
		}
		id, ok := s.ParseID(e.spec.ID)
		switch {
		case s.Service != "":
			b.failf(e.at, "the objects of source %s come from service %s, so the catalog cannot state one", s.Name, s.Service)
		case !ok:
			b.failf(e.at.key("id"), "%q is not an id of source %s", e.spec.ID, s.Name)
		case byCURIE[s.CURIE(id)].source != nil:
			b.failf(e.at.key("id"), "object %s is stated twice", s.CURIE(id))
		default:
			byCURIE[s.CURIE(id)] = stated{s, id}
			if s.Stated == nil {
				s.Stated = map[string]*StatedObject{}
			}
			s.Stated[id] = &StatedObject{Document: b.statedDocument(s, e), Links: map[string][]string{}}
		}
	}
	object := func(at position, curie string) stated {
		o := byCURIE[curie]
		if o.source == nil {
			b.failf(at, "no object %q is stated; write its id with the prefix", curie)
		}
		return o
	}
	for _, e := range entries(b.files, func(f *fileSpec) []tripleSpec { return f.Links }, "links") {
		from, to := object(e.at.key("from"), e.spec.From), object(e.at.key("to"), e.spec.To)
		label := b.label(e.at.key("label"), e.spec.Label)
		if from.source == nil || to.source == nil || label == "" {
			continue
		}
		l := b.findSourceLink(from.source, label, to.source)
		if l == nil || len(l.Rules) == 0 || l.Rules[0].Name != statedRule {
			b.failf(e.at, "this link needs the source link \"%s %s %s\", which source_links lacks", from.source.Name, label, to.source.Name)
			continue
		}
		from.source.Stated[from.id].link(l.Rules[0].Link, to.id)
		to.source.Stated[to.id].link(l.Rules[0].Reverse, from.id)
	}
}

func (o *StatedObject) link(name, target string) {
	o.Links[name] = SortIDs(append(o.Links[name], target))
}

func (b *builder) statedDocument(s *Source, e entry[objectSpec]) *Node {
	doc := &Node{}
	for _, name := range slices.Sorted(maps.Keys(e.spec.Fields)) {
		f := s.Field(name)
		if f == nil {
			b.failf(e.at.key("fields").key(name), "source %s has no field %s", s.Name, name)
			continue
		}
		for _, value := range e.spec.Fields[name] {
			doc.Children = append(doc.Children, &Node{Name: f.Name, Text: value})
		}
	}
	return doc
}
