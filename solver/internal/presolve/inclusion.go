package presolve

import (
	"math"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/work"
)

// exits keeps the lightest edge out of a vertex set, and the weight of the second lightest.
type exits struct {
	from   int32
	arc    graph.Arc
	second float64
}

func noExits() exits { return exits{arc: graph.Arc{Weight: math.Inf(1)}, second: math.Inf(1)} }

func (x *exits) add(from int, arc graph.Arc) {
	if arc.Weight < x.arc.Weight {
		x.from, x.arc, x.second = int32(from), arc, x.arc.Weight
	} else if arc.Weight < x.second {
		x.second = arc.Weight
	}
}

// contractShortEdges runs the nearest-vertex and short-link tests. Every tree
// leaves a set around a terminal. If a path to another terminal, over the
// lightest edge out of the set, is no longer than any other edge out of it,
// then that edge is in some optimal tree. The set is the terminal alone, or
// its Voronoi region. It must not be left by an edge contracted in the same pass.
func contractShortEdges(meter *work.Meter, ed *edit) {
	g := ed.model.Graph
	r := newRegions(meter, g, 2)
	if r == nil {
		return
	}
	nearest := r.ranks[0]
	touched, crossed := make([]bool, g.NumVertices()), make([]bool, len(g.Terminals()))
	contract := func(x exits) {
		ed.contract(x.arc.Edge)
		touched[x.from], touched[x.arc.To] = true, true
		if a, b := nearest[x.from].terminal, nearest[x.arc.To].terminal; a != b {
			crossed[a], crossed[b] = true, true
		}
	}
	for i, t := range g.Terminals() {
		if x, ok := r.nearestVertex(i); ok && !touched[t] {
			contract(x)
		}
	}
	for i, x := range r.exits() {
		if length := nearest[x.from].distance + x.arc.Weight + nearest[x.arc.To].distance; !crossed[i] && length <= x.second && !math.IsInf(length, 1) {
			contract(x)
		}
	}
	meter.Spend(g.NumEdges())
}

// nearestVertex tests the lightest edge at terminal number i.
func (r *regions) nearestVertex(i int) (exits, bool) {
	t, x := r.graph.Terminals()[i], noExits()
	for _, arc := range r.graph.Arcs(t) {
		x.add(t, arc)
	}
	beyond := r.ranks[0][x.arc.To]
	if beyond.terminal == int32(i) {
		beyond = r.ranks[1][x.arc.To]
	}
	length := x.arc.Weight + beyond.distance
	return x, length <= x.second && !math.IsInf(length, 1)
}

// exits returns the exits of each region.
func (r *regions) exits() []exits {
	all := make([]exits, len(r.graph.Terminals()))
	for i := range all {
		all[i] = noExits()
	}
	nearest := r.ranks[0]
	for v, base := range nearest {
		for _, arc := range r.graph.Arcs(v) {
			if other := nearest[arc.To].terminal; other != base.terminal && min(other, base.terminal) != noBase {
				all[base.terminal].add(v, arc)
			}
		}
	}
	return all
}

// contractFreeEdges contracts the edges of weight 0 that lead to a terminal.
func contractFreeEdges(meter *work.Meter, ed *edit) {
	g := ed.model.Graph
	reached := make([]bool, g.NumVertices())
	var stack []int
	for _, t := range g.Terminals() {
		if !reached[t] {
			reached[t], stack = true, append(stack, t)
		}
		for len(stack) > 0 {
			v := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			meter.Spend(g.Degree(v) / 4)
			for _, arc := range g.Arcs(v) {
				if arc.Weight == 0 && !reached[arc.To] {
					reached[arc.To], stack = true, append(stack, int(arc.To))
					ed.contract(arc.Edge)
				}
			}
		}
	}
}
