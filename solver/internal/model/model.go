// Package model is the one problem that the solver's methods work on: find the
// tree of arcs from a root that holds the required vertices, with the least
// weight plus the prizes that it leaves out. Package transform brings every other problem to it.
//
// The terminals of a model's graph are just the required vertices, and the first is the
// root. An undirected graph stands for arcs of equal weight in both directions.
// It needs no root, and more methods serve for it.
//
// The empty tree is one vertex: the root, or else the one with the largest prize.
package model

import (
	"errors"
	"fmt"

	"github.com/steinerbook/steinerbook/solver/graph"
)

// Model is a problem on arcs.
type Model struct {
	*graph.Graph
	// Offset is what each tree costs more in the problem as it was posed. It is negative only where
	// no sum is rounded, so a tolerance on the model's own costs holds for the true ones too. Methods leave it out.
	Offset float64
	// FreeRoot says that the root of a directed graph is artificial, and that a tree takes exactly one
	// of its arcs, to a start. A tree that holds several starts costs the same from each of them.
	FreeRoot bool
}

// Of returns the model of a caller's graph.
func Of(g *graph.Graph) Model {
	if g.Prizes() != nil {
		g = Must(g.WithTerminals(Required(g)))
	}
	return Model{Graph: g}
}

// Validate returns an error unless m has a tree and can be reduced.
func (m Model) Validate() error {
	if m.Directed() && len(m.Terminals()) == 0 {
		return errors.New("a directed graph needs a root, which is its first terminal")
	}
	if missed := m.Unreachable(); missed != nil {
		return fmt.Errorf("no path joins terminal %d to terminal %d", missed[0], m.Terminals()[0])
	}
	return CheckWeights(m.Graph)
}

// CheckWeights returns an error unless there is room below the limit of a graph for edges that count
// more than once, as those that replace a vertex do.
func CheckWeights(g *graph.Graph) error {
	if limit := 1e250; g.MaxWeight() > limit {
		return fmt.Errorf("weight %g is over %g: scale the weights down", g.MaxWeight(), limit)
	}
	return nil
}

// Root returns the first terminal.
func (m Model) Root() int { return m.Terminals()[0] }

// Symmetric reports whether every arc weighs what its reverse does.
func (m Model) Symmetric() bool { return !m.Directed() }

// Plain reports whether m is the Steiner tree problem in graphs: symmetric, and without prizes.
func (m Model) Plain() bool { return m.Symmetric() && m.Prizes() == nil }

// Cost returns the weight of a tree plus the prizes that it leaves out.
func (m Model) Cost(tree graph.Tree) float64 { return Cost(m.Graph, tree) }

// Check returns an error unless the edges are a solution.
func (m Model) Check(tree graph.Tree) error { return m.CheckWith(new(graph.Checker), tree) }

// CheckWith is Check in the memory of a checker.
func (m Model) CheckWith(checker *graph.Checker, tree graph.Tree) error {
	if err := checker.Check(m.Graph, tree); err != nil || !m.FreeRoot {
		return err
	}
	starts := 0
	for _, e := range tree {
		if m.Edge(e).U == m.Root() {
			starts++
		}
	}
	if starts != 1 {
		return fmt.Errorf("the tree has %d starts", starts)
	}
	return nil
}

// Checked returns a tree that the solver has made. If it is none, Checked panics, and limits.Recover makes that an error.
func (m Model) Checked(tree graph.Tree) graph.Tree {
	if err := m.Check(tree); err != nil {
		panic(fmt.Errorf("a step gave no Steiner tree: %w", err))
	}
	return tree
}

// Reweighted returns m with other weights, none of which is far above the old ones. It keeps the slice.
func (m Model) Reweighted(weights graph.EdgeScores) Model {
	m.Graph = Must(m.WithWeights(weights))
	return m
}

// Weights returns a copy of the weights.
func (m Model) Weights() graph.EdgeScores {
	weights := make(graph.EdgeScores, m.NumEdges())
	for e := range weights {
		weights[e] = m.Weight(e)
	}
	return weights
}

// Like builds a graph that was derived from m, and is directed if m is. It has no prizes and a fixed root.
func (m Model) Like(b *graph.Builder, n int, terminals []int, points []graph.Point) Model {
	if m.Directed() {
		return Model{Graph: Must(b.BuildDirected(n, terminals, points))}
	}
	return Model{Graph: Must(b.Build(n, terminals, points))}
}

// Only returns m with just the given edges, numbered in their order.
func (m Model) Only(edges []int) Model {
	var b graph.Builder
	b.Grow(len(edges))
	for _, e := range edges {
		edge := m.Edge(e)
		b.AddEdge(edge.U, edge.V, edge.Weight)
	}
	m.Graph = Must(m.Like(&b, m.NumVertices(), m.Terminals(), m.Points()).WithPrizes(m.Prizes()))
	return m
}

// Must returns a graph that was derived from a valid one, and so cannot have been refused.
func Must(g *graph.Graph, err error) *graph.Graph {
	if err != nil {
		panic(err)
	}
	return g
}

// Marked returns, for each of n numbers, whether it is among the given ones.
func Marked(n int, numbers []int) []bool {
	marks := make([]bool, n)
	for _, i := range numbers {
		marks[i] = true
	}
	return marks
}
