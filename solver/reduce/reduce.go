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
	"github.com/steinerbook/steinerbook/solver/internal/pcst"
	"github.com/steinerbook/steinerbook/solver/internal/presolve"
	"github.com/steinerbook/steinerbook/solver/internal/proof"
	"github.com/steinerbook/steinerbook/solver/internal/work"
)

// Reduction is a smaller problem, and the way back from it.
type Reduction struct {
	// Graph has its own vertex and edge numbers. If the tests solve the problem,
	// it has at most one vertex, and the empty tree solves it.
	Graph *graph.Graph
	// Fixed is the cost of the contracted edges.
	// The optimum of Graph plus Fixed is the original optimum.
	Fixed float64

	original *graph.Graph
	problem  *presolve.Problem
}

// Reduce runs the tests until they remove little. Its effort is limited by
// counted steps and not by the clock, so the result depends on g alone.
// If g has prizes, so has the smaller graph.
func Reduce(ctx context.Context, g *graph.Graph) (_ *Reduction, err error) {
	defer proof.Recover(&err)
	g = pcst.Inner(g)
	if err := presolve.Validate(g); err != nil {
		return nil, err
	}
	p := presolve.New(g)
	p.Reduce(work.New(ctx, 100e6+100*int64(g.NumEdges())), presolve.Extended)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	// The clone lets go of the scratch space.
	r := &Reduction{Graph: p.Graph, Fixed: p.Fixed, original: g, problem: p.Clone()}
	if g.Prizes() != nil {
		r.Graph = pcst.Outer(p.Graph, p.Graph.Prizes(), p.Graph.Terminals())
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
