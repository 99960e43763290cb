package steiner

import (
	"fmt"
	"io"
	"iter"

	"github.com/steinerbook/steinerbook/solver/internal/transform"
)

// With vertex costs, a tree pays for each vertex that it has, terminals included.
var vertexCosts = rule{
	name:  func(p Problem) string { return when(p.VertexCosts != nil, "node_weighted") },
	title: "vertex costs",
	validate: func(p Problem) error {
		if len(p.VertexCosts) != p.Graph.NumVertices() {
			return fmt.Errorf("got %d costs for %d vertices", len(p.VertexCosts), p.Graph.NumVertices())
		}
		return checkCosts(p.VertexCosts)
	},
	cost: func(p Problem, l *layout) iter.Seq[float64] { return l.chosen(p.VertexCosts, true) },
	hash: func(p Problem, w io.Writer) { hashNumbers(w, p.VertexCosts...) },
	step: chargeVertices,
}

// maxCost leaves room for a cost on each arc, within the limit on a graph's weights.
const maxCost = 1e240

func checkCost(cost float64) error {
	if !(cost >= 0 && cost <= maxCost) {
		return fmt.Errorf("the cost %v is not from 0 to %g", cost, maxCost)
	}
	return nil
}

func checkCosts(byVertex []float64) error {
	for v, cost := range byVertex {
		if err := checkCost(cost); err != nil {
			return fmt.Errorf("vertex %d: %w", v, err)
		}
	}
	return nil
}

// costOf returns what a tree pays for having v.
func (p Problem) costOf(v int) (cost float64) {
	if p.VertexCosts != nil {
		cost = p.VertexCosts[v]
	}
	if p.Prizes != nil {
		cost += max(0, -p.Prizes[v])
	}
	return cost
}

func chargeVertices(p Problem, s transform.Step) transform.Step {
	costs := make([]float64, p.Graph.NumVertices())
	for v := range costs {
		costs[v] = p.costOf(v)
	}
	return transform.VertexCosts(s, costs)
}
