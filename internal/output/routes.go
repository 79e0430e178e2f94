package output

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/elq/elq/planner"
)

// WriteRoutes writes routes, a line each, up to limit if that is not 0. A table and
// JSON also give their estimates and rules.
func WriteRoutes(w io.Writer, format Format, routes iter.Seq[planner.RankedRoute], limit int) error {
	const row = "%4v  %8s  %7s  %7s  %5s  %s"
	out := buffered{bufio.NewWriter(w)}
	if format == Table {
		out.put(fmt.Sprintf(row+"\n", "RANK", "REQUESTS", "PATHS", "TARGETS", "TRUST", "ROUTE"))
	}
	rank := 0
	for route := range routes {
		rank++
		sources, labels, rules := []string{route.Start.Name}, []string{}, []string{}
		for _, l := range route.Links {
			sources, labels = append(sources, l.To.Name), append(labels, l.Type.Label)
			for _, use := range l.Rules {
				if !slices.Contains(rules, use.Name) {
					rules = append(rules, use.Name)
				}
			}
		}
		switch format {
		case JSONL:
			line, _ := json.Marshal(struct { // strings and finite numbers cannot fail
				Rank     int      `json:"rank"`
				Sources  []string `json:"sources"`
				Labels   []string `json:"labels"`
				Rules    []string `json:"rules"`
				Requests float64  `json:"requests"`
				Paths    float64  `json:"paths"`
				Targets  float64  `json:"targets"`
				Trust    float64  `json:"trust"`
			}{rank, sources, labels, rules, twoDigits(route.Requests), twoDigits(route.Paths), twoDigits(route.Objects), twoDigits(route.Trust)})
			out.put(string(line))
		case Table:
			out.put(fmt.Sprintf(row, rank, rough(route.Requests), rough(route.Paths), rough(route.Objects), rough(route.Trust), route.Route))
			if len(rules) > 0 {
				out.put("  (", strings.Join(rules, ", "), ")")
			}
		default:
			out.put(route.String())
		}
		if err := out.endLine(); err != nil {
			return err
		} else if rank == limit {
			break
		}
	}
	return out.Flush()
}

func twoDigits(n float64) float64 {
	n, _ = strconv.ParseFloat(strconv.FormatFloat(min(n, math.MaxFloat64/10), 'g', 2, 64), 64)
	return n
}
