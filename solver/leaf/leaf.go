// Package leaf is the terminal Steiner tree problem of Lin and Xue (2002): find
// the lightest Steiner tree in which every terminal is a leaf.
//
// Package steiner has its methods.
package leaf

import (
	"cmp"
	"errors"
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/unionfind"
	"github.com/steinerbook/steinerbook/solver/steiner"
)

// Check returns an error unless t is a Steiner tree of g whose terminals are all leaves.
func Check(g *graph.Graph, t graph.Tree, checker *graph.Checker) error {
	p := steiner.Problem{Graph: g, Leaves: true}
	return p.Check(p.Complete(t), checker)
}

// Unreachable returns no terminals exactly when there is a solution. Beyond two
// terminals, that needs a connected set of other vertices with an edge to each
// terminal. Unreachable returns those that the best such set lacks.
func Unreachable(g *graph.Graph) []int {
	if len(g.Terminals()) < 3 {
		return g.Unreachable()
	}
	parts, touches := innerParts(g)
	best := int32(slices.Index(touches, slices.Max(touches)))
	return slices.DeleteFunc(slices.Clone(g.Terminals()), func(t int) bool {
		return slices.ContainsFunc(g.Arcs(t), func(arc graph.Arc) bool { return !g.IsTerminal(int(arc.To)) && parts.Find(arc.To) == best })
	})
}

// innerParts returns the components of g without its terminals, and how many terminals each has an edge to.
func innerParts(g *graph.Graph) (parts *unionfind.Sets, touches []int) {
	parts, touches = unionfind.New(g.NumVertices()), make([]int, g.NumVertices())
	for e := range g.NumEdges() {
		if edge := g.Edge(e); !g.IsTerminal(edge.U) && !g.IsTerminal(edge.V) {
			parts.Union(int32(edge.U), int32(edge.V))
		}
	}
	counted := make([]int, g.NumVertices()) // the last terminal, from 1
	for _, t := range g.Terminals() {
		for _, arc := range g.Arcs(t) {
			if part := parts.Find(arc.To); !g.IsTerminal(int(arc.To)) && counted[part] != t+1 {
				counted[part] = t + 1
				touches[part]++
			}
		}
	}
	return parts, touches
}

// Penalize returns g with a penalty on each edge at a terminal, which is more than
// any tree weighs. A solution then costs just offset more than in g, and every other
// Steiner tree costs more than every solution. So if there is a solution,
// heuristic.SPH, search.Run and exact.Solve find one, and improve.Tree keeps it one.
//
// Deprecated: unless the weights are whole and small, the penalty rounds them away. Use steiner.Problem with Leaves.
func Penalize(g *graph.Graph) (penalized *graph.Graph, offset float64, err error) {
	k := len(g.Terminals())
	if g.Prizes() != nil {
		return nil, 0, errors.New("package leaf takes no graph with prizes")
	} else if k < 2 {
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
	parts, touches := innerParts(g)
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
