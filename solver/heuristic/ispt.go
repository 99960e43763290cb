package heuristic

import (
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/toolkit"
)

// ISPT is i-SPT-Steiner of Tran, Phan and Ha (2022). Every vertex is tried as
// the root of a tree of shortest paths to the terminals, which is then pruned.
// The lightest wins. With k terminals it is within k - 1 times the optimum.
func ISPT(g *graph.Graph, kit *toolkit.Kit) graph.Tree {
	if len(g.Terminals()) < 2 {
		return nil
	}
	roots := make([]int, g.NumVertices())
	for v := range roots {
		roots[v] = v
	}
	root := kit.BestRoot(g, roots)
	if root < 0 {
		return nil
	}
	paths := kit.ShortestPaths(g, root)
	var edges []int
	for _, terminal := range g.Terminals() {
		edges = append(edges, paths.To(terminal)...)
	}
	return kit.Checked(g, kit.TrimLeaves(g, kit.Union(g, edges)))
}
