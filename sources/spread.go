package sources

import (
	"context"
	"time"
)

// spreadOver is how long the parts of one batch may take to leave. A later part would wait
// longer for its turn than it saves.
const spreadOver = 500 * time.Millisecond

type spreadKey struct{}

// WithSpread tells the sources under a context that their replies will be large, and that the
// caller has little else to ask. They may then cut a batch into up to so many parts, and send
// those together, since the rate would otherwise stand idle while one slow reply is made.
func WithSpread(ctx context.Context, parts int) context.Context {
	return context.WithValue(ctx, spreadKey{}, parts)
}

// Spread returns into how many parts it pays to cut a batch, at this service's rate.
func (c *Client) Spread(ctx context.Context) int {
	parts, _ := ctx.Value(spreadKey{}).(int)
	if fewTries(ctx) { // the batch is being split already
		return 1
	} else if c.service.Gap > 0 {
		parts = min(parts, 1+int(spreadOver/c.service.Gap))
	}
	return max(1, parts)
}
