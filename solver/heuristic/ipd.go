package heuristic

import (
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/toolkit"
)

// IPD is i-PD-Steiner of Tran, Phan and Ha (2022). From the first terminal, it
// keeps adding the shortest path from a terminal outside to any vertex of the
// tree. With k terminals it is within 2 - 2/k of the optimum, unless the graph is directed.
func IPD(g *graph.Graph, kit *toolkit.Kit) graph.Tree {
	terminals := g.Terminals()
	if len(terminals) < 2 {
		return nil
	}
	growth := kit.Grow(g, terminals[0], toolkit.FixedTies)
	tree := make(graph.Tree, 0, 2*len(terminals))
	for growth.Next() {
		tree = append(tree, growth.Join()...)
	}
	return kit.Checked(g, tree)
}
