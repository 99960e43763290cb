package heuristic

import (
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/toolkit"
)

// DNH is the distance network heuristic, as Fujita et al. (2024) use it. Each
// edge of the minimum spanning tree of the terminals' metric closure is replaced
// by a shortest path, with ties broken at random. The result is the minimum
// spanning tree of the subgraph that the paths' vertices induce. With k
// terminals it is within 2 - 2/k of the optimum.
func DNH(g *graph.Graph, kit *toolkit.Kit) graph.Tree {
	closure := kit.SpanClosure(g, toolkit.RandomTies)
	edges := make([]int, 0, 4*len(g.Terminals()))
	for _, link := range closure.Links() {
		edges = append(edges, closure.Path(link).Edges...)
	}
	return kit.Checked(g, kit.InducedSpanningTree(g, edges))
}
