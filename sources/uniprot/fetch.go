package uniprot

import (
	"context"
	"net/url"
	"slices"
	"strings"

	"github.com/elq/elq/elink"
	"github.com/elq/elq/sources"
)

// viewSeparator joins the sections that are fetched together into one view.
const viewSeparator = "+"

// fetcher is the source behind the adapter's own memory. It answers only Fetch,
// for a view that is any number of sections.
type fetcher struct {
	sources.Source
	client *sources.Client
}

// Ask implements sources.Source.
func (f fetcher) Ask(ctx context.Context, q sources.Question, ids []string) []sources.Fact {
	views := strings.Split(q.View, viewSeparator)
	// One malformed accession would make the whole request a 400.
	return sources.AskInBatches(ids, maxPage, accessionForm.MatchString, func(ids []string) ([]sources.Fact, error) {
		return f.fetch(ctx, views, ids)
	})
}

// found is what has been learnt of some accessions.
type found struct {
	trees      map[string]*elink.Node
	successors map[string][]string
}

func (f fetcher) fetch(ctx context.Context, views, ids []string) ([]sources.Fact, error) {
	var entries, isoforms []string
	for _, id := range ids {
		entry, _, isIsoform := strings.Cut(id, "-")
		if entries = append(entries, entry); isIsoform {
			isoforms = append(isoforms, id)
		}
	}
	if len(isoforms) > 0 {
		views = append(slices.Clone(views), "CC_ALTERNATIVE_PRODUCTS")
	}
	known := found{map[string]*elink.Node{}, map[string][]string{}}
	entries = elink.SortIDs(entries)
	err := known.add(pages(ctx, f.client, "accessions", withFields(url.Values{"accessions": {strings.Join(entries, ",")}}, views)))
	// That endpoint silently leaves out all but current, primary accessions. A search
	// finds the entries that have taken the others over, and the isoforms.
	var terms []string
	for _, id := range slices.Concat(entries, isoforms) {
		if known.trees[id] == nil && known.successors[id] == nil {
			if terms = append(terms, "accession:"+id); !strings.Contains(id, "-") {
				terms = append(terms, "sec_acc:"+id)
			}
		}
	}
	for batch := range slices.Chunk(terms, maxAlternatives) {
		if err == nil {
			params := searchParams(strings.Join(batch, " OR "), append(slices.Clone(views), "AC"))
			params.Set("includeIsoform", "true")
			err = known.add(pages(ctx, f.client, "search", params))
		}
	}
	facts := make([]sources.Fact, len(ids))
	for i, id := range ids {
		facts[i] = known.fact(id)
	}
	return facts, err
}

func (k found) add(all func(func(*page, error) bool)) error {
	for p, err := range all {
		if err != nil {
			return err
		}
		for i := range p.entries {
			e := &p.entries[i]
			if e.inactive() {
				k.successors[e.PrimaryAccession] = append(k.successors[e.PrimaryAccession], e.InactiveReason.MergeDemergeTo...)
				continue
			}
			k.trees[e.PrimaryAccession] = e.tree()
			for _, secondary := range e.SecondaryAccessions {
				if !strings.Contains(e.PrimaryAccession, "-") {
					k.successors[secondary] = append(k.successors[secondary], e.PrimaryAccession)
				}
			}
		}
	}
	return nil
}

func (k found) fact(id string) sources.Fact {
	entry, _, isIsoform := strings.Cut(id, "-")
	tree := k.trees[entry]
	switch successors := elink.SortIDs(k.successors[entry]); {
	case tree == nil && len(successors) == 1 && k.trees[successors[0]] != nil:
		return sources.Fact{ReplacedBy: successors, Document: k.trees[successors[0]]}
	case tree == nil && len(successors) > 0:
		return sources.Fact{ReplacedBy: successors, Document: &elink.Node{}}
	case tree == nil:
		return sources.Fact{Unknown: true}
	case !isIsoform || tree.Child("CC").Child("ALTERNATIVE_PRODUCTS").Child("displayed").Value() == id:
		return sources.Fact{Document: tree}
	case k.trees[id] == nil:
		return sources.Fact{Unknown: true}
	}
	// An isoform has its own sequence, and otherwise its entry's annotation.
	rest := slices.DeleteFunc(slices.Clone(tree.Children), func(n *elink.Node) bool { return n.Name == "SQ" })
	return sources.Fact{Document: &elink.Node{Children: append(rest, k.trees[id].All("SQ")...)}}
}
