package elink

import (
	"cmp"
	"regexp"
	"slices"

	"github.com/elq/elq/internal/names"
)

func (b *builder) addSources() {
	var whole, additions []entry[sourceSpec]
	for _, e := range entries(b.files, func(f *fileSpec) []sourceSpec { return f.Sources }, "sources") {
		if e.spec.Class == "" {
			additions = append(additions, e)
		} else {
			whole = append(whole, e)
		}
	}
	for _, e := range overridden(b, "source", whole, func(s sourceSpec) string { return s.Name }) {
		b.addSource(e)
	}
	for _, e := range additions {
		s := b.Source(e.spec.Name)
		spec := e.spec
		switch {
		case s == nil:
			b.failf(e.at, "source %s has no class", spec.Name)
		case spec.Service+spec.Database+spec.Scope+spec.Holds+spec.About != "" || spec.Versioned || len(spec.IDs)+len(spec.Aliases) > 0:
			b.failf(e.at, "without a class, an entry can only add fields and a caption to source %s", s.Name)
		default:
			b.addFields(s, e)
		}
	}
}

func (b *builder) addSource(e entry[sourceSpec]) {
	spec := e.spec
	b.checkName(e.at.key("name"), "source name", spec.Name)
	s := &Source{
		Name: spec.Name, About: spec.About, Aliases: spec.Aliases,
		Class:   b.class(e.at.key("class"), spec.Class),
		Service: spec.Service, Database: cmp.Or(spec.Database, spec.Name), Scope: spec.Scope,
		Holds:     b.xpath(e.at, "holds", spec.Holds),
		Versioned: spec.Versioned,
	}
	// Both become parts of file names when facts are recorded.
	if spec.Service != "" {
		b.checkName(e.at.key("service"), "service", spec.Service)
	}
	if spec.Database != "" {
		b.checkName(e.at.key("database"), "database", spec.Database)
	}
	if len(spec.IDs) == 0 {
		spec.IDs = []prefixSpec{{Prefix: spec.Name, Pattern: `[^\s:]+`}}
	}
	for i, id := range spec.IDs {
		s.Prefixes = append(s.Prefixes, b.prefix(e.at.key("ids").index(i), id))
	}
	b.addFields(s, e)
	b.Sources = append(b.Sources, s)
}

func (b *builder) prefix(at position, spec prefixSpec) *Prefix {
	p := &Prefix{Name: spec.Prefix, Aliases: spec.Aliases, Lead: spec.Lead, Example: spec.Example}
	if p.Name == "" {
		b.failf(at, "this form of id has no prefix")
	}
	if spec.Pattern != "" {
		var err error
		if p.pattern, err = regexp.Compile(`^(?:` + spec.Pattern + `)$`); err != nil {
			b.failf(at.key("pattern"), "pattern %q: %v", spec.Pattern, err)
		} else if p.Example != "" && !p.pattern.MatchString(p.Example) {
			b.failf(at.key("example"), "example %s does not match the pattern", p.Example)
		}
	}
	return p
}

func (b *builder) addFields(s *Source, e entry[sourceSpec]) {
	earlier := slices.Clone(s.Fields)
	for i, spec := range e.spec.Fields {
		at := e.at.key("fields").index(i)
		f := b.field(s, at, spec)
		for _, name := range append([]string{f.Name}, f.Aliases...) {
			old := s.Field(name)
			switch {
			case !b.checkName(at, "field name", name):
			case isOneOf(name, FieldID, []string{FieldSource}):
				b.failf(at, "every object has the field %s already", name)
			case old != nil && !slices.Contains(earlier, old):
				b.failf(at, "source %s has two fields called %s", s.Name, name)
			case old != nil:
				s.Fields = slices.DeleteFunc(s.Fields, func(f *Field) bool { return f == old })
			}
		}
		s.Fields = append(s.Fields, f)
	}
	caption := "name"
	if s.Caption != nil {
		caption = s.Caption.Name
	}
	if s.Caption = s.Field(cmp.Or(e.spec.Caption, caption)); s.Caption == nil && e.spec.Caption != "" {
		b.failf(e.at.key("caption"), "source %s has no field %s", s.Name, e.spec.Caption)
	}
}

func (b *builder) field(s *Source, at position, spec fieldSpec) *Field {
	f := &Field{
		Name: spec.Name, About: spec.About, Aliases: spec.Aliases, Number: spec.Number, Many: spec.Many,
		View: cmp.Or(spec.View, SummaryView), Split: spec.Split,
		Tag: spec.Tag, Index: Index(spec.Index), Wide: spec.Wide, Terms: spec.Terms,
	}
	b.checkName(at.key("view"), "view", f.View)
	if spec.Path == "" && (len(f.Terms) == 0 || f.Tag == "") && identifier.MatchString(f.Name) {
		spec.Path = f.Name
	}
	f.Path = b.xpath(at, "path", spec.Path)
	if f.Tag != "" && f.Index == "" {
		f.Index = IndexValue
	}
	switch {
	case f.Tag == "" && (f.Index != "" || f.Wide):
		b.failf(at, "field %s describes an index but has no tag", f.Name)
	case f.Tag == "":
	case s.Service == "":
		b.failf(at.key("tag"), "field %s has a search tag, but source %s has no service", f.Name, s.Name)
	case !slices.Contains([]Index{IndexValue, IndexWords, IndexRange, IndexNames}, f.Index):
		b.failf(at.key("index"), "the index is value, words, range or names, not %q", f.Index)
	case f.Index == IndexRange && !f.Number:
		b.failf(at.key("index"), "field %s has a range index but is not a number", f.Name)
	case f.Wide && (f.Index == IndexNames || f.Path == nil):
		b.failf(at.key("wide"), "no document can check field %s, so its tag cannot be wide", f.Name)
	}
	return f
}

// xpath compiles the expression under a key. It returns nil for none.
func (b *builder) xpath(at position, key, text string) *XPath {
	if text == "" {
		return nil
	}
	x, err := CompileXPath(text)
	if err != nil {
		b.failf(at.key(key), "%s is not valid XPath: %v", key, err)
	}
	return x
}

// source looks a source up, and reports it if it is unknown.
func (b *builder) source(at position, name string) *Source {
	s := b.Source(name)
	if s == nil {
		b.failf(at, "unknown source %q; %s", name, names.Hint(name, "sources", b.SourceNames()))
	}
	return s
}
