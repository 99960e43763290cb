package graphtest

import (
	"pgregory.net/rapid"

	"github.com/steinerbook/steinerbook/solver/graph"
)

// Arcs draws a directed graph of at most maxVertices vertices, with ties, zeros and opposite arcs of unequal weight.
// It has coordinates and a root, from which other terminals may be out of reach.
func Arcs(maxVertices int) *rapid.Generator[*graph.Graph] {
	return rapid.Custom(func(t *rapid.T) *graph.Graph {
		n := rapid.IntRange(1, maxVertices).Draw(t, "vertices")
		vertex, weight := rapid.IntRange(0, n-1), Weights(t)
		var b graph.Builder
		for range rapid.IntRange(n, 5*n).Draw(t, "arcs") {
			b.AddEdge(vertex.Draw(t, "tail"), vertex.Draw(t, "head"), weight())
		}
		points := make([]graph.Point, n)
		for v := range points {
			points[v] = graph.Point{X: float64(v % 3), Y: float64(v / 3)}
		}
		g, err := b.BuildDirected(n, rapid.SliceOfN(vertex, 1, 5).Draw(t, "terminals"), points)
		if err != nil {
			t.Fatal(err)
		}
		return g
	})
}
