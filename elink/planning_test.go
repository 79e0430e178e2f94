package elink_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/elq/elq/elink"
)

func TestFaultsInPlanning(t *testing.T) {
	const oneThing = "is about a service (link_batch"
	for entry, want := range map[string]string{
		"{rule: product, fan_out: -1}":           "fan_out must be a positive number",
		"{rule: product, fan_in: 0}":             "fan_in must be a positive number",
		"{rule: product, fan_out: .nan}":         "fan_out must be a positive number",
		"{rule: product, fan_out: }":             "fan_out must be a positive number",
		"{rule: product, fan_out: many}":         "expected a number",
		"{rule: product, trust: 0}":              "trust is above 0 and at most 1",
		"{rule: product, trust: 80}":             "trust is above 0 and at most 1",
		"{rule: product, exact_reverse: mostly}": "expected true or false",
		"{rule: product, fanout: 2}":             "did you mean fan_out?",
		"{rule: prodcut, fan_out: 2}":            "did you mean product?",
		"{source: gense, objects: 2}":            `unknown source "gense"`,
		"{source: genes, objects: .inf}":         "objects must be a positive number",
		"{source: genes, objects: '1,000'}":      "expected a number",
		"{source: genes, hits: {name: -2}}":      "name must be a positive number",
		"{source: genes, hits: {symbol: 2}}":     "source genes has no field symbol",
		"{service: webb, page: 20}":              `no source has the service "webb"; did you mean web?`,
		"{service: web, page: 0}":                "page must be a positive number",
		"{service: web, objects: 2}":             oneThing,
		"{source: genes, fan_out: 2}":            oneThing,
		"{source: genes, rule: product}":         oneThing,
		"{fan_out: 2}":                           oneThing,
	} {
		_, err := extend("version: 1\nplanning:\n  - " + entry + "\n")
		if got := fmt.Sprint(err); !strings.HasPrefix(got, "mine/c.yaml:3: ") || !strings.Contains(got, want) {
			t.Errorf("%s\n got %s\nwant %s", entry, got, want)
		}
	}
}

func TestFiguresAddUpUntilTheirRuleIsReplaced(t *testing.T) {
	first := folder("base", base+"planning: [{rule: product, fan_out: 7, exact_reverse: true}]\n")
	for text, want := range map[string]elink.RuleFigures{
		"planning: [{rule: product, trust: 0.5}]":                                     {FanOut: 7, FanIn: 3, Trust: 0.5, ExactReverse: true},
		"planning: [{rule: product, exact_reverse: false}]":                           {FanOut: 7, FanIn: 3, Trust: 1},
		"rules: [{name: product, from: genes, label: encodes, to: enzymes, link: l}]": {FanOut: 3, FanIn: 3, Trust: 1},
	} {
		c, err := elink.Load(first, folder("mine", "version: 1\n"+text))
		if err != nil {
			t.Fatal(err)
		}
		if got := c.Rules[0].Figures; got != want {
			t.Errorf("%s: got %+v, want %+v", text, got, want)
		}
	}
}
