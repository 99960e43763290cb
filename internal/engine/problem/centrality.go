package problem

import (
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
)

// Reading returns the graph whose built-in centralities stand for those of n. Its terminals are
// all that a tree is there to reach. If only vertices have costs, each edge has the weight 1.
func (n Network) Reading() (g *graph.Graph, err error) {
	g = n.Graph()
	var others []int
	for _, group := range n.Rules.Groups {
		others = append(others, group.Vertices...)
	}
	if n.Rules.Forest != nil {
		others = append(others, n.Rules.Forest.Roots...)
	}
	if others != nil {
		if g, err = g.WithTerminals(slices.Concat(g.Terminals(), others)); err != nil {
			return nil, err
		}
	}
	if g.MaxWeight() == 0 && n.meanVertexCost() > 0 {
		g, err = g.WithWeights(slices.Repeat(graph.EdgeScores{1}, g.NumEdges()))
	}
	return g, err
}

func (n Network) meanVertexCost() (sum float64) {
	for _, cost := range n.Rules.VertexCosts {
		sum += cost
	}
	for _, prize := range n.Rules.Prizes {
		sum += max(0, -prize)
	}
	return sum / float64(max(1, n.Graph().NumVertices()))
}

// Rescaled puts blended weights, which are at most 1, on the scale of the problem's other costs, if it has any. They get the
// sum of the true weights, so a prize pays for as many edges as before, on average. If only vertices have costs, 1 becomes their mean.
func (n Network) Rescaled(blended *graph.Graph) (*graph.Graph, error) {
	g := n.Graph()
	if blended == g || g.Prizes() == nil && n.Rules.VertexCosts == nil && n.Rules.Forest == nil {
		return blended, nil
	}
	var was, is float64
	for e := range g.NumEdges() {
		was, is = was+g.Weight(e), is+blended.Weight(e)
	}
	if was == 0 {
		was, is = n.meanVertexCost(), 1
	}
	weights := make(graph.EdgeScores, g.NumEdges())
	for e := range weights {
		if is > 0 {
			weights[e] = blended.Weight(e) / is * was
		}
	}
	return g.WithWeights(weights)
}
