package centrality_test

import (
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"github.com/steinerbook/steinerbook/internal/testkit/graphtest"
	"github.com/steinerbook/steinerbook/solver/centrality"
	"github.com/steinerbook/steinerbook/solver/graph"
)

func TestArcsCountAsEdges(t *testing.T) {
	ofVertices := func(g *graph.Graph) []graph.VertexScores {
		paths := must(centrality.Betweenness(background, g, 1))
		return []graph.VertexScores{
			centrality.Degree(g), centrality.Core(g), paths.Vertex, paths.Closeness,
			must(centrality.Closeness(background, g, 1)), must(centrality.TerminalCloseness(background, g, 1)), must(centrality.Harmonic(background, g, 1)),
			must(centrality.TerminalBetweenness(background, g, 1)), must(centrality.LimitedBetweenness(background, g, 1)), must(centrality.SampledBetweenness(background, g, 2, 1, 1)),
			must(centrality.Eigenvector(background, g, true)), must(centrality.Katz(background, g, 0, false)),
			must(centrality.PageRank(background, g, 0.85, true)), must(centrality.TerminalPageRank(background, g, 0.85)),
		}
	}
	rapid.Check(t, func(t *rapid.T) {
		g := graphtest.Arcs(9).Draw(t, "graph")
		var b graph.Builder
		for e := range g.NumEdges() {
			b.AddEdge(g.Edge(e).U, g.Edge(e).V, g.Weight(e))
		}
		edges := must(b.Build(g.NumVertices(), g.Terminals(), g.Points()))
		if got, want := ofVertices(g), ofVertices(edges); !reflect.DeepEqual(got, want) {
			t.Fatalf("got %v\nwant %v", got, want)
		}
		got, want := must(centrality.Betweenness(background, g, 1)).Edge, must(centrality.Betweenness(background, edges, 1)).Edge
		for e := range g.NumEdges() {
			if want := want[edges.EdgeBetween(g.Edge(e).U, g.Edge(e).V)]; got[e] != want {
				t.Fatalf("arc %d has %v, want %v", e, got[e], want)
			}
		}
	})
}

func TestANegligibleArcIsTheLighterOfTwo(t *testing.T) {
	var b graph.Builder
	b.AddEdge(0, 1, 5)
	b.AddEdge(2, 1, 1)
	b.AddEdge(1, 0, 1e-20)
	if arc, beside := centrality.NegligibleEdge(must(b.BuildDirected(3, nil, nil))); arc != 2 || beside != 1 {
		t.Errorf("got arc %d beside %v", arc, beside)
	}
}
