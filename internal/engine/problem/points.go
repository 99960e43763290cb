package problem

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/steinerbook/steinerbook/solver/bound"
	"github.com/steinerbook/steinerbook/solver/exact"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/improve"
	"github.com/steinerbook/steinerbook/solver/plane"
	"github.com/steinerbook/steinerbook/solver/search"
)

// The problems of points in the plane, by their metrics.
const (
	Rectilinear Kind = "rectilinear"
	Euclidean   Kind = "euclidean"
)

var (
	pointStages = []string{"sph", "dnh", "kmb", "adh", "mst_steiner", "ispt", "ipd", "search", "exact", "prune", "span", "improve", "bound"}

	rectilinearDefinition = Definition{Kind: Rectilinear, Title: "points in the plane", Stages: pointStages}
	euclideanDefinition   = Definition{Kind: Euclidean, Title: "points in the plane", Stages: pointStages}
)

// Points is the problem of joining points in the plane. Its own graph has the points and no
// edges. Builders for graphs work among its Candidates, and a finished tree is a graph of its own.
type Points struct {
	steiner
	kind  Kind
	plane *plane.Problem
}

// NewPoints returns the problem of some points in a metric, which is Rectilinear or Euclidean.
// A repeated point counts once, and the others keep their order.
func NewPoints(metric Kind, points []graph.Point) (*Points, error) {
	measure := plane.Euclidean
	if metric == Rectilinear {
		measure = plane.Rectilinear
	}
	p, err := plane.New(measure, points)
	if err != nil {
		return nil, err
	}
	return &Points{steiner{p.Embed(nil)}, metric, p}, nil
}

// Kind implements Problem.
func (p *Points) Kind() Kind { return p.kind }

// Infeasible implements Problem.
func (*Points) Infeasible(func(int) string) error { return nil }

// Check implements Problem. Its errors name vertices by their coordinates.
func (p *Points) Check(s Solution, _ *graph.Checker) error {
	checker := graph.Checker{Label: func(v int) string { return fmt.Sprintf("(%v, %v)", s.Graph.Points()[v].X, s.Graph.Points()[v].Y) }}
	return checker.Check(s.Graph, s.Tree)
}

// Cost implements Problem.
func (p *Points) Cost(s Solution) float64 { return p.plane.Cost(Segments(s)) }

// Hash implements Problem.
func (p *Points) Hash(w io.Writer) {
	fmt.Fprintln(w, p.kind)
	p.steiner.Hash(w)
}

// Candidates returns the graph of the edges that a short tree is likely to have.
func (p *Points) Candidates(ctx context.Context) (*graph.Graph, error) {
	return p.plane.Candidates(ctx)
}

// Segments returns the edges of a solution for points, by their ends.
func Segments(s Solution) plane.Tree {
	segments := make(plane.Tree, len(s.Tree))
	for i, e := range s.Tree {
		segments[i] = plane.Segment{s.Graph.Points()[s.Graph.Edge(e).U], s.Graph.Points()[s.Graph.Edge(e).V]}
	}
	return segments
}

// Join returns the solution that some segments make, in a graph that has only them.
func (p *Points) Join(segments plane.Tree) (Solution, error) {
	if err := p.plane.Check(segments); err != nil {
		return Solution{}, err
	}
	s := Solution{p.plane.Embed(segments), make(graph.Tree, len(segments))}
	for e := range s.Tree {
		s.Tree[e] = e
	}
	return s, nil
}

// Finish returns a solution in a graph that has only its edges. Rectilinear ones then run along the axes.
func (p *Points) Finish(s Solution) (Solution, error) {
	slanted := func(s plane.Segment) bool { return s[0].X != s[1].X && s[0].Y != s[1].Y }
	if len(s.Tree) == s.Graph.NumEdges() && (p.kind == Euclidean || !slices.ContainsFunc(Segments(s), slanted)) {
		return s, nil
	}
	return p.Join(p.plane.Trace(s.Graph, s.Tree))
}

// isReweighted tells a graph that a stage has made from the points and their candidates.
func (p *Points) isReweighted(ctx context.Context, g *graph.Graph) bool {
	if g == p.g {
		return false
	}
	candidates, _ := p.Candidates(context.WithoutCancel(ctx)) // g was made of them, so they are at hand
	return g != candidates
}

// Search implements Methods.
func (p *Points) Search(ctx context.Context, g *graph.Graph, options search.Options) (*graph.Graph, search.Result, error) {
	if p.isReweighted(ctx, g) {
		return p.steiner.Search(ctx, g, options)
	}
	found, err := p.plane.Search(ctx, options)
	if err != nil {
		return g, search.Result{}, err
	}
	s, err := p.Join(found.Tree)
	return s.Graph, search.Result{Tree: s.Tree, Iterations: found.Iterations, Proven: found.Proven, LowerBound: found.LowerBound, History: found.History}, err
}

// Exact implements Methods.
func (p *Points) Exact(ctx context.Context, g *graph.Graph, limits exact.Limits) (Solution, error) {
	if p.isReweighted(ctx, g) {
		return p.steiner.Exact(ctx, g, limits)
	}
	segments, err := p.plane.Exact(ctx, limits)
	if err != nil {
		return Solution{}, err
	}
	return p.Join(segments)
}

// Improve implements Methods.
func (p *Points) Improve(ctx context.Context, s Solution, _ *improve.Improver) (Solution, error) {
	return p.Join(p.plane.Improve(ctx, Segments(s)))
}

// Bound implements Methods.
func (p *Points) Bound(ctx context.Context, _ *graph.Graph, options bound.Options) (bound.Result, error) {
	return boundWithin(ctx, options.Time, p.plane.Bound)
}
