package standin

import (
	"strings"
	"testing"
)

func TestJSONSummaries(t *testing.T) {
	s := serve(t, SmallWorld(), Options{})
	for _, tt := range []struct {
		db, id string
		want   []string
	}{
		{"gene", "4210", []string{
			`"uids":["4210"],"4210":{"uid":"4210","name":"MEFV"`, `"status":"","currentid":""`, `"mim":["608107"]`,
			`"otheraliases":"FMF, MEF, PAAND, TRIM20"`, `"organism":{"scientificname":"Homo sapiens","commonname":"human","taxid":9606}`,
		}},
		{"gene", "8138,6473", []string{`"status":1,"currentid":5699`, `"chromosome":"X, Y"`}},
		{"gene", "42.9", []string{`"uids":["42","9"]`, `"9":{"uid":"9","error":"cannot get document summary"}`}},
		{"pubmed", "99000001", []string{
			`"pubdate":"2021","epubdate":"2020"`, `{"name":"Doe JA","authtype":"Author"}`, `{"idtype":"pmc","value":"PMC99100001"}`,
		}},
		{"pubmed", "99000002", []string{`"authtype":"CollectiveName"`}},
		{"pmc", "99100001", []string{`{"idtype":"pmid","value":"99000001"}`}},
		{"books", "600000001", []string{`"pubdate":"2016/01/01 00:00","accessionid":"NBK99000001"`}},
		{"protein", "NP_000234", []string{`"uids":["800000001"]`, `"slen":781`, `"sourcedb":"refseq"`, `"accessionversion":"NP_000234.1"`}},
		{"nuccore", "NM_000243.3,XX999999", []string{`"error":"Invalid uid XX999999 at position= 1"`, `"uids":["900000001"]`, `"slen":""`}},
		{"omim", "608107,249100", []string{`"oid":"*608107"`, `"oid":"#249100"`}},
		{"medgen", "700000001", []string{`"conceptid":"C0031069"`}},
		{"medgen", "C0031069", []string{`"error":"Invalid uid C0031069`, `"uids":[]`}},
		{"clinvar", "99200001", []string{`"germline_classification":{"description":"Pathogenic"`, `"genes":[{"symbol":"MEFV","geneid":"4210"}]`}},
		{"taxonomy", "668400", []string{`"status":"merged"`, `"taxid":668400,"akataxid":668482`}},
		{"structure", "99300001", []string{`"pdbacc":"0ZZZ"`, `"organismlist":["Homo sapiens"]`}},
	} {
		post(t, s, "esummary", "db="+tt.db, "id="+tt.id, "retmode=json").wants(t, 200, tt.want...)
	}
}

func TestSummaryLimits(t *testing.T) {
	w := numbered(501)
	s := serve(t, w, Options{})
	ids := w.IDs("gene")
	type summaries struct {
		Error  string
		Result struct{ UIDs []string }
	}
	equal(t, "500 ids", postJSON[summaries](t, s, "esummary", "db=gene", "id="+strings.Join(ids[:500], ",")).Result.UIDs, ids[:500])
	env := "WebEnv=" + search(t, s, "gene", "alive[PROP]", "usehistory=y").WebEnv
	for _, input := range [][]string{{"id=" + strings.Join(ids, ",")}, {env, "query_key=1"}} {
		if got := postJSON[summaries](t, s, "esummary", append(input, "db=gene")...); got.Error == "" || got.Result.UIDs != nil {
			t.Errorf("501 ids in JSON: error %q with %d summaries", got.Error, len(got.Result.UIDs))
		}
		post(t, s, "esummary", append(input, "db=gene")...).wants(t, 200, `uid="501"`, `uid="1"`)
	}
	post(t, s, "esummary", "db=gene", "id=1", "id=2").wants(t, 500)
}

func TestXMLSummaries(t *testing.T) {
	s := serve(t, SmallWorld(), Options{})
	post(t, s, "esummary", "db=pubmed", "id=99000001,5").wants(t, 200,
		`<DocSum><Id>99000001</Id>`, `<Item Name="AuthorList" Type="List"><Item Name="Author" Type="String">Doe JA</Item>`,
		`<Item Name="doi" Type="String">10.5555/99000001</Item>`, "<ERROR>UID=5: cannot get document summary</ERROR>")
	post(t, s, "esummary", "db=omim", "id=249100,5", "version=2.0").wants(t, 200,
		`<DocumentSummary uid="249100"><Oid>#249100</Oid>`, `<DocumentSummary uid="5"><error>cannot get`)
}
