package presolve

import (
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/queue"
	"github.com/steinerbook/steinerbook/solver/internal/work"
)

// base is a path from a vertex to a terminal.
type base struct {
	distance float64
	terminal int32 // its number among the terminals, or noBase
	edge     int32 // the path's first edge
}

const noBase = -1

// regions is the Voronoi diagram of the terminals, and for each vertex the
// next nearest terminals too. Paths do not pass through terminals.
type regions struct {
	graph *graph.Graph
	ranks [][]base // ranks[i][v] is the path to v's i-th nearest terminal
}

// newRegions finds so many nearest terminals. It returns nil if the meter stops.
func newRegions(meter *work.Meter, g *graph.Graph, depth int) *regions {
	r := &regions{graph: g}
	var heap queue.Heap
	for rank := range depth {
		bases := slices.Repeat([]base{{math.Inf(1), noBase, -1}}, g.NumVertices())
		if rank == 0 {
			for i, t := range g.Terminals() {
				bases[t] = base{0, int32(i), -1}
				heap.Push(int32(t), 0)
			}
		} else if !r.seed(meter, bases, &heap) {
			return nil
		}
		for heap.Len() > 0 {
			v, at := heap.Pop()
			from := bases[v]
			if at > from.distance {
				continue
			}
			for _, arc := range g.Arcs(int(v)) {
				if next := at + arc.Weight; next < bases[arc.To].distance && r.isNew(arc.To, from.terminal) {
					bases[arc.To] = base{next, from.terminal, arc.Edge}
					heap.Push(arc.To, next)
				}
			}
			if !meter.Spend(6 + g.Degree(int(v))/2) {
				return nil
			}
		}
		r.ranks = append(r.ranks, bases)
	}
	return r
}

// seed starts the next rank from the earlier ranks of each vertex's neighbours.
func (r *regions) seed(meter *work.Meter, bases []base, heap *queue.Heap) bool {
	for v := range bases {
		if r.graph.IsTerminal(v) {
			continue
		}
		for _, earlier := range r.ranks {
			for _, arc := range r.graph.Arcs(v) {
				from := earlier[arc.To]
				if next := from.distance + arc.Weight; next < bases[v].distance && r.isNew(int32(v), from.terminal) {
					bases[v] = base{next, from.terminal, arc.Edge}
				}
			}
		}
		if bases[v].terminal != noBase {
			heap.Push(int32(v), bases[v].distance)
		}
		if !meter.Spend(len(r.ranks) * r.graph.Degree(v) / 2) {
			return false
		}
	}
	return true
}

// isNew reports whether v is a non-terminal that does not have this base yet.
func (r *regions) isNew(v, terminal int32) bool {
	for _, bases := range r.ranks {
		if bases[v].terminal == terminal {
			return false
		}
	}
	return !r.graph.IsTerminal(int(v))
}
