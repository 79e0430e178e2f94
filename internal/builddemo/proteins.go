package main

import (
	"context"
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/elq/elq/elink"
	"github.com/elq/elq/internal/standin"
	"github.com/elq/elq/rules"
	"github.com/elq/elq/sources"
	"github.com/elq/elq/sources/uniprot"
)

// most is how many links of one kind an entry keeps, where that is not all.
var most = map[string]int{"DR/GO": 10, "FT/VARIANT": 3, "DR/PDB": 4, "DR/EMBL": 3, "DR/Reactome": 6, "DR/Ensembl": 0}

// unlabelled are the databases that the demo keeps although no rule reads them.
var unlabelled = []string{"DR/HGNC", "DR/Orphanet", "DR/MIM"}

// stateProteins cuts the world's UniProt entries down to their facts, and states
// the objects that they name and the way back from each.
func stateProteins(catalog *elink.Catalog, world *standin.World, server *standin.Server, goDB string) (*stated, error) {
	client, err := sources.NewClient(sources.Endpoint{URL: server.UniProtURL, Rate: 1000}.Over(uniprot.Service))
	if err != nil {
		return nil, err
	}
	terms, err := readOntology(goDB)
	if err != nil {
		return nil, err
	}
	s, swissprot := &stated{topics: map[string]*topic{}}, catalog.Source("swissprot")
	inDemo := func(l rules.Labelled) bool {
		switch l.Rule.To.Service {
		case "ncbi":
			return slices.Contains(world.IDs(l.Rule.To.Database), l.ID)
		case "uniprot":
			return slices.Contains(world.UniProtIDs(), l.ID)
		}
		return l.Rule.To.Name != "go" || terms[l.ID] != nil
	}
	ids, all := world.UniProtIDs(), rules.InEntry(catalog, swissprot)
	for i, fact := range uniprot.NewSource(client).Ask(context.Background(), sources.Summary(swissprot), ids) {
		links, err := rules.Label(all, fact.Document)
		if err = errors.Join(fact.Err, err); err != nil {
			return nil, err
		}
		doc := trim(fact.Document, slices.DeleteFunc(links, func(l rules.Labelled) bool { return !inDemo(l) }))
		s.document(swissprot, ids[i], doc)
		if links, err = rules.Label(all, doc); err != nil {
			return nil, err
		}
		for _, l := range links {
			if !inDemo(l) {
				return nil, errors.New(ids[i] + " still links to " + l.Target() + ", which the demo lacks")
			}
			s.link(l.Rule.To, l.ID, l.Rule.Reverse, swissprot, ids[i])
			if l.Rule.To.Name == "go" {
				terms.state(s, l.Rule.To, l.ID)
			} else if named := namedBy(l); named != nil {
				s.document(l.Rule.To, l.ID, named)
			}
		}
	}
	return s, nil
}

// namedBy returns what a cross-reference says of its target, in the shape of the
// target's own service, or nil if the target has a document from elsewhere.
func namedBy(l rules.Labelled) *elink.Node {
	doc, info := &elink.Node{}, l.Element.All("info")
	switch l.Rule.To.Service {
	case "interpro":
		doc.Append("name").Add("short", info[0].Text)
	case "reactome":
		doc.Add("displayName", info[0].Text)
	case "rcsb", "ena", elink.NoService:
	default:
		return nil
	}
	return doc
}

// wording is the part of a note that a rule reads.
var wording = regexp.MustCompile(`^(The disease (is|may be) caused by|Disease susceptibility)|^in [^;]*`)

// trim keeps an entry's names and the elements that hold the links, without prose.
func trim(entry *elink.Node, links []rules.Labelled) *elink.Node {
	linked := map[*elink.Node]bool{}
	for _, l := range links {
		linked[l.Element] = true
	}
	count := map[string]int{}
	keep := func(path string, n *elink.Node) bool {
		if !linked[n] {
			return slices.Contains(unlabelled, path) && n.Child("info").Value() != "phenotype"
		}
		kind := path + n.Child("aspect").Value() + n.Child("MIM").Value()
		count[kind]++
		limit, limited := most[path]
		return !limited || count[kind] <= limit
	}
	doc := &elink.Node{}
	for _, n := range entry.Children {
		switch n.Name {
		case "CC", "DR", "FT":
			section := &elink.Node{Name: n.Name}
			for _, c := range n.Children {
				if keep(n.Name+"/"+c.Name, c) {
					section.Children = append(section.Children, withoutProse(c))
				}
			}
			if len(section.Children) > 0 {
				doc.Children = append(doc.Children, section)
			}
		case "RN":
			if linked[n] {
				doc.Append("RN").Add("paper", n.Child("paper").Value())
			}
		case "AC":
			if doc.Child("AC") == nil {
				doc.Children = append(doc.Children, n)
			}
		default:
			doc.Children = append(doc.Children, withoutProse(n))
		}
	}
	return doc
}

func withoutProse(n *elink.Node) *elink.Node {
	kept := &elink.Node{Name: n.Name, Text: n.Text}
	for _, c := range n.Children {
		switch {
		case c.Name == "note":
			kept.Add("note", strings.TrimSpace(wording.FindString(c.Text)))
		case c.Name == "paper" && len(kept.All("paper")) >= 3, c.Name == "description", c.Name == "sequence", c.Name == "name" && n.Name == "GO":
		default:
			kept.Children = append(kept.Children, c)
		}
	}
	return kept
}
