package centrality

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/solver/centrality/internal/brandes"
	"github.com/steinerbook/steinerbook/solver/graph"
)

// Paths holds the centralities that come from the shortest paths between all pairs.
type Paths struct {
	// Vertex and Edge are betweenness: the share of a pair's shortest paths that
	// pass through, summed over unordered pairs and not normalised.
	Vertex graph.VertexScores
	Edge   graph.EdgeScores
	// Closeness is as the function Closeness returns it.
	Closeness graph.VertexScores
}

// Betweenness returns weighted vertex and edge betweenness, and closeness, from
// one pass of Brandes' algorithm: one search from each vertex.
func Betweenness(ctx context.Context, g *graph.Graph, workers int) (Paths, error) {
	edges, all := undirected(g), everyVertex(g)
	sums, err := brandes.Run(ctx, edges, brandes.Job{Sources: all, Targets: all, Workers: workers})
	return Paths{scaled(sums.Vertex, 0.5), onArcs(g, edges, scaled(sums.Edge, 0.5)), inverted(sums.Distance)}, err
}

// Closeness returns 1 over the sum of the distances from each vertex to those
// that it can reach, or 0 if that sum is 0.
func Closeness(ctx context.Context, g *graph.Graph, workers int) (graph.VertexScores, error) {
	g = undirected(g)
	all := everyVertex(g)
	sums, err := brandes.Run(ctx, g, brandes.Job{Sources: all, Targets: all, Workers: workers, DistancesOnly: true})
	return inverted(sums.Distance), err
}

// TerminalBetweenness is vertex betweenness in which only pairs of terminals
// count. It takes one search from each terminal.
func TerminalBetweenness(ctx context.Context, g *graph.Graph, workers int) (graph.VertexScores, error) {
	g = undirected(g)
	terminals := everyTerminal(g)
	sums, err := brandes.Run(ctx, g, brandes.Job{Sources: terminals, Targets: terminals, Workers: workers, PathsOnly: true})
	return scaled(sums.Vertex, 0.5), err
}

// SampledBetweenness estimates vertex betweenness, without bias, from the paths
// that start at so many random vertices. With as many sources as vertices, or
// more, it is exact.
func SampledBetweenness(ctx context.Context, g *graph.Graph, sources int, seed uint64, workers int) (graph.VertexScores, error) {
	g = undirected(g)
	if sources < 1 {
		return nil, fmt.Errorf("sampled betweenness needs at least 1 source, not %d", sources)
	}
	n, all := g.NumVertices(), everyVertex(g)
	sources = min(sources, n)
	sample := slices.Clone(all)
	clear(sample[sources:])
	sums, err := brandes.Run(ctx, g, brandes.Job{Sources: Shuffled(sample, seed), Targets: all, Workers: workers, PathsOnly: true})
	return scaled(sums.Vertex, float64(n)/float64(2*sources)), err
}

// LimitedBetweenness is the vertex betweenness of the subgraph inside the
// terminals' bounding box, borders included, and 0 outside it.
func LimitedBetweenness(ctx context.Context, g *graph.Graph, workers int) (graph.VertexScores, error) {
	points := g.Points()
	if points == nil {
		return nil, errors.New("limited betweenness needs vertex coordinates, and this instance has none: terminal_betweenness needs none")
	}
	low, high := graph.Point{X: math.Inf(1), Y: math.Inf(1)}, graph.Point{X: math.Inf(-1), Y: math.Inf(-1)}
	for _, t := range g.Terminals() {
		low = graph.Point{X: min(low.X, points[t].X), Y: min(low.Y, points[t].Y)}
		high = graph.Point{X: max(high.X, points[t].X), Y: max(high.Y, points[t].Y)}
	}
	inside := func(p graph.Point) bool { return low.X <= p.X && p.X <= high.X && low.Y <= p.Y && p.Y <= high.Y }
	var b graph.Builder
	for e := range g.NumEdges() {
		if edge := g.Edge(e); inside(points[edge.U]) && inside(points[edge.V]) {
			b.AddEdge(edge.U, edge.V, edge.Weight)
		}
	}
	box, err := b.Build(g.NumVertices(), nil, nil)
	if err != nil {
		return nil, err
	}
	all := everyVertex(box)
	sums, err := brandes.Run(ctx, box, brandes.Job{Sources: all, Targets: all, Workers: workers, PathsOnly: true})
	return scaled(sums.Vertex, 0.5), err
}

func everyVertex(g *graph.Graph) []float64 { return slices.Repeat([]float64{1}, g.NumVertices()) }

func everyTerminal(g *graph.Graph) []float64 {
	terminals := make([]float64, g.NumVertices())
	for _, t := range g.Terminals() {
		terminals[t] = 1
	}
	return terminals
}

func scaled(values []float64, factor float64) []float64 {
	for i := range values {
		values[i] *= factor
	}
	return values
}

func inverted(values []float64) []float64 {
	for i, x := range values {
		if x > 0 {
			values[i] = min(1/x, math.MaxFloat64)
		}
	}
	return values
}
