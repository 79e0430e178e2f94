package standin

import (
	"encoding/json"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

func serve(t *testing.T, w *World, options Options) *Server {
	t.Helper()
	s := Start(w, options)
	t.Cleanup(s.Close)
	return s
}

// form builds parameters from "name=value" items, which need no escaping.
func form(params ...string) url.Values {
	values := make(url.Values)
	for _, p := range params {
		name, value, _ := strings.Cut(p, "=")
		values.Add(name, value)
	}
	return values
}

type response struct {
	status int
	header http.Header
	body   string
}

func read(resp *http.Response, err error) (response, error) {
	if err != nil {
		return response{}, err
	}
	defer func() { _ = resp.Body.Close() }()
	body, err := io.ReadAll(resp.Body)
	return response{resp.StatusCode, resp.Header, string(body)}, err
}

func post(t *testing.T, s *Server, tool string, params ...string) response {
	t.Helper()
	r, err := read(http.PostForm(s.URL+tool+".fcgi", form(params...)))
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func postJSON[T any](t *testing.T, s *Server, tool string, params ...string) T {
	t.Helper()
	r := post(t, s, tool, append(params, "retmode=json")...)
	var v T
	if err := json.Unmarshal([]byte(r.body), &v); err != nil || r.status != http.StatusOK {
		t.Fatalf("%s %v: status %d, %v:\n%s", tool, params, r.status, err, r.body)
	}
	return v
}

// wants checks the status, and that the body has each part once the layout of
// the XML is taken out.
func (r response) wants(t *testing.T, status int, parts ...string) {
	t.Helper()
	if r.status != status {
		t.Errorf("status %d, want %d:\n%s", r.status, status, r.body)
	}
	flat := strings.NewReplacer("\t", "", ">\n", ">").Replace(r.body)
	for _, part := range parts {
		if !strings.Contains(flat, part) {
			t.Errorf("body lacks %s:\n%s", part, r.body)
		}
	}
}

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateEmpty()); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

// numbered returns a world with papers and genes numbered from 1 to n.
func numbered(n int) *World {
	w := NewWorld()
	for i := 1; i <= n; i++ {
		w.Add(Paper{ID: strconv.Itoa(i), Title: "Made up"}, Gene{ID: strconv.Itoa(i)})
	}
	return w
}
