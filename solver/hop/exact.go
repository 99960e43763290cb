package hop

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/steinerbook/steinerbook/solver/bound"
	"github.com/steinerbook/steinerbook/solver/exact"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/pcst"
	"github.com/steinerbook/steinerbook/solver/internal/proof"
	"github.com/steinerbook/steinerbook/solver/internal/prove"
	"github.com/steinerbook/steinerbook/solver/internal/work"
	"github.com/steinerbook/steinerbook/solver/rounding"
)

// Exact returns an optimal tree, or an error and no tree. It is branch and bound
// on dual ascent, in a graph with a copy of each vertex for each depth.
func (p Problem) Exact(ctx context.Context, limits exact.Limits) (graph.Tree, error) {
	if err := p.solvable(); err != nil {
		return nil, err
	}
	return proof.Within(ctx, proof.Limits(limits), func(ctx context.Context, limits proof.Limits) (graph.Tree, error) {
		pr := p.newProver(ctx, limits.Memory)
		// The two methods take turns, as either may need far less work than the other.
		for budget := int64(firstBudget); ; budget *= 4 {
			switch err := pr.attempt(budget); {
			case err == nil:
				return pr.best, nil
			case errors.Is(err, errMemory) && pr.relaxed:
				return nil, fmt.Errorf("%w: %w", exact.ErrLimit, err)
			case ctx.Err() != nil:
				return nil, ctx.Err()
			}
		}
	})
}

// Bound returns a number that no solution costs less than: the better of the
// bounds of dual ascent with the limit and without it.
func (p Problem) Bound(ctx context.Context) (_ float64, err error) {
	defer proof.Recover(&err)
	if err := p.solvable(); err != nil {
		return 0, err
	}
	plain, err := bound.DualAscent(ctx, p.Graph)
	if err != nil {
		return 0, err
	}
	pr := p.newProver(ctx, innerMemory)
	_ = pr.solve(boundWork, nil) // the bound holds wherever it stops
	return max(plain, rounding.Lowered(p.Graph.IntegerWeights(), pr.lower)), ctx.Err()
}

const (
	firstBudget = 1e6
	boundWork   = 25e6
	innerMemory = 256 << 20 // for the proofs within Bound and Search
	// An arc takes workingBytes while its subproblem is solved, and waitingBytes while that is split.
	workingBytes, waitingBytes = 200, 40
)

var errMemory = errors.New("the memory limit was reached")

// prover holds the best tree that is known, and a bound below all.
type prover struct {
	*grower
	total  *work.Meter
	memory int64 // that is left

	best         graph.Tree
	upper, lower float64
	relaxed      bool // the problem without the limit is solved
}

// newProver builds a first tree, however soon ctx ends.
func (p Problem) newProver(ctx context.Context, memory int64) *prover {
	first, cancel := proof.Lingering(ctx, p.Graph)
	defer cancel()
	pr := &prover{grower: p.newGrower(work.New(first, 0)), total: work.New(ctx, 0), memory: memory, upper: math.Inf(1)}
	tree, ok := pr.grow(pr.weights(), math.Inf(1))
	if !ok {
		tree = pcst.FewestHops(pcst.Must(p.Graph.WithTerminals(append([]int{p.Root}, p.Graph.Terminals()...))), p.Root)
	}
	pr.consider(tree)
	pr.meter = pr.total
	return pr
}

func (pr *prover) consider(tree graph.Tree) {
	if cost := pr.Graph.Cost(tree); cost < pr.upper {
		if err := pr.Check(tree, new(graph.Checker)); err != nil {
			panic(err)
		}
		pr.best, pr.upper = tree, cost
	}
}

func (pr *prover) proven() bool {
	return pr.lower > rounding.Cutoff(pr.Graph.IntegerWeights(), pr.upper)
}

// attempt tries for a proof, with so much work for each of two methods. The first
// ignores the limit, and is enough if its tree keeps the limit all the same.
func (pr *prover) attempt(budget int64) error {
	if !pr.relaxed {
		tree, err := prove.Solve(pr.total.Part(budget), pr.Graph, prove.Options{Incumbent: pr.best, Memory: pr.memory})
		if pr.Check(tree, new(graph.Checker)) == nil {
			pr.consider(tree)
		}
		if err == nil {
			pr.lower = max(pr.lower, pr.Graph.Cost(tree))
		}
		pr.relaxed = err == nil || pr.total.Err() == nil && !errors.Is(err, work.ErrSpent)
	}
	if pr.proven() {
		return nil
	}
	return pr.solve(budget, nil)
}

// solve runs branch and bound within a budget. If usable is not nil, it takes
// only those edges, and so proves nothing.
func (pr *prover) solve(budget int64, usable []bool) error {
	pr.meter = pr.total.Part(budget)
	defer func() { pr.meter = pr.total }()
	l, ok := pr.newLayers(usable, int(min(pr.memory/workingBytes, graph.MaxVertices/2)))
	if !ok {
		return cmp.Or(pr.meter.Err(), errMemory)
	}
	required := make([]bool, pr.Graph.NumVertices())
	for _, t := range pr.Graph.Terminals() {
		required[t] = true
	}
	err := pr.branch(l, required, usable == nil)
	if err == nil && usable == nil {
		pr.lower = pr.upper
	}
	return err
}
