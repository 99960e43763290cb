package fst

import (
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/plane/internal/geometry"
)

// branch is a part of a Euclidean full Steiner tree that hangs from one edge: a
// terminal, or a Steiner point with two smaller branches. As edges meet at 120°,
// Melzak's construction (1961) replaces it by one equilateral point. The edge
// points straight away from there, and the branch is as long as that distance.
// Branches grow by size, as in Winter and Zachariasen, "Euclidean Steiner
// minimum trees: an improved exact algorithm" (1997).
type branch struct {
	equilateral graph.Point
	// diameter leads from there across the circle of the Steiner point. It is 0 for a terminal.
	diameter graph.Point
	// The edge leaves in a direction between these two, which are 0 for a terminal.
	rightmost, leftmost graph.Point
	// The Steiner point is within radius of center.
	center graph.Point
	radius float64
	// shortest is the length of the shortest way known to join the terminals without the branch.
	shortest  float64
	terminals []int32
	parts     [2]*branch // to the left and to the right, looking along the edge
	pairedTo  *branch    // the last that it was tried with
}

// top returns the branch's Steiner point or terminal, when its edge has that direction.
func (b *branch) top(direction graph.Point) graph.Point {
	return geometry.Add(b.equilateral, geometry.Scale(direction, geometry.Dot(b.diameter, direction)))
}

// squaredDistance returns that from the branch's top to p.
func (b *branch) squaredDistance(f frame, p graph.Point) quadratic {
	v := geometry.Sub(p, b.equilateral)
	return f.along(b.diameter).times(f.along(geometry.Sub(b.diameter, geometry.Scale(v, 2)))).plus(geometry.Dot(v, v))
}

// largestPart returns the number of terminals in the larger of the branch's parts.
func (b *branch) largestPart() int {
	if b.parts[0] == nil {
		return 0
	}
	return max(len(b.parts[0].terminals), len(b.parts[1].terminals))
}

// sides says how the edges of the two parts are turned from the edge of their branch.
var sides = [2]float64{-1, 1}

// sizeClass has the branches of one size.
type sizeClass struct {
	all     []*branch
	holding [][]*branch // by terminal
}

// maxBranches bounds the memory, at about 500 MB.
const maxBranches = 2_000_000

type brancher struct {
	*lister
	bySize []sizeClass
	count  int
	// noise is the most by which rounding moves a constructed point. Beside a very short edge that is more than slack.
	noise     float64
	terminals []int32 // of the pair at hand
	segments  []Segment
}

// euclidean reports whether the branches fitted in memory.
func (l *lister) euclidean() bool {
	b := brancher{lister: l, bySize: make([]sizeClass, 2)}
	for _, p := range l.Points {
		b.noise = max(b.noise, 0x1p-48*math.Abs(p.X), 0x1p-48*math.Abs(p.Y))
	}
	for _, t := range l.Order {
		b.add(&branch{equilateral: l.Points[t], center: l.Points[t], terminals: []int32{t}})
	}
	for size := 2; size <= l.maxTerminals && size <= 2*(len(b.bySize)-1); size++ {
		for large := (size + 1) / 2; large < min(size, len(b.bySize)); large++ {
			b.pair(large, size-large)
		}
	}
	return b.count <= maxBranches
}

func (b *brancher) add(br *branch) {
	size := len(br.terminals)
	for len(b.bySize) <= size {
		b.bySize = append(b.bySize, sizeClass{})
	}
	s := &b.bySize[size]
	if s.holding == nil {
		s.holding = make([][]*branch, len(b.Points))
	}
	s.all = append(s.all, br)
	for _, t := range br.terminals {
		s.holding[t] = append(s.holding[t], br)
	}
	b.count++
}

// pair tries the branches of two sizes with each other: as a whole tree, and as a larger branch.
//
// Every tree has a middle edge, at which neither part of the larger side is
// larger than the other side. Trees are closed only there, so no branch is
// needed that is too large to be such a side.
func (b *brancher) pair(large, small int) {
	extend := 2*large+small <= b.maxTerminals
	var around []int32
	for _, p := range b.bySize[large].all {
		closes := large > 1 && p.largestPart() <= small
		if !closes && !extend {
			continue
		}
		try := func(others []*branch) {
			b.meter.Spend(1 + len(others)/2)
			for _, q := range others {
				if q.pairedTo == p || large == small && q.terminals[0] <= p.terminals[0] {
					continue
				}
				q.pairedTo = p
				b.try(p, q, closes, extend)
			}
		}
		if !b.meter.Spend(1) || b.count > maxBranches {
			return
		}
		if others := &b.bySize[small]; b.neighbors == nil {
			try(others.all)
		} else if others.all != nil {
			around = b.around(p.terminals, around)
			for _, t := range around {
				try(others.holding[t])
			}
		}
	}
}

func (b *brancher) try(p, q *branch, closes, extend bool) {
	// Two edges that meet at 120° span √3 times the longer at most.
	apart := (b.Metric.Distance(p.center, q.center) - p.radius - q.radius) / (2 * geometry.Sin60)
	if exceeds(apart-b.noise, b.longest) {
		return
	}
	b.meter.Spend(4)
	if closes {
		b.close(p, q)
	}
	if extend && !exceeds(apart-b.noise, b.bottlenecks.Between(p.terminals[0], q.terminals[0])) {
		b.join(p, q)
		b.join(q, p)
	}
}

// unite sets the terminals at hand to those of two branches. It returns the
// longest that an edge between the two may be, which is 0 if they overlap.
func (b *brancher) unite(p, q *branch) (limit float64) {
	b.meter.Spend(len(p.terminals) * len(q.terminals))
	limit = math.Inf(1)
	for _, t := range q.terminals {
		if limit = min(limit, b.bottlenecks.Least(t, p.terminals)); limit == 0 {
			return 0
		}
	}
	b.terminals = append(append(b.terminals[:0], p.terminals...), q.terminals...)
	slices.Sort(b.terminals)
	return limit
}

// close keeps the tree that one edge makes of two branches, if it passes the tests.
func (b *brancher) close(p, q *branch) {
	line := geometry.Sub(q.equilateral, p.equilateral)
	if geometry.Cross(p.rightmost, line) < 0 || geometry.Cross(line, p.leftmost) < 0 ||
		geometry.Cross(q.rightmost, line) > 0 || geometry.Cross(line, q.leftmost) > 0 {
		return
	}
	length := b.Metric.Distance(p.equilateral, q.equilateral)
	forth, back := geometry.Scale(line, 1/length), geometry.Scale(line, -1/length)
	edge := length - geometry.Dot(p.diameter, forth) - geometry.Dot(q.diameter, back)
	if !(edge >= -slack*length) {
		return
	}
	if limit := b.unite(p, q); limit == 0 || exceeds(edge-b.noise, limit) || !b.wanted(b.terminals, length) {
		return
	}
	b.segments = append(b.segments[:0], Segment{p.top(forth), q.top(back)})
	b.unfold(p, forth)
	b.unfold(q, back)
	// An edge that slack has let through below 0 makes the tree longer than Melzak's line.
	length = 0
	for _, s := range b.segments {
		length += b.Metric.Distance(s[0], s[1])
	}
	if b.wanted(b.terminals, length) && !slices.ContainsFunc(b.segments, func(s Segment) bool { return !b.emptyLune(s[0], s[1]) }) {
		b.keep(b.terminals, b.segments, length)
	}
}

// unfold adds the segments of a branch whose edge has the given direction.
func (b *brancher) unfold(br *branch, direction graph.Point) {
	for i, part := range br.parts {
		if part != nil {
			turned := geometry.Turn(direction, sides[i])
			b.segments = append(b.segments, Segment{br.top(direction), part.top(turned)})
			b.unfold(part, turned)
		}
	}
}
