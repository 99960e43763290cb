package pipeline

import (
	"github.com/steinerbook/steinerbook/internal/engine/signature"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/prize"
)

func gwStage() *Spec {
	return &Spec{
		Signature: declare("gw", "Goemans and Williamson's primal-dual method: grows moats around the prizes, or the terminals, until they meet."),
		Identity:  "1",
		evolves:   true,
		tree:      func(t *trial, _ signature.Args) (graph.Tree, error) { return prize.GW(t.ctx, t.weighted), nil },
	}
}

// onScaleOfPrizes scales blended weights, which are at most 1, to the sum of
// the true ones. So a prize pays for as many edges as before, on average.
func onScaleOfPrizes(blended, g *graph.Graph) (*graph.Graph, error) {
	if g.Prizes() == nil || blended == g {
		return blended, nil
	}
	var was, is float64
	for e := range g.NumEdges() {
		was, is = was+g.Weight(e), is+blended.Weight(e)
	}
	weights := make(graph.EdgeScores, g.NumEdges())
	for e := range weights {
		if is > 0 {
			weights[e] = blended.Weight(e) / is * was
		}
	}
	return g.WithWeights(weights)
}
