package doctor

import (
	"context"
	"errors"
	"net/http"
	"slices"
	"strings"

	"github.com/elq/elq/elink"
	"github.com/elq/elq/sources"
	"github.com/elq/elq/sources/uniprot"
)

// maxTrials is how many go into one search, whose URL must stay short.
const maxTrials = 40

const queryField = "query field "

// commonFields are some of UniProt's query fields, and serve only to suggest a name.
var commonFields = strings.Fields(`accession active cc_disease database ec gene gene_exact go id interactor keyword length
	lit_pubmed mass organism_id organism_name protein_name reviewed sec_acc taxonomy_id taxonomy_name xref`)

// A trial is a probe of one name at UniProt, which has no list like EInfo but refuses
// a field that it does not know.
type trial struct {
	subject
	probe uniprot.Probe
	// finds says that the probe was made from the example entry, and so must find it.
	finds bool
}

func (e *exam) checkUniProt(ctx context.Context, client *sources.Client) {
	accession, entry := e.exampleEntry(ctx, client)
	if entry == nil {
		return
	}
	all := slices.Concat(e.fieldTrials(entry), e.lookupTrials(entry), e.sectionTrials())
	all = distinct(all, func(t trial) string { return t.what })
	for _, finds := range []bool{true, false} {
		alike := slices.DeleteFunc(slices.Clone(all), func(t trial) bool { return t.finds != finds })
		for trials := range slices.Chunk(alike, maxTrials) {
			for i, v := range together(trials, func(part []trial) verdict { return try(ctx, client, accession, part) }) {
				e.add(trials[i].subject, trials[i].explain(v))
			}
		}
	}
}

// explain refines the verdict on a query field.
func (t trial) explain(v verdict) verdict {
	name, isField := strings.CutPrefix(t.what, queryField)
	switch {
	case !isField || v.status != Drifted:
		return v
	case strings.Contains(v.detail, "not a valid search field"):
		return v.suggesting(name, commonFields)
	case !t.finds: // the value was a guess, and may be all that UniProt objects to
		return unchecked("the example has no value to try; %s", v.detail)
	}
	return v
}

// exampleEntry checks the endpoint by fetching the first example, whole.
func (e *exam) exampleEntry(ctx context.Context, client *sources.Client) (accession string, entry *elink.Node) {
	for _, s := range e.sources() {
		if ids := examples(s); len(ids) > 0 {
			fact := uniprot.NewSource(client).Ask(ctx, sources.Summary(s), ids[:1])[0]
			e.add(subject{"endpoint", s.Where}, answered(fact, ids[0]))
			return slices.Concat(fact.ReplacedBy, ids)[0], fact.Document
		}
	}
	e.add(subject{"endpoint", e.sources()[0].Where}, noExample(e.sources()[0]))
	return "", nil
}

func try(ctx context.Context, client *sources.Client, accession string, trials []trial) verdict {
	probes := []uniprot.Probe{{Term: "accession:" + accession}}
	for _, t := range trials {
		probes = append(probes, t.probe)
	}
	found, err := uniprot.Try(ctx, client, probes...)
	var fault *sources.ReplyError
	switch {
	case errors.As(err, &fault) && fault.Status == http.StatusBadRequest:
		return drifted("%v", err)
	case err != nil:
		return failed(err)
	case !trials[0].finds:
		return fine("UniProt takes it")
	case !found:
		return drifted("%s does not find %s, which has that value", trials[0].probe.Term, accession)
	}
	return fine("it finds " + accession)
}

func (e *exam) fieldTrials(entry *elink.Node) (trials []trial) {
	for _, s := range e.sources() {
		if s.Scope != "" {
			trials = append(trials, trial{subject: subject{"scope " + s.Scope, s.Where}, probe: uniprot.Probe{Term: s.Scope}})
		}
		for _, f := range s.Fields {
			if f.Tag == "" {
				continue
			}
			values, _ := f.Values(entry) // with none, the probe only has to be accepted
			finds := len(values) > 0
			for _, term := range f.Terms {
				values = append(values, term.Value)
			}
			probe := uniprot.ConditionProbe(s, elink.OneOf(f.Name, append(values, "1")[0]))
			trials = append(trials, trial{subject{queryField + f.Tag, ofField(s, f)}, probe, finds})
		}
	}
	return trials
}

func (e *exam) lookupTrials(entry *elink.Node) (trials []trial) {
	// Of the rules that share a lookup, those that link the example entry make the better trial.
	var weaker []trial
	for _, l := range e.links() {
		about := subject{"lookup " + l.name, ofRule(l.rule)}
		if !uniprot.HasLookup(l.name) {
			if !slices.ContainsFunc(e.Findings, func(f Finding) bool { return f.What == about.what }) {
				e.add(about, drifted("elq has no such reverse lookup at UniProt").suggesting(l.name, e.lookups()))
			}
		} else if id := linkedID(l.rule, entry); id != "" {
			trials = append(trials, trial{about, uniprot.LookupProbe(l.name, l.from.Unversioned(id)), true})
		} else {
			weaker = append(weaker, trial{about, uniprot.LookupProbe(l.name, l.from.Unversioned(append(examples(l.from), "1")[0])), false})
		}
	}
	return append(trials, weaker...)
}

func (e *exam) lookups() (known []string) {
	for _, l := range e.links() {
		if uniprot.HasLookup(l.name) {
			known = append(known, l.name)
		}
	}
	return known
}

// linkedID returns an id that the rule reads from the entry, or "".
func linkedID(r *elink.Rule, entry *elink.Node) string {
	for _, origin := range r.Origins {
		elements, _ := origin.Select(entry) // `elq rules check` reports a path that fails
		for _, element := range elements {
			texts := []string{element.Value()}
			if r.ID != nil {
				texts, _ = r.ID.Strings(element)
			}
			for _, text := range texts {
				if id, ok := r.To.ParseID(text); ok {
					return id
				}
			}
		}
	}
	return ""
}

// sectionTrials tries the return fields of each section that a field or a rule reads.
func (e *exam) sectionTrials() (trials []trial) {
	add := func(s *elink.Source, where string, views []string) {
		for _, view := range views {
			if s.Service == e.Service && s.IsSection(view) {
				trials = append(trials, trial{subject: subject{"return fields of " + view, where}, probe: uniprot.Probe{Views: []string{view}}})
			}
		}
	}
	for _, s := range e.sources() {
		add(s, s.Where, s.IdentityViews())
		for _, f := range s.Fields {
			add(s, ofField(s, f), f.Views)
		}
	}
	for _, r := range e.catalog.Rules {
		add(r.From, ofRule(r), r.OriginViews)
		add(r.To, ofRule(r), slices.Concat(r.TargetViews, r.ReverseViews))
	}
	return trials
}
