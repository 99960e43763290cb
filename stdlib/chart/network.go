package chart

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/internal/base/stats"
	"github.com/steinerbook/steinerbook/internal/engine/instance"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/stdlib/chart/internal/figure"
	"github.com/steinerbook/steinerbook/stdlib/chart/internal/layout"
	"github.com/steinerbook/steinerbook/stdlib/dataset"
)

// maxLabels is the most names or weights that can be asked for on one graph.
const maxLabels = 1000

// network returns what all the drawings of an instance share: its positions, shades and labels.
func (o DrawOptions) network(ctx context.Context, in *dataset.Instance, drawings []drawing) (n figure.Network, err error) {
	g := in.Graph
	n = bareNetwork(in)
	n.Box = o.Box && hasCoordinates(g)
	n.Points, n.Bends = instance.OnMap(in)
	if !isPlaced(in) {
		var trees []graph.Tree
		for _, d := range drawings {
			if d.instance == in {
				trees = append(trees, d.tree)
			}
		}
		n.Bends = nil
		if n.Points, err = layout.Points(ctx, g, trees...); err != nil {
			return n, err
		}
	}
	if o.Shade != nil {
		if n.VertexShades, n.EdgeShades, err = o.shades(ctx, in); err != nil {
			return n, err
		}
	}

	small := 60
	if len(drawings) > 2 {
		small = 25
	}
	if o.Names == On && g.NumVertices() > maxLabels || o.Weights == On && g.NumEdges() > maxLabels {
		return n, fmt.Errorf("names and weights fit on at most %d vertices or edges", maxLabels)
	}
	named := g.NumVertices() <= small && (!hasCoordinates(g) || wellSpread(n.Points))
	if count := len(g.Terminals()); n.InPlane { // numbers would only hide short segments
		named = count <= small && in.Label(0) != "1" && wellSpread(n.Points[:count])
	}
	if o.Names.or(named) {
		for v := range g.NumVertices() {
			n.Names = append(n.Names, in.Label(v))
		}
	}
	if o.Weights.or(n.Names != nil && !n.InPlane && g.NumEdges() <= small/2) {
		for e := 0; e < g.NumEdges() && o.Weights.or(g.MaxWeight() > 0); e++ {
			n.Weights = append(n.Weights, shortNumber(g.Weight(e), 4))
		}
		for _, amounts := range []*figure.Amounts{&n.Prizes, &n.Costs} {
			for _, x := range amounts.Values {
				amounts.Texts = append(amounts.Texts, shortNumber(x, 4))
			}
		}
	}
	return n, nil
}

// hasCoordinates is false too if they are all the same, as in files that only fill the section in.
func hasCoordinates(g *graph.Graph) bool {
	points := g.Points()
	return slices.ContainsFunc(points, func(p graph.Point) bool { return p != points[0] })
}

// wellSpread reports whether no two points are so close that their names would collide.
func wellSpread(points []graph.Point) bool {
	nearest, farthest := math.Inf(1), 0.0
	for i, p := range points {
		for _, q := range points[:i] {
			d := max(math.Abs(p.X-q.X), math.Abs(p.Y-q.Y))
			nearest, farthest = min(nearest, d), max(farthest, d)
		}
	}
	return nearest >= 0.055*farthest
}

// shades returns levels from 0 to 1. Without scores of its own, an edge takes the mean of its ends, as in reweighting.
func (o DrawOptions) shades(ctx context.Context, in *dataset.Instance) (vertices, edges []float64, err error) {
	g := in.Graph
	vertices, edges, err = o.Shade(ctx, in)
	switch {
	case err != nil || len(vertices)+len(edges) == 0:
		return nil, nil, err
	case vertices != nil && len(vertices) != g.NumVertices():
		return nil, nil, fmt.Errorf("got %d scores for %d vertices", len(vertices), g.NumVertices())
	case edges != nil && len(edges) != g.NumEdges():
		return nil, nil, fmt.Errorf("got %d scores for %d edges", len(edges), g.NumEdges())
	case slices.ContainsFunc(slices.Concat(vertices, edges), func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }):
		return nil, nil, fmt.Errorf("%s gave a score that is not a finite number", o.ShadeName)
	case edges == nil:
		edges = make([]float64, g.NumEdges())
		for e := range edges {
			edges[e] = vertices[g.Edge(e).U]/2 + vertices[g.Edge(e).V]/2
		}
	}
	return levels(vertices), levels(edges), nil
}

// levels stretches the scores over 0..1. If a few large ones would leave all the rest pale, it takes square roots.
func levels(scores []float64) []float64 {
	if len(scores) == 0 {
		return nil
	}
	low, high := slices.Min(scores)/2, slices.Max(scores)/2 // halved, so that their difference is finite
	levels := make([]float64, len(scores))
	for i, score := range scores {
		if levels[i] = 0.5; high > low {
			levels[i] = (score/2 - low) / (high - low)
		}
	}
	if stats.Mean(levels) < 0.2 {
		for i := range levels {
			levels[i] = math.Sqrt(levels[i])
		}
	}
	return levels
}
