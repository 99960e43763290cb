package transform

import (
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/unionfind"
)

// Groups gives each group a terminal of its own, which its members lead to for free and which leads nowhere.
// No vertex is twice in a group.
func Groups(s Step, groups [][]int) Step {
	r := s.rewrite(true)
	r.copyEdges(func(arc graph.Edge) float64 { return arc.Weight })
	if len(s.Terminals()) == 0 {
		r.freeRoot(starts(s.Graph, groups, func(int) bool { return true }))
	}
	r.from.Sinks = r.vertices
	for _, group := range groups {
		sink := r.newVertex()
		if r.terminals = append(r.terminals, sink); s.Symmetric() {
			r.sinks = append(r.sinks, sink)
		}
		for _, v := range group {
			r.add(v, sink, 0, artificial)
		}
	}
	return r.finish()
}

// components returns those of the inner vertices, and how many of the groups each has a member of.
func components(g *graph.Graph, groups [][]int, inner func(v int) bool) (_ *unionfind.Sets, touched []int) {
	parts := unionfind.New(g.NumVertices())
	for e := range g.NumEdges() {
		if edge := g.Edge(e); inner(edge.U) && inner(edge.V) {
			parts.Union(int32(edge.U), int32(edge.V))
		}
	}
	touched, latest := make([]int, g.NumVertices()), make([]int, g.NumVertices()) // by part: how many groups, and the last of them from 1
	for i, group := range groups {
		for _, v := range group {
			if part := parts.Find(int32(v)); latest[part] != i+1 {
				touched[part], latest[part] = touched[part]+1, i+1
			}
		}
	}
	return parts, touched
}

// starts returns the members of the smallest group from which a tree can reach every group, passing only inner vertices.
// If there is none, it returns one vertex from which a tree reaches the most, so that the rest can be named.
func starts(g *graph.Graph, groups [][]int, inner func(v int) bool) []int {
	parts, touched := components(g, groups, inner)
	switch most := slices.Max(touched); {
	case most == 0:
		return nil
	case most < len(groups):
		return []int{slices.Index(touched, most)}
	}
	smallest := slices.MinFunc(groups, func(a, b []int) int { return len(a) - len(b) })
	return slices.DeleteFunc(slices.Clone(smallest), func(v int) bool { return touched[parts.Find(int32(v))] < len(groups) })
}

// HasSymmetricTwin reports whether only its sinks keep a model of whole numbers from being symmetric.
func (s Step) HasSymmetricTwin() bool { return len(s.sinks) > 1 && s.whole() }

// maxTolls keeps all sums exact, and the unit of the relaxation well below 1.
const maxTolls = 1 << 36

// SymmetricTwin lets the methods for symmetric weights serve for a model that has such a twin, and returns a known tree as it is there.
// Each edge of a sink pays a toll just above the cost of that tree, so no better tree passes through a sink. If the tolls are too
// large for that to be free of rounding, the model stays as it is.
func (s Step) SymmetricTwin(known graph.Tree) (Step, graph.Tree) {
	toll, isSink := s.Cost(known)+1, model.Marked(s.NumVertices(), s.sinks)
	tolls := float64(toll * float64(len(s.sinks)))
	if tolls > maxTolls {
		return s, known
	}
	r, isStart := s.rewrite(false), func(arc graph.Edge) bool { return s.FreeRoot && arc.U == s.Root() }
	r.copyEdges(func(arc graph.Edge) float64 {
		if isSink[arc.V] {
			return arc.Weight + toll
		} else if arc.U > arc.V || isStart(arc) {
			return math.Inf(1)
		}
		return arc.Weight
	})
	if s.FreeRoot {
		r.terminals, r.from.FreeRoot = r.terminals[1:], false
	}
	twin, tree := r.finish(), graph.Tree{}
	twin.Offset -= tolls
	for _, e := range known {
		if arc := s.Edge(e); !isStart(arc) {
			tree = append(tree, twin.EdgeBetween(arc.U, arc.V))
		}
	}
	return twin, tree
}
