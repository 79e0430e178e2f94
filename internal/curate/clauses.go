package curate

import (
	"regexp"
	"slices"
	"strings"

	"github.com/elq/elq/elink"
)

// This file reads the text of XPath conditions. It knows only their common forms, and
// so may miss a conclusion but draws no false one.

// clauses returns a condition as alternatives, each of clauses that must all hold.
// No condition is one alternative with no clause.
func clauses(condition *elink.XPath) (alternatives [][]string) {
	if condition == nil {
		return [][]string{nil}
	}
	text := strings.NewReplacer("\n", " ", "\t", " ").Replace(condition.String())
	for _, alternative := range elink.SplitXPath(text, " or ") {
		alternatives = append(alternatives, elink.SplitXPath(alternative, " and "))
	}
	return alternatives
}

var (
	literal  = regexp.MustCompile(`"[^"]*"|'[^']*'`)
	location = regexp.MustCompile(`/?[A-Za-z_][\w-]*(?:/[A-Za-z_][\w-]*)*(\s*\(|::)?`)
	textTest = regexp.MustCompile(`^(starts-with|contains)\(\s*([\w/.]+)\s*,\s*(?:"([^"]*)"|'([^']*)')\s*\)$`)
)

// pathsIn returns the distinct location paths of an expression.
func pathsIn(text string) (paths []string) {
	for _, m := range location.FindAllStringSubmatch(literal.ReplaceAllString(text, " "), -1) {
		if m[1] == "" && !slices.Contains([]string{"and", "or", "div", "mod"}, m[0]) && !slices.Contains(paths, m[0]) {
			paths = append(paths, m[0])
		}
	}
	return paths
}

// entails reports whether clause b holds wherever a does.
func entails(a, b string) bool {
	x, y := textTest.FindStringSubmatch(a), textTest.FindStringSubmatch(b)
	switch {
	case x == nil || y == nil || x[2] != y[2]:
		return a == b
	case y[1] == "contains":
		return strings.Contains(x[3]+x[4], y[3]+y[4])
	}
	return x[1] == y[1] && strings.HasPrefix(x[3]+x[4], y[3]+y[4])
}

// exclude reports whether two clauses cannot both hold.
func exclude(a, b string) bool {
	if negated, ok := strings.CutPrefix(b, "not("); ok && entails(a, strings.TrimSuffix(negated, ")")) {
		return true
	}
	x, y := textTest.FindStringSubmatch(a), textTest.FindStringSubmatch(b)
	return x != nil && y != nil && x[1] == "starts-with" && y[1] == x[1] && x[2] == y[2] && !entails(a, b) && !entails(b, a)
}

// impossible says why all the clauses cannot hold together, or returns "".
func impossible(all []string) string {
	for _, a := range all {
		if x, err := elink.CompileXPath(a); err == nil && len(pathsIn(a)) == 0 && constant.MatchString(literal.ReplaceAllString(a, "")) {
			if holds, _ := x.Holds(&elink.Node{}); !holds {
				return a + " is always false"
			}
		}
		for _, b := range all {
			if exclude(a, b) {
				return a + " rules out " + b
			}
		}
	}
	return ""
}

// constant admits an expression that reads nothing, not even by a function's default.
var constant = regexp.MustCompile(`^(false\(\)|true\(\)|not\(|[\d\s=!<>()+-])*$`)

// within reports whether b holds wherever all the clauses do.
func within(all []string, b *elink.XPath) bool {
	return slices.ContainsFunc(clauses(b), func(needed []string) bool {
		return !slices.ContainsFunc(needed, func(need string) bool {
			return !slices.ContainsFunc(all, func(have string) bool { return entails(have, need) })
		})
	})
}

// meet reports whether one of two conditions holds wherever some alternative of the other does.
func meet(a, b *elink.XPath) bool {
	some := func(a, b *elink.XPath) bool {
		return slices.ContainsFunc(clauses(a), func(all []string) bool { return impossible(all) == "" && within(all, b) })
	}
	return some(a, b) || some(b, a)
}
