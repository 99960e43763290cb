package multistart

import (
	"cmp"

	"github.com/steinerbook/steinerbook/solver/internal/model"
)

// scaled returns g with each weight multiplied by a factor from 0 to 1. It keeps the slice.
func (w *worker) scaled(g model.Model, factors []float64) model.Model {
	if !w.meter.Spend(g.NumEdges()) {
		return g
	}
	for e := range factors {
		factors[e] *= g.Weight(e)
	}
	return g.Reweighted(factors)
}

// perturbed returns g with weights that are lighter by up to the given share, at random. A few become
// far lighter, and draw the tree to them. There is one draw for each edge, for each vertex, or for each
// of some regions of the graph: along the long paths of a grid, finer noise would cancel out.
func (w *worker) perturbed(g model.Model, strength float64) model.Model {
	leaves := len(model.Leaves(g.Graph))
	rare := 0.02 * float64(leaves) / float64(g.NumVertices())
	draw := func() float64 {
		x := 1 - w.random.Float64()
		if x < rare {
			return x / (2 * rare)
		}
		return 1 - float64(strength*x)
	}
	factors := make([]float64, g.NumEdges())
	regions := g.NumVertices()
	switch w.random.IntN(3) {
	case 0:
		for e := range factors {
			factors[e] = draw()
		}
		return w.scaled(g, factors)
	case 1:
		regions = min(regions, leaves<<w.random.IntN(4))
	}
	byVertex := make([]float64, g.NumVertices())
	queue := w.random.Perm(g.NumVertices())[:regions]
	for _, v := range queue {
		byVertex[v] = draw()
	}
	for i := 0; i < len(queue) && len(queue) < len(byVertex); i++ {
		for _, arc := range g.Arcs(queue[i]) {
			if byVertex[arc.To] == 0 {
				byVertex[arc.To] = byVertex[queue[i]]
				queue = append(queue, int(arc.To))
			}
		}
	}
	for v := 0; g.Directed() && v < len(byVertex); v++ {
		byVertex[v] = cmp.Or(byVertex[v], 1) // no arc leads there from a region
	}
	for e := range factors {
		factors[e] = (byVertex[g.Edge(e).U] + byVertex[g.Edge(e).V]) / 2
	}
	return w.scaled(g, factors)
}
