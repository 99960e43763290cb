package prove

import (
	"sync/atomic"
	"testing"

	"pgregory.net/rapid"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/presolve"
	"github.com/steinerbook/steinerbook/solver/internal/prooftest"
	"github.com/steinerbook/steinerbook/solver/internal/work"
	"github.com/steinerbook/steinerbook/solver/rounding"
)

// Reductions solve most small graphs before any round, so here they are cut short.
func TestRoundsHoldAfterAnyReductions(t *testing.T) {
	prooftest.Check(t, func(t *rapid.T, g *graph.Graph, optimum float64) {
		p := presolve.New(model.Of(g))
		p.SeekBetter()
		p.Reduce(work.New(t.Context(), 1<<rapid.IntRange(0, 14).Draw(t, "work")), presolve.Node)
		var latest atomic.Pointer[BoundResult]
		latest.Store(&BoundResult{Bound: p.Lower})
		relaxed(t.Context(), model.Of(g), p, &latest, BoundOptions{Rounds: 10})
		if got := latest.Load(); rounding.Lowered(g.IntegerWeights(), got.Bound) > optimum {
			t.Fatalf("got %+v; the optimum is %v", got, optimum)
		}
	})
}
