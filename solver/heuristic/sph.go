package heuristic

import (
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/toolkit"
)

// SPH is the shortest path heuristic of Takahashi and Matsuyama. From a random
// terminal, it keeps adding the shortest path from the tree to the nearest
// terminal outside it, with ties broken at random. With span, the result is the
// minimum spanning tree of the subgraph that those vertices induce, as in
// Fujita et al. (2024). With k terminals it is within 2 - 2/k of the optimum.
// In a directed graph it starts at the root, does not span, and has no such guarantee.
func SPH(g *graph.Graph, kit *toolkit.Kit, span bool) graph.Tree {
	terminals := g.Terminals()
	if len(terminals) < 2 {
		return nil
	}
	root := terminals[kit.Intn(len(terminals))]
	if g.Directed() {
		root, span = terminals[0], false
	}
	growth := kit.Grow(g, root, toolkit.RandomTies)
	tree := make(graph.Tree, 0, 2*len(terminals))
	for growth.Next() {
		tree = append(tree, growth.Join()...)
	}
	if span {
		tree = kit.InducedSpanningTree(g, tree)
	}
	return kit.Checked(g, tree)
}
