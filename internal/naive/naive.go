// Package naive supports the property tests. It draws random catalogs and queries,
// and evaluates them by enumeration, just as section 5 of the e-link paper words
// it. It shares nothing with the planner but the parser.
package naive

import (
	"flag"
	"fmt"
	"slices"

	"github.com/elq/elq/elink"
	"github.com/elq/elq/elink/query"
)

// Seed makes property tests repeatable, unless -rapid.seed and -rapid.checks ask
// for others. Call it from TestMain, before the flags are parsed.
func Seed(checks int) {
	for name, value := range map[string]string{"rapid.seed": "20050616", "rapid.checks": fmt.Sprint(checks), "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
}

// An Expression is a simple path expression: classes and labels, alternating.
type Expression []*query.Term

// Expressions is steps 1 and 2, up to a number of hops.
func Expressions(c *elink.Catalog, e query.Expr, maxHops int) (all []Expression) {
	isLabel := func(t *query.Term) bool { return t.Name == query.AnyLabel || c.Label(t.Name) != "" }
	anyClass := &query.Term{Name: query.AnyClass, Condition: elink.True}
	anyLabel := &query.Term{Name: query.AnyLabel, Condition: elink.True}
	for _, word := range expand(e, 2*maxHops+1) {
		var full Expression
		for _, t := range word {
			switch classIsDue := len(full)%2 == 0; {
			case classIsDue && isLabel(t):
				full = append(full, anyClass)
			case !classIsDue && !isLabel(t):
				full = append(full, anyLabel)
			}
			full = append(full, t)
		}
		if len(full) > 0 && len(full)%2 == 0 {
			full = append(full, anyClass)
		}
		if len(full) > 0 && len(full)/2 <= maxHops {
			all = append(all, full)
		}
	}
	return all
}

// expand lists the words of an expression, up to a length.
func expand(e query.Expr, longest int) (words []Expression) {
	switch e := e.(type) {
	case *query.Term:
		return []Expression{{e}}
	case query.Choice:
		for _, part := range e {
			words = append(words, expand(part, longest)...)
		}
	case query.Sequence:
		words = []Expression{{}}
		for _, part := range e {
			words = concatenate(words, expand(part, longest), longest)
		}
	case *query.Repeat:
		body, power := expand(e.Body, longest), []Expression{{}}
		for n := 0; n <= e.Max || e.Max == query.Unbounded && n <= e.Min+longest; n++ {
			if n >= e.Min {
				words = append(words, power...)
			}
			power = concatenate(power, body, longest)
		}
	}
	return distinct(words)
}

func concatenate(left, right []Expression, longest int) (words []Expression) {
	for _, l := range left {
		for _, r := range right {
			if len(l)+len(r) <= longest {
				words = append(words, slices.Concat(l, r))
			}
		}
	}
	return distinct(words)
}

func distinct(words []Expression) []Expression {
	seen := map[string]bool{}
	return slices.DeleteFunc(words, func(word Expression) bool {
		key := make([]byte, 0, 2*len(word))
		for _, t := range word {
			key = append(key, byte(t.At), byte(t.At>>8))
		}
		defer func() { seen[string(key)] = true }()
		return seen[string(key)]
	})
}

// MatchesClass reports whether a class term admits a class.
func MatchesClass(c *elink.Catalog, t *query.Term, class *elink.Class) bool {
	return t.Name == query.AnyClass || class.IsA(c.Class(t.Name))
}

// MatchesLabel reports whether a label term admits a label.
func MatchesLabel(c *elink.Catalog, t *query.Term, label string) bool {
	if t.Backwards {
		return c.Label("^"+t.Name) == label
	}
	return t.Name == query.AnyLabel || c.Label(t.Name) == label
}

// Holds evaluates a condition, given the truth of each comparison.
func Holds(c *elink.Condition, atom func(*elink.Condition) bool) bool {
	switch c.Op {
	case elink.And:
		return !slices.ContainsFunc(c.Args, func(arg *elink.Condition) bool { return !Holds(arg, atom) })
	case elink.Or:
		return slices.ContainsFunc(c.Args, func(arg *elink.Condition) bool { return Holds(arg, atom) })
	case elink.Not:
		return !Holds(c.Args[0], atom)
	}
	return atom(c)
}
