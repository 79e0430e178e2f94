package main

import (
	"bufio"
	"context"
	"io"
	"log"
	"net/http"
	"strings"
	"testing"

	"github.com/elq/elq/internal/standin"
)

func TestServesAtThePrintedEndpoint(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	printed, stdout := io.Pipe()
	status := make(chan int, 1)
	go func() {
		status <- run(ctx, nil, stdout, io.Discard)
		_ = stdout.Close()
	}()
	lines := bufio.NewReader(printed)
	for _, tt := range []struct{ service, path string }{
		{"NCBI", "esummary.fcgi?db=gene&id=4210"},
		{"UNIPROT", "/uniprotkb/O15553"},
	} {
		line, err := lines.ReadString('\n')
		endpoint, ok := strings.CutPrefix(strings.TrimSpace(line), "export ELQ_ENDPOINT_"+tt.service+"=")
		if err != nil || !ok {
			t.Fatalf("printed %q, %v", line, err)
		}
		resp, err := http.Get(endpoint + tt.path)
		if err != nil {
			t.Fatal(err)
		}
		if body, err := io.ReadAll(resp.Body); err != nil || !strings.Contains(string(body), "MEFV") {
			t.Errorf("got %v:\n%s", err, body)
		}
		_ = resp.Body.Close()
	}
	stop()
	if rest, _ := io.ReadAll(lines); !strings.Contains(string(rest), "export ELQ_ENDPOINT_QUICKGO=http://127.0.0.1:") {
		t.Errorf("then it printed %q", rest)
	}
	if got := <-status; got != 0 {
		t.Errorf("exit status %d", got)
	}
}

func TestRateAndLatencyFlags(t *testing.T) {
	notes := log.New(io.Discard, "", 0)
	if s, err := parse(nil, notes); err != nil || !s.options.EnforceRate || s.options.Latency.Base != 0 {
		t.Errorf("by default: %+v, %v", s.options, err)
	}
	s, err := parse([]string{"--no-rate-limit", "--latency"}, notes)
	if err != nil || s.options.EnforceRate || s.options.Latency != standin.StandardLatency {
		t.Errorf("with both flags: %+v, %v", s.options, err)
	}
}

func TestRefusals(t *testing.T) {
	for _, tt := range []struct {
		args   string
		status int
		want   string
	}{
		{"--listen 0.0.0.0:99999", exitFailed, "not a loopback address"},
		{"--orgdb absent", exitFailed, "OMIM and MedGen stay empty"},
		{"--uniprot entries.dat", exitUsage, "need --orgdb"},
		{"extra", exitUsage, `unexpected argument "extra"`},
	} {
		var stderr strings.Builder
		if got := run(t.Context(), strings.Fields(tt.args), io.Discard, &stderr); got != tt.status || !strings.Contains(stderr.String(), tt.want) {
			t.Errorf("%s: status %d:\n%s", tt.args, got, &stderr)
		}
	}
}
