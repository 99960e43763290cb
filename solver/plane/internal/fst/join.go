package fst

import (
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/plane/internal/geometry"
)

// joint is a Euclidean branch whose arc is still being narrowed.
type joint struct {
	branch
	arc
	frame  frame
	frames [2]frame  // of the parts
	edges  [2]linear // down to the tops of the parts
	margin float64   // an area that covers rounding
}

// join adds the branch with parts p and q, unless the tests leave no place for its Steiner point.
func (b *brancher) join(p, q *branch) {
	base := geometry.Sub(q.equilateral, p.equilateral)
	width := b.Metric.Distance(p.equilateral, q.equilateral)
	if width == 0 {
		return
	}
	diameter, ahead := width/geometry.Sin60, geometry.Scale(geometry.Left(base), 1/width)
	// reaches are the distances from the Steiner point to the parts' equilateral points.
	reaches := [2]linear{{diameter / 2, -width}, {diameter / 2, width}}
	parts, left := [2]*branch{p, q}, arc{-tan30, tan30}
	var frames [2]frame
	var edges [2]linear
	for i, part := range parts {
		f := newFrame(geometry.Turn(ahead, sides[i]))
		frames[i], edges[i] = f, reaches[i].minus(f.along(part.diameter))
		left.require(edges[i])
		left.require(f.along(geometry.Left(part.rightmost)))
		left.require(f.along(geometry.Scale(geometry.Left(part.leftmost), -1)))
		if left.empty() {
			return
		}
	}
	limit := b.unite(p, q)
	if limit == 0 {
		return
	}
	margin := float64(diameter * (float64(slack*diameter) + b.noise))
	for i, part := range parts {
		left.cap(edges[i], limit, margin)
		left.cap(reaches[i], part.shortest+limit, margin)
		if left.empty() {
			return
		}
	}
	j := joint{arc: left, frame: newFrame(ahead), frames: frames, edges: edges, margin: margin}
	j.parts, j.diameter = parts, geometry.Scale(ahead, diameter)
	j.equilateral = geometry.Add(p.equilateral, geometry.Turn(base, -1))
	j.shortest = min(b.shortest(b.terminals), p.shortest+q.shortest+limit)
	if b.narrowByLength(&j) && b.narrowByLunes(&j) && b.narrowByLength(&j) {
		b.add(j.finish(b.terminals, slack+b.noise/width))
	}
}

// narrowByLength rules out the places where the branch is longer than another
// way to join its terminals, with an edge from one of them to the Steiner point.
// It reports whether a place is left.
func (b *brancher) narrowByLength(j *joint) bool {
	b.meter.Spend(8 * len(b.terminals))
	length := j.frame.along(j.diameter)
	for _, t := range b.terminals {
		if spare := min(length.at(j.low), length.at(j.high)) - j.shortest; spare > 0 {
			near := j.squaredDistance(j.frame, b.Points[t]).plus(j.margin - float64(spare*spare))
			if j.forbid(near, near); j.empty() {
				return false
			}
		}
	}
	return true
}

// narrowByLunes rules out the places where a terminal offers a way around one
// of the two new edges in shorter steps. It reports whether a place is left.
func (b *brancher) narrowByLunes(j *joint) bool {
	const rounds = 8 // stopping early only keeps more branches
	for _, end := range []*float64{&j.low, &j.high} {
		for range rounds {
			slope := *end
			lengths := [2]float64{j.edges[0].at(slope), j.edges[1].at(slope)}
			radius := max(lengths[0], lengths[1]) * (1 - slack)
			b.meter.Spend(b.Near(j.top(j.frame.direction(slope)), radius, func(t int32, distance float64) float64 {
				for i, length := range lengths {
					if exceeds(length, distance) && !j.empty() {
						b.forbidLune(j, i, t)
					}
				}
				if j.empty() {
					return geometry.Stop
				}
				return radius
			}))
			if j.empty() {
				return false
			}
			if moved := *end - slope; moved*moved < 1e-6 {
				break
			}
		}
	}
	return true
}

// forbidLune applies the test to the edge down to part i, and terminal t. From t the
// way leads straight to the part's top, or along the spanning tree to its terminals.
func (b *brancher) forbidLune(j *joint, i int, t int32) {
	b.meter.Spend(8)
	part, p := j.parts[i], b.Points[t]
	edge := j.edges[i].times(j.edges[i]).plus(-j.margin)
	above := j.squaredDistance(j.frame, p).minus(edge)
	bottleneck := b.bottlenecks.Least(t, part.terminals)
	if j.forbid(above, constant(float64(bottleneck*bottleneck)).minus(edge)); !j.empty() && part.parts[0] != nil {
		j.forbid(above, part.squaredDistance(j.frames[i], p).minus(edge))
	}
}

// finish widens the arc by the slope that rounding may have turned it.
func (j *joint) finish(terminals []int32, turned float64) *branch {
	br := j.branch
	br.terminals = slices.Clone(terminals)
	br.rightmost, br.leftmost = j.frame.direction(j.low-turned), j.frame.direction(j.high+turned)
	ends := [2]graph.Point{br.top(br.rightmost), br.top(br.leftmost)}
	br.center = geometry.Scale(geometry.Add(ends[0], ends[1]), 0.5)
	br.radius = geometry.Euclidean.Distance(ends[0], ends[1]) / 2
	return &br
}
