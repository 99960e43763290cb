package centrality

import "github.com/steinerbook/steinerbook/solver/graph"

// undirected returns g with each arc as an edge, and two opposite arcs as the lighter one. It is g itself if g has no arcs.
func undirected(g *graph.Graph) *graph.Graph {
	if !g.Directed() {
		return g
	}
	var b graph.Builder
	b.Grow(g.NumEdges())
	for e := range g.NumEdges() {
		arc := g.Edge(e)
		b.AddEdge(arc.U, arc.V, arc.Weight)
	}
	edges, _ := b.Build(g.NumVertices(), g.Terminals(), g.Points()) // the same data made g
	return edges
}

// onArcs gives each arc of g the score of the edge that stands for it in edges, which is undirected(g).
func onArcs(g, edges *graph.Graph, scores graph.EdgeScores) graph.EdgeScores {
	if g == edges || scores == nil {
		return scores
	}
	own := make(graph.EdgeScores, g.NumEdges())
	for e := range own {
		own[e] = scores[edges.EdgeBetween(g.Edge(e).U, g.Edge(e).V)]
	}
	return own
}

// arcOf returns the arc of g that gave an edge of undirected(g) its weight.
func arcOf(g *graph.Graph, edge graph.Edge) int {
	if arc := g.EdgeBetween(edge.U, edge.V); arc >= 0 && g.Weight(arc) == edge.Weight {
		return arc
	}
	return g.EdgeBetween(edge.V, edge.U)
}
