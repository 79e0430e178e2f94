package mediator

import (
	"cmp"
	"math/big"
	"slices"
	"strconv"

	"github.com/elq/elq/elink"
)

// sums counts and weighs paths. The reader visits each vertex once, and the sums then
// flow through the layers, so that the cost is that of the links and not of the paths.
// Only for acyclic paths does it have to take each path.
type sums struct {
	visited [][]*vertex // by depth, in the reader's order
	ends    []*vertex   // one for each target, in the reader's order
	weights map[objectKey]float64
	paths   int64 // if they are taken one by one
}

func newSums() *sums { return &sums{weights: map[objectKey]float64{}} }

// share returns the weight of one of v's arcs.
func (v *vertex) share(arc int) float64 {
	if v.extra == nil || v.extra.shares == nil {
		return 1
	}
	return v.extra.shares[arc]
}

// addToSums takes the last vertex of the reader's path.
func (r *reader) addToSums(v *vertex) {
	s := r.sums
	if !r.options.Acyclic {
		if v.depth == len(s.visited) {
			s.visited = append(s.visited, nil)
		}
		s.visited[v.depth] = append(s.visited[v.depth], v)
	}
	if !v.node.Accepts(v.positions) {
		return
	}
	if r.walk.Backwards {
		v = r.path[0]
	}
	weight := 0.0
	if r.options.Acyclic {
		weight, s.paths = 1, s.paths+1
		for _, w := range r.weight {
			weight *= w
		}
	}
	s.add(v, weight)
}

func (s *sums) add(target *vertex, weight float64) {
	if _, known := s.weights[target.object()]; !known {
		s.ends = append(s.ends, target)
	}
	s.weights[target.object()] += weight
}

// fromEachStart calls found with each start that the reader has visited, and the sum over
// the paths from it.
func fromEachStart[T any](s *sums, ofEnd func() T, add func(sum T, v *vertex, arc int, further T) T, found func(*vertex, T)) {
	var further map[*vertex]T
	for _, layer := range slices.Backward(s.visited) {
		here := make(map[*vertex]T, len(layer))
		for _, v := range layer {
			var sum T
			if v.node.Accepts(v.positions) {
				sum = ofEnd()
			}
			for i := 0; v.linked && i < len(v.arcs); i++ {
				if beyond, leadsOn := further[v.arcs[i].to]; leadsOn {
					sum = add(sum, v, i, beyond)
				}
			}
			if here[v] = sum; v.depth == 0 {
				found(v, sum)
			}
		}
		further = here
	}
}

// settleTargets adds the starts of a walk from the far end whose ends had all been
// visited by way of earlier starts.
func (r *reader) settleTargets() {
	if r.walk.Backwards {
		fromEachStart(r.sums, func() bool { return true }, func(sum bool, _ *vertex, _ int, further bool) bool { return sum || further },
			func(v *vertex, reaches bool) {
				if reaches {
					r.sums.add(v, 0)
				}
			})
	}
}

func (r *reader) count() *big.Int {
	if r.settleTargets(); r.options.Targets {
		return big.NewInt(int64(len(r.sums.ends)))
	}
	total := big.NewInt(r.sums.paths)
	add := func(sum, more *big.Int) *big.Int {
		if more == nil {
			return sum
		}
		sum = cmp.Or(sum, new(big.Int))
		return sum.Add(sum, more)
	}
	fromEachStart(r.sums, func() *big.Int { return big.NewInt(1) },
		func(sum *big.Int, _ *vertex, _ int, further *big.Int) *big.Int { return add(sum, further) },
		func(_ *vertex, paths *big.Int) { add(total, paths) })
	return total
}

// weigh gives each target the weight of the paths that reach it.
func (r *reader) weigh() {
	s := r.sums
	if r.settleTargets(); r.walk.Backwards {
		fromEachStart(s, func() float64 { return 1 },
			func(sum float64, v *vertex, arc int, further float64) float64 { return sum + v.share(arc)*further },
			func(v *vertex, weight float64) {
				if weight > 0 {
					s.add(v, weight)
				}
			})
		return
	}
	reaching := map[*vertex]float64{}
	for _, layer := range s.visited {
		next := map[*vertex]float64{}
		for _, v := range layer {
			weight := reaching[v]
			if v.depth == 0 {
				weight = 1
			}
			if v.node.Accepts(v.positions) {
				s.add(v, weight)
			}
			for i := 0; v.linked && i < len(v.arcs); i++ {
				next[v.arcs[i].to] += weight * v.share(i)
			}
		}
		reaching = next
	}
}

func (r *reader) emitRanked() error {
	r.weigh()
	s := r.sums
	// Six digits, so that sums which differ only by rounding are a tie.
	for key, weight := range s.weights {
		s.weights[key], _ = strconv.ParseFloat(strconv.FormatFloat(weight, 'g', 6, 64), 64)
	}
	slices.SortFunc(s.ends, func(a, b *vertex) int {
		return cmp.Or(cmp.Compare(s.weights[b.object()], s.weights[a.object()]), cmp.Compare(a.node.Source.Name, b.node.Source.Name), elink.CompareIDs(a.id, b.id))
	})
	for _, v := range s.ends {
		if err := r.give([]*vertex{v}, nil, s.weights[v.object()]); err != nil {
			return err
		}
	}
	return nil
}
