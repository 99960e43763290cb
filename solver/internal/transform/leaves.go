package transform

import (
	"cmp"
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/unionfind"
)

// Leaves lets no arc leave a terminal of a plain model. With two terminals or fewer, any pruned tree has them as leaves.
func Leaves(s Step) Step {
	if len(s.Terminals()) < 3 {
		return s
	}
	r := s.rewrite(true)
	r.copyEdges(func(arc graph.Edge) float64 {
		if s.IsTerminal(arc.U) {
			return math.Inf(1)
		}
		return arc.Weight
	})
	r.sinks = s.Terminals()
	r.freeRoot(starts(s.Graph, innerNeighbors(s.Graph), func(v int) bool { return !s.IsTerminal(v) }))
	return r.finish()
}

// innerNeighbors returns, for each terminal, its neighbours that are none.
func innerNeighbors(g *graph.Graph) [][]int {
	neighbors := make([][]int, len(g.Terminals()))
	for i, t := range g.Terminals() {
		neighbors[i] = slices.DeleteFunc(g.Neighbors(t), g.IsTerminal)
	}
	return neighbors
}

// InnerParts returns the components of g without its terminals, and how many terminals each has an edge to.
func InnerParts(g *graph.Graph) (parts *unionfind.Sets, touches []int) {
	return components(g, innerNeighbors(g), func(v int) bool { return !g.IsTerminal(v) })
}

// Penalize is leaf.Penalize. It is no step: its penalty may round weights away, so no bound or proof may rest on it.
func Penalize(g *graph.Graph) (penalized *graph.Graph, offset float64, err error) {
	k := len(g.Terminals())
	if k < 2 {
		return g, 0, nil
	}
	// No tree weighs more than the heaviest edges of all the vertices.
	penalty := 0.0
	for v := range g.NumVertices() {
		if arcs := g.Arcs(v); len(arcs) > 0 {
			penalty += slices.MaxFunc(arcs, func(a, b graph.Arc) int { return cmp.Compare(a.Weight, b.Weight) }).Weight
		}
	}
	penalty = cmp.Or(2*penalty, 1)
	parts, touches := InnerParts(g)
	weights := make(graph.EdgeScores, g.NumEdges())
	for e := range weights {
		edge := g.Edge(e)
		if g.IsTerminal(edge.V) {
			edge.U, edge.V = edge.V, edge.U
		}
		switch weights[e] = edge.Weight; {
		case !g.IsTerminal(edge.U):
		case k == 2 && g.IsTerminal(edge.V): // the one solution with an edge between terminals
			weights[e] += 2 * penalty
		case touches[parts.Find(int32(edge.V))] == k:
			weights[e] += penalty
		default: // no solution has this edge, and no shortest path between terminals must take it
			weights[e] += float64(3 * penalty)
		}
	}
	penalized, err = g.WithWeights(weights)
	return penalized, float64(k) * penalty, err
}
