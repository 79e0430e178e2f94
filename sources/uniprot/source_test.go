package uniprot_test

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/elq/elq/elink"
	"github.com/elq/elq/internal/standin"
	"github.com/elq/elq/sources"
	"github.com/elq/elq/sources/uniprot"
)

// entries is a source with no "holds", so that its service tests its conditions.
var entries = &elink.Source{Name: "entries", Service: "uniprot", Database: "uniprotkb",
	Fields: []*elink.Field{{Name: "gene", Tag: "gene_exact", Index: elink.IndexValue}}}

func at(t *testing.T, endpoint string) sources.Source {
	client, err := sources.NewClient(sources.Service{Name: "UniProt", Endpoint: endpoint, Gap: time.Microsecond})
	if err != nil {
		t.Fatal(err)
	}
	return uniprot.NewSource(client)
}

func TestAnIsoformMatchesAsItsEntryDoes(t *testing.T) {
	server := standin.Start(standin.SmallWorld(), standin.Options{})
	defer server.Close()
	q := sources.Question{Kind: sources.Match, Source: entries, Condition: elink.OneOf("gene", "MEFV")}
	got := at(t, server.UniProtURL).Ask(t.Context(), q, []string{"O15553-1", "P29466", "O15553", "x OR y"})
	if diff := cmp.Diff([]sources.Fact{{Matches: true}, {}, {Matches: true}, {Unknown: true}}, got); diff != "" {
		t.Error(diff)
	}
}

func TestAReplyThatIsNotEntriesIsAFailure(t *testing.T) {
	for body, want := range map[string]string{
		`{}`:                "has no results",
		`{"results": [{}]}`: "an entry with no accession",
		`<html></html>`:     "cut short or malformed",
	} {
		server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write([]byte(body)) }))
		fact := at(t, server.URL).Ask(t.Context(), sources.Summary(entries), []string{"O15553"})[0]
		if server.Close(); fact.Err == nil || !strings.Contains(fact.Err.Error(), want) {
			t.Errorf("%s: got %+v", body, fact)
		}
	}
}
