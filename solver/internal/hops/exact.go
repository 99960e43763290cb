package hops

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/limits"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/prove"
	"github.com/steinerbook/steinerbook/solver/internal/solve"
	"github.com/steinerbook/steinerbook/solver/internal/transform"
	"github.com/steinerbook/steinerbook/solver/internal/work"
	"github.com/steinerbook/steinerbook/solver/rounding"
)

// Exact returns an optimal tree. Past its memory or the end of ctx, the error is a *limits.Reached.
func (m Model) Exact(ctx context.Context, within limits.Proof) (graph.Tree, error) {
	pr := m.newProver(work.Parallel(ctx, within.Workers), within.Memory)
	// The two methods take turns, as either may need far less work than the other.
	for budget := int64(firstBudget); ; budget = min(4*budget, 1<<60) {
		switch err := pr.attempt(budget); {
		case err == nil:
			return pr.best, nil
		case ctx.Err() != nil || !errors.Is(err, work.ErrSpent) && pr.relaxed:
			return nil, &limits.Reached{Limit: fmt.Errorf("%w: %w", limits.ErrLimit, err), Upper: pr.upper, Lower: pr.lower}
		}
	}
}

// Bound returns the best of three bounds: without the limit, of a short try for a proof, and of the layers.
// The first gets at most half of the time, and only the last makes rounds.
func (m Model) Bound(ctx context.Context, options prove.BoundOptions) (prove.BoundResult, error) {
	start, first := time.Now(), prove.BoundOptions{Time: (options.Time + 1) / 2}
	timed, cancel := limits.Timed(ctx, options.Time)
	defer cancel()
	free, err := prove.Bound(ctx, m.Model, first)
	if err != nil {
		return free, err
	}
	tried, err := limits.Promptly(timed, func() (*prover, error) {
		pr := m.newProver(work.New(timed, 0), innerMemory)
		pr.raiseLower(pr.solve(boundWork, nil), pr.upper)
		return pr, nil
	})
	if timed.Err() != nil && err != nil {
		return free, ctx.Err()
	} else if err != nil {
		return free, err
	}
	if free.Bound = max(free.Bound, rounding.Lowered(m.IntegerWeights(), tried.lower)); tried.proven() || timed.Err() != nil {
		return free, ctx.Err()
	}
	layers, err := limits.Promptly(timed, func() (transform.Step, error) { return m.layers(work.New(timed, 0), m.deepest(), nil, innerMemory) })
	if err != nil {
		return free, ctx.Err()
	}
	if options.Time > 0 {
		options.Time = max(1, options.Time-time.Since(start))
	}
	limited, err := prove.Bound(ctx, layers.Model, options)
	limited.Bound = max(limited.Bound, free.Bound)
	return limited, err
}

// Needed returns edges among which there is an optimal tree. They may repeat.
func (m Model) Needed(ctx context.Context) ([]int, error) {
	deepest := m.deepest()
	layers, err := m.layers(work.New(ctx, 0), deepest, nil, innerMemory)
	if err == nil {
		needed, err := solve.Model{Model: layers.Model}.Needed(ctx)
		return layers.Back(needed), err
	}
	var needed []int
	for v, depth := range From(m.Graph, nil, m.Root()) {
		for _, arc := range m.Arcs(v) {
			if depth < deepest[arc.To] {
				needed = append(needed, int(arc.Edge))
			}
		}
	}
	return needed, ctx.Err()
}

const (
	firstBudget = 1e6
	boundWork   = 25e6      // a second or so
	innerMemory = 256 << 20 // for the layers within Bound, Needed and Search
	bytesPerArc = 400       // of the layers, with the copies that reductions and a proof make
)

var errMemory = errors.New("the memory limit was reached")

func (m Model) layers(meter *work.Meter, deepest []int32, usable []bool, memory int64) (transform.Step, error) {
	layers, ok := transform.Layers(meter, m.Model, deepest, usable, int(min(memory/bytesPerArc, graph.MaxVertices/4)))
	if !ok {
		return layers, cmp.Or(meter.Err(), errMemory)
	}
	return layers, nil
}

// prover holds the best tree that is known, and a bound below all.
type prover struct {
	*grower
	memory int64

	best         graph.Tree
	upper, lower float64
	relaxed      bool // the problem without the limit is solved
}

// newProver builds a first tree, however soon the meter's context ends.
func (m Model) newProver(meter *work.Meter, memory int64) *prover {
	first, cancel := limits.Lingering(meter.Context(), m.NumEdges())
	defer cancel()
	pr := &prover{grower: m.newGrower(work.New(first, 0)), memory: memory, upper: math.Inf(1)}
	tree, ok := pr.grow(m.Weights(), math.Inf(1))
	if !ok {
		tree = m.withinLimit()
	}
	pr.consider(tree)
	pr.meter = meter
	return pr
}

// withinLimit returns the tree of fewest hops as far as the limit.
func (m Model) withinLimit() graph.Tree {
	within := make([]bool, m.NumEdges())
	for v, depth := range From(m.Graph, nil, m.Root()) {
		for _, arc := range m.Arcs(v) {
			within[arc.Edge] = within[arc.Edge] || depth < m.limit(int(arc.To))
		}
	}
	return m.FewestHops(within)
}

func (pr *prover) consider(tree graph.Tree) {
	if cost := pr.Cost(tree); cost < pr.upper {
		if err := pr.Check(tree); err != nil {
			panic(err)
		}
		pr.best, pr.upper = tree, cost
	}
}

func (pr *prover) proven() bool { return pr.lower > rounding.Cutoff(pr.IntegerWeights(), pr.upper) }

// attempt tries for a proof, with so much work for each of two methods. The first
// ignores the limit, and is enough if its tree keeps the limit all the same.
func (pr *prover) attempt(budget int64) error {
	if !pr.relaxed && !pr.proven() {
		tree, err := prove.Solve(pr.meter.Part(budget), pr.Model.Model, prove.Options{Incumbent: pr.best, Memory: pr.memory})
		if pr.Check(tree) == nil {
			pr.consider(tree)
		}
		pr.raiseLower(err, rounding.Lowered(pr.IntegerWeights(), pr.Cost(tree)))
		pr.relaxed = err == nil || pr.meter.Err() == nil && !errors.Is(err, work.ErrSpent)
	}
	if pr.proven() {
		return nil
	}
	err := pr.solve(budget, nil)
	pr.raiseLower(err, pr.upper)
	return err
}

// raiseLower takes the bound of a proof, which is the cost of its tree if it has finished.
func (pr *prover) raiseLower(err error, cost float64) {
	if unfinished, ok := errors.AsType[*prove.Unfinished](err); ok {
		pr.lower = max(pr.lower, limits.Bound(unfinished.Lower, pr.upper))
	} else if err == nil {
		pr.lower = max(pr.lower, cost)
	}
}

// solve looks for a better tree in the layers, within a budget. If usable is not nil, it takes only those edges, which hold a solution.
func (pr *prover) solve(budget int64, usable []bool) error {
	meter := pr.meter.Part(budget)
	layers, err := pr.layers(meter, pr.deepest, usable, pr.memory)
	if err != nil {
		return err
	}
	tree, err := prove.Solve(meter, layers.Model, prove.Options{Upper: pr.upper, Memory: pr.memory})
	if tree != nil {
		pr.consider(pr.FewestHops(model.Marked(pr.NumEdges(), layers.Back(tree))))
	}
	return err
}
