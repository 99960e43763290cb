package graphtest

import (
	"math"
	"math/rand/v2"

	"pgregory.net/rapid"

	"github.com/steinerbook/steinerbook/solver/graph"
)

// Weights draws a source of awkward weights: zeros, ties, fractions whose sums
// differ by rounding, differences of a hair, or 15 orders of magnitude and more.
func Weights(t *rapid.T) func() float64 {
	r := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed of the weights"), 0))
	oneOf := func(values ...float64) float64 { return values[r.IntN(len(values))] }
	kinds := []func() float64{
		func() float64 { return oneOf(0, 0, 1, 1, 2, 3) },
		func() float64 { return oneOf(0.1, 0.2, 0.3, 0.4) },
		func() float64 { return oneOf(1, 4.0/3, 5.0/3) },
		func() float64 { return 1 + r.Float64()/5 },
		func() float64 { return 1 + float64(r.IntN(10))*1e-8 },
		func() float64 { return math.Pow(10, 21*r.Float64()-9) },
		func() float64 { return oneOf(0, 1e-9, 1, 1, 1.5, 1e12) },
		func() float64 { return oneOf(5, 6, 7, 8, 9, 1e12) },
		func() float64 { return 1e12 + float64(r.IntN(10)) },
		func() float64 { return float64(1 + r.IntN(100)) },
	}
	return kinds[r.IntN(len(kinds))]
}

// Reweighted returns g with weights from a source.
func Reweighted(g *graph.Graph, weight func() float64) *graph.Graph {
	weights := make(graph.EdgeScores, g.NumEdges())
	for e := range weights {
		weights[e] = weight()
	}
	h, err := g.WithWeights(weights)
	if err != nil {
		panic(err)
	}
	return h
}
