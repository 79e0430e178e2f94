package ncbi_test

import (
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/elq/elq/elink"
	"github.com/elq/elq/ncbi"
)

// These tests play real replies of NCBI's to the client. They are read in place
// from $ELQ_CORPUS/ncbi, whose index.tsv lists them.

type recording struct {
	name   string
	status int
	body   []byte
}

func recordings(t *testing.T) map[string]recording {
	t.Helper()
	corpus := os.Getenv("ELQ_CORPUS")
	if corpus == "" {
		t.Skip("ELQ_CORPUS does not name the folder of real recordings")
	}
	index, err := os.ReadFile(filepath.Join(corpus, "ncbi", "index.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	all := map[string]recording{}
	for _, line := range strings.Split(strings.TrimSpace(string(index)), "\n")[1:] {
		cells := strings.Split(line, "\t")
		r := recording{name: cells[0], status: http.StatusOK}
		if cells[1] != "" {
			r.status, _ = strconv.Atoi(cells[1])
		}
		if r.body, err = os.ReadFile(filepath.Join(corpus, "ncbi", r.name)); err != nil {
			t.Fatal(err)
		}
		all[r.name] = r
	}
	return all
}

// play returns a client whose every request gets the recording.
func (r recording) play(t *testing.T) (*ncbi.Client, *atomic.Int32) {
	var requests atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		requests.Add(1)
		w.WriteHeader(r.status)
		_, _ = w.Write(r.body)
	}))
	t.Cleanup(server.Close)
	return newClient(t, server.URL), &requests
}

// notAskedFor lists, by parts of their names, the kinds of reply that the client
// never requests: other ELink commands, text formats and other databases' records.
var notAskedFor = []string{
	"dtd/", "acheck", "lcheck", "ncheck", "llinks", "prlinks", "-history.json", "history-", "-history-2015",
	"gene-discontinued-replaced.txt", "text-for-json", "protein-fasta.txt", "pubmed-medline.txt", "protein-ipg", "efetch/snp",
	"dbinfo-only", // not a whole reply
}

type fault struct {
	message string
	retried bool
}

var faults = map[string]fault{
	"efetch/protein-301-http-to-https.html":   {"HTTP 301: redirected", false},
	"efetch/protein-400-range-error.txt":      {"Error: Sequence start is outside of sequence range", false},
	"efetch/pubmed-400-invalid-api-key.json":  {"NCBI refused the key", false},
	"efetch/pubmed-400-webenv-required.xml":   {"WebEnv parameter is required", false},
	"efetch/pubmed-unknown-id-empty-body.txt": {"the reply is empty", true},
	"efetch/taxonomy-400-backend-timeout.xml": {"Status: Timeout", true},
	"efetch/taxonomy-empty-id-error-200.xml":  {"id parameter is empty", false},
	"einfo/invalid-db-error-2012.xml":         {"db=fleegle", false},
	"epost/invalid-db-error.xml":              {"Invalid db name", false},
	"epost/pubmed-id-overflow-error.xml":      {"were omitted", false},
	"esearch/invalid-db-error-2012.xml":       {"Invalid db name", false},
	"esearch/pubmed-backend-failed-error.xml": {"Search Backend failed", true},
	"esummary/invalid-db-error-2012.xml":      {"Invalid db name", false},
	"esummary/none-no-id-error.xml":           {"Neither query_key nor id", false},
	"esummary/pmc-414-uri-too-large.html":     {"HTTP 414", false},
	"esummary/pubmed-429-rate-limit.json":     {"API rate limit exceeded", true},
	"elink/nuccore-protein-merged.xml":        {"merged the links", false},
	"elink/protein-gene-merged-2015.xml":      {"merged the links", false},
	"elink/protein-multidb-merged-2008.xml":   {"merged the links", false},
	"elink/protein-pubmed-merged-2008.xml":    {"merged the links", false},
	"elink/pubmed-pubmed-merged-mindate.xml":  {"merged the links", false},
}

// values has what each good reply other than ELink's decodes to, as describe words it.
var values = map[string]string{
	"efetch/clinvar-vcv-12397.xml":                      "12397 (VCV000012397)",
	"efetch/gene-4747-entrezgene-2014.xml":              "4747",
	"efetch/gene-4747-entrezgene.xml":                   "4747",
	"efetch/gene-7161-tp73-entrezgene.xml":              "7161",
	"efetch/nuccore-148536845-gbseq-2013.xml":           "NM_023035.2 (NM_023035)",
	"efetch/nuccore-400-plain-error-2019.txt":           "", // an unknown accession, in each of its three wordings
	"efetch/nuccore-400-urlencoded-error.txt":           "",
	"efetch/nuccore-error-200-letter-spaced.txt":        "",
	"efetch/nuccore-5-gbseq.xml":                        "X60065.1 (X60065)",
	"efetch/nuccore-5-tseq.xml":                         "X60065.1 (X60065), CAA42669.1 (CAA42669)",
	"efetch/nuccore-nm152783-gbseq.xml":                 "NM_152783.3 (NM_152783)",
	"efetch/protein-8-gbseq.xml":                        "CAA35997.1 (CAA35997)",
	"efetch/pubmed-11748933-11700088.xml":               "11748933, 11700088",
	"efetch/pubmed-12091962-9997.xml":                   "12091962, 9997",
	"efetch/pubmed-1234567.xml":                         "1234567",
	"efetch/pubmed-20301577-book.xml":                   "20301577",
	"efetch/pubmed-27350240.xml":                        "27350240",
	"efetch/pubmed-29963580-mathml.xml":                 "29963580",
	"efetch/pubmed-35123456.xml":                        "35123456",
	"efetch/pubmed-38289659-databank-comments-refs.xml": "38289659",
	"efetch/pubmed-9500320-retracted.xml":               "9500320",
	"efetch/pubmed-repeated-id-post.xml":                "211, 589, 591, 960",
	"efetch/pubmed-unknown-ids-empty.xml":               "",
	"efetch/taxonomy-9615-9685.xml":                     "9615, 9685",
	"efetch/taxonomy-merged-taxid.xml":                  "668482 (668400)",
	"efetch/taxonomy-unknown-id-empty.xml":              "",

	"einfo/all-dblist-2025.json": "pubmed first", "einfo/all-dblist-2025.xml": "pubmed first",
	"einfo/assembly-2025.json":   "assembly: 3129896 records, 51 tags, 10 links",
	"einfo/bioproject-2025.json": "bioproject: 903524 records, 31 tags, 29 links",
	"einfo/genome-2025.json":     "genome: 88333 records, 30 tags, 9 links",
	"einfo/nucleotide-2025.json": "nuccore: 667059807 records, 34 tags, 1 links",
	"einfo/pmc-2025.json":        "pmc: 11066134 records, 38 tags, 29 links",
	"einfo/protein-2025.json":    "protein: 1474163796 records, 33 tags, 49 links",
	"einfo/protein-v2-2024.xml":  "protein: 1291933024 records, 33 tags, 49 links",
	"einfo/pubmed-2025.json":     "pubmed: 38997024 records, 50 tags, 57 links",
	"einfo/pubmed-2025.xml":      "pubmed: 39730388 records, 50 tags, 57 links",
	"einfo/snp-2025.json":        "snp: 1197210835 records, 29 tags, 17 links",
	"einfo/structure-2025.json":  "structure: 237765 records, 53 tags, 20 links",
	"einfo/taxonomy-2025.json":   "taxonomy: 2815151 records, 21 tags, 31 links",

	"epost/pubmed-ok.xml": "{MCID_692851c130aec64bed0a8c2a 1}",

	"esearch/gene-118502329-history.json":                  "1 of 1, set 1",
	"esearch/gene-118502329-uid.xml":                       "1 of 1",
	"esearch/gene-brca1.json":                              "1 of 1",
	"esearch/gene-empty-no-error.json":                     "0 of 0",
	"esearch/gene-gsd7.json":                               "1 of 1",
	"esearch/gene-hits-with-phrasenotfound.json":           "5 of 357, not found [17A4.3 RP11-17A4.3]",
	"esearch/gene-lmp10.json":                              "3 of 3",
	"esearch/medgen-ocrl-history.xml":                      "5 of 5, set 1",
	"esearch/nlmcatalog-hits-with-phrasenotfound-2012.xml": "20 of 5163, not found [fleegle[MeSH Terms]]",
	"esearch/nuccore-empty-phrasenotfound.json":            "0 of 0, not found [zzqxqzzq[title]]",
	"esearch/nuccore-trna.xml":                             "20 of 1018",
	"esearch/omim-meesmann.json":                           "5 of 5",
	"esearch/omim-pfk-phrasesignored.json":                 "3 of 3, ignored [due to]",
	"esearch/pmc-stem-cells.xml":                           "5 of 5",
	"esearch/protein-empty-phrasenotfound.xml":             "0 of 0, not found [abcXYZ]",
	"esearch/protein-hbb.json":                             "1 of 1",
	"esearch/protein-molweight.xml":                        "20 of 330",
	"esearch/pubmed-author-history.xml":                    "34 of 34, set 1",
	"esearch/pubmed-biopython.xml":                         "20 of 63",
	"esearch/pubmed-dropped-term.json":                     "100 of 40362, not found [p.E1317Q]",
	"esearch/pubmed-history-reldate.xml":                   "100 of 42249, set 1",
	"esearch/pubmed-retstart.xml":                          "6 of 2651",
	"esearch/snp-rs1217074595.json":                        "1 of 1",
	"esearch/taxonomy-empty-phrasenotfound.xml":            "0 of 0, not found [Spruceanthus+marianus]",
	"esearch/taxonomy-field-param.xml":                     "1 of 1",
	"esearch/taxonomy-poa-annua.xml":                       "1 of 1",

	"esummary/assembly-v2-per-id-error.xml":      "",
	"esummary/assembly-v2.xml":                   "297058, 9220111",
	"esummary/books-v2-2012.xml":                 "2825746",
	"esummary/cdd-v2-2012.xml":                   "201140",
	"esummary/gene-283120.json":                  "283120",
	"esummary/gene-5213-pfkm.json":               "5213",
	"esummary/gene-per-id-error-duplicates.json": "",
	"esummary/gene-replaced-currentid.json":      "5699, 8138 now 5699, 19171",
	"esummary/gene-v2-2012.xml":                  "21803",
	"esummary/medgen-336867-v2.xml":              "336867",
	"esummary/nuccore-invalid-uid.json":          "",
	"esummary/nuccore-ng012337v3.json":           "NG_012337.3 (1018191682 NG_012337)",
	"esummary/nuccore-nm000518-hbb.json":         "NM_000518.5 (1401724401 NM_000518)",
	"esummary/nuccore-nm003002v4.json":           "NM_003002.4 (1519245278 NM_003002)",
	"esummary/nuccore-v1.xml":                    "AY207443.1 (28864546 AY207443), AY205604.1 (28800981 AY205604)",
	"esummary/omim-232800.json":                  "232800",
	"esummary/omim-meesmann.json":                "122100, 148043, 300778, 601687, 618767",
	"esummary/omim-v2-2012.xml":                  "609708",
	"esummary/protein-np000509-hbb.json":         "NP_000509.1 (4504349 NP_000509)",
	"esummary/protein-v1.xml":                    "AAO47091.1 (28800982 AAO47091), AAO49381.1 (28628843 AAO49381)",
	"esummary/pubmed-28798664.json":              "28798664",
	"esummary/pubmed-v1.xml":                     "11850928, 11482001",
	"esummary/snp-1217074595.json":               "1217074595",
	"esummary/structure-v1.xml":                  "19923, 12120",
	"esummary/structure-v2-2012.xml":             "52770",
	"esummary/taxonomy-93036-poa-annua.xml":      "93036",
	"esummary/taxonomy-v1.xml":                   "9913, 30521",
}

func (r recording) records(t *testing.T, c *ncbi.Client) ([]ncbi.Record, error) {
	if strings.HasPrefix(r.name, "efetch") {
		return c.Fetch(t.Context(), "db", "", []string{"1"})
	}
	return c.Summary(t.Context(), "db", []string{"1"})
}

func (r recording) describe(t *testing.T, c *ncbi.Client) (string, error) {
	switch tool, _, _ := strings.Cut(r.name, "/"); {
	case tool == "elink":
		_, err := c.Link(t.Context(), "a", "b", "a_b", []string{"1"})
		return "", err
	case tool == "epost":
		set, err := c.Post(t.Context(), "db", []string{"1"})
		return fmt.Sprint(set), err
	case strings.Contains(r.name, "dblist"):
		all, err := c.Databases(t.Context())
		return strings.Join(all[:min(1, len(all))], "") + " first", err
	case tool == "einfo":
		info, err := c.Info(t.Context(), "db")
		if err != nil {
			return "", err
		}
		return fmt.Sprintf("%s: %d records, %d tags, %d links", info.Name, info.Count, len(info.Tags), len(info.Links)), nil
	case tool == "esearch":
		result, err := c.Search(t.Context(), ncbi.Search{})
		if err != nil {
			return "", err
		}
		text := fmt.Sprintf("%d of %d, not found %v, ignored %v, set %s", len(result.IDs), result.Count, result.NotFound, result.Ignored, result.History.QueryKey)
		return strings.TrimSuffix(strings.NewReplacer(", not found []", "", ", ignored []", "").Replace(text), ", set "), nil
	}
	records, err := r.records(t, c)
	var parts []string
	for _, record := range records {
		text := fmt.Sprintf("%s (%s) now %s", record.ID, strings.Join(record.Also, " "), record.ReplacedBy)
		parts = append(parts, strings.TrimSuffix(strings.Replace(text, " ()", "", 1), " now "))
	}
	return strings.Join(parts, ", "), err
}

func TestEveryRecording(t *testing.T) {
	for name, r := range recordings(t) {
		want, isGood := values[name]
		wantFault, isFault := faults[name]
		if !isGood && !isFault && slices.ContainsFunc(notAskedFor, func(part string) bool { return strings.Contains(name, part) }) {
			continue
		}
		t.Run(name, func(t *testing.T) {
			c, requests := r.play(t)
			got, err := r.describe(t, c)
			var e *ncbi.Error
			switch {
			case isFault && (!errors.As(err, &e) || !strings.Contains(err.Error(), wantFault.message) || (requests.Load() > 1) != wantFault.retried):
				t.Errorf("got %v after %d requests, want %+v", err, requests.Load(), wantFault)
			case isFault:
			case err != nil:
				t.Error(err)
			case strings.HasPrefix(name, "elink"):
				r.checkLinks(t, c)
			case !isGood || got != want:
				t.Errorf("got %q, want %q", got, want)
			}
		})
	}
}

// checkLinks compares the client with a plain reading of the reply, under each
// link name that the reply has and one that it lacks.
func (r recording) checkLinks(t *testing.T, c *ncbi.Client) {
	var reply struct {
		Sets []struct {
			IDs    []json.Number `json:"ids" xml:"IdList>Id"`
			Blocks []struct {
				Name  string   `json:"linkname" xml:"LinkName"`
				To    string   `json:"dbto" xml:"DbTo"`
				Links []string `json:"links" xml:"Link>Id"`
			} `json:"linksetdbs" xml:"LinkSetDb"`
		} `json:"linksets" xml:"LinkSet"`
	}
	unmarshal := xml.Unmarshal
	if strings.HasSuffix(r.name, ".json") {
		unmarshal = json.Unmarshal
	}
	if err := unmarshal(r.body, &reply); err != nil || len(reply.Sets) == 0 {
		t.Fatal(err)
	}
	names := map[string]string{"pubmed_pmc": "pmc"}
	for _, block := range reply.Sets[0].Blocks {
		names[block.Name] = block.To
	}
	for name, to := range names {
		want := map[string][]string{}
		for _, set := range reply.Sets {
			id := set.IDs[0].String()
			want[id] = nil
			for _, block := range set.Blocks {
				if block.Name == name {
					want[id] = elink.SortIDs(append(want[id], block.Links...))
				}
			}
		}
		delete(want, "0")
		got, err := c.Link(t.Context(), "a", to, name, []string{"1"})
		if diff := cmp.Diff(want, got, cmpopts.EquateEmpty()); diff != "" || err != nil {
			t.Errorf("%s: %v %s", name, err, diff)
		}
	}
}

func TestAPaperIsNotSimilarToItself(t *testing.T) {
	c, _ := recordings(t)["elink/pubmed-pubmed-term-filter.xml"].play(t)
	links, err := c.Link(t.Context(), "pubmed", "pubmed", "pubmed_pubmed", []string{"12242737"})
	if got := links["12242737"]; err != nil || len(got) != 155 || slices.Contains(got, "12242737") {
		t.Errorf("got %d links, %v", len(got), err)
	}
}

func TestTheCatalogReadsRealDocuments(t *testing.T) {
	all, catalog := recordings(t), builtIn(t)
	for _, tt := range []struct {
		recording, source string
		want              map[string]string // the start of each field's values
	}{
		{"esummary/gene-5213-pfkm.json", "ncbi_gene", map[string]string{"symbol": "PFKM", "name": "phosphofructokinase, muscle",
			"alias": "ATP-PFK|GSD7|", "organism": "Homo sapiens|human", "taxid": "9606", "chromosome": "12", "location": "12q13.11", "summary": "Three"}},
		{"esummary/pubmed-28798664.json", "pubmed", map[string]string{"title": "Interplay of", "author": "Chen X|Bisschops MMM|",
			"journal": "Front Mol Neurosci|", "year": "2017", "type": "Journal Article", "doi": "10.3389/fnmol.2017.00232"}},
		{"efetch/pubmed-11748933-11700088.xml", "pubmed", map[string]string{"mesh": "Animals|", "abstract": "This study"}},
		{"esummary/nuccore-nm000518-hbb.json", "nuccore", map[string]string{"name": "Homo sapiens hemoglobin", "length": "628", "molecule": "mRNA", "taxid": "9606"}},
		{"efetch/nuccore-nm152783-gbseq.xml", "nuccore", map[string]string{"gene": "D2HGDH"}},
		{"efetch/nuccore-5-tseq.xml", "nuccore", map[string]string{"sequence": "CCAGCGCTCG"}},
		{"esummary/protein-np000509-hbb.json", "ncbi_protein", map[string]string{"name": "hemoglobin subunit beta", "length": "147", "organism": "Homo sapiens"}},
		{"esummary/omim-232800.json", "omim", map[string]string{"name": "GLYCOGEN STORAGE DISEASE VII", "location": "12q13.11"}},
		{"esummary/medgen-336867-v2.xml", "medgen", map[string]string{"name": "Dent disease type 2", "type": "Disease or Syndrome"}},
		{"esummary/books-v2-2012.xml", "books", map[string]string{"title": "Dictionary of Cancer Terms", "year": "2002"}},
		{"esummary/taxonomy-93036-poa-annua.xml", "taxonomy", map[string]string{"name": "Poa annua", "rank": "species"}},
		{"efetch/taxonomy-merged-taxid.xml", "taxonomy", map[string]string{"lineage": "cellular organisms|Eukaryota|"}},
		{"esummary/structure-v2-2012.xml", "ncbi_structure", map[string]string{"name": "Structure Of", "pdb": "2C9N",
			"method": "X-Ray Diffraction", "resolution": "3.3", "organism": "Human herpesvirus 4"}},
	} {
		c, _ := all[tt.recording].play(t)
		records, err := all[tt.recording].records(t, c)
		if err != nil {
			t.Fatal(err)
		}
		for name, want := range tt.want {
			values, err := catalog.Source(tt.source).Field(name).Values(records[0].Document)
			if got := strings.Join(values, "|"); err != nil || !strings.HasPrefix(got, want) {
				t.Errorf("%s: %s is %.80q, want %q (%v)", tt.recording, name, got, want, err)
			}
		}
	}
}

func TestTheOMIMRulesSplitRealSummaries(t *testing.T) {
	all, catalog := recordings(t), builtIn(t)
	got := map[string][]string{}
	for _, name := range []string{"esummary/omim-meesmann.json", "esummary/omim-v2-2012.xml"} {
		c, _ := all[name].play(t)
		records, err := all[name].records(t, c)
		if err != nil {
			t.Fatal(err)
		}
		for _, record := range records {
			for _, rule := range []*elink.Rule{catalog.Rule("gene-omim-phenotype"), catalog.Rule("gene-omim-report")} {
				if fires, _ := rule.WhenTarget.Holds(record.Document); fires {
					got[rule.Label] = append(got[rule.Label], record.ID)
				}
			}
		}
	}
	want := map[string][]string{"associated_with": {"122100", "300778", "618767"}, "reported_in": {"148043", "601687", "609708"}}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}
