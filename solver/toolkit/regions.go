package toolkit

import (
	"math"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/queue"
	"github.com/steinerbook/steinerbook/solver/internal/scratch"
	"github.com/steinerbook/steinerbook/solver/internal/unionfind"
	"github.com/steinerbook/steinerbook/solver/rounding"
)

// roundingSlack widens a bound so that sums which differ only by rounding fall inside it.
const roundingSlack = 1 + 1000*rounding.Tolerance

// regions is the Voronoi diagram of the terminals, with every way to break its
// ties. It depends on the graph alone, so all runs on one graph share it.
//
// Kruskal's algorithm on the bridges between regions runs along with the search
// (Wu, Widmayer and Wong, 1986). So the search stops at half the length of the
// longest link of the closure's spanning tree.
type regions struct {
	g      *graph.Graph
	near   []float64 // distance to the nearest terminal; only an upper bound beyond radius
	radius float64
	limit  float64 // a little over the longest link, or +Inf if the terminals cannot be joined
	// base numbers the nearest terminal as in g.Terminals(), and is none for a
	// vertex that was not settled. shared marks those with several.
	base      []int32
	shared    []bool
	anyShared bool
	// parents holds every last step of a shortest path to each settled vertex
	// other than a terminal, grouped by vertex in order of distance.
	parents []parent
	// bridges holds, by length, the edges that link two terminals in the
	// closure's spanning tree under some way of breaking ties.
	bridges []bridge

	vertices, pending queue.Queue
	joined            unionfind.Sets
	parts             int
}

type parent struct {
	vertex int32
	step
}

type bridge struct {
	u, v, edge int32
	length     float64
}

// voronoi returns the regions of g's terminals, or nil if it was canceled.
func (k *Kit) voronoi(g *graph.Graph) *regions {
	r := &k.regions
	if r.g == g {
		return r
	}
	r.reset(g)
	r.limit = math.Inf(1)
	for {
		// A bridge that is still unseen has an end at this distance or more.
		r.radius = r.vertices.Min()
		for r.pending.Min() < 2*r.radius && r.pending.Min() <= r.limit {
			if length := r.takeShortestBridges(); r.parts == 1 {
				r.limit = min(r.limit, length*roundingSlack)
			}
		}
		if r.vertices.Len() == 0 || 2*r.radius > r.limit {
			return r
		}
		if k.interrupted() {
			r.g = nil
			return nil
		}
		if v, d := r.vertices.Pop(); d == r.near[v] {
			r.settle(v)
		}
	}
}

// toTerminal returns a lower bound on the distance from v to any terminal.
func (r *regions) toTerminal(v int32) float64 {
	// These are not negative, so their bits compare as integers, without a branch.
	return math.Float64frombits(min(math.Float64bits(r.near[v]), math.Float64bits(r.radius)))
}

func (r *regions) reset(g *graph.Graph) {
	n := g.NumVertices()
	r.g, r.parts, r.anyShared = g, len(g.Terminals()), false
	r.near = scratch.Filled(r.near, n, math.Inf(1))
	r.base = scratch.Filled(r.base, n, none)
	r.shared = scratch.Filled(r.shared, n, false)
	r.parents, r.bridges = r.parents[:0], r.bridges[:0]
	r.vertices.Reset(g.IntegerWeights())
	r.pending.Reset(g.IntegerWeights())
	r.joined.Reset(r.parts)
	for _, t := range g.Terminals() {
		r.near[t] = 0
	}
	for i, t := range g.Terminals() {
		r.base[t] = int32(i)
		r.scan(int32(t))
	}
}

// settle gives v the base of its first parent.
func (r *regions) settle(v int32) {
	d, base := r.near[v], int32(none)
	for _, arc := range r.g.Arcs(int(v)) {
		if u := arc.To; r.near[u]+arc.Weight == d && r.base[u] != none {
			r.parents = append(r.parents, parent{v, step{u, arc.Edge}})
			if base == none {
				base = r.base[u]
			}
			if r.shared[u] || r.base[u] != base {
				r.shared[v], r.anyShared = true, true
			}
		}
	}
	r.base[v] = base
	r.scan(v)
}

// scan relaxes the arcs of v, and queues its bridges to settled vertices.
func (r *regions) scan(v int32) {
	near, base := r.near, r.base
	d, part := near[v], r.joined.Find(base[v])
	for _, arc := range r.g.Arcs(int(v)) {
		u := arc.To
		if through := d + arc.Weight; through < near[u] {
			near[u] = through
			r.vertices.Push(u, through)
		} else if base[u] != none && (r.joined.Find(base[u]) != part || r.leadsToTie(v, u, arc.Weight)) {
			r.pending.Push(arc.Edge, near[u]+d+arc.Weight)
		}
	}
}

// leadsToTie reports whether the edge from u leads v to one of several nearest
// terminals. Whether such an edge is a bridge depends on how ties are broken.
func (r *regions) leadsToTie(v, u int32, weight float64) bool {
	return r.shared[v] && r.near[u]+weight == r.near[v]
}

// takeShortestBridges does Kruskal's step for all pending bridges of the least
// length, which it returns. It keeps each that could have been taken first.
func (r *regions) takeShortestBridges() float64 {
	length, first := r.pending.Min(), len(r.bridges)
	for r.pending.Min() == length {
		e, _ := r.pending.Pop()
		edge := r.g.Edge(int(e))
		u, v := int32(edge.U), int32(edge.V)
		if r.joined.Find(r.base[u]) != r.joined.Find(r.base[v]) || r.leadsToTie(u, v, edge.Weight) || r.leadsToTie(v, u, edge.Weight) {
			r.bridges = append(r.bridges, bridge{u, v, e, length})
		}
	}
	for _, b := range r.bridges[first:] {
		if r.joined.Union(r.base[b.u], r.base[b.v]) {
			r.parts--
		}
	}
	return length
}
