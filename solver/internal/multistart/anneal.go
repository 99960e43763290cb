package multistart

import (
	"math/bits"
	"math/rand/v2"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/anneal"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/presolve"
)

// Each annealing draws its schedule from these.
var (
	temperatures = []float64{0.08, 0.11, 0.15, 0.2, 0.25} // as shares of the tree's median weight
	uphillShares = []float64{0.015, 0.03, 0.06}
	reaches      = []int{1, 2, 4, 8}
)

// planAnnealing anneals a tree of the pool. On a shallow graph, every other one keeps
// to the vertices of the pool's trees, which recombines them with all the edges between them.
func planAnnealing(s *state, random *rand.Rand, budget int64) step {
	parent, trees := s.pool.pick(random), s.pool
	if s.shallow && len(trees) >= poolSize/2 && random.IntN(2) == 0 {
		return func(w *worker) outcome {
			return w.anneal(parent.problem, parent.tree, trees.steinerVertices(), budget/2)
		}
	}
	return func(w *worker) outcome { return w.anneal(parent.problem, parent.tree, nil, budget) }
}

// annealAfresh anneals a new tree.
func annealAfresh(p *presolve.Problem, budget int64) step {
	return func(w *worker) outcome { return w.anneal(p, w.build(p.Model), nil, budget) }
}

func (w *worker) anneal(p *presolve.Problem, tree graph.Tree, among []int32, budget int64) outcome {
	if w.canceled() || len(tree) == 0 { // one vertex, with a prize
		return outcome{}
	}
	hot := oneOf(temperatures, w.random) * medianWeight(p.Model, tree)
	schedule := anneal.Schedule{
		Hot: hot, Cold: 0.45 * hot, Uphill: oneOf(uphillShares, w.random),
		Work: budget, Reach: oneOf(reaches, w.random), Among: among,
	}
	// In a sparse graph most steps uphill are slight, and a subtree has to look further for an edge.
	if p.Model.NumEdges() < 4*p.Model.NumVertices() {
		schedule.Uphill, schedule.Reach = 3*schedule.Uphill, 2*schedule.Reach
	}
	return w.finish(p, w.annealer.Run(w.ctx, p.Model.Graph, tree, schedule, w.random))
}

func oneOf[T any](choices []T, random *rand.Rand) T { return choices[random.IntN(len(choices))] }

// isShallow reports whether every vertex is within log₂ n edges of the first, as in a random graph and unlike a grid.
func isShallow(g model.Model) bool {
	n := g.NumVertices()
	if n == 0 {
		return false
	}
	depth, queue := make([]int32, n), make([]int32, 1, n)
	depth[0] = 1
	for i := 0; i < len(queue) && len(queue) < n; i++ {
		if int(depth[queue[i]]) >= bits.Len(uint(n)) {
			return false
		}
		for _, arc := range g.Arcs(int(queue[i])) {
			if depth[arc.To] == 0 {
				depth[arc.To], queue = depth[queue[i]]+1, append(queue, arc.To)
			}
		}
	}
	return true
}
