package sources

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/gofrs/flock"
)

const (
	// budgetFormat is a version, and the times of a schedule in nanoseconds since 1970.
	budgetFormat = "elq-budget 1 %d %d %d\n"
	budgetSuffix = ".budget"
	maxBudget    = 128 // bytes

	// The lock is held for microseconds. Only a process that was suspended in
	// that moment keeps it longer, since the system releases that of a killed one.
	lockTimeout = time.Second
	lockRetry   = 200 * time.Microsecond

	// staleAfter is well past anything that a file can ask.
	staleAfter = 5 * maxHold
)

// A budgetFile is a [sharedBudget] among the processes of one user.
type budgetFile struct {
	path string
	now  func() time.Time
}

// budgetInCache returns nil if the user has no cache folder. It touches no file.
func budgetInCache(budget string) sharedBudget {
	dir := os.Getenv("ELQ_CACHE_DIR")
	if dir == "" {
		cache, err := os.UserCacheDir()
		if err != nil {
			return nil
		}
		dir = filepath.Join(cache, "elq")
	}
	sum := sha256.Sum256([]byte(budget)) // which has the key in it
	return &budgetFile{filepath.Join(dir, "rate", fmt.Sprintf("%x%s", sum[:16], budgetSuffix)), time.Now}
}

// A schedule is what a budget's file holds.
type schedule struct{ written, next, heldUntil int64 }

// parseSchedule returns an empty schedule for one that elq cannot have written by
// now, as after a crash or when the clock was set back. That costs one early request,
// where believing it could stop every run.
func parseSchedule(text string, now int64) (s schedule) {
	_, err := fmt.Sscanf(text, budgetFormat, &s.written, &s.next, &s.heldUntil)
	if err != nil || s.written > now || max(s.next, s.heldUntil) > s.written+int64(maxHold) {
		return schedule{}
	}
	return s
}

func (b *budgetFile) take(ctx context.Context, gap time.Duration) (wait time.Duration, err error) {
	err = b.update(ctx, func(s *schedule, now int64) {
		if free := max(s.next, s.heldUntil); free > now {
			wait = time.Duration(free - now)
		} else {
			s.next = now + int64(min(gap, maxHold))
		}
	})
	return wait, err
}

func (b *budgetFile) hold(ctx context.Context, d time.Duration) error {
	return b.update(ctx, func(s *schedule, now int64) { s.heldUntil = max(s.heldUntil, now+int64(min(d, maxHold))) })
}

func (b *budgetFile) update(ctx context.Context, change func(s *schedule, now int64)) (err error) {
	lock, err := b.lock(ctx)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, lock.Unlock()) }()
	// It is overwritten in place, since ext4 flushes a file that is emptied or replaced.
	file, err := os.OpenFile(b.path, os.O_RDWR|os.O_CREATE, 0o600)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	old, err := io.ReadAll(io.LimitReader(file, maxBudget))
	if err != nil {
		return err
	}
	if len(old) == 0 {
		b.sweep()
	}
	now := b.now().UnixNano()
	before := parseSchedule(string(old), now)
	s := before
	if change(&s, now); s == before {
		return nil
	}
	text := fmt.Appendf(nil, budgetFormat, now, s.next, s.heldUntil)
	if _, err = file.WriteAt(text, 0); err == nil && len(old) > len(text) {
		err = file.Truncate(int64(len(text)))
	}
	return err
}

// lock locks the whole folder, so that a budget's file can be removed while another
// process is about to use it.
func (b *budgetFile) lock(ctx context.Context) (*flock.Flock, error) {
	dir := filepath.Dir(b.path)
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, lockTimeout)
	defer cancel()
	lock := flock.New(filepath.Join(dir, "lock"))
	_, err := lock.TryLockContext(ctx, lockRetry)
	return lock, err
}

// sweep removes the files of budgets that are no longer in use. One that stays does no harm.
func (b *budgetFile) sweep() {
	dir := filepath.Dir(b.path)
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		path := filepath.Join(dir, entry.Name())
		info, err := entry.Info()
		if err == nil && path != b.path && strings.HasSuffix(path, budgetSuffix) && b.now().Sub(info.ModTime()) > staleAfter {
			_ = os.Remove(path)
		}
	}
}
