package output

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/elq/elq/planner"
)

// WriteRoutes writes a plan's routes, a line each, up to limit if that is not 0.
// A table also ranks them and names their rules.
func WriteRoutes(w io.Writer, format Format, plan *planner.Plan, limit int) error {
	out := buffered{bufio.NewWriter(w)}
	rank := 0
	for route := range plan.Routes() {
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
			line, _ := json.Marshal(struct { // strings cannot fail
				Rank    int      `json:"rank"`
				Sources []string `json:"sources"`
				Labels  []string `json:"labels"`
				Rules   []string `json:"rules"`
			}{rank, sources, labels, rules})
			out.put(string(line))
		case Table:
			out.put(fmt.Sprintf("%3d  %s", rank, route))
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
