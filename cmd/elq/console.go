package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"sync"
	"syscall"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/elq/elq/elink"
	"github.com/elq/elq/internal/output"
)

const (
	// tick is the longest that a row waits in a buffer.
	tick = 80 * time.Millisecond
	// quietTicks keeps the progress line off a run that is over at once.
	quietTicks = 4
	// grace is how long an interrupted run waits for the output to take more.
	grace = time.Second
)

// errReaderLeft is a closed pipe, as after "| head". It is no failure.
var errReaderLeft = errors.New("the reader of the output has left")

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

// terminalWidth returns 0 if f is no terminal.
func terminalWidth(f *os.File) int {
	width, _, err := term.GetSize(int(f.Fd()))
	if err != nil {
		return 0
	}
	return width
}

// stdout writes to standard output, and says what a failure means.
type stdout struct{}

func (stdout) Write(p []byte) (int, error) {
	const windowsPipeClosing = syscall.Errno(232) // ERROR_NO_DATA
	n, err := os.Stdout.Write(p)
	switch {
	case errors.Is(err, syscall.EPIPE) || runtime.GOOS == "windows" && errors.Is(err, windowsPipeClosing):
		err = errReaderLeft
	case err != nil:
		err = fmt.Errorf("cannot write the output: %w", err)
	}
	return n, err
}

// A console lets buffered rows out while a query waits, and keeps a progress
// line on the terminal from running into them.
type console struct {
	ctx      context.Context // of the command
	status   func() string
	progress bool

	mu     sync.Mutex
	writer output.Writer
	bar    *progressbar.ProgressBar // nil until it is first drawn
	err    error

	done    chan struct{}
	ticking sync.WaitGroup
}

func newConsole(ctx context.Context, progress bool, status func() string) *console {
	return &console{ctx: ctx, status: status, progress: progress && isTerminal(os.Stderr), done: make(chan struct{})}
}

// Write is called by the writer, and so with the lock held.
func (c *console) Write(p []byte) (int, error) {
	c.clearProgress()
	return interruptible{c.ctx}.writeOrGiveUp(p)
}

func (c *console) clearProgress() {
	if c.bar != nil {
		_ = c.bar.Clear() // progress is only a courtesy
	}
}

// start begins the ticks. w is nil for a run with no rows. failed is called if the output can take no more.
func (c *console) start(w output.Writer, failed func()) {
	c.writer = w
	c.ticking.Go(func() {
		ticker := time.NewTicker(tick)
		defer ticker.Stop()
		for n := 0; ; n++ {
			select {
			case <-c.done:
				return
			case <-ticker.C:
				if !c.refresh(c.progress && n >= quietTicks) {
					failed()
				}
			}
		}
	})
}

func (c *console) refresh(progress bool) (ok bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.err == nil && c.writer != nil {
		c.err = c.writer.Flush()
	}
	if progress && c.bar == nil {
		c.bar = progressbar.NewOptions(-1, progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSpinnerType(14),
			progressbar.OptionSetSpinnerChangeInterval(0), progressbar.OptionSetElapsedTime(true))
	}
	if progress {
		c.bar.Describe(c.status())
	}
	return c.err == nil
}

// print reports whether the output can take more.
func (c *console) print(path elink.Path) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.err == nil {
		c.err = c.writer.Write(path)
	}
	return c.err == nil
}

// stop ends the ticks and, if there is an answer, its output. A failed run
// prints not even a header.
func (c *console) stop(answered bool) error {
	close(c.done)
	c.ticking.Wait()
	c.clearProgress()
	if c.err == nil && answered {
		c.err = c.writer.Close()
	}
	return c.err
}

// stdoutIsFile says that a write cannot be kept waiting.
var stdoutIsFile = sync.OnceValue(func() bool {
	info, err := os.Stdout.Stat()
	return err == nil && info.Mode().IsRegular()
})

// interruptible is standard output for a command that can print without end.
type interruptible struct{ ctx context.Context }

func (w interruptible) Write(p []byte) (int, error) {
	if err := w.ctx.Err(); err != nil {
		return 0, err
	}
	return w.writeOrGiveUp(p)
}

// writeOrGiveUp keeps a pipe that nobody reads from holding an interrupted run for ever.
// A write to standard output can have no deadline, so it is left behind. Every caller
// stops at an error, and so leaves p alone.
func (w interruptible) writeOrGiveUp(p []byte) (int, error) {
	if stdoutIsFile() {
		return stdout{}.Write(p)
	}
	type result struct {
		n   int
		err error
	}
	written := make(chan result, 1)
	go func() {
		n, err := stdout{}.Write(p)
		written <- result{n, err}
	}()
	select {
	case r := <-written:
		return r.n, r.err
	case <-w.ctx.Done():
	}
	select {
	case r := <-written:
		return r.n, r.err
	case <-time.After(grace):
		return 0, w.ctx.Err()
	}
}
