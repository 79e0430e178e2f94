package curate_test

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/elq/elq/internal/curate"
)

func corpusFile(t testing.TB, name string) string {
	t.Helper()
	if os.Getenv("ELQ_CORPUS") == "" {
		t.Skip("set ELQ_CORPUS")
	}
	return filepath.Join(os.Getenv("ELQ_CORPUS"), "uniprot", name)
}

func TestRealEntries(t *testing.T) {
	catalog, files := load(t, ""), curate.Files{Names: []string{corpusFile(t, "uniprot-human.jsonl.gz")}, Fault: func(err error) { t.Error(err) }}
	entries := slices.Collect(files.Entries(t.Context(), catalog))
	kinds, read := curate.Coverage(labeller(t, catalog), slices.Values(entries))
	disease := kinds[slices.IndexFunc(kinds, func(k *curate.Kind) bool { return k.Name == "CC DISEASE" })]
	want := &curate.Kind{Name: "CC DISEASE", Links: 796,
		Labels: map[string]int{"is_causal_for_disease": 645, "may_cause_disease": 41, "confers_susceptibility_to": 75, "is_involved_in_disease": 35}}
	if diff := cmp.Diff(want, disease); diff != "" || read != 1053 {
		t.Errorf("%d entries\n%s", read, diff)
	}
	if findings := curate.Check(labeller(t, catalog), slices.Values(entries)); len(findings) > 0 {
		t.Error(findings)
	}

	drafts := curate.Suggest(labeller(t, catalog, "disease-*"), slices.Values(entries), 1000)
	for _, wording := range []string{`645 begin "The disease is caused by"`, `41 begin "The disease may be caused by"`, `75 begin "Disease susceptibility"`} {
		if !strings.Contains(drafts, "# "+wording+"\n") {
			t.Errorf("the drafts lack: %s", wording)
		}
	}
	// The drafts load, pass their own examples, and leave no link without a label.
	drafted := load(t, drafts)
	for _, r := range curate.Test(drafted) {
		if len(r.Failures) > 0 {
			t.Error(r.Failures)
		}
	}
	kinds, _ = curate.Coverage(labeller(t, drafted), files.Entries(t.Context(), drafted))
	for _, k := range kinds {
		if k.Unlabelled > 0 {
			t.Errorf("%s: %d of %d links are still unlabelled", k.Name, k.Unlabelled, k.Links)
		}
	}
}

// Old entries tell of disease in free prose. The expected labels are model-labelled,
// from the sentences.
func TestOldEntriesClaimCauseOnlyWhereTheySaySo(t *testing.T) {
	catalog := load(t, "")
	files := curate.Files{Names: []string{corpusFile(t, "uniprot-old.dat.gz"), corpusFile(t, "uniprot-human-2011-2020.dat.gz")}, Fault: func(err error) { t.Error(err) }}
	l, got := labeller(t, catalog), map[string][]string{}
	for e := range files.Entries(t.Context(), catalog) {
		for _, link := range l.Label(e) {
			if link.Element.Name == "DISEASE" && link.Element.Child("name") == nil {
				got[link.Rule.Label] = append(got[link.Rule.Label], link.ID)
			}
		}
	}
	// TP53 is there twice, and the later entry has come to call 133239 caused.
	if diff := cmp.Diff(map[string][]string{
		"is_causal_for_disease":  {"151623", "211980", "260500", "607485", "133239", "151623", "211980", "260500", "202300"},
		"is_involved_in_disease": {"133239", "275355", "275355"},
	}, got); diff != "" {
		t.Error(diff)
	}
}

func humanEntries(b *testing.B) []byte {
	file, err := os.Open(corpusFile(b, "uniprot-human.jsonl.gz"))
	if err != nil {
		b.Fatal(err)
	}
	unzipped, err := gzip.NewReader(file)
	if err != nil {
		b.Fatal(err)
	}
	text, err := io.ReadAll(unzipped)
	if err != nil || file.Close() != nil {
		b.Fatal(err)
	}
	return text
}

// BenchmarkLabelling times the rules, and all of reading and labelling, against
// encoding/json's decoding of the same text.
func BenchmarkLabelling(b *testing.B) {
	text, catalog := humanEntries(b), load(b, "")
	l := labeller(b, catalog)
	var decoding, rules, all time.Duration
	for b.Loop() {
		start := time.Now()
		for line := range bytes.Lines(text) {
			var entry any
			if err := json.Unmarshal(line, &entry); err != nil {
				b.Fatal(err)
			}
		}
		decoding += time.Since(start)
		start = time.Now()
		for e := range (curate.Files{Names: []string{"-"}, Stdin: bytes.NewReader(text)}).Entries(b.Context(), catalog) {
			read := time.Now()
			l.Label(e)
			rules += time.Since(read)
		}
		all += time.Since(start)
	}
	b.ReportMetric(float64(rules)/float64(decoding), "rules/decoding")
	b.ReportMetric(float64(all)/float64(decoding), "all/decoding")
}

// BenchmarkMemory compares the most that is live during coverage of the file, and of
// a file ten times as large.
func BenchmarkMemory(b *testing.B) {
	name, catalog := corpusFile(b, "uniprot-human.jsonl.gz"), load(b, "")
	zipped, err := os.ReadFile(name)
	if err != nil {
		b.Fatal(err)
	}
	peak := func(times int) (most float64) {
		large := filepath.Join(b.TempDir(), "large.gz")
		if err := os.WriteFile(large, bytes.Repeat(zipped, times), 0o600); err != nil {
			b.Fatal(err)
		}
		n := 0
		curate.Coverage(labeller(b, catalog), func(yield func(curate.Entry) bool) {
			for e := range (curate.Files{Names: []string{large}}).Entries(b.Context(), catalog) {
				if n++; n%39 == 0 { // 1,053 is 27 times 39, so the same entries are met
					var m runtime.MemStats
					runtime.GC()
					runtime.ReadMemStats(&m)
					most = max(most, float64(m.HeapAlloc)-float64(cap(zipped)))
				}
				yield(e)
			}
		})
		return most
	}
	for b.Loop() {
		small, large := peak(1), peak(10)
		b.ReportMetric(small/1e6, "MB")
		b.ReportMetric(large/small, "10x/1x")
	}
}
