package presolve

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/ascent"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/prooftest"
	"github.com/steinerbook/steinerbook/solver/internal/work"
	"github.com/steinerbook/steinerbook/solver/rounding"
)

// Each lemma runs without the others too, so that none can hide another's faults.
func TestEachExtendedLemmaKeepsTheOptimum(t *testing.T) {
	for _, lemma := range []string{"reduced costs", "distances", "both"} {
		t.Run(lemma, func(t *testing.T) {
			beyondOneEdge := 0
			prooftest.Check(t, func(t *rapid.T, g *graph.Graph, optimum float64) {
				p, meter := New(model.Of(g)), work.New(t.Context(), 0)
				if p.Solved() {
					return
				}
				dual := ascent.Run(meter, model.Of(g), p.nextAscent(meter))
				budget, distance := optimum*(1+rounding.Tolerance)-dual.Raw, p.SteinerDistances(meter, walkArcs)
				switch lemma {
				case "reduced costs":
					distance = func(_, _ int32) float64 { return math.Inf(1) }
				case "distances":
					budget = math.Inf(1)
				}
				ed, costs := p.newEdit(), newCostTest(meter, g, dual, budget)
				costs.kept = make([]bool, g.NumEdges())
				newExtender(ed, costs, distance).run(meter, ed)
				var left []graph.Edge
				for e, deleted := range ed.deleted {
					if edge := g.Edge(e); !deleted {
						left = append(left, edge)
					} else if costs.allows(e, edge) && distance(int32(edge.U), int32(edge.V)) >= edge.Weight {
						beyondOneEdge++
					}
				}
				h, _ := graph.New(g.NumVertices(), left, slices.Clone(g.Terminals()))
				if got := prooftest.DreyfusWagner(h); !prooftest.Same(got, optimum) {
					t.Fatalf("the optimum went from %v to %v", optimum, got)
				}
			})
			if beyondOneEdge == 0 {
				t.Error("it deleted no more than the tests of single edges")
			}
		})
	}
}
