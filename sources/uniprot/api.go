package uniprot

import (
	"context"
	"fmt"
	"iter"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/elq/elq/elink"
	"github.com/elq/elq/sources"
)

// The limits are from UniProt's help pages on pagination and queries, and from the
// source of its REST API.
const (
	// maxPage is the largest size of a page. The accessions endpoint takes 1,000
	// accessions, but one page's worth keeps its URL short.
	maxPage = 500
	// maxAlternatives is how many terms a query may join by OR, all groups together.
	maxAlternatives = 100
)

// Service is UniProt's own. It publishes no rate, and answers bursts with a minute
// of 429, so the gap is a cautious one.
var Service = sources.Service{Name: "UniProt", Endpoint: "https://rest.uniprot.org", Gap: 200 * time.Millisecond}

// A page is one reply of the search or accessions endpoint.
type page struct {
	entries []jsonEntry
	total   int
	release string
	cursor  string // of the next page; "" for the last
}

// pages yields each page of a request. It is an error if they do not add up, or
// come from two releases.
func pages(ctx context.Context, client *sources.Client, endpoint string, params url.Values) iter.Seq2[*page, error] {
	return func(yield func(*page, error) bool) {
		params.Set("format", "json")
		var first *page
		followed := map[string]bool{}
		for seen := 0; ; {
			p := &page{}
			err := client.Get(ctx, "uniprotkb/"+endpoint+"?"+params.Encode(), p.decode)
			if first == nil {
				first = p
			}
			switch seen += len(p.entries); {
			case err != nil:
			case p.release != first.release:
				err = fmt.Errorf("UniProt went from release %s to %s between two pages", first.release, p.release)
			case endpoint == "search" && p.cursor == "" && seen < first.total:
				err = fmt.Errorf("UniProt counted %d hits and gave %d", first.total, seen)
			case p.cursor != "" && (followed[p.cursor] || len(p.entries) == 0 && seen < first.total):
				err = fmt.Errorf("UniProt's pages make no progress after %d hits", seen)
			}
			if err != nil {
				yield(nil, err)
				return
			}
			if !yield(p, nil) || p.cursor == "" {
				return
			}
			followed[p.cursor] = true
			params.Set("cursor", p.cursor)
		}
	}
}

func (p *page) decode(reply sources.Reply) error {
	var body struct {
		Results  *[]jsonEntry
		Messages []string
	}
	err := unmarshal(reply.Body, &body)
	fault := &sources.ReplyError{Service: "UniProt", Status: reply.Status, Message: strings.Join(body.Messages, "; ")}
	switch {
	case reply.Status != http.StatusOK:
		return fault
	case err != nil:
		fault.Message = "the reply is cut short or malformed: " + err.Error()
		return fault
	case body.Results == nil:
		fault.Message = "the reply has no results. " + fault.Message
		return fault
	case slices.ContainsFunc(*body.Results, func(e jsonEntry) bool { return e.PrimaryAccession == "" }):
		fault.Message = "the reply has an entry with no accession"
		return fault
	}
	*p = page{entries: *body.Results, release: reply.Header.Get("X-UniProt-Release")}
	p.total, _ = strconv.Atoi(reply.Header.Get("X-Total-Results"))
	// Only the cursor is taken from the link, so that no request goes to another host.
	if link := reply.NextPage(); link != "" {
		next, err := url.Parse(link)
		if err != nil || next.Query().Get("cursor") == "" {
			return fmt.Errorf("UniProt's link to the next page has no cursor: %.200s", link)
		}
		p.cursor = next.Query().Get("cursor")
	}
	return nil
}

// returnFields has the API's return fields for each section that is one line code.
var returnFields = map[string]string{
	"ID": "id,reviewed", "DE": "protein_name,ec", "GN": "gene_names", "OS": "organism_name", "OC": "organism_name,lineage",
	"OX": "organism_id", "RN": "lit_pubmed_id", "KW": "keyword", "SQ": "length,mass,sequence",
	"DR_GO": "go", "FT_VARIANT": "ft_variant,cc_disease", // the diseases give the variants their MIM numbers
}

// withFields limits a request to what the sections need. The summary is the whole
// entry, and AC needs that too: sec_acc is a query field, and is reported to give
// a 400 as a return field.
func withFields(params url.Values, views []string) url.Values {
	if slices.Contains(views, elink.SummaryView) || slices.Contains(views, "AC") {
		return params
	}
	fields := []string{"accession"}
	for _, view := range views {
		if list, known := returnFields[view]; known {
			fields = append(fields, strings.Split(list, ",")...)
		} else {
			fields = append(fields, strings.Replace(strings.ToLower(view), "dr_", "xref_", 1))
		}
	}
	slices.Sort(fields)
	params.Set("fields", strings.Join(slices.Compact(fields), ","))
	return params
}

func searchParams(query string, views []string) url.Values {
	// UniProt appends "AND active:true" to a query that negates, so it must be one group.
	return withFields(url.Values{"query": {"(" + query + ")"}, "size": {strconv.Itoa(maxPage)}}, views)
}
