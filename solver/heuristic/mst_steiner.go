package heuristic

import (
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/toolkit"
)

// MSTSteiner is MST-Steiner of Tran, Phan and Ha (2022). It is KMB, one path at
// a time, each from a search of its own: where a path already has vertices in
// the tree, only its parts before the first and after the last of them are
// added. With k terminals it is within 2 - 2/k of the optimum.
func MSTSteiner(g *graph.Graph, kit *toolkit.Kit) graph.Tree {
	terminals := g.Terminals()
	if len(terminals) < 2 {
		return nil
	}
	inTree := make([]bool, g.NumVertices())
	inTree[terminals[0]] = true
	var tree graph.Tree
	closure := kit.SpanClosure(g, toolkit.FixedTies)
	for _, link := range closure.LinksFrom(terminals[0]) {
		// In this order each path starts in the tree, so it has no part before.
		path := closure.SearchPath(link)
		for i := len(path.Edges); i > 0 && !inTree[path.Vertices[i]]; i-- {
			inTree[path.Vertices[i]] = true
			tree = append(tree, path.Edges[i-1])
		}
	}
	return kit.Checked(g, tree)
}
