package ncbi

import (
	"context"
	"errors"
	"net/url"
	"strings"

	"github.com/elq/elq/elink"
)

// A History names a set of records on NCBI's history server. A search in the
// same session refers to it as "#" and the query key.
type History struct {
	WebEnv   string
	QueryKey string
}

// Post stores a set of ids in a new session. PubMed takes 10,000, and sequence
// databases about 500 accessions. A set that NCBI stored only in part is an error.
func (c *Client) Post(ctx context.Context, db string, ids []string) (History, error) {
	if err := checkIDs(ids); err != nil {
		return History{}, err
	}
	return ask(ctx, c, "epost", url.Values{"db": {db}, "id": {strings.Join(ids, ",")}}, decodePost)
}

func decodePost(root *elink.Node) (History, error) {
	n, err := body(root, "epostresult")
	if err != nil {
		return History{}, err
	}
	h := History{n.Child("webenv").Value(), n.Child("querykey").Value()}
	if h.WebEnv == "" || h.QueryKey == "" {
		return History{}, errors.New("the reply names no set")
	}
	return h, nil
}
