package mediator

import "time"

const (
	// recheck is how soon a run that waits looks again whether the rate has room.
	recheck = 15 * time.Millisecond
	// worthARequest is the share of a full batch that may use a slot of the rate which
	// would otherwise stay idle.
	worthARequest = 4
)

// A partialPolicy says when a stage sends a batch that is not full.
type partialPolicy int

const (
	holdPartial  partialPolicy = iota
	spareRequest               // if it is worth a request
	lastBatch                  // since nothing more can come
)

// pump moves every stage on at once, for a run that prefetches: it passes on what has
// landed, and sends what is ready. It waits only if nothing has landed, and reports
// whether there was anything to do. Timing decides how the batches are cut, and nothing else.
func (r *run) pump() bool {
	for idle := 0; r.ctx.Err() == nil; idle++ {
		moved, backlog, sent := false, 0, false
		for _, stage := range r.chain {
			moved = stage.landReady() || moved
		}
		fed := !r.starts.done
		for _, stage := range r.chain {
			policy := lastBatch
			if fed {
				policy = holdPartial
			}
			sent = stage.send(policy) || sent
			fed, backlog = fed || stage.busy(), backlog+stage.backlog()
		}
		switch {
		case moved:
			return true
		case !r.starts.done && backlog < maxWindow && !r.starts.identify.busy():
			r.starts.next()
			return true
		case !fed:
			return false
		case !sent && (idle > 0 || backlog == 0) && r.ledger.meter.Waiting() <= 0:
			r.sendOnePartial(backlog == 0)
		}
		select {
		case <-r.landed:
			idle = -1 // the requests that were just sent may not be waiting yet
		case <-time.After(recheck):
		case <-r.ctx.Done():
		}
	}
	return false
}

// sendOnePartial takes the earliest stage, whose results have the longest way to go.
func (r *run) sendOnePartial(stalled bool) {
	policy := spareRequest
	if stalled {
		policy = lastBatch
	}
	for _, stage := range r.chain {
		if stage.send(policy) {
			return
		}
	}
}

func (s *stage[T]) backlog() int { return len(s.sealed) + len(s.flying) }

// landReady passes on the batches that are done, in order, and reports whether there was one.
func (s *stage[T]) landReady() (landed bool) {
	for len(s.flying) > 0 {
		select {
		case <-s.flying[0].done:
			s.landNext()
			landed = true
		default:
			return landed
		}
	}
	return landed
}

// send starts the batches that are ready, and reports whether there was one.
func (s *stage[T]) send(policy partialPolicy) bool {
	ready := policy == lastBatch || len(s.room) == 0 // which costs no request
	for t, n := range s.room {
		ready = ready || policy == spareRequest && n*worthARequest >= t.batch
	}
	if ready {
		s.seal()
	}
	before := len(s.flying)
	s.launch()
	return len(s.flying) > before
}
