package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"time"

	"github.com/elq/elq/internal/standin"
	"github.com/elq/elq/internal/standin/peers"
)

// A mode says whether the clients have an API key.
type mode string

const (
	withoutKey mode = "without"
	withKey    mode = "with"
)

const dummyKey = "benchmark-key"

// A trial is one client's go at one query.
type trial struct {
	client client
	query  query
	mode   mode
}

func (t trial) String() string {
	return fmt.Sprintf("%s, query %s, %s a key", t.client.name, t.query.number, t.mode)
}

// A result is what a trial gave and took.
type result struct {
	trial
	began    time.Time
	took     time.Duration
	cpu      time.Duration // shows which times a busy machine would stretch
	paths    []string
	requests []standin.Request
	repeated time.Duration // for elq: the same command again, from its store
}

// measure runs the client as a whole process. It has a new home and a server of
// its own, so that no cache, history or rate budget passes between trials.
// The result of a process that fails still has its requests.
func (t trial) measure(ctx context.Context, w *standin.World, latency standin.Latency) (result, error) {
	home, err := os.MkdirTemp("", "elq-bench-home")
	if err != nil {
		return result{trial: t}, err
	}
	defer os.RemoveAll(home) //nolint:errcheck // a leftover does not spoil the result
	server := standin.Start(w, standin.Options{EnforceRate: true, Latency: latency, ValidKeys: []string{dummyKey}})
	defer server.Close()

	key := ""
	if t.mode == withKey {
		key = dummyKey
	}
	env, err := peers.Confine(home, server, key)
	if err != nil {
		return result{trial: t}, err
	}
	if t.client.env != nil {
		env = append(env, t.client.env(home, server)...)
	}
	r, output, err := t.runOnce(ctx, home, env)
	if r.paths, r.requests = t.client.paths(output), server.Requests(); err != nil || t.client.name != elq {
		return r, err
	}
	again, same, err := t.runOnce(ctx, home, env)
	if more := len(server.Requests()) - len(r.requests); err == nil && (same != output || more > 0) {
		err = fmt.Errorf("repeated, it made %d requests and printed %d bytes for %d", more, len(same), len(output))
	}
	r.repeated = again.took
	return r, err
}

func (t trial) runOnce(ctx context.Context, home string, env []string) (r result, output string, err error) {
	var stdout, stderr strings.Builder
	command := t.client.command(t.query)
	cmd := exec.CommandContext(ctx, command[0], command[1:]...)
	cmd.Dir, cmd.Env, cmd.Stdout, cmd.Stderr = home, env, &stdout, &stderr
	cmd.WaitDelay = time.Second // the stages of a pipeline outlive a shell that is killed

	began := time.Now()
	if err := cmd.Start(); err != nil {
		return result{trial: t}, "", err
	}
	err = cmd.Wait()
	took := time.Since(began)
	if err != nil {
		err = fmt.Errorf("%w\n%s", err, stderr.String())
	}
	cpu := cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
	return result{trial: t, began: began, took: took, cpu: cpu}, stdout.String(), err
}
