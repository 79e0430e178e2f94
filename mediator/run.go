package mediator

import (
	"context"

	"github.com/elq/elq/elink"
	"github.com/elq/elq/planner"
	"github.com/elq/elq/sources"
)

// A vertex is an object in one layer of the graph that a run builds. The same
// object is another vertex at another depth, or with other positions open to it.
type vertex struct {
	node      *planner.Node
	id        string // local
	depth     int
	positions planner.Positions // they shrink until checked is set; none means rejected
	start     *startDetail      // only at depth 0
	moves     *moves            // set with checked
	arcs      []arc             // set with linked

	checkFailures, linkFailures []failure

	vouched         bool // a rule has shown that its source holds it
	checked, linked bool
	exhausted       bool // for Targets: it has nothing new to give
}

// An arc is a labelled link to a vertex of the next layer.
type arc struct {
	link     *elink.Link
	to       *vertex   // nil if a rule has said no
	proposal *proposal // not nil while a rule has yet to say, or could not
}

type vertexKey struct {
	node      *planner.Node
	id        string
	positions planner.Positions
	vouched   bool
}

// A layer has the vertices at one depth, and the stages that they go through.
type layer struct {
	vertices map[vertexKey]*vertex
	label    *stage[*proposal]
	sift     *stage[*vertex]
	check    *stage[*vertex]
	link     *stage[*vertex]
}

// A chainLink is a stage, whatever its items are.
type chainLink interface {
	busy() bool
	advance(feed func() bool)
}

// A run is one evaluation of a query.
type run struct {
	*scheduler
	cancel  context.CancelFunc
	query   *Query
	walk    *planner.Walk
	ledger  *ledger
	layers  []*layer
	chain   []chainLink // each feeds the next
	moves   map[movesKey]*moves
	starts  *starter
	results *results
}

func newRun(ctx context.Context, q *Query, book *ledger, yield func(elink.Path) bool) *run {
	r := &run{query: q, walk: q.walk, ledger: book, moves: map[movesKey]*moves{}}
	ctx, r.cancel = context.WithCancel(sources.WithViews(sources.WithMeter(ctx, &book.meter), q.views()))
	r.scheduler = &scheduler{ctx: ctx, source: q.mediator.source, topics: map[sources.Question]*topic{}, byName: map[string]*topic{}}
	if r.maxWindow = maxWindow; sources.Limited(ctx) {
		r.maxWindow = 1
	}
	r.starts, r.results = newStarter(r), newResults(r, yield)
	r.chain = []chainLink{r.starts.identify}
	for range r.walk.MaxHops + 1 {
		l := &layer{
			vertices: map[vertexKey]*vertex{},
			label:    newStage(r.scheduler, r.labelBatch, r.connect),
			sift:     newStage(r.scheduler, r.siftBatch, r.queueCheck),
			check:    newStage(r.scheduler, r.checkBatch, r.queueLink),
			link:     newStage(r.scheduler, r.linkBatch, r.queueArcs),
		}
		r.layers, r.chain = append(r.layers, l), append(r.chain, l.label, l.sift, l.check, l.link)
	}
	return r
}

// The places of a layer's stages in the chain.
func labelStage(depth int) int { return 1 + 4*depth }
func checkStage(depth int) int { return 3 + 4*depth }
func linkStage(depth int) int  { return 4 + 4*depth }

// progress does the next piece of work that stage i can be waiting for: its
// own, or else that of the nearest stage before it. It reports whether there was any.
func (r *run) progress(i int) bool {
	for ; i >= 0 && r.ctx.Err() == nil; i-- {
		if r.chain[i].busy() {
			r.chain[i].advance(func() bool { return r.progress(i - 1) })
			return true
		}
	}
	return r.ctx.Err() == nil && r.starts.next()
}

// reach returns the vertex for an object, and starts it on its way if it is new.
func (r *run) reach(depth int, key vertexKey, start *startDetail) (v *vertex, isNew bool) {
	l := r.layers[depth]
	if v = l.vertices[key]; v != nil {
		return v, false
	}
	v = &vertex{node: key.node, id: key.id, depth: depth, positions: key.positions, vouched: key.vouched, start: start}
	l.vertices[key] = v
	r.queueSift(v)
	return v, true
}

func (v *vertex) curie() string { return v.node.Source.CURIE(v.id) }

// evaluate yields the paths, and returns what is to be said after the last.
func (r *run) evaluate() error {
	defer func() {
		r.cancel()
		r.starts.stop()
		r.workers.Wait()
	}()
	return newReader(r).readAll()
}
