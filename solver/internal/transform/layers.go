package transform

import (
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/work"
)

// Layers is the graph of Gouveia, Simonetti and Uchoa (2011), whose trees need no hop limit. It has a copy of each vertex for each depth
// up to its deepest, and arcs from one depth to the next. All copies of a terminal or a prize lead to one sink for free.
// If usable is not nil, it says which edges to take. The result is false if there are more than so many arcs, or if the meter stops.
//
// The edges that come back may reach a vertex at two depths, and FewestHops makes a tree of them.
func Layers(meter *work.Meter, m model.Model, deepest []int32, usable []bool, maxArcs int) (Step, bool) {
	r := Begin(m).rewrite(true)
	vertexOf := []int32{int32(m.Root())}     // by copy, in the order of their depths
	latest := make([]int32, m.NumVertices()) // the copy of each vertex at the greatest depth so far
	direct := map[int32]float64{}            // no arc below depth 1 is of use if the root has one as light to the same vertex
	for start, depth := 0, int32(1); start < len(vertexOf); depth++ {
		end := len(vertexOf)
		for from := start; from < end; from++ {
			arcs := m.Arcs(int(vertexOf[from]))
			if len(r.origins) > maxArcs || !meter.Spend(len(arcs)) {
				return Step{}, false
			}
			for _, arc := range arcs {
				weight, isDirect := direct[arc.To]
				if depth > deepest[arc.To] || int(arc.To) == m.Root() || usable != nil && !usable[arc.Edge] || isDirect && weight <= arc.Weight {
					continue
				}
				if depth == 1 {
					direct[arc.To] = arc.Weight
				}
				if int(latest[arc.To]) < end {
					latest[arc.To], vertexOf = int32(len(vertexOf)), append(vertexOf, arc.To)
				}
				r.add(from, int(latest[arc.To]), arc.Weight, arc.Edge)
			}
		}
		start = end
	}
	r.vertices, r.terminals, r.prizes, r.from.Offset = len(vertexOf), []int{0}, make([]float64, len(vertexOf)), 0
	sinks := make([]int, m.NumVertices())
	for v := range sinks {
		switch prize := model.Prize(m.Graph, v); {
		case v == m.Root() || prize == 0:
		case m.IsTerminal(v):
			sinks[v] = r.newVertex()
			r.terminals, r.prizes = append(r.terminals, sinks[v]), append(r.prizes, 0)
		default:
			sinks[v], r.prizes = r.newVertex(), append(r.prizes, prize)
		}
	}
	for node, v := range vertexOf {
		if sinks[v] > 0 {
			r.add(node, sinks[v], 0, artificial)
		}
	}
	return r.finish(), true
}
