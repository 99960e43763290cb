package toolkit

import (
	"math"
	"sync"
	"sync/atomic"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/queue"
	"github.com/steinerbook/steinerbook/solver/internal/scratch"
)

// BestRoot returns the one of roots whose shortest paths to the terminals, as
// ShortestPaths finds them, make the lightest tree once its leaves are trimmed.
// The first wins a tie. It returns -1 if no root reaches all terminals.
//
// Roots are tried in parallel, and each is given up once it cannot win.
// g must be undirected.
func (k *Kit) BestRoot(g *graph.Graph, roots []int) int {
	needUndirected(g, "BestRoot")
	for _, root := range roots {
		_ = g.Degree(root) // a bad root must panic here, where the caller can recover
	}
	var (
		next     atomic.Int64
		workers  sync.WaitGroup
		mu       sync.Mutex
		best     = none
		bestCost = math.Inf(1)
	)
	// report records a cost, and returns the one to beat.
	report := func(i int, cost float64) float64 {
		mu.Lock()
		defer mu.Unlock()
		if cost < bestCost || cost == bestCost && i < best {
			best, bestCost = i, cost
		}
		return bestCost
	}
	arcs := &k.arcs
	arcs.reset(g)
	for v := 0; v < g.NumVertices() && g.IntegerWeights(); v++ {
		if k.interrupted() {
			return none
		}
		arcs.of(int32(v)) // after this the workers only read
	}
	for range min(k.workers, len(roots)) {
		workers.Go(func() {
			trial := rootTrial{kit: New(), g: g, arcs: arcs}
			trial.kit.Start(k.ctx, 0, 1)
			limit := math.Inf(1)
			for i := int(next.Add(1)) - 1; i < len(roots) && !k.Canceled(); i = int(next.Add(1)) - 1 {
				limit = report(i, trial.cost(roots[i], limit))
			}
		})
	}
	workers.Wait()
	if best == none {
		return none
	}
	return roots[best]
}

type rootTrial struct {
	kit    *Kit
	g      *graph.Graph
	arcs   *sortedArcs
	inTree []bool
	reach  float64 // how far the last search went, beyond its root's lightest edge
}

// cost returns the weight of root's trimmed tree, or +Inf if that is over limit.
//
// In a random graph all searches end at about one distance, and most arcs lead
// beyond it. So it first tries without them. That changes no tie as long as
// the keys are in buckets, each of which is filled in the same order either way.
func (r *rootTrial) cost(root int, limit float64) float64 {
	radius := r.arcs.lightest[root] + r.reach + 1
	if r.g.IntegerWeights() && radius < min(2*r.g.MaxWeight(), queue.MaxBuckets) {
		if cost, decided := r.costWithin(root, limit, radius); decided {
			return cost
		}
	}
	cost, _ := r.costWithin(root, limit, math.Inf(1))
	return cost
}

func (r *rootTrial) costWithin(root int, limit, radius float64) (cost float64, decided bool) {
	g, paths := r.g, r.kit.ShortestPaths(r.g, root)
	r.inTree = scratch.Filled(r.inTree, g.NumVertices(), false)
	r.inTree[root] = true
	missing, remaining := len(g.Terminals()), 0.0 // each missing terminal will bring an edge
	for _, t := range g.Terminals() {
		remaining += r.arcs.lightest[t]
	}
	// The tree's stem, from the root to the first branching or terminal, is trimmed.
	weight, stem := 0.0, math.Inf(1)
	for missing > 0 {
		if paths.queue.Len() == 0 {
			return math.Inf(1), false
		}
		t := paths.advanceWithin(r.arcs, radius)
		if t == none || !g.IsTerminal(int(t)) {
			continue
		}
		r.reach = paths.dist[t] - r.arcs.lightest[root]
		v := t
		for ; !r.inTree[v]; v = paths.last[v].from {
			r.inTree[v] = true
			weight += g.Weight(int(paths.last[v].edge))
		}
		if missing == len(g.Terminals()) {
			v = t
		}
		stem, remaining, missing = min(stem, paths.dist[v]), remaining-r.arcs.lightest[t], missing-1
		if weight+remaining > (limit+stem)*roundingSlack {
			return math.Inf(1), true
		}
	}
	return max(weight-stem, 0), true
}
