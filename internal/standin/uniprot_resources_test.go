package standin

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"testing"
	"time"
)

func numberedEntries(t *testing.T, n int) *World {
	t.Helper()
	w := NewWorld()
	for i := range n {
		if err := w.AddUniProt(fmt.Appendf(nil, `{"entryType":%q,"primaryAccession":"P%05d"}`, trEMBL, i)); err != nil {
			t.Fatal(err)
		}
	}
	return w
}

func (r response) nextURL() string {
	if m := regexp.MustCompile(`^<(.+)>; rel="next"$`).FindStringSubmatch(r.header.Get("Link")); m != nil {
		return m[1]
	}
	return ""
}

func TestUniProtPages(t *testing.T) {
	w := numberedEntries(t, 50)
	s := serve(t, w, Options{})
	first := getUniProt(t, s, "search", "query=* AND reviewed:false", "fields=accession,id")
	equal(t, "first page", first.accessions(t), w.UniProtIDs()[:25])
	equal(t, "total", first.header.Get("X-Total-Results"), "50")
	if !strings.Contains(first.nextURL(), "fields=accession,id") {
		t.Fatalf("no raw comma in Link: %s", first.header.Get("Link"))
	}

	w.SetUniProtRelease("2026_02")
	second := getURL(t, first.nextURL())
	equal(t, "second page", second.accessions(t), w.UniProtIDs()[25:])
	equal(t, "link after the last page", second.header.Get("Link"), "")
	equal(t, "releases", first.header.Get("X-UniProt-Release")+" "+second.header.Get("X-UniProt-Release"), "2026_01 2026_02")

	next, err := url.Parse(first.nextURL())
	if err != nil {
		t.Fatal(err)
	}
	for _, param := range []string{"size=501", "size=-1", "cursor=25", "cursor=" + next.Query().Get("cursor")} {
		name, _, _ := strings.Cut(param, "=")
		getUniProt(t, s, "search", "query=*", param).wants(t, http.StatusBadRequest, name)
	}
	getUniProt(t, s, "search", "query=*", "size=0").wants(t, http.StatusOK, `{"results":[]}`)
}

func TestUniProtAccessions(t *testing.T) {
	s := serve(t, SmallWorld(), Options{})
	r := getUniProt(t, s, "accessions", "accessions=P29466,Q96PN4,Z9ZZM1,Z9ZZD1,Z9ZZX1,P99999,O15553-1,o15553,P29466")
	equal(t, "found", r.accessions(t), []string{"P29466", "O15553-1", "O15553"})
	getUniProt(t, s, "accessions", "accessions=O15553,MEFV").wants(t, http.StatusBadRequest, "'MEFV' has invalid format")

	w := numberedEntries(t, 1001)
	s, ids := serve(t, w, Options{}), w.UniProtIDs()
	ask := func(n int) response { return getUniProt(t, s, "accessions", "accessions="+strings.Join(ids[:n], ",")) }
	equal(t, "one page", ask(40).accessions(t), ids[:40])
	r = ask(1000)
	equal(t, "first page", r.accessions(t), ids[:500])
	equal(t, "second page", getURL(t, r.nextURL()).accessions(t), ids[500:1000])
	ask(1001).wants(t, http.StatusBadRequest, "Only '1000'")
}

func TestUniProtSingleEntry(t *testing.T) {
	s := serve(t, SmallWorld(), Options{})
	for _, tt := range []struct {
		resource string
		status   int
		want     string
	}{
		{"O15553", http.StatusOK, `"molWeight":86444`},
		{"O15553-1.json", http.StatusOK, `"length":12`},
		{"Z9ZZD1", http.StatusOK, `"DEMERGED","mergeDemergeTo":["Z9ZZZ1","Z9ZZZ2"]`},
		{"Z9ZZS1", http.StatusOK, `"DEMERGED","mergeDemergeTo":["Z9ZZZ1","Z9ZZZ2"]`},
		{"Z9ZZX1", http.StatusOK, `"DELETED"`},
		{"P99999", http.StatusNotFound, "not found"},
		{"MEFV", http.StatusBadRequest, "invalid format"},
		{"O15553.txt", http.StatusNotImplemented, "other than JSON"},
		{"stream", http.StatusNotImplemented, "stream"},
	} {
		getUniProt(t, s, tt.resource).wants(t, tt.status, tt.want)
	}
	for _, old := range []string{"Z9ZZM1", "Q96PN4"} {
		r := getUniProt(t, s, old)
		r.wants(t, http.StatusSeeOther)
		equal(t, "location", r.header.Get("Location"), "/uniprotkb/O15553?from="+old)
	}
}

func TestUniProtReturnFields(t *testing.T) {
	const (
		head  = `{"entryType":"x","primaryAccession":"P00001"`
		name  = `"fullName":{"value":"a \"b\\\", {c}"}`
		ec    = `"ecNumbers":[{"value":"1.1.1.1"}]`
		whole = head + `,"uniProtkbId":"A_B","proteinDescription":{"recommendedName":{` + name + `,` + ec + `}},` +
			`"comments":[{"commentType":"FUNCTION"},{"commentType":"CATALYTIC ACTIVITY"}],` +
			`"features":[{"type":"Natural variant"},{"type":"Domain"}],` +
			`"uniProtKBCrossReferences":[{"database":"GO"},{"database":"MANE-Select"},{"database":"PDB"}],` +
			`"sequence":{"value":"MA","length":2,"molWeight":220}}`
	)
	w := SmallWorld()
	if err := w.AddUniProt([]byte(whole)); err != nil {
		t.Fatal(err)
	}
	s := serve(t, w, Options{})
	equal(t, "no fields", getUniProt(t, s, "P00001").body, whole)
	for fields, want := range map[string]string{
		"reviewed,keyword":      ``,
		"id":                    `,"uniProtkbId":"A_B"`,
		"ec":                    `,"proteinDescription":{"recommendedName":{` + ec + `}}`,
		"ec,protein_name":       `,"proteinDescription":{"recommendedName":{` + name + `,` + ec + `}}`,
		"length,mass":           `,"sequence":{"length":2,"molWeight":220}`,
		"cc_catalytic_activity": `,"comments":[{"commentType":"CATALYTIC ACTIVITY"}]`,
		"ft_variant":            `,"features":[{"type":"Natural variant"}]`,
		"go,xref_mane-select":   `,"uniProtKBCrossReferences":[{"database":"GO"},{"database":"MANE-Select"}]`,
		"xref_ncbifam":          `,"uniProtKBCrossReferences":[]`,
	} {
		equal(t, fields, getUniProt(t, s, "accessions", "accessions=P00001", "fields="+fields).body, `{"results":[`+head+want+`}]}`)
	}
	getUniProt(t, s, "search", "query=accession:Z9ZZX1", "fields=length").wants(t, http.StatusOK, `"DELETED"`)
	for _, field := range []string{"gene", "xref_go", "xref_nowhere", "cc_nothing", "ft_nothing"} {
		getUniProt(t, s, "search", "query=*", "fields=id,"+field).wants(t, http.StatusBadRequest, "value '"+field+"'")
	}
}

func TestUniProtFaults(t *testing.T) {
	ask := func(fault Fault) (response, error) {
		s := serve(t, SmallWorld(), Options{Intercept: func(Request) Fault { return fault }})
		return read(http.Get(s.UniProtURL + "/uniprotkb/search?query=*"))
	}
	for _, tt := range []struct {
		fault  Fault
		status int
		isJSON bool
	}{
		{ErrorIn200, 200, true}, {CutBody, 200, false}, {RawNewline, 200, false},
		{Passing400, 400, true}, {ServerError, 500, true}, {TooManyRequests, 429, true},
	} {
		r, err := ask(tt.fault)
		if err != nil || r.status != tt.status || json.Valid([]byte(r.body)) != tt.isJSON ||
			strings.Contains(r.body, `"results"`) != (tt.fault == CutBody) ||
			(r.header.Get("Retry-After") != "") != (tt.fault == TooManyRequests) {
			t.Errorf("fault %d: %v, %+v", tt.fault, err, r)
		}
	}
	if r, err := ask(DroppedConnection); err == nil {
		t.Errorf("a dropped connection gave %+v", r)
	}
}

func TestUniProtIsLoggedAndOutsideNCBIsRate(t *testing.T) {
	stopped := time.Now()
	s := serve(t, SmallWorld(), Options{EnforceRate: true, now: func() time.Time { return stopped }})
	getUniProt(t, s, "search", "query=*", "fields=id")
	getUniProt(t, s, "accessions", "accessions=O15553")
	getUniProt(t, s, "O15553")
	getUniProt(t, s, "P99999")
	post(t, s, "einfo")
	equal(t, "log", each(s.Requests(), func(r Request) string { return fmt.Sprint(r.Tool, r.Form["fields"], r.Status) }),
		[]string{"uniprot/search[id] 200", "uniprot/accessions[] 200", "uniprot/entry[] 200", "uniprot/entry[] 404", "einfo[] 200"})
}

func TestAddUniProtTakesAllOrNothing(t *testing.T) {
	good := []byte(`{"entryType":"Inactive","primaryAccession":"P00001"}`)
	for bad, want := range map[string]string{
		`{"entryType":`:                 "entry 2 of 2",
		`[]`:                            "not an accession",
		`{"primaryAccession":"P00002"}`: "no entryType",
	} {
		w := NewWorld()
		if err := w.AddUniProt(good, []byte(bad)); err == nil || !strings.Contains(err.Error(), want) || len(w.UniProtIDs()) > 0 {
			t.Errorf("%s: %v, and the world has %v", bad, err, w.UniProtIDs())
		}
	}
}
