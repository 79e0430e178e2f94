package main

import (
	"cmp"
	"fmt"
	"strings"
	"time"
)

// targets say how many times as fast as each peer elq is to be, over all the queries.
var targets = map[string]map[mode]float64{
	biopython: {withoutKey: 1.6, withKey: 2.5},
	edirect:   {withoutKey: 8, withKey: 11},
}

// A total sums one client's results in one mode.
type total struct {
	took, cpu, repeated                time.Duration
	queries, requests, refusals, paths int
}

func (t *total) add(r result) {
	t.took += r.took
	t.cpu += r.cpu
	t.repeated += r.repeated
	t.queries++
	t.requests += len(r.requests)
	t.refusals += refusals(r.requests)
	t.paths += len(r.paths)
}

// report tabulates the results of one mode.
func report(m mode, results []result) string {
	var b strings.Builder
	row := func(query, client string, t total) {
		fmt.Fprintf(&b, "%-5s  %-9s  %7.2f  %6.2f  %8d  %4d  %7d\n", query, client, t.took.Seconds(), t.cpu.Seconds(), t.requests, t.refusals, t.paths)
	}
	fmt.Fprintf(&b, "\nThe clients %s a key\nquery  client     seconds     CPU  requests  429s    paths\n", m)
	totals := make(map[string]*total)
	for _, r := range results {
		var one total
		one.add(r)
		row(r.query.number, r.client.name, one)
		totals[r.client.name] = cmp.Or(totals[r.client.name], new(total))
		totals[r.client.name].add(r)
	}
	for _, name := range clientNames {
		if t := totals[name]; t != nil {
			row("total", name, *t)
		}
	}
	for _, name := range clientNames {
		if targets[name] != nil && totals[name] != nil && totals[elq] != nil {
			fmt.Fprintf(&b, "against %s: %s\n", name, verdict(*totals[elq], *totals[name], targets[name][m]))
		}
	}
	return b.String() + storeVerdicts(totals)
}

// What the store is to gain on a repeated query, and to cost on a cold one.
const (
	repeatedTarget = 20
	keepingTarget  = 1.1
)

func storeVerdicts(totals map[string]*total) (text string) {
	own := totals[elq]
	if own == nil || own.repeated == 0 {
		return ""
	}
	text = fmt.Sprintf("elq, repeated: %.2f s\n", own.repeated.Seconds())
	if peer := totals[biopython]; peer != nil {
		text += "repeated, against biopython: " + verdict(total{took: own.repeated, queries: own.queries}, *peer, repeatedTarget) + "\n"
	}
	if bare := totals[storeless]; bare != nil {
		ratio := float64(own.took) / float64(bare.took)
		text += fmt.Sprintf("cold, with the store: %.3f times as long, target %g: %s\n", ratio, keepingTarget, map[bool]string{true: "met", false: "MISS"}[ratio < keepingTarget])
	}
	return text
}

func verdict(own, peer total, target float64) string {
	ratio := float64(peer.took) / float64(own.took)
	text := fmt.Sprintf("%.2f times as fast", ratio)
	switch {
	case own.queries < len(queries):
		return text + " (the target is for all the queries)"
	case ratio < target:
		return fmt.Sprintf("%s, target %g: MISS", text, target)
	default:
		return fmt.Sprintf("%s, target %g: met", text, target)
	}
}

// timeline lists the requests by their arrival, in seconds from the start of the process.
func (r result) timeline() string {
	var b strings.Builder
	fmt.Fprintf(&b, "\n%s\narrival  status  tool       size  about\n", r.trial)
	for _, request := range r.requests {
		about := strings.TrimSpace(cmp.Or(request.Form.Get("linkname"), request.Form.Get("db")) + " " + request.Form.Get("term"))
		fmt.Fprintf(&b, "%7.3f  %6d  %-8s  %5d  %.100s\n", request.Time.Sub(r.began).Seconds(), request.Status, request.Tool, size(request), about)
	}
	fmt.Fprintf(&b, "%7.3f  exit\n", r.took.Seconds())
	return b.String()
}
