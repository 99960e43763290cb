// Package prize solves the prize-collecting Steiner tree problem: find the tree
// with the least weight plus the prizes of the vertices that it leaves out.
//
// A problem is a graph from New. Its functions read the graph's Prizes, in which
// a vertex that must be in the tree has +Inf. Its Terminals are all vertices
// with a prize, so that centralities and builders for the plain problem can use it.
//
// A tree may be one vertex. The empty graph.Tree stands for the best such tree,
// whose vertex is LoneVertex.
package prize

import (
	"errors"
	"fmt"
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/steiner"
)

// New returns g with a prize for each vertex, in place of its terminals. A tree
// must have the roots: one in a rooted problem, and none in an unrooted one.
func New(g *graph.Graph, prizes graph.VertexScores, roots ...int) (*graph.Graph, error) {
	if g.NumVertices() == 0 {
		return nil, errors.New("a graph with prizes needs a vertex")
	}
	if len(prizes) != g.NumVertices() {
		return nil, fmt.Errorf("got %d prizes for %d vertices", len(prizes), g.NumVertices())
	}
	if _, err := g.WithPrizes(prizes); err != nil {
		return nil, err
	}
	for _, root := range roots {
		if root < 0 || root >= len(prizes) {
			return nil, fmt.Errorf("root %d is not one of the %d vertices", root, len(prizes))
		}
	}
	return model.Outer(g, prizes, roots), nil
}

// Roots returns the vertices that every tree must have: those of prize +Inf, and terminals without a prize.
// With prizes they are in the order of their numbers, unless g is directed.
func Roots(g *graph.Graph) []int {
	roots := model.Required(g)
	if g.Prizes() != nil && !g.Directed() {
		slices.Sort(roots)
	}
	return roots
}

// LoneVertex returns the vertex of the empty tree: the root, or else the first with the largest prize.
func LoneVertex(g *graph.Graph) int { return model.LoneVertex(model.Must(g.WithTerminals(Roots(g)))) }

// Cost returns the weight of a tree plus the prizes that it leaves out.
func Cost(g *graph.Graph, tree graph.Tree) float64 { return model.Of(g).Cost(tree) }

// Check returns an error unless the edges make one tree, and it has the roots.
// checker may be nil. It lends its memory and its names for the vertices.
func Check(g *graph.Graph, tree graph.Tree, checker *graph.Checker) error {
	if g.Prizes() == nil {
		g = model.Outer(g, nil, g.Terminals())
	}
	p := steiner.Problem{Graph: g}
	return p.Check(p.Complete(tree), checker)
}
