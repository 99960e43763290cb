package heuristic

import (
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/toolkit"
)

// KMB is the heuristic of Kou, Markowsky and Berman, as Fujita et al. (2016) and
// Nalajala use it. Each edge of the minimum spanning tree of the terminals'
// metric closure is replaced by a shortest path, and the paths' union is the
// result. With k terminals it is within 2 - 2/k of the optimum.
func KMB(g *graph.Graph, kit *toolkit.Kit) graph.Tree {
	closure := kit.SpanClosure(g, toolkit.FixedTies)
	edges := make([]int, 0, 4*len(g.Terminals()))
	for _, link := range closure.Links() {
		edges = append(edges, closure.Path(link).Edges...)
	}
	return kit.Checked(g, kit.Union(g, edges))
}
