package standin

import (
	"slices"
	"strings"
)

// maxPosted is how many PubMed or PMC ids one EPost takes (NBK25499).
const maxPosted = 10_000

func (c *call) epost() (reply, error) {
	t, err := c.database("db")
	if err != nil {
		return reply{}, err
	}
	given := c.splitIDs(t, strings.Join(c.params["id"], ","))
	if hasCeiling(t) && len(given) > maxPosted {
		return reply{}, serviceError("Too many UIDs in request. Maximum number of UIDs is 10000.")
	}
	c.load.ids = len(given)

	// Numbers are stored without a look at whether they have records.
	valid := slices.DeleteFunc(uidsOf(given), func(u uid) bool { return u == 0 })
	body := []element{leaf("ERROR", "Empty ID list; Nothing to store")}
	if len(valid) > 0 {
		key := c.save(t, setOf(valid))
		body = []element{leaf("QueryKey", key), leaf("WebEnv", c.webEnv)}
	}
	if len(valid) < len(given) {
		body = append(body, leaf("ERROR", "Some IDs have invalid value and were omitted."))
	}
	return c.xml(body...), nil
}
