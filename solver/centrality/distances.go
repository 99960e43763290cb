package centrality

import (
	"context"
	"math"

	"github.com/steinerbook/steinerbook/solver/centrality/internal/brandes"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/toolkit"
)

// Harmonic returns, for each vertex, the sum of 1 over its distances to the others
// (Marchiori and Latora, 2000). A vertex out of reach, or at distance 0, adds nothing.
func Harmonic(ctx context.Context, g *graph.Graph, workers int) (graph.VertexScores, error) {
	g = undirected(g)
	all := everyVertex(g)
	sums, err := brandes.Run(ctx, g, brandes.Job{Sources: all, Targets: all, Workers: workers, OfDistance: func(d float64) float64 {
		if d == 0 {
			return 0
		}
		return min(1/d, 1e290) // so that the sum is finite
	}})
	return normalised(sums.Vertex, 1), err
}

// TerminalCloseness returns 1 over the sum of the distances from each vertex to the
// terminals that it can reach, or 0 if that sum is 0. It takes one search from each terminal.
func TerminalCloseness(ctx context.Context, g *graph.Graph, workers int) (graph.VertexScores, error) {
	g = undirected(g)
	terminals := everyTerminal(g)
	sums, err := brandes.Run(ctx, g, brandes.Job{Sources: terminals, Targets: terminals, Workers: workers, OfDistance: func(d float64) float64 { return d }})
	return inverted(sums.Vertex), err
}

// NegligibleEdge returns the lightest edge of positive weight, and the length of a path
// beside which betweenness cannot tell that weight from 0. Without such a path the edge is -1.
func NegligibleEdge(g *graph.Graph) (edge int, beside float64) {
	if g.Directed() {
		edges := undirected(g)
		if edge, beside = NegligibleEdge(edges); edge >= 0 {
			edge = arcOf(g, edges.Edge(edge))
		}
		return edge, beside
	}
	edge, longest := -1, g.MaxWeight()*float64(g.NumVertices())
	tolerance := brandes.Tolerance(g, g.NumVertices())
	for e := range g.NumEdges() {
		if w := g.Weight(e); w > 0 && w <= 2*tolerance*longest && (edge < 0 || w < g.Weight(edge)) {
			edge = e
		}
	}
	if edge < 0 {
		return -1, 0
	}
	paths := toolkit.New().ShortestPaths(g, g.Edge(edge).U)
	for v := range g.NumVertices() {
		if d := paths.Distance(v); !math.IsInf(d, 1) {
			beside = max(beside, d)
		}
	}
	if g.Weight(edge) > 2*tolerance*beside {
		return -1, 0
	}
	return edge, beside
}
