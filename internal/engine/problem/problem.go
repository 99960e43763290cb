// Package problem says what is asked of a tree in each Steiner problem, and which methods solve it.
// A problem is a file with a Definition and a type that is a Problem, and an entry in definitions.
package problem

import (
	"context"
	"io"
	"slices"

	"github.com/steinerbook/steinerbook/solver/bound"
	"github.com/steinerbook/steinerbook/solver/exact"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/improve"
	"github.com/steinerbook/steinerbook/solver/reduce"
	"github.com/steinerbook/steinerbook/solver/search"
	"github.com/steinerbook/steinerbook/solver/toolkit"
)

var definitions = []Definition{steinerDefinition, prizeDefinition, hopDefinition, leafDefinition, rectilinearDefinition, euclideanDefinition}

// Kind names a problem, as the column problem does.
type Kind string

// UnlessPlain returns k as rows have it: empty for the plain problem.
func (k Kind) UnlessPlain() string {
	if k == Steiner {
		return ""
	}
	return string(k)
}

// Definition is what is known of a problem without an instance of it.
type Definition struct {
	Kind Kind
	// Title follows "no meaning for" in an error.
	Title string
	// Stages are those of the plain problem's builders, reductions and improvers that have a meaning here.
	Stages []string
}

// Definitions returns those of all problems, the plain one first.
func Definitions() []Definition { return definitions }

// Definition returns the definition of k. That of an unknown kind has no stages.
func (k Kind) Definition() Definition {
	if i := slices.IndexFunc(definitions, func(d Definition) bool { return d.Kind == k }); i >= 0 {
		return definitions[i]
	}
	return Definition{Kind: k, Title: "the " + string(k) + " problem"}
}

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

	Methods
}

// Solution is a tree with the graph that it is in. That is the problem's own, one that
// a stage has reweighted or reduced, or for points one that holds the Steiner points.
type Solution struct {
	Graph *graph.Graph
	Tree  graph.Tree
}

// Methods are the stages whose work depends on the problem. Each gets the graph that
// its stage sees. A problem that embeds steiner replaces only those that differ.
type Methods interface {
	Reduce(ctx context.Context, g *graph.Graph) (*reduce.Reduction, error)
	SPH(ctx context.Context, g *graph.Graph, kit *toolkit.Kit, span bool) (graph.Tree, error)
	// Search returns the graph of its tree too.
	Search(ctx context.Context, g *graph.Graph, options search.Options) (*graph.Graph, search.Result, error)
	Exact(ctx context.Context, g *graph.Graph, limits exact.Limits) (Solution, error)
	Prune(s Solution, kit *toolkit.Kit) graph.Tree
	Improve(ctx context.Context, s Solution, improver *improve.Improver) (Solution, error)
	Bound(ctx context.Context, g *graph.Graph, options bound.Options) (bound.Result, error)
}
