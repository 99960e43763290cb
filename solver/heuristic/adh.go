package heuristic

import (
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/toolkit"
)

// ADH is the average distance heuristic of Rayward-Smith. Each terminal starts
// as a tree. With d₀ ≤ d₁ ≤ … the distances from a vertex to the trees, the
// center is the vertex with the least (d₀ + … + dⱼ) / j for any j ≥ 1. Its two
// nearest trees are joined through it, until one is left. The result is the
// minimum spanning tree of the subgraph that its vertices induce. It is within
// twice the optimum.
func ADH(g *graph.Graph, kit *toolkit.Kit) graph.Tree {
	forest := kit.Forest(g)
	edges := make([]int, 0, 2*len(g.Terminals()))
	for center := forest.Center(); center >= 0; center = forest.Center() {
		edges = append(edges, forest.Join(center)...)
	}
	return kit.Checked(g, kit.InducedSpanningTree(g, edges))
}
