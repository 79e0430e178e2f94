package main

import (
	"fmt"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/elq/elq/internal/standin"
	"github.com/elq/elq/internal/standin/human"
)

func TestCheck(t *testing.T) {
	want := []string{"1\t10", "2\t20"}
	asking := func(tool string, form url.Values) []standin.Request {
		return []standin.Request{{Tool: tool, Form: form, Status: 200}}
	}
	refused := []standin.Request{{Tool: "elink", Status: 429}, {Tool: "elink", Status: 200}}
	for _, tt := range []struct {
		name, client string
		paths        []string
		requests     []standin.Request
		fault        string
	}{
		{"another order", elq, []string{"2\t20", "1\t10"}, nil, ""},
		{"a missing path", edirect, want[:1], nil, `"2\t20" is missing`},
		{"a repeated path", biopython, []string{"1\t10", "2\t20", "2\t20"}, nil, `"2\t20" is extra`},
		{"the same ids in other pairs", elq, []string{"1\t20", "2\t10"}, nil, "4 differ"},
		{"a 429", elq, want, refused, "1 of 2 requests drew a 429"},
		{"a peer's 429", biopython, want, refused, ""},
		{"a full batch", elq, want, asking("elink", url.Values{"id": slices.Repeat([]string{"1"}, 200)}), ""},
		{"too many repeated ids", elq, want, asking("elink", url.Values{"id": slices.Repeat([]string{"1"}, 201)}), "elink for 201"},
		{"too many joined ids", elq, want, asking("esummary", url.Values{"id": {strings.Repeat("1,", 501)}}), "esummary for 501"},
		{"too many hits", elq, want, asking("esearch", url.Values{"retmax": {"10001"}}), "esearch for 10001"},
	} {
		err := result{trial: trial{client: client{name: tt.client}}, paths: tt.paths, requests: tt.requests}.check(want)
		if (err == nil) != (tt.fault == "") || !strings.Contains(fmt.Sprint(err), tt.fault) {
			t.Errorf("%s: got %v, want %q", tt.name, err, tt.fault)
		}
	}
	if samePaths(nil, nil) == nil {
		t.Error("an empty answer passes")
	}
}

func TestRatiosAreOfTotals(t *testing.T) {
	var results []result
	for name, seconds := range map[string][]time.Duration{elq: {1, 1, 1, 7}, biopython: {5, 5, 5, 5}, edirect: {20, 20, 20, 20}} {
		for i, q := range queries {
			results = append(results, result{trial: trial{client: client{name: name}, query: q}, took: seconds[i] * time.Second})
		}
	}
	first := slices.DeleteFunc(slices.Clone(results), func(r result) bool { return r.query.number != "1" })
	for _, tt := range []struct{ got, end string }{
		{report(withoutKey, results), "biopython: 2.00 times as fast, target 1.6: met\nagainst edirect: 8.00 times as fast, target 8: met\n"},
		{report(withKey, results), "biopython: 2.00 times as fast, target 2.5: MISS\nagainst edirect: 8.00 times as fast, target 11: MISS\n"},
		{report(withKey, first), "edirect: 20.00 times as fast (the target is for all the queries)\n"},
	} {
		if !strings.HasSuffix(tt.got, tt.end) {
			t.Errorf("%s\ndoes not end in\n%s", tt.got, tt.end)
		}
	}
}

func TestPathsOfTSV(t *testing.T) {
	got := pathsOfTSV("id1\tlink1\tid2\trule1\nNCBIGene:4210\tassociated_with\tOMIM:249100\tgene-omim-phenotype\n")
	if diff := cmp.Diff([]string{"4210\t249100"}, got); diff != "" {
		t.Error(diff)
	}
}

func TestChoose(t *testing.T) {
	if got, err := choose(clientNames, "EDirect,elq,elq"); err != nil || !slices.Equal(got, []string{elq, edirect}) {
		t.Errorf("got %q, %v", got, err)
	}
	if _, err := choose(clientNames, "elq,perl"); !strings.Contains(fmt.Sprint(err), `"perl" is not one of`) {
		t.Errorf("got %v", err)
	}
}

func TestLimitOnThirdQueryTakesFewRequests(t *testing.T) {
	const paths, mostRequests = 10, 8
	if files := human.FilesFromEnv(); files.OrgDB == "" || files.Mim2Gene == "" {
		t.Skip("this needs ELQ_ORGDB and ELQ_CORPUS")
	}
	files, err := findData()
	if err != nil {
		t.Fatal(err)
	}
	world, err := human.Load(files)
	if err != nil {
		t.Fatal(err)
	}
	c, err := buildElq(t.Context(), t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	third, unlimited := queries[2], c.command
	c.command = func(q query) []string { return append(unlimited(q), fmt.Sprint("--limit=", paths)) }
	r, err := trial{c, third, withoutKey}.measure(t.Context(), world, standin.Latency{})
	if err != nil {
		t.Fatal(err)
	}
	all := third.answer(world).paths
	if len(r.paths) != paths || slices.ContainsFunc(r.paths, func(path string) bool { return !slices.Contains(all, path) }) {
		t.Errorf("%q are not %d paths of the answer", r.paths, paths)
	}
	t.Log(r.timeline())
	if len(r.requests) > mostRequests {
		t.Errorf("%d requests, want at most %d", len(r.requests), mostRequests)
	}
}
