package standin

import (
	"slices"
	"sync"
	"time"
)

// A limiter counts each caller's requests over a sliding second. That is the
// strictest reading of "3 requests a second": a client that passes here also
// passes a token bucket or a count per clock second.
type limiter struct {
	mu       sync.Mutex
	now      func() time.Time
	admitted map[string][]time.Time
}

// admit reports whether the caller may make one more request, and how many it
// has left after that. Refused requests do not count against later ones.
func (l *limiter) admit(caller string, limit int) (remaining int, ok bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	now := l.now()
	recent := slices.DeleteFunc(l.admitted[caller], func(t time.Time) bool { return now.Sub(t) >= time.Second })
	if ok = len(recent) < limit; ok {
		recent = append(recent, now)
	}
	l.admitted[caller] = recent
	return limit - len(recent), ok
}
