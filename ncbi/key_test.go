package ncbi_test

import (
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"

	"github.com/elq/elq/ncbi"
	"github.com/elq/elq/sources"
)

// searchWithKey searches at a server that gives these bytes as its whole reply.
func searchWithKey(t *testing.T, key, reply string) (*ncbi.SearchResult, error) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.RawQuery != "" || r.PostFormValue("api_key") != key {
			t.Errorf("the key is not in the body alone: %s", r.URL)
		}
		conn, _, err := http.NewResponseController(w).Hijack()
		if err == nil {
			_, _ = conn.Write([]byte(reply))
			_ = conn.Close()
		}
	}))
	defer server.Close()
	c, err := ncbi.NewClient(ncbi.Config{Endpoint: server.URL, APIKey: key, Rate: 1e6})
	if err != nil {
		t.Fatal(err)
	}
	return c.Search(t.Context(), ncbi.Search{DB: "gene", Term: "x"})
}

func withStatus(status int, body string) string {
	return fmt.Sprintf("HTTP/1.0 %d X\r\n\r\n%s", status, body)
}

// everythingIn prints an error and all that can be unwrapped from it.
func everythingIn(err error) string {
	text := fmt.Sprintf("%v %#[1]v", err)
	causes := []error{errors.Unwrap(err)}
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		causes = joined.Unwrap()
	}
	for _, cause := range causes {
		if cause != nil {
			text += everythingIn(cause)
		}
	}
	return text
}

func TestTheKeyIsInNothingThatComesBack(t *testing.T) {
	const start = "zq7wx9"
	for _, key := range []string{start + "0123456789abcdef0123456789abcd", start + "+a/b=c&d"} {
		spaced := strings.Join(strings.Split(key, ""), " ")
		for name, reply := range map[string]string{
			"in an error":          withStatus(429, `{"error": "too fast for `+key+`"}`),
			"URL-encoded":          withStatus(500, `{"error": "failed: api_key=`+url.QueryEscape(key)+`"}`),
			"in upper case":        withStatus(400, "bad "+strings.ToUpper(key)),
			"letter-spaced":        withStatus(400, "Error: "+spaced),
			"spaced and encoded":   withStatus(400, url.QueryEscape(" Error: "+spaced)),
			"escaped in JSON":      withStatus(400, `{"error": "\u007a`+key[1:]+`"}`),
			"where a message ends": withStatus(400, strings.Repeat("x", 290)+url.QueryEscape(key)),
			"where a reply is cut": withStatus(200, "failed for "+key[:len(key)-2]),
			"in a web page":        withStatus(502, "<html><body>"+strings.ReplaceAll(key, "&", "&amp;")+"</body></html>"),
			"in a redirect":        "HTTP/1.0 307 X\r\nLocation: /moved?api_key=" + url.QueryEscape(key) + "\r\n\r\n",
			"in place of HTTP":     key + "\r\n\r\n",
			"in what notes quote":  withStatus(200, `{"esearchresult": {"count": "0", "querytranslation": "`+key+`", "errorlist": {"phrasesnotfound": ["`+key+`"]}}}`),
		} {
			result, err := searchWithKey(t, key, reply)
			text := fmt.Sprintf("%+v %s", result, everythingIn(err))
			if strings.Contains(strings.ToLower(strings.NewReplacer(" ", "", "+", "").Replace(text)), start) {
				t.Errorf("%s: the key is in %s", name, text)
			}
			if !strings.Contains(text, "[key]") && !strings.Contains(text, "[hidden]") {
				t.Errorf("%s: nothing was struck from %s", name, text)
			}
		}
	}
}

func TestAnErrorKeepsItsKindWithoutTheKey(t *testing.T) {
	const key = "0123456789abcdef"
	var fault *ncbi.Error
	if _, err := searchWithKey(t, key, withStatus(403, "no "+key)); !errors.As(err, &fault) || fault.Message != "no [key]" {
		t.Errorf("got %v", err)
	}
	if _, err := searchWithKey(t, key, key+"\r\n\r\n"); !errors.Is(err, sources.ErrUnreachable) {
		t.Errorf("got %v", err)
	}
	if _, err := searchWithKey(t, "invalid", withStatus(400, `{"error": "API key invalid"}`)); !sources.IsFatal(err) {
		t.Errorf("got %v", err)
	}
}

func TestAKeyThatLooksLikeDataChangesNone(t *testing.T) {
	for _, key := range []string{"count", "12345678"} {
		result, err := searchWithKey(t, key, withStatus(200, `{"esearchresult": {"count": "1", "idlist": ["12345678"]}}`))
		if err != nil || fmt.Sprint(result.IDs) != "[12345678]" {
			t.Errorf("%s: got %+v, %v", key, result, err)
		}
	}
}
