// Package solve has each method of the solver as one call on a valid model. Every tree that it returns has been checked.
package solve

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/heuristic"
	"github.com/steinerbook/steinerbook/solver/internal/limits"
	"github.com/steinerbook/steinerbook/solver/internal/local"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/multistart"
	"github.com/steinerbook/steinerbook/solver/internal/presolve"
	"github.com/steinerbook/steinerbook/solver/internal/prove"
	"github.com/steinerbook/steinerbook/solver/internal/work"
	"github.com/steinerbook/steinerbook/solver/toolkit"
)

// Model is a model with its methods.
type Model struct {
	model.Model
	// Known is a tree for Search and Exact to start from, or nil.
	Known graph.Tree
}

// SPH is the shortest path heuristic. In a symmetric model, it starts at a random terminal or prize, and may end with the induced
// spanning tree. In a directed one, it starts at the root or at a random start, and prunes.
func (m Model) SPH(ctx context.Context, kit *toolkit.Kit, span bool) (graph.Tree, error) {
	var tree graph.Tree
	switch {
	case m.Plain():
		return heuristic.SPH(m.Graph, kit, span), nil
	case m.Symmetric():
		if tree = GrowToPrizes(model.Outer(m.Graph, m.Prizes(), m.Terminals()), kit); span {
			tree = heuristic.Span(m.Graph, tree, kit)
		}
	case m.FreeRoot:
		tree = new(local.Searcher).Build(ctx, m.Model, int(m.Arcs(m.Root())[kit.Intn(m.Degree(m.Root()))].To))
	default:
		tree = new(local.Searcher).Build(ctx, m.Model, -1)
	}
	return tree, cmp.Or(ctx.Err(), m.Check(tree))
}

// Improve returns the local optimum that a tree leads to, or the best tree so far if ctx ends. If tree is no solution, the result is a copy of it.
func (m Model) Improve(ctx context.Context, tree graph.Tree, scratch *Scratch) graph.Tree {
	if m.CheckWith(&scratch.checker, tree) != nil {
		return slices.Clone(tree)
	}
	better := scratch.searcher.Improve(ctx, m.Model, tree)
	if m.CheckWith(&scratch.checker, better) != nil || m.Cost(better) > m.Cost(tree) { // a tie may round the wrong way
		return slices.Clone(tree)
	}
	return better
}

// Scratch is the memory that Improve reuses.
type Scratch struct {
	searcher local.Searcher
	checker  graph.Checker
}

// Search returns the best tree when ctx ends, or after the iterations of the options.
func (m Model) Search(ctx context.Context, options limits.Search) (multistart.Result, error) {
	return multistart.Run(ctx, m.Model, m.Known, options)
}

// Exact returns an optimal tree. Past its memory or the end of ctx, the error is a *limits.Reached.
func (m Model) Exact(ctx context.Context, within limits.Proof) (graph.Tree, error) {
	tree, err := prove.Solve(work.Parallel(ctx, within.Workers), m.Model, prove.Options{Incumbent: m.Known, Memory: within.Memory, Heuristic: multistart.Tree})
	unfinished, ok := errors.AsType[*prove.Unfinished](err)
	if !ok {
		return m.Checked(tree), nil
	}
	reached := &limits.Reached{Limit: fmt.Errorf("%w: %w", limits.ErrLimit, err), Upper: math.Inf(1), Lower: unfinished.Lower}
	if tree != nil {
		reached.Upper = m.Cost(tree)
	}
	return nil, reached
}

// Bound is prove.Bound.
func (m Model) Bound(ctx context.Context, options prove.BoundOptions) (prove.BoundResult, error) {
	return prove.Bound(ctx, m.Model, options)
}

// Reduce runs all tests, for an effort that is limited by counted steps.
func (m Model) Reduce(ctx context.Context) (_ *presolve.Problem, err error) {
	defer limits.Recover(&err)
	p := presolve.New(m.Model)
	p.Reduce(work.New(ctx, 100e6+100*int64(m.NumEdges())), presolve.Extended)
	return p.Clone(), ctx.Err() // the clone lets go of the scratch space
}

// Needed returns edges among which there is an optimal tree. They may repeat.
func (m Model) Needed(ctx context.Context) ([]int, error) {
	p, err := m.Reduce(ctx)
	if err != nil {
		return nil, err
	}
	return p.Needed(), nil
}
