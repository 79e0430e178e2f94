package standin

import "testing"

func TestEInfo(t *testing.T) {
	s := serve(t, SmallWorld(), Options{})
	post(t, s, "einfo").wants(t, 200, "<DbList><DbName>books</DbName>")
	post(t, s, "einfo", "retmode=json").wants(t, 200, `"einforesult":{"dblist":["books",`)
	post(t, s, "einfo", "db=gene").wants(t, 200, "<Count>8</Count>", "<Field><Name>PREF</Name>", "<Link><Name>gene_omim</Name>")
	post(t, s, "einfo", "db=nucleotide", "retmode=json").wants(t, 200,
		`"dbinfo":[{"dbname":"nuccore"`, `{"name":"SLEN","fullname":"Sequence Length"`, `"name":"nuccore_gene"`)
}

func TestInvalidDatabase(t *testing.T) {
	s := serve(t, SmallWorld(), Options{})
	const message = "Invalid db name specified: unigene"
	for _, tt := range []struct {
		tool   string
		status int
		want   string
	}{
		{"esearch", 200, `"esearchresult":{"ERROR":"` + message},
		{"elink", 200, `"linksets":[],"ERROR":"` + message},
		{"esummary", 200, `"esummaryresult":["` + message},
		{"einfo", 200, `"ERROR":"Can not retrieve DbInfo for db=unigene`},
		{"epost", 200, "<ePostResult><ERROR>" + message},
		{"efetch", 400, "<eFetchResult><ERROR>" + message},
	} {
		post(t, s, tt.tool, "db=unigene", "id=1", "term=a", "retmode=json").wants(t, tt.status, tt.want)
	}
}
