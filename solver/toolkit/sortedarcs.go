package toolkit

import (
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/scratch"
)

// sortedArcs gives a vertex's arcs by weight, and sorts them when first asked.
type sortedArcs struct {
	g        *graph.Graph
	lightest []float64
	start    []int32
	arcs     []graph.Arc
}

func (s *sortedArcs) reset(g *graph.Graph) {
	if s.g != g {
		s.g, s.lightest = g, lightestEdges(g, s.lightest)
		s.start, s.arcs = scratch.Filled(s.start, g.NumVertices(), none), s.arcs[:0]
	}
}

func (s *sortedArcs) of(v int32) []graph.Arc {
	if s.start[v] == none {
		s.start[v] = int32(len(s.arcs))
		s.arcs = append(s.arcs, s.g.Arcs(int(v))...)
		slices.SortFunc(s.arcs[s.start[v]:], func(a, b graph.Arc) int {
			switch {
			case a.Weight < b.Weight:
				return -1
			case a.Weight > b.Weight:
				return 1
			}
			return int(a.Edge - b.Edge)
		})
	}
	return s.arcs[s.start[v]:][:s.g.Degree(int(v))]
}

// lightestEdges returns the least weight at each vertex, or 0 where there is no edge.
func lightestEdges(g *graph.Graph, lightest []float64) []float64 {
	lightest = scratch.Filled(lightest, g.NumVertices(), 0)
	for v := range lightest {
		for i, arc := range g.Arcs(v) {
			if i == 0 || arc.Weight < lightest[v] {
				lightest[v] = arc.Weight
			}
		}
	}
	return lightest
}
