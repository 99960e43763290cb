package presolve

import (
	"cmp"
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/solver/internal/work"
)

// SteinerDistances returns an upper bound on the bottleneck Steiner distance of
// any two vertices of Model, or nil if the meter stops. It knows the walks by way
// of near terminals, and those within so many arcs of either end. It is safe for concurrent use.
func (p *Problem) SteinerDistances(meter *work.Meter, arcs int) func(u, v int32) float64 {
	b, w := newBottlenecks(meter, p.Model.Graph, 3), newWalker(p.newEdit())
	if b == nil {
		return nil
	}
	type reached struct {
		vertex int32
		length float64
	}
	near := make([][]reached, p.Model.NumVertices())
	for v := range near {
		if !meter.Spend(2 * w.explore(int32(v), -1, math.Inf(1), arcs)) {
			return nil
		}
		// The walks form a tree, so a search among the reached vertices lists them all.
		found := []reached{{int32(v), 0}}
		w.walks[v].round = 0
		for i := 0; i < len(found); i++ {
			if from := found[i].vertex; w.walks[from].settled && p.Model.Degree(int(from)) <= 4*arcs {
				for _, arc := range p.Model.Arcs(int(from)) {
					if walk := &w.walks[arc.To]; walk.round == w.round {
						found, walk.round = append(found, reached{arc.To, walk.length}), 0
					}
				}
			}
		}
		slices.SortFunc(found, func(a, b reached) int { return cmp.Compare(a.vertex, b.vertex) })
		near[v] = found
	}
	direct := func(u, v int32) float64 {
		if i, ok := slices.BinarySearchFunc(near[u], v, func(r reached, v int32) int { return cmp.Compare(r.vertex, v) }); ok {
			return near[u][i].length
		}
		return math.Inf(1)
	}
	return func(u, v int32) float64 { return b.steinerDistance(u, v, min(direct(u, v), direct(v, u))) }
}
