package sources

import (
	"context"
	"errors"
	"sync/atomic"
)

// ErrBudget is the failure of a request beyond a [Meter]'s limit.
var ErrBudget = errors.New("the limit on requests (--max-requests) was reached")

// A Meter counts the requests made on behalf of one run, retries included.
type Meter struct {
	Limit int64 // 0 for none

	asked   atomic.Int64 // claims on the limit, granted or not
	sent    atomic.Int64
	replied atomic.Bool
}

type meterKey struct{}

// WithMeter returns a context under which every [Client] reports to m.
func WithMeter(ctx context.Context, m *Meter) context.Context {
	return context.WithValue(ctx, meterKey{}, m)
}

func meterOf(ctx context.Context) *Meter {
	if m, ok := ctx.Value(meterKey{}).(*Meter); ok {
		return m
	}
	return &Meter{}
}

// Limited reports whether the context's meter has a limit.
func Limited(ctx context.Context) bool { return meterOf(ctx).Limit > 0 }

// Requests returns how many have been sent.
func (m *Meter) Requests() int64 { return m.sent.Load() }

// Replied reports whether any service has answered, even with an error.
func (m *Meter) Replied() bool { return m.replied.Load() }

func (m *Meter) claim() error {
	if m.asked.Add(1) > m.Limit && m.Limit > 0 {
		return ErrBudget
	}
	return nil
}
