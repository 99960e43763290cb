package prooftest

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/steinerbook/steinerbook/internal/testkit/graphtest"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/model"
)

// CheckPrizes is Check for graphs with prizes, whose terminals are their roots: none, one or two.
// The tiny ones have prizes anywhere or nowhere, and the larger ones have a few.
func CheckPrizes(t *testing.T, property func(t *rapid.T, g *graph.Graph, optimum float64)) {
	t.Helper()
	t.Run("enumeration", rapid.MakeCheck(func(t *rapid.T) {
		g := graphtest.Problem(11).Draw(t, "graph")
		if rapid.Bool().Draw(t, "awkward") {
			g = graphtest.Reweighted(g, graphtest.Weights(t))
		}
		r := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		g = withPrizes(r, g, r.Perm(g.NumVertices())[r.IntN(g.NumVertices()+1)*r.IntN(2):])
		property(t, g, PrizeOptimum(g))
	}))
	t.Run("recurrence", rapid.MakeCheck(func(t *rapid.T) {
		seed := rapid.Uint64().Draw(t, "seed")
		g := Random(seed, 6, 6)
		g = withPrizes(rand.New(rand.NewPCG(seed, 2)), g, g.Terminals())
		property(t, g, PrizeOptimum(g))
	}))
}

// withPrizes draws prizes on the scale of the weights, so that they tie with them and with each other.
func withPrizes(r *rand.Rand, g *graph.Graph, vertices []int) *graph.Graph {
	prizes, most := make([]float64, g.NumVertices()), 1+r.IntN(4)
	for _, v := range vertices {
		for range r.IntN(most) + 1 {
			if g.NumEdges() == 0 {
				prizes[v] += float64(r.IntN(3))
			} else {
				prizes[v] += g.Weight(r.IntN(g.NumEdges())) / float64(1+r.IntN(2))
			}
		}
	}
	roots := g.Terminals()[:min(len(g.Terminals()), max(0, r.IntN(4)-1))]
	for _, root := range roots {
		prizes[root] = 0
	}
	return model.Must(model.Must(g.WithPrizes(prizes)).WithTerminals(roots))
}

// PrizeOptimum enumerates the sets of vertices in a tiny graph, and otherwise the sets of prizes to collect.
func PrizeOptimum(g *graph.Graph) float64 {
	if g.NumVertices() <= 11 {
		return graphtest.PrizeOptimum(g)
	}
	best := math.Inf(1)
	var choose func(v int, terminals []int, lost float64)
	choose = func(v int, terminals []int, lost float64) {
		switch {
		case lost >= best:
		case v >= len(g.Prizes()):
			best = min(best, lost+DreyfusWagner(model.Must(g.WithTerminals(terminals))))
		case g.Prizes()[v] == 0 || g.IsTerminal(v):
			choose(v+1, terminals, lost)
		default:
			choose(v+1, append(slices.Clip(terminals), v), lost)
			choose(v+1, terminals, lost+g.Prizes()[v])
		}
	}
	choose(0, g.Terminals(), 0)
	return best
}
