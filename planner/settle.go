package planner

import "github.com/elq/elq/elink"

// worthCounting is the estimate above which a walk is worth a request to learn whether
// the other end is better.
const worthCounting = 6

// cheaper returns one of two rivals. The right end must win by a margin, since the
// estimates are rough and the left gives the paths in the order that the query reads.
func cheaper(a, b *Walk) *Walk {
	if a.Backwards {
		a, b = b, a
	}
	if 2*b.requests() < a.requests() {
		return b
	}
	return a
}

func (w *Walk) requests() float64 {
	_, total := w.Estimates()
	return total.Requests
}

func countKey(s *elink.Source, c *elink.Condition) string { return s.Name + c.String() }

// Settle returns the walk to take, which is w or the one from the other end. The catalog's
// figures can be far off for one search. So if either end would do, it has count say how
// many hits w's searches have, which w needs in any case. If w then looks costly, it has
// the other end's counted too.
func (w *Walk) Settle(count func(*Walk, *elink.Source, *elink.Condition) (hits int, known bool)) *Walk {
	if w.rival == nil {
		return w
	}
	own, other := *w, *w.rival
	for _, side := range []*Walk{&own, &other} {
		if side == &other && own.requests() <= worthCounting {
			return &own
		}
		side.counts = map[string]float64{}
		for _, s := range side.Starts {
			for _, c := range s.Seed.Searches {
				hits, known := count(side, s.Node.Source, c)
				if !known {
					return &own
				}
				side.counts[countKey(s.Node.Source, c)] = float64(hits)
			}
		}
	}
	return cheaper(&own, &other)
}
