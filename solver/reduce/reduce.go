// Package reduce shrinks a Steiner tree problem without changing its optimum.
//
// It runs these tests, named as by Duin and by Polzin and Vahdati Daneshmand:
//
//   - degree: leaves, and non-terminals of degree 2;
//   - long edge and bottleneck Steiner distance: edges that a walk can replace;
//   - bottleneck degree (NTDk): non-terminals that no tree needs to branch at;
//   - nearest vertex and short link: edges that some optimal tree has;
//   - bound-based: vertices and edges whose reduced costs, from dual ascent,
//     show that a tree with them is no better than a known one;
//   - extended: edges for which one of these tests rules out every way in which a tree could go on.
package reduce

import (
	"context"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/presolve"
	"github.com/steinerbook/steinerbook/solver/internal/solve"
)

// Reduction is a smaller problem, and the way back from it.
type Reduction struct {
	// Graph has its own vertex and edge numbers. If the tests solve the problem,
	// it has at most one vertex, and the empty tree solves it.
	Graph *graph.Graph
	// Fixed is the cost of the contracted edges.
	// The optimum of Graph plus Fixed is the original optimum.
	Fixed float64

	original model.Model
	problem  *presolve.Problem
}

// Reduce runs the tests until they remove little. Its effort is limited by
// counted steps and not by the clock, so the result depends on g alone.
// If g has prizes or is directed, so is the smaller graph.
func Reduce(ctx context.Context, g *graph.Graph) (*Reduction, error) {
	m := solve.Model{Model: model.Of(g)}
	if err := m.Validate(); err != nil {
		return nil, err
	}
	p, err := m.Reduce(ctx)
	if err != nil {
		return nil, err
	}
	r := &Reduction{Graph: p.Model.Graph, Fixed: p.Fixed, original: m.Model, problem: p}
	if g.Prizes() != nil {
		r.Graph = model.Outer(r.Graph, r.Graph.Prizes(), r.Graph.Terminals())
	}
	return r, nil
}

// Restore turns a Steiner tree of r.Graph into one of the original graph. It
// costs at most Fixed more: less if it had branches without a terminal, or
// edges that stand for overlapping paths. It is safe for concurrent use.
// If the edges do not join the terminals, the result is nil.
func (r *Reduction) Restore(tree graph.Tree) graph.Tree {
	if tree = r.problem.Restore(tree); r.original.Check(tree) != nil {
		return nil
	}
	return tree
}
