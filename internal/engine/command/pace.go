package command

import (
	"math"

	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/solver/graph"
)

// wholeWeights returns g with whole weights, which PACE's form has, and whether it had to scale them.
//
// The factor is the least power of ten that makes them whole. It stops where a
// tree could cost more than 1e9, since many solvers add in 32 bits, but not
// before the heaviest edge weighs 1000.
func wholeWeights(p problem.Problem, g *graph.Graph) (*graph.Graph, bool, error) {
	if g.IntegerWeights() || !problem.NetworkIn(p, g).CostsOnlyEdges() { // the other costs would be out of scale, and their solvers read fractions
		return g, false, nil
	}
	total := 0.0
	for e := range g.NumEdges() {
		total += g.Weight(e)
	}
	heaviestTree := min(total, g.MaxWeight()*float64(g.NumVertices()-1))
	most := min(300, max(math.Floor(9-math.Log10(heaviestTree)), math.Ceil(3-math.Log10(g.MaxWeight()))))
	weights := make(graph.EdgeScores, g.NumEdges())
	for power, whole := min(1, most), false; power <= most && !whole; power++ {
		factor := math.Pow10(int(power))
		whole = true
		for e := range weights {
			scaled := g.Weight(e) * factor
			if weights[e] = math.Round(scaled); weights[e] == 0 && scaled > 0 {
				weights[e] = 1
			}
			whole = whole && math.Abs(weights[e]-scaled) <= 1e-12*scaled
		}
	}
	scaled, err := g.WithWeights(weights)
	return scaled, true, err
}
