package doctor

import (
	"context"
	"errors"
	"maps"
	"net/http"
	"slices"
	"strings"

	"github.com/elq/elq/elink"
	"github.com/elq/elq/ncbi"
	"github.com/elq/elq/sources"
)

// maxOrigins is how many records that ought to have a link are asked for it.
const maxOrigins = 5

// An entrez is the exam of NCBI. What EInfo lists is taken to work, unless it leads
// to a database that is gone. What it leaves out may work too, and so is tried.
type entrez struct {
	*exam
	client    *ncbi.Client
	facts     sources.Source
	databases []string
}

func (e *exam) checkNCBI(ctx context.Context, client *ncbi.Client) {
	databases, err := client.Databases(ctx)
	if err != nil {
		v := unchecked("%v", err)
		if fault := new(ncbi.Error); errors.As(err, &fault) && (fault.Status == http.StatusNotFound || fault.Status/100 == 3) {
			v.status = Drifted
		}
		e.add(subject{what: "endpoint"}, v)
		return
	}
	n := &entrez{e, client, ncbi.NewSource(client), databases}
	for _, s := range distinct(e.sources(), func(s *elink.Source) string { return s.Database }) {
		n.checkDatabase(ctx, s)
	}
}

func (n *entrez) checkDatabase(ctx context.Context, first *elink.Source) {
	db := first.Database
	database := subject{"database " + db, first.Where}
	if !slices.Contains(n.databases, db) {
		n.add(database, drifted("NCBI has no such database").suggesting(db, n.databases))
		return
	}
	info, err := n.client.Info(ctx, db)
	if err != nil {
		n.add(database, unchecked("nor are its links and tags: %v", err))
		return
	}
	n.add(database, fine("EInfo lists it"))
	for _, l := range distinct(n.links(), func(l link) string { return l.from.Database + " " + l.name + " " + l.to.Database }) {
		if l.from.Database == db {
			n.add(subject{"link " + l.name, ofRule(l.rule)}, n.checkLink(ctx, l, info))
		}
	}
	within := slices.DeleteFunc(n.sources(), func(s *elink.Source) bool { return s.Database != db })
	n.checkTags(ctx, within, info)
	for _, s := range distinct(within, func(s *elink.Source) string { return s.Scope }) {
		if s.Scope != "" {
			n.add(subject{"scope " + s.Scope, s.Where}, n.checkScope(ctx, s))
		}
	}
}

func (n *entrez) checkLink(ctx context.Context, l link, info *ncbi.Info) verdict {
	to := l.to.Database
	switch leadsTo, listed := info.Links[l.name]; {
	case !slices.Contains(n.databases, to):
		return drifted("it leads to %s, and NCBI has no such database", to)
	case listed && leadsTo != to && (leadsTo != "nuccore" || to != "nucleotide"):
		return drifted("it leads to %s, and not to %s", leadsTo, to)
	case listed:
		return fine("EInfo lists it")
	}
	siblings := slices.DeleteFunc(slices.Sorted(maps.Keys(info.Links)), func(name string) bool { return info.Links[name] != to })
	switch works, expected, err := n.tryLink(ctx, l); {
	case err != nil:
		return unchecked("EInfo does not list it, and trying it failed: %v", err)
	case works:
		return fine("EInfo does not list it, but it gives links")
	case expected:
		return drifted("EInfo does not list it, and it gives nothing where %s has links", l.back).suggesting(l.name, siblings)
	case len(siblings) > 0:
		return drifted("EInfo lists other links to %s but not this, and no example has it", to).suggesting(l.name, siblings)
	}
	// EInfo lists almost nothing for nuccore, so its silence about a whole database means little.
	return unchecked("EInfo lists no link to %s, and no example has this one", to)
}

// tryLink asks for the links of the origin's examples, and then of the records that
// the target's examples link back to. Those are expected to have some.
func (n *entrez) tryLink(ctx context.Context, l link) (works, expected bool, err error) {
	targets, err := n.follow(ctx, l, examples(l.from))
	if err != nil || len(targets) > 0 || l.back == "" {
		return len(targets) > 0, false, err
	}
	origins, err := n.follow(ctx, link{name: l.back, from: l.to, to: l.from, rule: l.rule}, examples(l.to))
	if err != nil {
		return false, false, err
	}
	targets, err = n.follow(ctx, l, origins[:min(len(origins), maxOrigins)])
	return len(targets) > 0, len(origins) > 0, err
}

// follow leaves out a hub's reverse lookup, which could bring much of a database.
func (n *entrez) follow(ctx context.Context, l link, ids []string) (targets []string, err error) {
	if len(ids) == 0 || l.rule.Hub && l.name == l.rule.Reverse {
		return nil, nil
	}
	for _, fact := range n.facts.Ask(ctx, sources.Question{Kind: sources.Link, Source: l.from, Link: l.name, To: l.to}, ids) {
		if fact.Err != nil {
			return nil, fact.Err
		}
		targets = append(targets, fact.Targets...)
	}
	return elink.SortIDs(targets), nil
}

type tag struct {
	name, where string
	number      bool
}

func (n *entrez) checkTags(ctx context.Context, within []*elink.Source, info *ncbi.Info) {
	db := within[0].Database
	tags := []tag{{ncbi.IDTag(db), within[0].Where, true}}
	for _, s := range within {
		for _, f := range s.Fields {
			if f.Tag != "" {
				tags = append(tags, tag{f.Tag, ofField(s, f), f.Number})
			}
		}
	}
	known := slices.Concat(slices.Sorted(maps.Keys(info.Tags)), slices.Sorted(maps.Values(info.Tags)))
	about := func(t tag) subject { return subject{"tag " + db + "[" + t.name + "]", t.where} }
	var unlisted []tag
	for _, t := range distinct(tags, func(t tag) string { return strings.ToLower(t.name) }) {
		if slices.ContainsFunc(known, func(name string) bool { return strings.EqualFold(name, t.name) }) {
			n.add(about(t), fine("EInfo lists it"))
		} else {
			unlisted = append(unlisted, t)
		}
	}
	for i, v := range together(unlisted, func(tags []tag) verdict { return n.tryTags(ctx, db, tags) }) {
		n.add(about(unlisted[i]), v.suggesting(unlisted[i].name, known))
	}
}

// tryTags searches for values that are common in any database, so that NCBI has hits
// to show if it falls back on all fields.
func (n *entrez) tryTags(ctx context.Context, db string, tags []tag) verdict {
	terms := make([]string, len(tags))
	for i, t := range tags {
		if terms[i] = `"cell"[` + t.name + "]"; t.number {
			terms[i] = "2000[" + t.name + "]"
		}
	}
	_, v := n.search(ctx, db, strings.Join(terms, " OR "), "EInfo does not list it, but a search takes it")
	return v
}

func (n *entrez) checkScope(ctx context.Context, s *elink.Source) verdict {
	result, v := n.search(ctx, s.Database, s.Scope, "it has hits")
	if v.status == OK && (result.Count == 0 || len(result.NotFound) > 0) {
		return drifted("NCBI finds nothing for it, or for a part of it")
	}
	return v
}

// search counts the hits of a term, and judges whether NCBI knew its tags.
func (n *entrez) search(ctx context.Context, db, term, ifFine string) (*ncbi.SearchResult, verdict) {
	everywhere := func(text string) bool { return strings.Contains(strings.ToLower(text), "[all fields]") }
	result, err := n.client.Search(ctx, ncbi.Search{DB: db, Term: term})
	switch {
	case err != nil:
		return nil, unchecked("%v", err)
	// The translation is PubMed's only sign. A term with no tag goes to all fields rightly.
	case len(result.UnknownFields) > 0 || everywhere(result.Translation) && !everywhere(term) && strings.Contains(term, "["):
		return result, drifted("NCBI does not know the tag, and searches all fields")
	}
	return result, fine(ifFine)
}
