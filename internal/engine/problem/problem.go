// Package problem is what the engine asks of any Steiner problem. There are two sorts: a Network,
// whose rules package steiner knows, and Points in the plane.
package problem

import (
	"context"
	"io"

	"github.com/steinerbook/steinerbook/solver/bound"
	"github.com/steinerbook/steinerbook/solver/exact"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/improve"
	"github.com/steinerbook/steinerbook/solver/plane"
	"github.com/steinerbook/steinerbook/solver/search"
)

// Problem is one case of a Steiner problem. It is immutable.
type Problem interface {
	Kind() Kind
	// Graph is the instance's own.
	Graph() *graph.Graph
	// Infeasible returns why there can be no solution, or nil if there is one. label names a vertex.
	Infeasible(label func(v int) string) error
	// Check returns an error unless s is a solution.
	Check(s Solution, checker *graph.Checker) error
	// Cost returns the objective of a checked solution.
	Cost(s Solution) float64
	// Hash writes all that decides the solutions and their costs. Stored rows are found by it.
	Hash(w io.Writer)

	// Network returns the problem that stages for graphs work on.
	Network(ctx context.Context) (Network, error)
	// Finish returns a solution in the form that rows keep.
	Finish(s Solution) (Solution, error)

	// Search returns the graph of its tree too.
	Search(ctx context.Context, options search.Options) (*graph.Graph, search.Result, error)
	Exact(ctx context.Context, limits exact.Limits) (Solution, error)
	Improve(ctx context.Context, s Solution, improver *improve.Improver) (Solution, error)
	Bound(ctx context.Context, options bound.Options) (bound.Result, error)
}

// Solution is a tree or a forest with the graph that it is in. That is the problem's own, or for points one that holds the Steiner points.
type Solution struct {
	Graph *graph.Graph
	Tree  graph.Tree
	// Lone are the vertices that it has without an edge. If it is nil, they are those that cost least.
	Lone []int
	// Segments are the edges of a finished solution for points.
	Segments plane.Tree
}

// OrSteiner returns p, or the plain problem in g if p is nil.
func OrSteiner(p Problem, g *graph.Graph) Problem {
	if p == nil {
		return In(g)
	}
	return p
}
