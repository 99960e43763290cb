package solve_test

import (
	"cmp"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/limits"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/presolve"
	"github.com/steinerbook/steinerbook/solver/internal/prooftest"
	"github.com/steinerbook/steinerbook/solver/internal/prove"
	"github.com/steinerbook/steinerbook/solver/internal/solve"
	"github.com/steinerbook/steinerbook/solver/internal/switches"
	"github.com/steinerbook/steinerbook/solver/internal/work"
	"github.com/steinerbook/steinerbook/solver/toolkit"
)

func TestMethodsOnArcs(t *testing.T) {
	prooftest.CheckArcs(t, func(t *rapid.T, m model.Model, optimum float64) {
		ctx, s, kit := t.Context(), solve.Model{Model: m}, toolkit.New()
		cost := func(tree graph.Tree, err error) float64 {
			t.Helper()
			if err = cmp.Or(err, m.Check(tree)); err != nil {
				t.Fatal(err)
			}
			return m.Cost(tree)
		}
		same := func(what string, got float64) {
			t.Helper()
			if !prooftest.Same(got, optimum) {
				t.Fatalf("%s gives %v, and the optimum is %v", what, got, optimum)
			}
		}
		// Without some tests, more is left to branch and bound.
		off := rapid.SliceOfN(rapid.SampledFrom(presolve.Switches()), 0, 6).Draw(t, "off")
		ctx = switches.Off(ctx, off...)
		same("Exact", cost(s.Exact(ctx, limits.Proof{Workers: 1})))

		cost(m.FewestHops(nil), nil)
		kit.Start(ctx, rapid.Uint64().Draw(t, "seed"), 1)
		first, err := s.SPH(ctx, kit, false)
		if built := cost(first, err); cost(s.Improve(ctx, first, new(solve.Scratch)), nil) > built {
			t.Fatal("Improve made a tree heavier")
		}
		found, err := s.Search(ctx, limits.Search{Iterations: 30, Workers: 1})
		if got := cost(found.Tree, err); found.Proven {
			same("Search", got)
		} else if found.LowerBound > optimum {
			t.Fatalf("Search gives the bound %v, and the optimum is %v", found.LowerBound, optimum)
		}
		if lower, err := s.Bound(ctx, prove.BoundOptions{Rounds: 5}); err != nil || lower.Bound > optimum {
			t.Fatalf("Bound gives %v, %v, and the optimum is %v", lower, err, optimum)
		}

		p := presolve.New(m)
		p.Reduce(work.New(ctx, 1<<rapid.IntRange(4, 17).Draw(t, "work")), presolve.Extended)
		if len(p.Model.Terminals()) == 0 {
			t.Fatal("the root is gone")
		}
		same("the reduced model", p.Fixed+prooftest.ArcOptimum(p.Model))
		best, err := solve.Model{Model: p.Model}.Exact(ctx, limits.Proof{Workers: 1})
		same("the restored tree", cost(p.Restore(best), err))
		same("what is needed", prooftest.ArcOptimum(m.Only(slices.Compact(slices.Sorted(slices.Values(p.Needed()))))))
	})
}
