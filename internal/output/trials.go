package output

import (
	"fmt"
	"slices"
	"strings"

	"github.com/elq/elq/internal/curate"
	"github.com/elq/elq/internal/names"
)

// Trials says which rules fired on which parts of an entry, and why the others did
// not. It lists so many outcomes of each kind for a rule, or all if that is 0.
func Trials(e curate.Entry, trials []curate.Trial, each, width int) string {
	p := &page{width: width}
	p.heading(strings.TrimSuffix(fmt.Sprintf("%s in %s, at %s", e.CURIE(), e.Source.Name, e.Where), ", at "))
	var idle [][]string
	for _, fired := range []bool{true, false} {
		for _, t := range trials {
			switch n := len(t.Fired()); {
			case n > 0 != fired:
			case n == 0 && len(t.Outcomes) == 1 && t.Outcomes[0].Target == "":
				idle = append(idle, []string{t.Rule.Name, t.Outcomes[0].Failed})
			case n == 0:
				p.section(t.Rule.Name+" did not fire", outcomeRows(t, each))
			default:
				p.section(fmt.Sprintf("%s fired: %s, %s", t.Rule.Name, t.Rule.Label, names.Count(n, "link")), outcomeRows(t, each))
			}
		}
	}
	p.section("These rules found nothing to read", idle)
	if len(trials) == 0 {
		p.heading("No rule applies to it.")
	}
	return p.String()
}

func outcomeRows(t curate.Trial, each int) (rows [][]string) {
	for _, passed := range []bool{true, false} {
		outcomes := slices.DeleteFunc(slices.Clone(t.Outcomes), func(o curate.Outcome) bool { return o.Failed == "" != passed })
		mark := map[bool]string{true: "yes", false: "no"}[passed]
		for i, o := range outcomes {
			if i == each && each > 0 {
				rows = append(rows, []string{mark, "", "", fmt.Sprintf("and %d more; --rule %s lists them", len(outcomes)-i, t.Rule.Name)})
				break
			}
			detail := o.Failed
			if passed {
				detail = attributeText(o.Attributes)
			}
			rows = append(rows, []string{mark, o.Part, o.Target, detail})
		}
	}
	return rows
}
