package transform

import (
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/model"
)

// VertexCosts puts the cost of each of the first vertices on the arcs into it. What a tree pays whether it has a
// vertex or not, as a cost or as a prize, goes to the offset. If that leaves no cost, the model stays symmetric.
func VertexCosts(s Step, costs []float64) Step {
	left, prizes := make([]float64, s.NumVertices()), slices.Clone(s.Prizes())
	var profitable []int
	for v, cost := range costs {
		either := min(cost, model.Prize(s.Graph, v))
		s.Offset, left[v] = s.Offset+either, cost-either
		if prizes != nil && !s.IsTerminal(v) {
			if prizes[v] -= either; prizes[v] > 0 {
				profitable = append(profitable, v)
			}
		}
	}
	s.Graph = model.Must(s.WithPrizes(prizes))
	switch unrooted := len(s.Terminals()) == 0; {
	case unrooted && prizes == nil, slices.Max(left) == 0:
		return s
	case unrooted && profitable == nil: // the best tree is the cheapest vertex
		cheapest := slices.Index(left, slices.Min(left))
		s.Offset, s.Graph = s.Offset+left[cheapest], model.Must(s.WithTerminals([]int{cheapest}))
		left[cheapest] = 0
	}
	r := s.rewrite(true)
	r.copyEdges(func(arc graph.Edge) float64 { return arc.Weight + left[arc.V] })
	if len(s.Terminals()) == 0 {
		r.freeRoot(profitable)
	}
	return r.finish()
}
