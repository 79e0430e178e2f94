package sources

import (
	"context"
	"sync"
	"time"

	"golang.org/x/time/rate"
)

// A pacer spaces the requests to one service.
type pacer struct {
	limiter *rate.Limiter
	turn    chan struct{} // held while waiting, so that requests leave one by one

	mu        sync.Mutex
	heldUntil time.Time
}

// pacers has one pacer for each budget (an endpoint and a key), since a service counts a caller's
// requests together however many clients the program has made.
var pacers sync.Map

func pacerFor(budget string, gap time.Duration) *pacer {
	shared, _ := pacers.LoadOrStore(budget, &pacer{limiter: rate.NewLimiter(rate.Every(gap), 1), turn: make(chan struct{}, 1)})
	p, _ := shared.(*pacer)
	p.limiter.SetLimit(rate.Every(gap))
	return p
}

// wait returns when a request may be sent. It takes the slot at that moment
// and not in advance. So a stall of the process cannot release a burst, and a
// cancelled run leaves no reservations for the next one to wait behind.
func (p *pacer) wait(ctx context.Context) error {
	select {
	case p.turn <- struct{}{}:
		defer func() { <-p.turn }()
	case <-ctx.Done():
		return ctx.Err()
	}
	for ctx.Err() == nil {
		p.mu.Lock()
		delay := time.Until(p.heldUntil)
		p.mu.Unlock()
		if delay <= 0 {
			if p.limiter.Allow() {
				return nil
			}
			delay = time.Duration((1 - p.limiter.Tokens()) / float64(p.limiter.Limit()) * float64(time.Second))
		}
		select {
		case <-time.After(delay):
		case <-ctx.Done():
		}
	}
	return ctx.Err()
}

// hold stops all requests for a time, as Retry-After asks.
func (p *pacer) hold(d time.Duration) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if until := time.Now().Add(d); until.After(p.heldUntil) {
		p.heldUntil = until
	}
}
