package ncbi

import (
	"context"
	"errors"
	"fmt"
	"html"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/elq/elq/elink"
)

// maxSummaries is how many ids ESummary takes when it answers in JSON.
const maxSummaries = 500

// A Record is one document from ESummary or EFetch.
type Record struct {
	// ID is the record's own id, and for a sequence its accession. It may be
	// none of those that were asked for.
	ID string
	// Also holds the other ids that lead to it: a GI number, an accession
	// without its version, or the ids of records that were merged into it.
	Also []string
	// ReplacedBy is the successor of a record that was merged into another.
	ReplacedBy string
	Document   *elink.Node
}

// Summary returns the summaries of the ids that NCBI knows, in no set order.
// Element names are in lower case, as in NCBI's JSON, and empty elements are dropped.
func (c *Client) Summary(ctx context.Context, db string, ids []string) ([]Record, error) {
	if err := checkIDs(ids); err != nil {
		return nil, err
	}
	var all []Record
	for batch := range slices.Chunk(ids, maxSummaries) {
		form := url.Values{"db": {db}, "id": {strings.Join(batch, ",")}, "version": {"2.0"}, "retmode": {"json"}}
		records, err := ask(ctx, c, "esummary", form, func(root *elink.Node) ([]Record, error) { return decodeSummaries(root, batch) })
		if err != nil {
			return nil, err
		}
		all = append(all, records...)
	}
	return all, nil
}

// unknownID is what a summary says in place of a record that does not exist.
const unknownID = "cannot get document summary"

func decodeSummaries(root *elink.Node, asked []string) ([]Record, error) {
	docs, err := summaryDocuments(root)
	if err != nil {
		return nil, err
	}
	// NCBI says so when it does not know an id. One that is merely absent is a fault.
	distinct := map[string]bool{}
	for _, id := range asked {
		distinct[unversioned(id)] = true
	}
	if len(docs) < len(distinct) && reported(root) == nil {
		return nil, fmt.Errorf("the reply has %d of the %d summaries, and does not say why", len(docs), len(distinct))
	}
	var records []Record
	for _, doc := range docs {
		if err := reported(doc); err != nil {
			if strings.Contains(err.Error(), unknownID) {
				continue
			}
			return nil, err
		}
		r := Record{ID: doc.Child("uid").Value(), Document: tidy(doc)}
		if r.ID == "" {
			return nil, errors.New("a summary has no id")
		}
		if accession := doc.Child("accessionversion").Value(); accession != "" {
			r.ID, r.Also = accession, []string{r.ID, unversioned(accession)}
		}
		for _, successor := range texts(doc.All("currentid"), doc.All("akataxid")) {
			if successor != "0" && successor != r.ID {
				r.ReplacedBy = successor
			}
		}
		if title := doc.Child("title"); title != nil {
			title.Text = inlineMarkup.ReplaceAllString(html.UnescapeString(title.Text), "")
		}
		doc.Name, records = "", append(records, r)
	}
	return records, nil
}

var inlineMarkup = regexp.MustCompile(`</?(i|b|u|sub|sup)>`)

// summaryDocuments reads any of the three forms of reply, and gives each
// document a child named uid.
func summaryDocuments(root *elink.Node) (docs []*elink.Node, err error) {
	if result := root.Child("result"); result != nil {
		for _, id := range elink.SortIDs(texts(result.All("uids"))) {
			doc := result.Child(id)
			if doc == nil {
				return nil, errors.New("the reply lists " + id + " and has no summary of it")
			}
			docs = append(docs, doc)
		}
		return docs, nil
	}
	if lowerNames(root).Name != "esummaryresult" {
		return nil, errors.New("the reply has no result")
	}
	for _, doc := range root.All("docsum") {
		docs = append(docs, nameItems(doc))
	}
	set := root.Child("documentsummaryset")
	if failure := set.Child("@comment").Value(); strings.Contains(strings.ToLower(failure), "error") {
		return nil, errors.New(failure)
	}
	for _, doc := range set.All("documentsummary") {
		if uid := doc.Child("@uid"); uid != nil {
			uid.Name = "uid"
		}
		docs = append(docs, doc)
	}
	return docs, nil
}

// nameItems turns version 1's <Item Name="Title"> into <title>.
func nameItems(n *elink.Node) *elink.Node {
	switch n.Name {
	case "id":
		n.Name = "uid"
	case "item":
		n.Name = strings.ToLower(n.Child("@name").Value())
		n.Children = slices.DeleteFunc(n.Children, func(c *elink.Node) bool { return strings.HasPrefix(c.Name, "@") })
		if n.Child(elink.TextName) != nil {
			n.Text, n.Children = n.Value(), nil
		}
	}
	for _, c := range n.Children {
		nameItems(c)
	}
	return n
}

// address matches the e-mail addresses in authors' affiliations.
var address = regexp.MustCompile(`[\w.+-]+@[\w-]+(\.[\w-]+)+`)

// tidy drops empty elements, and e-mail addresses, which have no place in
// recordings that get shared.
func tidy(n *elink.Node) *elink.Node {
	if strings.Contains(n.Text, "@") {
		n.Text = address.ReplaceAllString(n.Text, "")
	}
	n.Children = slices.DeleteFunc(n.Children, func(c *elink.Node) bool { return tidy(c).Text == "" && len(c.Children) == 0 })
	return n
}

func unversioned(accession string) string {
	bare, _, _ := strings.Cut(accession, ".")
	return bare
}
