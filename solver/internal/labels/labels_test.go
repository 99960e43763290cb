package labels_test

import (
	"errors"
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/ascent"
	"github.com/steinerbook/steinerbook/solver/internal/labels"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/presolve"
	"github.com/steinerbook/steinerbook/solver/internal/prooftest"
	"github.com/steinerbook/steinerbook/solver/internal/work"
	"github.com/steinerbook/steinerbook/solver/rounding"
)

func TestFindsTheOptimumInAnyNumberOfTurns(t *testing.T) {
	prooftest.Check(t, func(t *rapid.T, g *graph.Graph, optimum float64) {
		if len(g.Terminals()) < 2 {
			return
		}
		// An ascent that is cut short leaves more to the search.
		options := ascent.Options{Root: rapid.SampledFrom(g.Terminals()).Draw(t, "root"), Record: true}
		dual := ascent.Run(work.New(t.Context(), rapid.Int64Range(0, 3000).Draw(t, "ascent")), model.Of(g), options)
		meter := work.New(t.Context(), 0)
		search := labels.New(meter, g, dual, 1<<30)
		cutoff := rapid.SampledFrom([]float64{math.Inf(1), optimum * (1 + 1e-11)}).Draw(t, "cutoff")
		edges, err := search.Run(meter.Part(200), cutoff)
		for errors.Is(err, work.ErrSpent) {
			edges, err = search.Run(meter.Part(200), cutoff)
		}
		if err != nil {
			t.Fatal(err)
		}
		prooftest.Optimal(t, g, presolve.New(model.Of(g)).Restore(edges), optimum)
		if edges, err := labels.New(meter, g, dual, 1<<30).Run(meter, rounding.Cutoff(g.IntegerWeights(), optimum)); edges != nil || err != nil {
			t.Fatalf("below the optimum: got %v, %v", edges, err)
		}
	})
}

func TestStopsAtItsMemory(t *testing.T) {
	g, meter := prooftest.Hypercube(7), work.New(t.Context(), 0)
	dual := ascent.Run(meter, model.Of(g), ascent.Options{Record: true})
	if _, err := labels.New(meter, g, dual, 1<<20).Run(meter, math.Inf(1)); !errors.Is(err, labels.ErrMemory) {
		t.Errorf("got %v", err)
	}
}
