package steiner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/steinerbook/steinerbook/solver/bound"
	"github.com/steinerbook/steinerbook/solver/exact"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/limits"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/multistart"
	"github.com/steinerbook/steinerbook/solver/internal/prove"
	"github.com/steinerbook/steinerbook/solver/internal/solve"
	"github.com/steinerbook/steinerbook/solver/internal/transform"
	"github.com/steinerbook/steinerbook/solver/reduce"
	"github.com/steinerbook/steinerbook/solver/rounding"
	"github.com/steinerbook/steinerbook/solver/search"
	"github.com/steinerbook/steinerbook/solver/toolkit"
)

// methods are what solve.Model and hops.Model have.
type methods interface {
	Unreachable() []int
	SPH(ctx context.Context, kit *toolkit.Kit, span bool) (graph.Tree, error)
	Improve(ctx context.Context, tree graph.Tree, scratch *solve.Scratch) graph.Tree
	Search(ctx context.Context, options limits.Search) (multistart.Result, error)
	Exact(ctx context.Context, within limits.Proof) (graph.Tree, error)
	Bound(ctx context.Context, options prove.BoundOptions) (prove.BoundResult, error)
	Needed(ctx context.Context) ([]int, error)
}

// model takes the step of each rule.
func (p Problem) model() (transform.Step, methods) {
	step := transform.Begin(model.Of(p.Graph))
	for r := range p.rules() {
		if r.step != nil {
			step = r.step(p, step)
		}
	}
	if p.Hops > 0 {
		return step, p.limited(step)
	}
	return step, solve.Model{Model: step.Model}
}

// solvable is model for a problem that has not been looked at.
func (p Problem) solvable() (transform.Step, methods, error) {
	if err := p.Validate(); err != nil {
		return transform.Step{}, nil, err
	}
	step, methods := p.model()
	if err := step.Validate(); err != nil || p.Hops > 0 && methods.Unreachable() != nil {
		return step, nil, cmp.Or(p.Infeasible(strconv.Itoa), err)
	}
	return step, methods, nil
}

// strongest is solvable for the methods that are worth a first tree, with which a model may become symmetric.
// built is false if ctx ended so early that the tree is a makeshift.
func (p Problem) strongest(ctx context.Context) (_ transform.Step, _ methods, built bool, _ error) {
	step, methods, err := p.solvable()
	if err != nil || p.Hops > 0 || !step.HasSymmetricTwin() {
		return step, methods, true, err
	}
	known, built := multistart.First(ctx, step.Model, 0)
	if ctx.Err() == nil {
		step, known = step.SymmetricTwin(known)
	}
	return step, solve.Model{Model: step.Model, Known: known}, built, nil
}

// isModel reports whether the graph says all there is to say of p.
func (p Problem) isModel() bool {
	for r := range p.rules() {
		if r.step != nil {
			return false
		}
	}
	return p.Hops == 0
}

// back returns the edges that a tree of the model stands for, and their cost. It checks them as the problem was posed.
func (p Problem) back(step transform.Step, tree graph.Tree) (graph.Tree, float64, error) {
	edges := step.Back(tree)
	for r := range p.rules() {
		if r.mend != nil {
			edges = r.mend(p, edges)
		}
	}
	s := p.Complete(edges)
	if err := p.Check(s, nil); err != nil {
		return nil, 0, fmt.Errorf("internal error in the solver: %w", err)
	}
	return edges, p.Cost(s), nil
}

// checkProof returns an error unless an optimal tree of the model and the solution that it stands for cost the same.
func checkProof(step transform.Step, tree graph.Tree, cost float64) error {
	if inModel := step.Offset + step.Cost(tree); math.Abs(cost-inModel) > 2*rounding.Tolerance*cost {
		return fmt.Errorf("internal error in the solver: a tree that is optimal at %v costs %v", inModel, cost)
	}
	return nil
}

// SPH is the shortest path heuristic: it keeps adding the shortest path to a terminal, a group or a prize.
// With span, it ends with the induced spanning tree. It ignores span with a hop limit, and where it works on arcs.
func (p Problem) SPH(ctx context.Context, kit *toolkit.Kit, span bool) (graph.Tree, error) {
	step, methods, err := p.solvable()
	if err != nil {
		return nil, err
	}
	for r := range p.rules() {
		if r.sph != nil {
			return r.sph(ctx, p, kit, span)
		}
	}
	tree, err := methods.SPH(ctx, kit, span)
	if err = cmp.Or(ctx.Err(), err); err != nil {
		return nil, err
	}
	tree, _, err = p.back(step, tree)
	return tree, err
}

// Prune returns the best part of a solution. If tree is no solution, the result is a copy of it.
func (p Problem) Prune(tree graph.Tree) graph.Tree {
	return p.change(tree, func(_ methods, pruned graph.Tree) graph.Tree { return pruned })
}

// Improve returns the local optimum that a solution leads to, or the best so far if ctx ends. If tree is no solution, the result is a copy of it.
func (p Problem) Improve(ctx context.Context, tree graph.Tree) graph.Tree {
	return p.change(tree, func(m methods, pruned graph.Tree) graph.Tree { return m.Improve(ctx, pruned, new(solve.Scratch)) })
}

// change takes a solution to the model, where it is pruned and changed, and keeps the result unless it costs more.
func (p Problem) change(tree graph.Tree, change func(m methods, pruned graph.Tree) graph.Tree) graph.Tree {
	given := p.Complete(tree)
	if p.Validate() != nil || p.Check(given, nil) != nil {
		return slices.Clone(tree)
	}
	step, methods := p.model()
	changed := change(methods, step.Forward(tree, append(p.Graph.Vertices(tree), given.Lone...)))
	if edges, cost, err := p.back(step, changed); err == nil && !rounding.Below(p.Cost(given), cost) {
		return edges
	}
	return slices.Clone(tree)
}

// Search is like search.Run. With a hop limit it uses one core.
func (p Problem) Search(ctx context.Context, options search.Options) (search.Result, error) {
	start := time.Now()
	ctx, stop, err := limits.Search(options).Start(ctx)
	if err != nil {
		return search.Result{}, err
	}
	defer stop()
	step, methods, built, err := p.strongest(ctx)
	if err != nil {
		return search.Result{}, err
	}
	before := time.Since(start).Seconds()
	found, err := methods.Search(ctx, limits.Search(options))
	if err != nil {
		return search.Result{}, err
	}
	tree, cost, err := p.back(step, found.Tree)
	if err == nil && found.Proven {
		err = checkProof(step, found.Tree, cost)
	}
	if err != nil {
		return search.Result{}, err
	}
	result := search.Result{Tree: tree, Iterations: found.Iterations, Proven: found.Proven, LowerBound: min(cost, step.BackBound(found.LowerBound))}
	if !built {
		result.Iterations = 0
	}
	if found.Proven {
		result.LowerBound = cost
	}
	for _, better := range found.History {
		result.History = append(result.History, search.Step{Seconds: before + better.Seconds, Cost: step.Offset + better.Cost})
	}
	result.History[len(result.History)-1].Cost = cost // the way back may have saved something
	return result, nil
}

// Exact is like exact.Solve.
func (p Problem) Exact(ctx context.Context, within exact.Limits) (graph.Tree, error) {
	return limits.Within(ctx, limits.Proof(within), func(ctx context.Context, within limits.Proof) (graph.Tree, error) {
		step, methods, _, err := p.strongest(ctx)
		if err != nil {
			return nil, err
		}
		best, err := methods.Exact(ctx, within)
		if reached, ok := errors.AsType[*limits.Reached](err); ok {
			reached.AddCost(step.Offset)
		}
		if err != nil {
			return nil, err
		}
		tree, cost, err := p.back(step, best)
		return tree, cmp.Or(err, checkProof(step, best, cost))
	})
}

// Bound is like bound.Run.
func (p Problem) Bound(ctx context.Context, options bound.Options) (bound.Result, error) {
	start := time.Now()
	timed, cancel := limits.Timed(ctx, max(0, options.Time))
	defer cancel()
	step, methods, _, err := p.strongest(timed)
	if err != nil {
		return bound.Result{}, err
	}
	if options.Upper > 0 {
		options.Upper -= step.Offset
	}
	if options.Time > 0 {
		options.Time = max(1, options.Time-time.Since(start))
	}
	result, err := methods.Bound(ctx, prove.BoundOptions(options))
	return bound.Result{Bound: step.BackBound(result.Bound), Rounds: result.Rounds}, err
}

// Reduction is a smaller problem, and the way back from it.
type Reduction struct {
	Problem Problem
	// Fixed is what the optimum of Problem lacks of the original one.
	Fixed float64
	// Restore turns a tree of Problem into one of the original, which costs at most Fixed more.
	Restore func(graph.Tree) graph.Tree

	_ struct{}
}

// Reduce is like reduce.Reduce. A problem with other rules than arcs and prizes keeps its rules and
// all its vertices, and loses the edges that the reduced model has no use for.
func (p Problem) Reduce(ctx context.Context) (Reduction, error) {
	step, methods, err := p.solvable()
	if err != nil {
		return Reduction{}, err
	}
	if p.isModel() {
		r, err := reduce.Reduce(ctx, p.Graph)
		if err != nil {
			return Reduction{}, err
		}
		return Reduction{Problem: Problem{Graph: r.Graph}, Fixed: r.Fixed, Restore: r.Restore}, nil
	}
	needed, err := methods.Needed(ctx)
	if err != nil {
		return Reduction{}, err
	}
	kept := slices.Compact(slices.Sorted(slices.Values(append(step.Back(needed), p.required()...))))
	p.Graph = model.Model{Graph: p.Graph}.Only(kept).Graph
	return Reduction{Problem: p, Restore: func(tree graph.Tree) graph.Tree {
		restored := make(graph.Tree, len(tree))
		for i, e := range tree {
			restored[i] = kept[e]
		}
		return restored
	}}, nil
}
