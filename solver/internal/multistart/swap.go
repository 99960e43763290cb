package multistart

import (
	"math/rand/v2"
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/presolve"
	"github.com/steinerbook/steinerbook/solver/internal/swap"
)

// countsVertices reports whether a tree of g costs about the same for each vertex,
// and has so few long paths that swapping one vertex for another can change it.
func countsVertices(g model.Model, tree graph.Tree) bool {
	if !g.Plain() || len(tree) == 0 || len(tree) > 2*len(g.Terminals()) {
		return false
	}
	typical, alike := medianWeight(g, tree), 0
	const samples = 200
	for i := range samples {
		if w := g.Weight(i * g.NumEdges() / samples); w >= 0.85*typical && w <= 1.15*typical {
			alike++
		}
	}
	return 10*alike >= 9*samples
}

func medianWeight(g model.Model, tree graph.Tree) float64 {
	weights := make([]float64, len(tree))
	for i, e := range tree {
		weights[i] = g.Weight(e)
	}
	slices.Sort(weights)
	return weights[len(weights)/2]
}

// maxSwaps is the most searches for few vertices. Each needs many steps before it is good.
const maxSwaps = 2

func canSwap(s *state) bool {
	return (len(s.swaps) > 0 || s.startedSwaps < maxSwaps) && countsVertices(s.problem.Model, s.pool[0].tree)
}

// planSwaps goes on with a search for few vertices, or starts one.
func planSwaps(s *state, _ *rand.Rand, budget int64) step {
	best := s.pool[0]
	var earlier *swap.Search
	if last := len(s.swaps) - 1; last >= 0 {
		earlier, s.swaps = s.swaps[last], s.swaps[:last]
	} else {
		s.startedSwaps++
	}
	return func(w *worker) outcome {
		g := best.problem.Model
		if !g.Plain() {
			return outcome{}
		}
		var search *swap.Search
		if earlier != nil {
			search = earlier.Clone()
		} else {
			search = swap.New(g.Graph, best.tree)
		}
		o := outcome{}
		if search.Run(w.meter.Part(budget/meterUnit), w.random) {
			o = w.finish(best.problem, w.span(best.problem, search.Best))
		}
		o.swaps = search
		return o
	}
}

// span returns a tree among the terminals and some Steiner vertices that join them.
func (w *worker) span(p *presolve.Problem, steiner []int32) graph.Tree {
	g := p.Model
	in := make([]bool, g.NumVertices())
	for _, v := range steiner {
		in[v] = true
	}
	var edges []int
	for e := range g.NumEdges() {
		if edge := g.Edge(e); (in[edge.U] || g.IsTerminal(edge.U)) && (in[edge.V] || g.IsTerminal(edge.V)) {
			edges = append(edges, e)
		}
	}
	sub := newSubgraph(g, edges)
	return sub.outer(w.build(sub.Model))
}
