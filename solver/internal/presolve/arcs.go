package presolve

import (
	"cmp"
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/unionfind"
	"github.com/steinerbook/steinerbook/solver/internal/work"
)

// This file has the tests for a directed model, after Leitner, Ljubić, Luipersbeck and Sinnl (2018). Each takes
// linear time. Under a free root, each keeps the optimum from every start, and not just the least of them.

// trimArcs drops the links that are on no path from the root to a terminal or a prize. It fixes a free root
// at a start that every tree has, since a tree costs the same from there.
func (d *draft) trimArcs(meter *work.Meter) {
	n := len(d.terminal)
	d.links = simplifyArcs(slices.DeleteFunc(d.links, func(l link) bool { return l.v == d.root }), n)
	if d.freeRoot {
		fromRoot := func(l link) bool { return l.u == d.root }
		starts := slices.DeleteFunc(slices.Clone(d.links), func(l link) bool { return !fromRoot(l) })
		if i := slices.IndexFunc(starts, func(l link) bool { return d.terminal[l.v] || len(starts) == 1 }); i >= 0 {
			d.links, d.freeRoot = slices.DeleteFunc(d.links, func(l link) bool { return fromRoot(l) && l != starts[i] }), false
			d.require(starts[i].v)
		}
	}
	var leaves []int32
	for v := range int32(n) {
		if d.terminal[v] || d.prizeOf(v) > 0 {
			leaves = append(leaves, v)
		}
	}
	below := reach(n, d.links, []int32{d.root}, func(l link) (int32, int32) { return l.u, l.v })
	above := reach(n, d.links, leaves, func(l link) (int32, int32) { return l.v, l.u })
	d.links = slices.DeleteFunc(d.links, func(l link) bool { return !below[l.u] || !above[l.v] })
	meter.Spend(2*n + 4*len(d.links))
}

// reach marks the vertices that the links lead to from the sources.
func reach(n int, links []link, sources []int32, ends func(link) (from, to int32)) []bool {
	latest, earlier := make([]int32, n), make([]int32, len(links)) // lists of the links from each vertex, numbered from 1
	for i, l := range links {
		from, _ := ends(l)
		earlier[i], latest[from] = latest[from], int32(i+1)
	}
	reached := make([]bool, n)
	for _, v := range sources {
		reached[v] = true
	}
	for next := 0; next < len(sources); next++ {
		for i := latest[sources[next]]; i > 0; i = earlier[i-1] {
			if _, to := ends(links[i-1]); !reached[to] {
				reached[to], sources = true, append(sources, to)
			}
		}
	}
	return reached
}

// takeArc puts an arc in the solution, as the one that enters its head.
func (ed *edit) takeArc(e int32) {
	ed.deleteEntering(ed.model.Edge(int(e)).V, e)
	ed.contract(e)
}

// isFixed reports whether an arc from v is open to every tree that has v.
func isFixed(m model.Model, v int32) bool { return !m.FreeRoot || int(v) != m.Root() }

// contractArcs takes the lightest arc into a vertex if some optimal tree has it.
//
// Lemma. A terminal with one entering arc needs it, and its tail. A vertex whose prize is worth its lightest arc
// can take that in place of any other, if the tail is sure to be in the tree and not below the vertex. That is so
// for the root, and for a terminal if the vertex has no arc of its own.
func contractArcs(meter *work.Meter, ed *edit) {
	m := ed.model
	taken := make([]bool, m.NumVertices())
	for v := range m.NumVertices() {
		if len(m.Into(v)) == 0 {
			continue
		}
		lightest := slices.MinFunc(m.Into(v), func(a, b graph.Arc) int { return cmp.Compare(a.Weight, b.Weight) })
		for _, arc := range m.Into(v) {
			if tail := int(arc.To); !taken[v] && arc.Weight == lightest.Weight && arc.Weight <= model.Prize(m.Graph, v) && isFixed(m, arc.To) &&
				(tail == m.Root() || m.IsTerminal(tail) && m.Degree(v) == 0) {
				taken[v] = true
				ed.takeArc(arc.Edge)
			}
		}
	}
	for _, v := range m.Terminals() {
		for ; !taken[v] && len(m.Into(v)) == 1 && isFixed(m, m.Into(v)[0].To); v = int(m.Into(v)[0].To) {
			taken[v] = true
			ed.takeArc(m.Into(v)[0].Edge)
		}
	}
	meter.Spend(m.NumVertices() + m.NumEdges())
}

// mergeFreeCycles makes one vertex of two that have arcs of no weight to each other.
func mergeFreeCycles(meter *work.Meter, ed *edit) {
	m := ed.model
	merged, freeTo := unionfind.New(m.NumVertices()), make([]graph.Arc, m.NumVertices()) // by vertex: a free arc to the one at hand, numbered from 1
	for v := range int32(m.NumVertices()) {
		for _, arc := range m.Into(int(v)) {
			if arc.Weight == 0 {
				freeTo[arc.To] = graph.Arc{To: v + 1, Edge: arc.Edge}
			}
		}
		for _, arc := range m.Arcs(int(v)) {
			if back := freeTo[arc.To]; arc.Weight == 0 && back.To == v+1 && merged.Union(v, arc.To) {
				ed.merged, ed.free, ed.changed = append(ed.merged, arc.Edge), append(ed.free, arc.Edge, back.Edge), true
			}
		}
	}
	meter.Spend(m.NumVertices() + m.NumEdges())
}

// mergeLoneArcs makes a vertex part of the only one that leads to it, if its prize is worth that arc.
func mergeLoneArcs(meter *work.Meter, ed *edit) {
	m := ed.model
	for v := range m.NumVertices() {
		if into := m.Into(v); len(into) == 1 && !m.IsTerminal(v) && isFixed(m, into[0].To) && into[0].Weight <= model.Prize(m.Graph, v) {
			ed.merged, ed.free, ed.changed = append(ed.merged, into[0].Edge), append(ed.free, into[0].Edge), true
		}
	}
	meter.Spend(m.NumVertices())
}

// bypassArcs replaces a vertex without a prize by the paths through it, if no tree branches there:
// if it has one arc of its own, or at most two neighbours.
func bypassArcs(meter *work.Meter, ed *edit) {
	m := ed.model
	beside := make([]bool, m.NumVertices()) // a neighbour was bypassed, so the arcs are out of date
	for v := range m.NumVertices() {
		into, out := m.Into(v), m.Arcs(v)
		if model.Prize(m.Graph, v) > 0 || beside[v] || len(out) > 2 || slices.ContainsFunc(into, func(in graph.Arc) bool {
			return !isFixed(m, in.To) || len(out) == 2 && in.To != out[0].To && in.To != out[1].To
		}) {
			continue
		}
		for _, in := range into {
			beside[in.To] = true
			for _, arc := range out {
				if beside[arc.To] = true; arc.To != in.To {
					ed.bypasses = append(ed.bypasses, [2]graph.Arc{in, arc})
				}
			}
		}
		ed.deleteVertex(v)
	}
	meter.Spend(m.NumVertices() + m.NumEdges()/2)
}
