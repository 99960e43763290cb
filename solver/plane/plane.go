// Package plane joins points in the plane by the shortest tree, in the
// rectilinear or the Euclidean metric. The tree may branch anywhere, at Steiner
// points of its own.
//
// The methods turn the problem into one on a graph. Its edges are those of the
// minimum spanning tree, and of the full Steiner trees that simple tests cannot
// rule out. That graph has a few vertices for each point.
package plane

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"sync"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/limits"
	"github.com/steinerbook/steinerbook/solver/internal/unionfind"
	"github.com/steinerbook/steinerbook/solver/plane/internal/geometry"
)

// Metric is a way to measure length.
type Metric int

// The metrics.
const (
	Rectilinear = Metric(geometry.Rectilinear) // |Δx| + |Δy|
	Euclidean   = Metric(geometry.Euclidean)
)

// MaxPoints is the most points that a problem may have.
const MaxPoints = 1_000_000

// maxCoordinate and its inverse keep the fourth power of a distance within the range of a float.
const maxCoordinate = 1e50

// Segment is an edge of a tree, given by its ends.
type Segment = [2]graph.Point

// Tree is a set of segments that meet at their ends.
// The empty tree solves a problem with at most one point.
type Tree []Segment

// Problem is a set of points with a metric. It is safe for concurrent use.
type Problem struct {
	metric geometry.Metric
	points []graph.Point

	index    func() *geometry.Index
	spanning func() []graph.Edge
	listed   chan candidates // holds one, which is empty until Candidates has succeeded
}

// New returns the problem of joining some points. A repeated point counts once.
func New(metric Metric, points []graph.Point) (*Problem, error) {
	switch {
	case metric != Rectilinear && metric != Euclidean:
		return nil, fmt.Errorf("unknown metric %d", metric)
	case len(points) == 0:
		return nil, errors.New("there are no points")
	case len(points) > MaxPoints:
		return nil, fmt.Errorf("%d points: the limit is %d", len(points), MaxPoints)
	}
	p := &Problem{metric: geometry.Metric(metric)}
	distinct := newPlaces(len(points))
	for _, at := range points {
		if err := inRange(at); err != nil {
			return nil, err
		}
		distinct.number(at)
	}
	p.points = slices.Clip(distinct.points)
	if box := geometry.Bounds(points...); len(p.points) > 1 && geometry.Rectilinear.Distance(box.Low, box.High) < 1/maxCoordinate {
		return nil, fmt.Errorf("all points are within %g of each other: scale them up", 1/maxCoordinate)
	}
	p.index = sync.OnceValue(func() *geometry.Index { return geometry.NewIndex(p.metric, p.points) })
	p.spanning = sync.OnceValue(func() []graph.Edge { return p.index().SpanningTree() })
	p.listed = make(chan candidates, 1)
	p.listed <- candidates{}
	return p, nil
}

func inRange(p graph.Point) error {
	if !(math.Abs(p.X) <= maxCoordinate && math.Abs(p.Y) <= maxCoordinate) {
		return fmt.Errorf("point %s is out of range: coordinates are numbers within ±%g", describe(p), maxCoordinate)
	}
	return nil
}

func describe(p graph.Point) string {
	number := func(x float64) string {
		if math.Abs(x) < 1e15 {
			return strconv.FormatFloat(x, 'f', -1, 64)
		}
		return fmt.Sprint(x)
	}
	return "(" + number(p.X) + ", " + number(p.Y) + ")"
}

// Points returns the distinct points, in the order in which they were given.
// The slice must not be changed.
func (p *Problem) Points() []graph.Point { return p.points }

// Cost returns the total length of t. It does not depend on the order of the segments.
func (p *Problem) Cost(t Tree) (cost float64) {
	lengths := make([]float64, len(t))
	for i, s := range t {
		lengths[i] = p.metric.Distance(s[0], s[1])
	}
	slices.Sort(lengths)
	for _, length := range lengths {
		cost += length
	}
	return cost
}

// Check returns an error unless t is a tree that joins all the points. Segments
// meet where they have the same end, so each point must be the end of one.
func (p *Problem) Check(t Tree) error {
	n, parts := p.newNetwork(), unionfind.New(len(p.points)+2*len(t))
	reached := make([]bool, len(p.points)+2*len(t))
	for _, s := range t {
		if err := cmp.Or(inRange(s[0]), inRange(s[1])); err != nil {
			return err
		}
		u, v := n.number(s[0]), n.number(s[1])
		if !parts.Union(int32(u), int32(v)) {
			return fmt.Errorf("the segment from %s to %s closes a cycle, is repeated or has no length", describe(s[0]), describe(s[1]))
		}
		reached[u], reached[v] = true, true
	}
	if missed := slices.Index(reached[:len(p.points)], false); missed >= 0 && len(p.points)+len(t) > 1 {
		return fmt.Errorf("point %s is not the end of a segment", describe(p.points[missed]))
	}
	if pieces := len(n.points) - len(t); pieces != 1 {
		return fmt.Errorf("the tree is not connected: it has %d parts, and segments meet only at their ends", pieces)
	}
	return nil
}

// spanningTree returns a minimum spanning tree: the shortest tree without Steiner points.
func (p *Problem) spanningTree() Tree {
	tree := make(Tree, len(p.points)-1)
	for i, e := range p.spanning() {
		tree[i] = Segment{p.points[e.U], p.points[e.V]}
	}
	return tree
}

// firstTree returns the minimum spanning tree. If ctx ends long before that is done, it makes do with a path, and reports false.
func (p *Problem) firstTree(ctx context.Context) (_ Tree, minimal bool) {
	ctx, cancel := limits.Lingering(ctx, len(p.points))
	defer cancel()
	done := make(chan Tree, 1)
	go func() { done <- p.spanningTree() }() // it is kept for the next call
	select {
	case tree := <-done:
		return tree, true
	case <-ctx.Done():
	}
	order, path := p.index().Order, make(Tree, len(p.points)-1)
	for i := range path {
		path[i] = Segment{p.points[order[i]], p.points[order[i+1]]}
	}
	return path, false
}
