package prove

import (
	"errors"
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/presolve"
	"github.com/steinerbook/steinerbook/solver/internal/prooftest"
	"github.com/steinerbook/steinerbook/solver/internal/work"
)

// Reductions alone solve most small graphs, so the methods start without them here.
func unreduced(g *graph.Graph) *presolve.Problem {
	root := presolve.New(model.Of(g))
	root.SeekBetter()
	return root
}

// branchAlone works on several branches at once from the start.
func branchAlone(t rapid.TB, meter *work.Meter, g *graph.Graph) graph.Tree {
	root := unreduced(g)
	if root.Solved() {
		return root.Best
	}
	b := newBranching(root, 1<<30)
	b.solved, b.open[0].change = 64, func(*presolve.Problem, *work.Meter) {}
	if outcome := b.turn(meter, math.MaxInt64/2); outcome != finished || b.bytes != 0 {
		t.Fatalf("outcome %d, with %d bytes held", outcome, b.bytes)
	}
	return root.Best
}

func TestBranchingAloneFindsTheOptimum(t *testing.T) {
	property := func(t *rapid.T, g *graph.Graph, optimum float64) {
		prooftest.Optimal(t, g, branchAlone(t, work.Parallel(t.Context(), 2), g), optimum)
	}
	prooftest.Check(t, property)
	prooftest.CheckPrizes(t, property)
}

// These graphs are past the plain recurrence. The methods share only the reductions.
func TestTheMethodsAgree(t *testing.T) {
	narrowed := 0
	for seed := range uint64(40) {
		g, meter := prooftest.Random(seed, 9, 16), work.Parallel(t.Context(), 2)
		tree, err := Solve(meter, model.Of(g), Options{})
		if err != nil {
			t.Fatal(err)
		}
		prooftest.Optimal(t, g, branchAlone(t, meter, g), g.Cost(tree))

		root := unreduced(g)
		root.Offer(prooftest.AnyTree(g, seed))
		root.Reduce(meter, presolve.Quick)
		n := decomposing{problem: root, memory: 1 << 28, joinWork: firstJoinWork}
		if !root.Solved() && n.turn(meter, 1e6) == finished {
			narrowed++
			prooftest.Optimal(t, g, root.Best, g.Cost(tree))
		}
	}
	if narrowed == 0 {
		t.Error("dynamic programming finished none")
	}
}

func TestSolvingBlocksKeepsTheOptimum(t *testing.T) {
	split := 0
	prooftest.Check(t, func(t *rapid.T, g *graph.Graph, optimum float64) {
		root, meter := unreduced(g), work.New(t.Context(), 0)
		if solveBlocks(meter, root, 1<<28); root.Solved() {
			prooftest.Optimal(t, g, root.Best, optimum)
			return
		}
		split += min(1, len(blocksOf(model.Of(g)))-1)
		if rest := prooftest.DreyfusWagner(root.Model.Graph); !prooftest.Same(root.Fixed+rest, optimum) {
			t.Fatalf("%v is fixed and %v is left, and the optimum is %v", root.Fixed, rest, optimum)
		}
	})
	if split == 0 {
		t.Error("no graph had a cut vertex")
	}
}

func TestOutOfWorkClaimsNothing(t *testing.T) {
	prooftest.Check(t, func(t *rapid.T, g *graph.Graph, optimum float64) {
		incumbent := prooftest.AnyTree(g, 1)
		tree, err := Solve(work.New(t.Context(), rapid.Int64Range(1, 40000).Draw(t, "work")), model.Of(g), Options{Incumbent: incumbent})
		switch unfinished, _ := errors.AsType[*Unfinished](err); {
		case err == nil:
			prooftest.Optimal(t, g, tree, optimum)
		case !errors.Is(err, work.ErrSpent):
			t.Fatal(err)
		case g.Check(tree) != nil || g.Cost(tree) > g.Cost(incumbent):
			t.Fatalf("tree %v is invalid or worse than the incumbent", tree)
		case unfinished.Lower > optimum:
			t.Fatalf("the bound is %v, and the optimum %v", unfinished.Lower, optimum)
		}
	})
}
