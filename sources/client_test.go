package sources_test

import (
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/elq/elq/sources"
)

type passing struct{ error }

func (passing) Temporary() bool { return true }

func decode(r sources.Reply) error {
	switch {
	case r.Status >= 500 || r.Status == http.StatusTooManyRequests:
		return passing{fmt.Errorf("status %d: %s", r.Status, r.Body)}
	case r.Status != http.StatusOK:
		return fmt.Errorf("status %d", r.Status)
	}
	return nil
}

// serve returns a client of a server that is told the number of each request.
func serve(t *testing.T, handle func(n int32, w http.ResponseWriter, r *http.Request)) (*sources.Client, *httptest.Server, *atomic.Int32) {
	var n atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { handle(n.Add(1), w, r) }))
	t.Cleanup(server.Close)
	c, err := sources.NewClient(sources.Service{Name: "Test", Endpoint: server.URL, Gap: time.Microsecond, Key: "s3cr3t"})
	if err != nil {
		t.Fatal(err)
	}
	return c, server, &n
}

func TestAServiceThatStaysDownIsSoonGivenUp(t *testing.T) {
	c, _, n := serve(t, func(_ int32, w http.ResponseWriter, _ *http.Request) {
		http.Error(w, "bad key s3cr3t", http.StatusBadGateway)
	})
	var meter sources.Meter
	for _, want := range []int32{7, 9, 11} {
		err := c.Post(sources.WithMeter(t.Context(), &meter), "x", nil, decode)
		if n.Load() != want || meter.Requests() != int64(want) || sources.IsFatal(err) || !strings.Contains(fmt.Sprint(err), "Test kept failing: status 502: bad key [key]") {
			t.Errorf("got %v after %d requests, want %d", err, n.Load(), want)
		}
	}
}

func TestAServiceIsUnreachableOnlyBeforeItsFirstReply(t *testing.T) {
	for _, answeredOnce := range []bool{false, true} {
		c, server, _ := serve(t, func(int32, http.ResponseWriter, *http.Request) {})
		if answeredOnce {
			if err := c.Post(t.Context(), "x", nil, decode); err != nil {
				t.Fatal(err)
			}
		}
		server.Close()
		err := c.Post(t.Context(), "x", nil, decode)
		if err == nil || errors.Is(err, sources.ErrUnreachable) == answeredOnce {
			t.Errorf("answered once %v: got %v", answeredOnce, err)
		}
	}
}

func TestRetryAfterHoldsEveryRequest(t *testing.T) {
	c, _, n := serve(t, func(_ int32, w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Retry-After", "100")
		w.WriteHeader(http.StatusTooManyRequests)
	})
	refused, cancel := context.WithCancel(t.Context())
	_ = c.Post(refused, "x", nil, func(r sources.Reply) error { cancel(); return decode(r) })
	other, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if err := c.Post(other, "y", nil, decode); !errors.Is(err, context.DeadlineExceeded) || n.Load() != 1 {
		t.Errorf("got %v after %d requests", err, n.Load())
	}
}

func TestARedirectIsNotFollowed(t *testing.T) {
	c, _, n := serve(t, func(_ int32, w http.ResponseWriter, r *http.Request) {
		http.Redirect(w, r, "/elsewhere", http.StatusTemporaryRedirect)
	})
	if err := c.Post(t.Context(), "x", nil, decode); fmt.Sprint(err) != "status 307" || n.Load() != 1 {
		t.Errorf("got %v after %d requests", err, n.Load())
	}
}

func TestTheSizeLimitHoldsAfterDecompression(t *testing.T) {
	c, _, n := serve(t, func(_ int32, w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Encoding", "gzip")
		z, _ := gzip.NewWriterLevel(w, gzip.BestSpeed)
		for range sources.MaxReply>>20 + 1 {
			_, _ = z.Write(make([]byte, 1<<20))
		}
		_ = z.Close()
	})
	if err := c.Post(t.Context(), "x", nil, decode); !strings.Contains(fmt.Sprint(err), "larger than the limit") || n.Load() != 1 {
		t.Errorf("got %v after %d requests", err, n.Load())
	}
}

func TestABadEndpointIsNotRepeated(t *testing.T) {
	for _, endpoint := range []string{"localhost:1/s3cr3t", "ftp://localhost/", "http://me:s3cr3t@localhost/", "http://localhost/?key=s3cr3t"} {
		if _, err := sources.NewClient(sources.Service{Endpoint: endpoint}); err == nil || strings.Contains(err.Error(), "s3cr3t") {
			t.Errorf("%s: got %v", endpoint, err)
		}
	}
}
