package files

import (
	"slices"
	"strconv"
	"strings"
)

// An interval is one stretch of a feature's location.
type interval struct {
	record    string // the accession, if the location names one
	low, high int
	minus     bool
}

// maxLocationDepth bounds the recursion. Real locations nest two deep.
const maxLocationDepth = 16

// parseLocation returns a location's intervals in the order in which they are read.
// The syntax is in section 3.4 of the INSDC Feature Table Definition.
func parseLocation(text string, depth int) (intervals []interval, ok bool) {
	operator, inner, _ := strings.Cut(text, "(")
	if operator != "complement" && operator != "join" && operator != "order" {
		one, ok := parseInterval(text)
		return []interval{one}, ok
	}
	if inner, ok = strings.CutSuffix(inner, ")"); !ok || depth == maxLocationDepth {
		return nil, false
	}
	for start, open, i := 0, 0, 0; i <= len(inner); i++ {
		switch {
		case i == len(inner) || inner[i] == ',' && open == 0:
			more, ok := parseLocation(inner[start:i], depth+1)
			if !ok {
				return nil, false
			}
			intervals, start = append(intervals, more...), i+1
		case inner[i] == '(':
			open++
		case inner[i] == ')':
			open--
		}
	}
	if operator == "complement" {
		slices.Reverse(intervals)
		for i := range intervals {
			intervals[i].minus = !intervals[i].minus
		}
	}
	return intervals, true
}

// parseInterval reads 5, <5..>9, 5^6 or J00194.1:5..9. The uncertain ends of old
// records, (5.7)..9 and one-of(5,7)..9, are taken at their widest.
func parseInterval(text string) (v interval, ok bool) {
	if record, rest, remote := strings.Cut(text, ":"); remote {
		v.record, text = record, rest
	}
	if strings.Count(text, "(") != strings.Count(text, ")") || strings.HasPrefix(text, ".") || strings.HasSuffix(text, ".") {
		return v, false
	}
	between := func(r rune) bool { return strings.ContainsRune("<>.^(),", r) }
	for number := range strings.FieldsFuncSeq(strings.ReplaceAll(text, "one-of", ""), between) {
		n, err := strconv.Atoi(number)
		if err != nil || n < 1 {
			return v, false
		}
		if v.high = n; v.low == 0 {
			v.low = n
		}
	}
	return v, v.low > 0
}

// locationSpan returns the ends of some intervals of one record, counted along the plus
// strand, so that start exceeds end only across the origin of a circle. Intervals on
// both strands have no strand, and their outermost ends.
func locationSpan(intervals []interval) (start, end int, strand string) {
	first, last := intervals[0], intervals[len(intervals)-1]
	switch {
	case slices.ContainsFunc(intervals, func(v interval) bool { return v.minus != first.minus }):
		start = first.low
		for _, v := range intervals {
			start, end = min(start, v.low), max(end, v.high)
		}
		return start, end, ""
	case first.minus:
		return last.low, first.high, "-"
	}
	return first.low, last.high, "+"
}
