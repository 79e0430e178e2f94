package standin

import (
	"context"
	"encoding/json"
	"io"
	"net"
	"net/http"
	"net/url"
	"strings"
	"sync/atomic"
	"testing"
	"time"
)

func TestRateLimit(t *testing.T) {
	var elapsed atomic.Int64
	s := serve(t, NewWorld(), Options{EnforceRate: true, now: func() time.Time { return time.Unix(0, elapsed.Load()) }})
	for range 3 {
		post(t, s, "einfo").wants(t, 200)
	}
	for range 10 {
		post(t, s, "einfo", "api_key=dummy").wants(t, 200)
	}
	elapsed.Store(int64(time.Second - 1))
	refused := post(t, s, "einfo")
	refused.wants(t, 429, `{"error":"API rate limit exceeded","api-key":"127.0.0.1","count":"4","limit":"3"}`)
	equal(t, "Retry-After", refused.header.Get("Retry-After"), "2")
	post(t, s, "einfo", "api_key=dummy").wants(t, 429, `"api-key":"dummy"`, `"limit":"10"`)

	elapsed.Store(int64(time.Second))
	equal(t, "remaining a second later", post(t, s, "einfo").header.Get("X-RateLimit-Remaining"), "2")
}

func TestRequestsAreLogged(t *testing.T) {
	s := serve(t, NewWorld(), Options{ValidKeys: []string{"good"}})
	post(t, s, "einfo", "api_key=good").wants(t, 200)
	post(t, s, "elink", "api_key=bad", "id=1", "id=2").wants(t, 400, `"API key invalid","api-key":"bad"`)
	post(t, s, "espell").wants(t, 404)
	log := s.Requests()
	equal(t, "tools", each(log, func(r Request) string { return r.Tool }), []string{"einfo", "elink", "espell"})
	equal(t, "statuses", each(log, func(r Request) int { return r.Status }), []int{200, 400, 404})
	equal(t, "form", log[1].Form["id"], []string{"1", "2"})
	s.ResetRequests()
	equal(t, "after a reset", s.Requests(), nil)
}

func TestLongURLNeedsPOST(t *testing.T) {
	s := serve(t, SmallWorld(), Options{})
	for repeats, status := range map[int]int{10: 200, 1000: 414} {
		params := []string{"db=gene", "id=" + strings.Repeat("4210,", repeats)}
		r, err := read(http.Get(s.URL + "esummary.fcgi?" + form(params...).Encode()))
		if err != nil {
			t.Fatal(err)
		}
		r.wants(t, status)
		post(t, s, "esummary", params...).wants(t, 200, "MEFV")
	}
}

func TestHTTP10(t *testing.T) {
	base, err := url.Parse(serve(t, SmallWorld(), Options{}).URL)
	if err != nil {
		t.Fatal(err)
	}
	conn, err := net.Dial("tcp", base.Host)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = conn.Close() }()
	if _, err := io.WriteString(conn, "GET "+base.Path+"einfo.fcgi HTTP/1.0\r\n\r\n"); err != nil {
		t.Fatal(err)
	}
	raw, err := io.ReadAll(conn)
	if got := string(raw); err != nil || !strings.HasPrefix(got, "HTTP/1.0 200") || !strings.HasSuffix(got, "</eInfoResult>\n") {
		t.Errorf("got %v:\n%s", err, got)
	}
}

func TestFaults(t *testing.T) {
	for _, tt := range []struct {
		fault     Fault
		status    int
		validJSON bool
		want      string
	}{
		{NoFault, 200, true, "191170"},
		{ErrorIn200, 200, true, `"linksets":[],"ERROR":`},
		{CutBody, 200, false, `"linksets":[{`},
		{Passing400, 400, true, "Timeout"},
		{ServerError, 500, false, "<html>"},
		{TooManyRequests, 429, true, "API rate limit exceeded"},
		{RawNewline, 200, false, "Exception:\n"},
	} {
		s := serve(t, SmallWorld(), Options{Intercept: func(Request) Fault { return tt.fault }})
		r := post(t, s, "elink", "dbfrom=gene", "db=omim", "id=7157", "retmode=json")
		r.wants(t, tt.status, tt.want)
		equal(t, "validity of "+r.body, json.Valid([]byte(r.body)), tt.validJSON)
	}

	s := serve(t, NewWorld(), Options{Intercept: func(Request) Fault { return DroppedConnection }})
	if r, err := read(http.PostForm(s.URL+"einfo.fcgi", nil)); err == nil {
		t.Errorf("a dropped connection gave status %d", r.status)
	}
	equal(t, "logged status", s.Requests()[0].Status, 0)
}

// These hang, and so fail by the test timeout, if the server waits for a hook.
func TestStalledIntercept(t *testing.T) {
	for name, end := range map[string]func(*Server, context.CancelFunc){
		"client leaves": func(_ *Server, cancel context.CancelFunc) { cancel() },
		"server closes": func(s *Server, _ context.CancelFunc) { s.Close() },
	} {
		t.Run(name, func(t *testing.T) {
			stalled := make(chan Request)
			s := serve(t, NewWorld(), Options{Intercept: func(r Request) Fault {
				stalled <- r
				<-t.Context().Done()
				return NoFault
			}})
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			req, err := http.NewRequestWithContext(ctx, http.MethodGet, s.URL+"einfo.fcgi", http.NoBody)
			if err != nil {
				t.Fatal(err)
			}
			failed := make(chan error)
			go func() {
				_, err := read(http.DefaultClient.Do(req))
				failed <- err
			}()
			r := <-stalled
			end(s, cancel)
			<-r.Gone
			s.Close()
			if <-failed == nil {
				t.Error("the stalled request was answered")
			}
		})
	}
}

func TestLatencyModel(t *testing.T) {
	w := numbered(200)
	w.Link("gene_pubmed", "1", w.IDs("pubmed")[:175]...)
	w.Link("gene_pubmed", "2", w.IDs("pubmed")[:25]...)
	s := serve(t, w, Options{})
	for request, ms := range map[string]time.Duration{
		"einfo":                                 300,
		"esummary db=gene id=1,2,3":             306,
		"elink dbfrom=gene db=pubmed id=1 id=2": 312,
		"esearch term=made retmax=100":          310,
	} {
		words := strings.Fields(request)
		answer := newCall(s, words[0], form(words[1:]...)).answer()
		equal(t, request, StandardLatency.of(answer.load), ms*time.Millisecond)
	}
}

func TestLatencyHoldsTheReply(t *testing.T) {
	s := serve(t, NewWorld(), Options{Latency: Latency{Base: time.Hour}})
	impatient := http.Client{Timeout: 50 * time.Millisecond}
	if r, err := read(impatient.Get(s.URL + "einfo.fcgi")); err == nil {
		t.Errorf("answered an hour early with status %d", r.status)
	}
}

func TestListenIsLoopbackOnly(t *testing.T) {
	// The port is impossible, so nothing is opened even if the check is lost.
	for _, address := range []string{":99999", "0.0.0.0:99999", "[::]:99999"} {
		if _, err := Listen(address, NewWorld(), Options{}); err == nil || !strings.Contains(err.Error(), "not a loopback") {
			t.Errorf("Listen(%q): %v", address, err)
		}
	}
}
