// Package rules applies decision rules, which turn a service's bare
// cross-references into links with a label and a reason.
//
// A rule can read three things: the name of the physical link, the origin's
// document and the target's. NCBI's gene_omim, for one, leads both to diseases
// and to OMIM's report on the gene itself, and only the target's summary tells
// which.
//
// A walk meets the two ends one after the other, and may follow a link
// backwards. So a rule is applied in two steps: [Near] at the object where the
// walk stands, and [Far] at each object that it may reach. Neither does any
// I/O: [Lookup], [ReadsNear] and [ReadsFar] tell the caller what to fetch.
package rules

import (
	"fmt"
	"slices"

	"github.com/elq/elq/elink"
)

// A Candidate is a link that has passed the near half of its rule.
type Candidate struct {
	ID         string // of the object at the far end
	Attributes map[string][]string
}

// Lookup returns the name of the physical link to ask the service for, or ""
// if the links are in the near object's document.
func Lookup(use elink.RuleUse) string {
	if use.Backwards {
		return use.Reverse
	}
	return use.Link
}

// ReadsNear reports whether [Near] needs the document.
func ReadsNear(use elink.RuleUse) bool {
	if use.Backwards {
		return use.WhenTarget != nil || use.ReverseWhen != nil
	}
	return readsOrigin(use.Rule)
}

// ReadsFar reports whether [Far] needs the document. If not, every candidate
// is a link.
func ReadsFar(use elink.RuleUse) bool {
	if use.Backwards {
		return readsOrigin(use.Rule)
	}
	return use.WhenTarget != nil
}

func readsOrigin(r *elink.Rule) bool {
	return r.Origin != nil || r.WhenOrigin != nil || len(r.Attributes) > 0
}

// Explain returns what the rule says of each link that it gives this label,
// apart from the attributes.
func Explain(use elink.RuleUse, label string) elink.Link {
	link := elink.Link{Label: label, Rule: use.Name, Origin: Lookup(use), Target: use.Target}
	if use.Origin != nil {
		link.Origin = use.Origin.String()
	}
	return link
}

// Applies reports whether the near object's document leaves the rule any
// chance, so that [Lookup] is worth a request.
func Applies(use elink.RuleUse, doc *elink.Node) (bool, error) {
	switch {
	case use.Backwards:
		return holds(use.Rule, doc, use.WhenTarget, use.ReverseWhen)
	case use.Origin != nil:
		return true, nil
	}
	return holds(use.Rule, doc, use.WhenOrigin)
}

// Near returns the candidates at an object, given its document and the ids
// that the service gave for [Lookup].
func Near(use elink.RuleUse, doc *elink.Node, linked []string) ([]Candidate, error) {
	var attributes map[string][]string
	var ok bool
	var err error
	switch {
	case use.Backwards:
		ok, err = Applies(use, doc)
	case use.Origin != nil:
		return written(use.Rule, doc)
	default:
		attributes, ok, err = read(use.Rule, doc)
	}
	if !ok {
		return nil, err
	}
	candidates := make([]Candidate, len(linked))
	for i, id := range linked {
		candidates[i] = Candidate{id, attributes}
	}
	return candidates, nil
}

// Far finishes the decision on one candidate, given the far object's document
// and the near object's id. It returns the candidate once for each place that
// states the link, or not at all.
func Far(use elink.RuleUse, c Candidate, doc *elink.Node, nearID string) ([]Candidate, error) {
	var ok bool
	var err error
	switch {
	case !use.Backwards:
		ok, err = holds(use.Rule, doc, use.WhenTarget)
	case use.Origin == nil:
		c.Attributes, ok, err = read(use.Rule, doc)
	default:
		// The reverse lookup only proposes origins. Their documents decide.
		all, err := written(use.Rule, doc)
		all = slices.DeleteFunc(all, func(w Candidate) bool { return w.ID != nearID })
		for i := range all {
			all[i].ID = c.ID
		}
		return all, err
	}
	if !ok {
		return nil, err
	}
	return []Candidate{c}, nil
}

// written returns the links that the rule finds in the origin's document. Text
// that is no id of the target source is not a link to it.
func written(r *elink.Rule, doc *elink.Node) ([]Candidate, error) {
	elements, err := r.Origin.Nodes(doc)
	if err != nil {
		return nil, failed(r, err)
	}
	var candidates []Candidate
	for _, element := range elements {
		attributes, ok, err := read(r, element)
		if err != nil {
			return nil, err
		} else if !ok {
			continue
		}
		texts := []string{element.Value()}
		if r.ID != nil {
			if texts, err = r.ID.Strings(element); err != nil {
				return nil, failed(r, err)
			}
		}
		for _, text := range texts {
			if id, ok := r.To.ParseID(text); ok {
				candidates = append(candidates, Candidate{id, attributes})
			}
		}
	}
	return candidates, nil
}

// read applies the origin's condition, and reads the attributes if it holds.
func read(r *elink.Rule, origin *elink.Node) (attributes map[string][]string, ok bool, err error) {
	if ok, err := holds(r, origin, r.WhenOrigin); !ok {
		return nil, false, err
	}
	for name, path := range r.Attributes {
		values, err := path.Strings(origin)
		if err != nil {
			return nil, false, failed(r, err)
		}
		if len(values) > 0 {
			if attributes == nil {
				attributes = map[string][]string{}
			}
			attributes[name] = values
		}
	}
	return attributes, true, nil
}

func holds(r *elink.Rule, doc *elink.Node, conditions ...*elink.XPath) (bool, error) {
	for _, condition := range conditions {
		if ok, err := condition.Holds(doc); err != nil {
			return false, failed(r, err)
		} else if !ok {
			return false, nil
		}
	}
	return true, nil
}

func failed(r *elink.Rule, err error) error { return fmt.Errorf("rule %s: %w", r.Name, err) }
