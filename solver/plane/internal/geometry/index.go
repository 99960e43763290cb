package geometry

import (
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/solver/random"
)

// Stop is the radius with which a visitor ends a search.
const Stop = -1

const (
	leafSize = 8
	mixed    = -1 // the group of a node whose points are of several
)

// Index is a k-d tree of distinct points.
type Index struct {
	Metric Metric
	Points []Point
	// Order lists the points leaf by leaf, so that neighbours in it are mostly near.
	Order []int32

	sorted []Point // by Order
	nodes  []node  // the children of node i are 2i and 2i+1
}

// node holds the points Order[from:to].
type node struct {
	box      Box
	from, to int32
}

func (n *node) leaf() bool { return n.to-n.from <= leafSize }

// NewIndex returns the index of one or more points.
func NewIndex(metric Metric, points []Point) *Index {
	x := &Index{Metric: metric, Points: points, Order: make([]int32, len(points)), sorted: slices.Clone(points)}
	for i := range x.Order {
		x.Order[i] = int32(i)
	}
	x.split(1, 0, int32(len(points)))
	return x
}

func (x *Index) split(i int, from, to int32) {
	for len(x.nodes) <= i {
		x.nodes = append(x.nodes, node{})
	}
	n := node{Bounds(x.sorted[from:to]...), from, to}
	if x.nodes[i] = n; n.leaf() {
		return
	}
	size := Sub(n.box.High, n.box.Low)
	if byY := size.X < size.Y; (to-from)/2 > leafSize {
		x.partition(from, (from+to)/2, to, byY)
	} else {
		x.sort(from, to, byY) // the order within a leaf numbers the candidates, and so decides the heuristics' ties
	}
	x.split(2*i, from, (from+to)/2)
	x.split(2*i+1, (from+to)/2, to)
}

// before orders points by one axis, and then by the other.
func before(a, b Point, byY bool) bool {
	if byY {
		return a.Y < b.Y || a.Y == b.Y && a.X < b.X
	}
	return a.X < b.X || a.X == b.X && a.Y < b.Y
}

func (x *Index) swap(i, j int32) {
	x.sorted[i], x.sorted[j], x.Order[i], x.Order[j] = x.sorted[j], x.sorted[i], x.Order[j], x.Order[i]
}

// sort orders a few points, by insertion.
func (x *Index) sort(from, to int32, byY bool) {
	for next := from + 1; next < to; next++ {
		for i := next; i > from && before(x.sorted[i], x.sorted[i-1], byY); i-- {
			x.swap(i, i-1)
		}
	}
}

// partition moves the points that belong before middle to there. It is Hoare's selection.
func (x *Index) partition(from, middle, to int32, byY bool) {
	for last := to - 1; from < last; {
		pivot := x.sorted[from+int32(random.Hash(uint64(from)<<32|uint64(last))%uint64(last-from+1))]
		i, j := from, last
		for i <= j {
			for before(x.sorted[i], pivot, byY) {
				i++
			}
			for before(pivot, x.sorted[j], byY) {
				j--
			}
			if i <= j {
				x.swap(i, j)
				i, j = i+1, j-1
			}
		}
		if j < middle {
			from = i
		}
		if middle < i {
			last = j
		}
	}
}

// Near visits the points that are less than radius from center, the nearer ones
// mostly first. Each visit returns the radius with which to go on.
// The result is the work done, for a meter.
func (x *Index) Near(center Point, radius float64, visit func(point int32, distance float64) float64) int {
	return x.nearOutside(center, radius, nil, 0, visit)
}

// nearOutside is Near, but skips each node i with groups[i] == skip.
func (x *Index) nearOutside(center Point, radius float64, groups []int32, skip int32, visit func(int32, float64) float64) (work int) {
	type waiting struct {
		node     int
		distance float64
	}
	stack := append(make([]waiting, 0, 32), waiting{1, 0})
	for len(stack) > 0 && radius > 0 {
		w := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if w.distance >= radius || groups != nil && groups[w.node] == skip {
			continue
		}
		work += 2
		if n := &x.nodes[w.node]; n.leaf() {
			for j := n.from; j < n.to; j++ {
				if d := x.Metric.Distance(center, x.sorted[j]); d < radius {
					radius = visit(x.Order[j], d)
				}
			}
			continue
		}
		near := waiting{2 * w.node, x.Metric.norm(x.nodes[2*w.node].box.offset(center))}
		far := waiting{2*w.node + 1, x.Metric.norm(x.nodes[2*w.node+1].box.offset(center))}
		if far.distance < near.distance {
			near, far = far, near
		}
		stack = append(stack, far, near)
	}
	return work
}

// Nearest returns the k points that are nearest to center, the nearest first.
func (x *Index) Nearest(center Point, k int) []int32 {
	points, distances := make([]int32, 0, k+1), make([]float64, 0, k+1)
	x.Near(center, math.Inf(1), func(point int32, distance float64) float64 {
		i, _ := slices.BinarySearch(distances, distance)
		points, distances = slices.Insert(points, i, point), slices.Insert(distances, i, distance)
		if len(points) < k {
			return math.Inf(1)
		}
		points, distances = points[:k], distances[:k]
		return distances[k-1]
	})
	return points
}
