package problem

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/solver/bound"
	"github.com/steinerbook/steinerbook/solver/exact"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/improve"
	"github.com/steinerbook/steinerbook/solver/plane"
	"github.com/steinerbook/steinerbook/solver/search"
)

// Points is the problem of joining points in the plane. Its own graph has the points and no
// edges. Builders for graphs work among candidates, and a finished tree is a graph of its own.
type Points struct {
	graph *graph.Graph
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
	return &Points{p.Embed(nil), metric, p}, nil
}

// Kind implements Problem.
func (p *Points) Kind() Kind { return p.kind }

// Graph implements Problem.
func (p *Points) Graph() *graph.Graph { return p.graph }

// Infeasible implements Problem.
func (*Points) Infeasible(func(int) string) error { return nil }

// Check implements Problem. Its errors name vertices by their coordinates.
func (p *Points) Check(s Solution, _ *graph.Checker) error {
	checker := graph.Checker{Label: func(v int) string { return fmt.Sprintf("(%v, %v)", s.Graph.Points()[v].X, s.Graph.Points()[v].Y) }}
	return checker.Check(s.Graph, s.Tree)
}

// Cost implements Problem.
func (p *Points) Cost(s Solution) float64 { return p.plane.Cost(segmentsOf(s)) }

// Hash implements Problem.
func (p *Points) Hash(w io.Writer) {
	fmt.Fprintln(w, p.kind)
	In(p.graph).Hash(w)
}

// Network returns the plain problem among the edges that a short tree is likely to have.
func (p *Points) Network(ctx context.Context) (Network, error) {
	candidates, err := p.plane.Candidates(ctx)
	return In(candidates), err
}

// segmentsOf returns the edges of a solution for points, by their ends.
func segmentsOf(s Solution) plane.Tree {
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
	s := Solution{Graph: p.plane.Embed(segments), Tree: make(graph.Tree, len(segments)), Segments: segments}
	for e := range s.Tree {
		s.Tree[e] = e
	}
	return s, nil
}

// Finish returns a solution in a graph that has only its edges. Rectilinear ones then run along the axes.
func (p *Points) Finish(s Solution) (Solution, error) {
	slanted := func(s plane.Segment) bool { return s[0].X != s[1].X && s[0].Y != s[1].Y }
	if len(s.Tree) == s.Graph.NumEdges() && (p.kind == Euclidean || !slices.ContainsFunc(segmentsOf(s), slanted)) {
		s.Segments = segmentsOf(s)
		return s, nil
	}
	return p.Join(p.plane.Trace(s.Graph, s.Tree))
}

// Search implements Problem.
func (p *Points) Search(ctx context.Context, options search.Options) (*graph.Graph, search.Result, error) {
	found, err := p.plane.Search(ctx, options)
	if err != nil {
		return nil, search.Result{}, err
	}
	s, err := p.Join(found.Tree)
	return s.Graph, search.Result{Tree: s.Tree, Iterations: found.Iterations, Proven: found.Proven, LowerBound: found.LowerBound, History: found.History}, err
}

// Exact implements Problem.
func (p *Points) Exact(ctx context.Context, limits exact.Limits) (Solution, error) {
	segments, err := p.plane.Exact(ctx, limits)
	if err != nil {
		return Solution{}, err
	}
	return p.Join(segments)
}

// Improve implements Problem.
func (p *Points) Improve(ctx context.Context, s Solution, _ *improve.Improver) (Solution, error) {
	return p.Join(p.plane.Improve(ctx, segmentsOf(s)))
}

// Bound implements Problem.
func (p *Points) Bound(ctx context.Context, options bound.Options) (bound.Result, error) {
	timed, cancel := context.WithTimeout(ctx, cmp.Or(options.Time, math.MaxInt64))
	defer cancel()
	lower, err := p.plane.Bound(timed)
	if errors.Is(err, timed.Err()) { // the bound so far holds
		err = ctx.Err()
	}
	return bound.Result{Bound: lower}, err
}
