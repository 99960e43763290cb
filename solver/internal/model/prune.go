package model

import (
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
)

// Prune returns the best subtree of a forest, in linear time: the strong pruning
// of Johnson, Minkoff and Phillips (2000). The forest must join the terminals.
// The result is the empty tree if that is as good.
//
// The net worth of a vertex is its prize, plus the net worth of each child less
// the edge to it, where that is positive.
func (m Model) Prune(forest graph.Tree) graph.Tree {
	if m.Directed() {
		return m.FewestHops(Marked(m.NumEdges(), forest))
	}
	g := m.Graph
	if len(forest) == 0 {
		return graph.Tree{}
	}
	type node struct {
		worth        float64
		degree, edge int32 // edge is the exclusive or of its edges, so at a leaf it leads to the parent
		kept         bool
	}
	nodes := make([]node, g.NumVertices())
	for _, e := range forest {
		edge := g.Edge(e)
		for _, v := range [2]int{edge.U, edge.V} {
			nodes[v] = node{worth: Prize(g, v), degree: nodes[v].degree + 1, edge: nodes[v].edge ^ int32(e)}
		}
	}
	lone := LoneVertex(g)
	top, topWorth := lone, Prize(g, lone)
	order := make([]int32, 0, len(forest)) // children before parents
	for start := range nodes {
		for v := start; v != lone && nodes[v].degree == 1; {
			child := &nodes[v]
			edge := g.Edge(int(child.edge))
			order, v = append(order, int32(v)), v^edge.U^edge.V
			parent := &nodes[v]
			child.degree, parent.degree, parent.edge = 0, parent.degree-1, parent.edge^child.edge
			if parent.worth += max(0, child.worth-edge.Weight); parent.worth > topWorth {
				top, topWorth = v, parent.worth
			}
		}
	}
	tree := make(graph.Tree, 0, len(order))
	nodes[top].kept = true
	for _, v := range slices.Backward(order) {
		child := &nodes[v]
		if edge := g.Edge(int(child.edge)); nodes[int(v)^edge.U^edge.V].kept && child.worth > edge.Weight {
			child.kept, tree = true, append(tree, int(child.edge))
		}
	}
	return tree
}
