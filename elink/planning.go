package elink

import (
	"cmp"
	"maps"
	"slices"

	"github.com/elq/elq/internal/names"
)

// SourceFigures are what the planner assumes of a source. They steer plans, and never
// change an answer.
type SourceFigures struct {
	Objects float64
	// Hits has, for a field, how many objects one of its values finds.
	Hits map[string]float64
	// The most that one request asks about or brings.
	LinkBatch, DocumentBatch, Page float64
}

// RuleFigures are what the planner assumes of a rule.
type RuleFigures struct {
	FanOut float64 // links from one origin
	FanIn  float64 // links to one target
	Trust  float64 // above 0, and at most 1
	// ExactReverse says that the reverse lookup finds the same pairs as the link
	// itself, so that a walk is free to start from either end.
	ExactReverse bool
}

// planningSpec is an entry of "planning". It is about one of three things.
type planningSpec struct {
	Service       string  `yaml:"service"`
	LinkBatch     float64 `yaml:"link_batch"`
	DocumentBatch float64 `yaml:"document_batch"`
	Page          float64 `yaml:"page"`

	Source  string             `yaml:"source"`
	Objects float64            `yaml:"objects"`
	Hits    map[string]float64 `yaml:"hits"`

	Rule         string   `yaml:"rule"`
	FanOut       float64  `yaml:"fan_out"`
	FanIn        float64  `yaml:"fan_in"`
	Trust        *float64 `yaml:"trust"`
	ExactReverse *bool    `yaml:"exact_reverse"`
}

const (
	defaultObjects = 1e6
	defaultFan     = 3
	defaultPage    = 100
	maxFigure      = 1e15
)

// addPlanning starts from defaults, and applies each entry over those before it.
func (b *builder) addPlanning() {
	for _, s := range b.Sources {
		s.Figures = SourceFigures{Objects: defaultObjects, Hits: map[string]float64{}, LinkBatch: 1, DocumentBatch: 1, Page: defaultPage}
		if s.Service == "" {
			s.Figures.Objects = max(1, float64(len(s.Stated)))
		}
		for _, r := range s.Requests {
			if r.Link != "" {
				s.Figures.LinkBatch = float64(r.Batch)
			} else if r.Search == "" {
				s.Figures.DocumentBatch = float64(r.Batch)
			}
		}
	}
	for _, l := range b.SourceLinks {
		for _, use := range l.Rules {
			use.Figures = RuleFigures{FanOut: defaultFan, FanIn: defaultFan, Trust: 1}
		}
	}
	folders := map[string]int{}
	for _, e := range entries(b.files, func(f *fileSpec) []ruleSpec { return f.Rules }, "rules") {
		folders[names.Fold(e.spec.Name)] = e.at.file.folder
	}
	for _, e := range entries(b.files, func(f *fileSpec) []planningSpec { return f.Planning }, "planning") {
		p := e.spec
		ofService, ofSource := p.LinkBatch != 0 || p.DocumentBatch != 0 || p.Page != 0, p.Objects != 0 || p.Hits != nil
		ofRule := p.FanOut != 0 || p.FanIn != 0 || p.Trust != nil || p.ExactReverse != nil
		switch folder, isRule := folders[names.Fold(p.Rule)]; {
		case !b.checkFigures(e):
		case p.Trust != nil && !(*p.Trust > 0 && *p.Trust <= 1):
			b.failf(e.at.key("trust"), "trust is above 0 and at most 1")
		case p.Service != "" && p.Source+p.Rule == "" && !ofSource && !ofRule:
			b.planService(e)
		case p.Source != "" && p.Service+p.Rule == "" && !ofService && !ofRule:
			b.planSource(e)
		case p.Rule == "" || p.Service+p.Source != "" || ofService || ofSource:
			b.failf(e.at, "an entry of planning is about a service (link_batch, document_batch, page), a source (objects, hits) or a rule (fan_out, fan_in, trust, exact_reverse)")
		case !isRule:
			b.failf(e.at, "unknown rule %q; %s", p.Rule, names.Hint(p.Rule, "rules", b.RuleNames()))
		case folder <= e.at.file.folder: // what was said of a rule does not hold of one that replaces it
			b.planRule(p)
		}
	}
}

// checkFigures also refuses a 0, which would pass for a figure that was left out.
func (b *builder) checkFigures(e entry[planningSpec]) bool {
	faults := len(b.errs)
	check := func(at position, figures map[string]float64) {
		for _, key := range slices.Sorted(maps.Keys(figures)) {
			if n := figures[key]; (n != 0 || at.has(key)) && !(n > 0 && n <= maxFigure) {
				b.failf(at.key(key), "%s must be a positive number, at most %g", key, maxFigure)
			}
		}
	}
	p := e.spec
	check(e.at, map[string]float64{
		"link_batch": p.LinkBatch, "document_batch": p.DocumentBatch, "page": p.Page,
		"objects": p.Objects, "fan_out": p.FanOut, "fan_in": p.FanIn,
	})
	check(e.at.key("hits"), p.Hits)
	return len(b.errs) == faults
}

func (b *builder) planService(e entry[planningSpec]) {
	var known []string
	for _, s := range b.Sources {
		if s.Service != "" && !slices.Contains(known, s.Service) {
			known = append(known, s.Service)
		}
	}
	if !slices.Contains(known, e.spec.Service) && e.at.file.folder > 0 { // the built-in figures may outlive their sources
		b.failf(e.at.key("service"), "no source has the service %q; %s", e.spec.Service, names.Hint(e.spec.Service, "services", known))
	}
	for _, s := range b.Sources {
		if f := &s.Figures; s.Service == e.spec.Service {
			f.LinkBatch, f.DocumentBatch, f.Page = cmp.Or(e.spec.LinkBatch, f.LinkBatch), cmp.Or(e.spec.DocumentBatch, f.DocumentBatch), cmp.Or(e.spec.Page, f.Page)
		}
	}
}

func (b *builder) planSource(e entry[planningSpec]) {
	s := b.source(e.at.key("source"), e.spec.Source)
	if s == nil {
		return
	}
	s.Figures.Objects = cmp.Or(e.spec.Objects, s.Figures.Objects)
	for _, name := range slices.Sorted(maps.Keys(e.spec.Hits)) {
		if f := s.Field(name); f != nil {
			s.Figures.Hits[f.Name] = e.spec.Hits[name]
		} else if e.at.file.folder > 0 { // the built-in figures may outlive a source that was replaced
			b.failf(e.at.key("hits"), "source %s has no field %s", s.Name, name)
		}
	}
}

func (b *builder) planRule(p planningSpec) {
	for _, r := range b.Rules {
		if f := &r.Figures; names.Fold(r.Name) == names.Fold(p.Rule) {
			f.FanOut, f.FanIn = cmp.Or(p.FanOut, f.FanOut), cmp.Or(p.FanIn, f.FanIn)
			f.Trust, f.ExactReverse = *cmp.Or(p.Trust, &f.Trust), *cmp.Or(p.ExactReverse, &f.ExactReverse)
		}
	}
}
