package presolve

import (
	"maps"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/prooftest"
	"github.com/steinerbook/steinerbook/solver/internal/work"
)

func TestEachTestKeepsTheOptimumWithPrizes(t *testing.T) {
	eachTest := maps.Clone(plainTests)
	eachTest["merge"] = func(*Problem) test { return mergePrizes }
	eachTest["near"] = func(*Problem) test { return requireNearPrizes }
	removed := map[string]float64{}
	prooftest.CheckPrizes(t, func(t *rapid.T, g *graph.Graph, optimum float64) {
		for _, name := range slices.Sorted(maps.Keys(eachTest)) {
			p, choose := New(model.Of(g)), eachTest[name]
			if rapid.Bool().Draw(t, "only better") {
				p.SeekBetter()
			}
			for range 3 {
				removed[name] += p.pass(work.New(t.Context(), 0), choose(p))
			}
			left := p.Fixed + prooftest.PrizeOptimum(p.Model.Graph)
			if p.onlyBetter {
				left = min(left, p.Upper)
			}
			if !prooftest.Same(left, optimum) || p.Lower > optimum && !prooftest.Same(p.Lower, optimum) {
				t.Fatalf("%s: the optimum went from %v to %v, and the bound is %v", name, optimum, left, p.Lower)
			}
			tree := prooftest.AnyTree(p.Model.Graph, 1)
			restored := p.Restore(tree)
			if got, most := model.Cost(g, restored), p.Fixed+p.Model.Cost(tree); g.Check(restored) != nil || got > most && !prooftest.Same(got, most) {
				t.Fatalf("%s: %v is restored as %v, which costs %v and not %v", name, tree, restored, got, most)
			}
		}
	})
	for name := range eachTest {
		if removed[name] == 0 {
			t.Errorf("%s never removed anything", name)
		}
	}
}
