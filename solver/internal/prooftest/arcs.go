package prooftest

import (
	"math"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/steinerbook/steinerbook/internal/testkit/graphtest"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/transform"
)

// CheckArcs runs a property on directed models with awkward weights, and their optima. They are
// random arcs with or without prizes, and what groups, leaves and vertex costs make of a graph.
func CheckArcs(t *testing.T, property func(t *rapid.T, m model.Model, optimum float64)) {
	t.Helper()
	t.Run("arcs", rapid.MakeCheck(func(t *rapid.T) {
		seed, weight := rapid.Uint64().Draw(t, "seed"), graphtest.Weights(t)
		r, g := rand.New(rand.NewPCG(seed, 3)), Random(seed, 6, 6)
		if r.IntN(2) == 0 {
			g = graphtest.Reweighted(g, weight)
		} else {
			weight = func() float64 { return g.Weight(r.IntN(g.NumEdges())) }
		}
		n, terminals := g.NumVertices(), g.Terminals()
		if r.IntN(2) == 0 {
			prizes := make([]float64, n)
			for _, v := range terminals {
				prizes[v] = weight() + weight()*float64(r.IntN(6))
			}
			g = model.Must(model.Must(g.WithPrizes(prizes)).WithTerminals(terminals[:r.IntN(2)]))
		}
		step := transform.Begin(model.Model{Graph: g})
		switch kind := r.IntN(4); {
		case kind == 0 && len(g.Terminals()) > 0:
			var b graph.Builder
			for v := range n {
				for _, arc := range g.Arcs(v) {
					if r.IntN(6) > 0 {
						b.AddEdge(v, int(arc.To), []float64{arc.Weight, weight()}[r.IntN(2)])
					}
				}
			}
			step.Graph = model.Must(model.Must(b.BuildDirected(n, g.Terminals(), nil)).WithPrizes(g.Prizes()))
		case kind == 1 && g.Prizes() == nil:
			step = transform.Leaves(step)
		case kind == 2 && g.Prizes() == nil:
			groups := make([][]int, len(terminals))
			for i := range groups {
				groups[i] = r.Perm(n)[:1+r.IntN(4)]
			}
			step = transform.Groups(transform.Begin(model.Model{Graph: model.Must(g.WithTerminals(terminals[:r.IntN(2)]))}), groups)
		default:
			costs := make([]float64, n)
			for v := range costs {
				costs[v] = weight() * float64(r.IntN(3))
			}
			if r.IntN(2) == 0 {
				step.Model = step.Reweighted(make([]float64, g.NumEdges()))
			}
			step = transform.VertexCosts(step, costs)
		}
		if !step.Directed() || step.Unreachable() != nil {
			t.Skip("no directed model with a tree")
		}
		property(t, step.Model, ArcOptimum(step.Model))
	}))
}

// ArcOptimum runs Dreyfus and Wagner's recurrence toward the root, over the terminals and prizes, and takes the best set of prizes.
func ArcOptimum(m model.Model) float64 {
	var leaves []int
	for v := range m.NumVertices() {
		if v != m.Root() && model.Prize(m.Graph, v) > 0 {
			leaves = append(leaves, v)
		}
	}
	best := math.Inf(1)
	for set, costs := range subtrees(m.Graph, leaves) {
		cost := costs[m.Root()]
		if m.FreeRoot {
			cost = math.Inf(1)
			for _, start := range m.Arcs(m.Root()) {
				cost = min(cost, start.Weight+costs[start.To])
			}
		}
		for i, v := range leaves {
			if set>>i&1 == 0 {
				cost += model.Prize(m.Graph, v)
			}
		}
		best = min(best, cost)
	}
	return best
}
