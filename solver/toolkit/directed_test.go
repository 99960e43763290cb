package toolkit_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/steinerbook/steinerbook/internal/testkit/graphtest"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/toolkit"
)

// alongArcs is Bellman and Ford's method.
func alongArcs(g *graph.Graph, sources ...int) []float64 {
	distance := slices.Repeat([]float64{inf}, g.NumVertices())
	for _, v := range sources {
		distance[v] = 0
	}
	for range distance {
		for e := range g.NumEdges() {
			arc := g.Edge(e)
			distance[arc.V] = min(distance[arc.V], distance[arc.U]+arc.Weight)
		}
	}
	return distance
}

func TestDistancesFollowArcs(t *testing.T) {
	kit := toolkit.New()
	rapid.Check(t, func(t *rapid.T) {
		g := graphtest.Arcs(9).Draw(t, "graph")
		closure := kit.Closure(g)
		for i, from := range g.Terminals() {
			want := alongArcs(g, from)
			for j, to := range g.Terminals() {
				if closure[i][j] != want[to] {
					t.Fatalf("from %d to %d: got %v, want %v", from, to, closure[i][j], want[to])
				}
			}
		}
	})
}

func TestGrowthFollowsArcs(t *testing.T) {
	kit := toolkit.New()
	rapid.Check(t, func(t *rapid.T) {
		g := graphtest.Arcs(12).Draw(t, "graph")
		var tree graph.Tree
		for growth := kit.Grow(g, g.Terminals()[0], toolkit.Ties(rapid.IntRange(0, 1).Draw(t, "ties"))); growth.Next(); tree = append(tree, growth.Join()...) {
			inside := append(g.Vertices(tree), g.Terminals()[0])
			distance, want := alongArcs(g, inside...), inf
			for _, v := range g.Terminals() {
				if !slices.Contains(inside, v) {
					want = min(want, distance[v])
				}
			}
			if terminal, got := growth.Nearest(); got != want || distance[terminal] != want {
				t.Fatalf("got terminal %d at %v, want one at %v", terminal, got, want)
			}
		}
		if err := g.Check(tree); (err == nil) != (g.Unreachable() == nil) {
			t.Fatalf("%v, and %v are out of reach", err, g.Unreachable())
		}
	})
}

func TestPathsFromTheRootMakeATreeOfArcs(t *testing.T) {
	kit := toolkit.New()
	rapid.Check(t, func(t *rapid.T) {
		g := graphtest.Arcs(12).Draw(t, "graph")
		var arcs []int
		for _, v := range g.Terminals() { // in other weights each time, so that the paths cross
			arcs = append(arcs, kit.ShortestPaths(graphtest.Reweighted(g, graphtest.Weights(t)), g.Terminals()[0]).To(v)...)
		}
		if err := g.Check(kit.TrimLeaves(g, kit.Union(g, arcs))); (err == nil) != (g.Unreachable() == nil) {
			t.Fatalf("%v, and %v are out of reach", err, g.Unreachable())
		}
	})
}
