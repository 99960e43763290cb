package presolve

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/prooftest"
	"github.com/steinerbook/steinerbook/solver/internal/work"
)

func checkOptimum(t *rapid.T, p *Problem, optimum float64) {
	t.Helper()
	left := p.Fixed + prooftest.DreyfusWagner(p.Model.Graph)
	if p.onlyBetter {
		left = min(left, p.Upper)
	}
	if !prooftest.Same(left, optimum) {
		t.Fatalf("the optimum went from %v to %v", optimum, left)
	}
	if p.Lower > optimum && !prooftest.Same(p.Lower, optimum) {
		t.Fatalf("the lower bound %v is over the optimum %v", p.Lower, optimum)
	}
	if p.Solved() {
		prooftest.Optimal(t, p.original.Graph, p.Best, optimum)
	}
}

var plainTests = map[string]func(*Problem) test{
	"degree":     func(*Problem) test { return func(_ *work.Meter, ed *edit) { ed.changed = true } },
	"free edges": func(*Problem) test { return contractFreeEdges },
	"short":      func(*Problem) test { return contractShortEdges },
	"long":       func(*Problem) test { return deleteLongEdges },
	"detours":    func(*Problem) test { return deleteEdgesWithDetours },
	"bypass":     func(*Problem) test { return bypassVertices },
	"extended":   func(p *Problem) test { return p.deleteByExtension },
	"bounds":     func(p *Problem) test { return p.deleteByBounds },
}

// Each test runs alone too, so that a stronger one cannot hide its faults.
func TestEachTestKeepsTheOptimum(t *testing.T) {
	for name, choose := range plainTests {
		t.Run(name, func(t *testing.T) {
			removed := 0.0
			prooftest.Check(t, func(t *rapid.T, g *graph.Graph, optimum float64) {
				p := New(model.Of(g))
				if rapid.Bool().Draw(t, "only better") {
					p.SeekBetter()
				}
				for range 3 {
					removed += p.pass(work.New(t.Context(), 0), choose(p))
				}
				checkOptimum(t, p, optimum)
			})
			if removed == 0 {
				t.Error("the test never removed anything")
			}
		})
	}
}

func TestTheRelaxationKeepsTheOptimum(t *testing.T) {
	prooftest.Check(t, func(t *rapid.T, g *graph.Graph, optimum float64) {
		p := New(model.Of(g))
		if rapid.Bool().Draw(t, "only better") {
			p.SeekBetter()
		}
		p.Relax(work.New(t.Context(), rapid.SampledFrom([]int64{3000, 30000, 0}).Draw(t, "limit")), 1e5, 1<<26)
		checkOptimum(t, p, optimum)
	})
}

func TestStoppingAnywhereKeepsTheOptimum(t *testing.T) {
	prooftest.Check(t, func(t *rapid.T, g *graph.Graph, optimum float64) {
		p := New(model.Of(g))
		if rapid.Bool().Draw(t, "incumbent") {
			p.Offer(prooftest.AnyTree(g, 1))
		}
		for range 3 {
			before := p
			p = p.Clone()
			p.Reduce(work.New(t.Context(), rapid.Int64Range(1, 30000).Draw(t, "work")), Effort(rapid.IntRange(0, 3).Draw(t, "effort")))
			checkOptimum(t, p, optimum)
			if err := g.Check(before.Restore(prooftest.AnyTree(before.Model.Graph, 2))); err != nil {
				t.Fatalf("reducing a clone broke its source: %v", err)
			}
		}
	})
}
