package toolkit

import (
	"fmt"
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/queue"
	"github.com/steinerbook/steinerbook/solver/internal/scratch"
	"github.com/steinerbook/steinerbook/solver/internal/unionfind"
)

// maxLabels bounds a Forest's memory to a few gigabytes.
var maxLabels = 50_000_000

// Forest is a set of trees that knows the distances from each vertex to its
// nearest trees. With d₀ ≤ d₁ ≤ … those from v, the average distance of v is
//
//	D(v) = min over j ≥ 1 of (d₀ + … + dⱼ) / j.
//
// No distance above the least D can lower it. So all trees share one search,
// which stops at that radius and goes on after each join. It follows one arc at
// a time, lightest first (Spira, 1973), and stores nothing beyond the radius.
type Forest struct {
	kit    *Kit
	g      *graph.Graph
	trees  unionfind.Sets // of vertices
	inTree []bool
	count  int

	labels  []label
	nearest [][]treeDistance // by vertex, nearest first; a join can leave a tree in it twice
	queue   queue.Queue      // labels, by the distance through their next arc

	// average is at most D(v) over nearest[v], and equal unless trees were joined since.
	average []float64
	centers queue.Heap
	seen    []int // by tree: the last visit that met it
	visit   int
	path    []int
}

// label is a path from a tree to a vertex.
type label struct {
	dist           float64
	vertex, source int32
	previous, edge int32 // the label that it extends, and by which edge
	next           int32 // its next arc to follow, or none if a shorter path replaced it
}

// treeDistance is the distance from a vertex to one tree.
type treeDistance struct {
	dist          float64
	source, label int32
}

// Forest starts a forest in which each terminal is a tree.
// g must be undirected.
func (k *Kit) Forest(g *graph.Graph) *Forest {
	needUndirected(g, "Forest")
	f, n := &k.forest, g.NumVertices()
	f.kit, f.g, f.count, f.labels = k, g, len(g.Terminals()), f.labels[:0]
	f.trees.Reset(n)
	f.inTree, f.average = scratch.Filled(f.inTree, n, false), scratch.Filled(f.average, n, math.Inf(1))
	f.nearest, f.seen = scratch.Resized(f.nearest, n), scratch.Filled(f.seen, n, 0)
	for v := range f.nearest {
		f.nearest[v] = f.nearest[v][:0]
	}
	f.queue.Reset(g.IntegerWeights())
	f.centers.Reset()
	f.kit.arcs.reset(g)
	for _, t := range g.Terminals() {
		f.addSource(int32(t))
	}
	return f
}

// Center returns a vertex of least average distance, or -1 if there are no two
// trees left that can be joined.
func (f *Forest) Center() int {
	for f.count > 1 && !f.kit.interrupted() {
		if f.queue.Min() < f.centers.Min() {
			f.advance()
			continue
		}
		if f.centers.Len() == 0 {
			break
		}
		v, key := f.centers.Peek(), f.centers.Min()
		if key != f.average[v] {
			f.centers.Pop()
		} else if f.updateAverage(v); key == f.average[v] {
			return int(v)
		}
	}
	return none
}

// Join joins the two trees nearest to center, a result of Center, by shortest
// paths through it. The paths become part of the tree. It returns the new
// edges, in a slice that is valid until the next call.
func (f *Forest) Join(center int) []int {
	f.path = f.path[:0]
	for _, r := range [2]treeDistance(f.nearest[center]) {
		for l := f.labels[r.label]; l.previous != none; l = f.labels[l.previous] {
			ends := [2]int32{l.vertex, f.labels[l.previous].vertex}
			if !f.trees.Union(ends[0], ends[1]) {
				continue
			}
			f.path = append(f.path, int(l.edge))
			f.count--
			for _, v := range ends {
				if !f.inTree[v] {
					f.count++
					f.addSource(v)
				}
			}
		}
	}
	return f.path
}

// addSource makes v a source of the search.
func (f *Forest) addSource(v int32) {
	f.inTree[v] = true
	f.offer(label{vertex: v, source: v, previous: none, edge: none})
}

// advance follows the next arc of the first label in the queue.
func (f *Forest) advance() {
	id, key := f.queue.Pop()
	l := f.labels[id]
	if l.next == none {
		return
	}
	arcs := f.kit.arcs.of(l.vertex)
	rest := arcs[l.next:]
	for ; len(rest) > 0 && l.dist+rest[0].Weight == key; rest = rest[1:] {
		f.offer(label{dist: key, vertex: rest[0].To, source: l.source, previous: id, edge: rest[0].Edge})
	}
	if len(rest) > 0 {
		f.labels[id].next = int32(len(arcs) - len(rest))
		f.queue.Push(id, l.dist+rest[0].Weight)
	}
}

// offer keeps l unless its vertex already has as short a path from the same tree.
func (f *Forest) offer(l label) {
	tree, nearest := f.trees.Find(l.source), f.nearest[l.vertex]
	i := 0
	for ; i < len(nearest) && nearest[i].dist <= l.dist; i++ {
		if f.trees.Find(nearest[i].source) == tree {
			return
		}
	}
	if len(f.labels) == maxLabels {
		panic(fmt.Sprintf("average distances need more than %d paths on this graph: use sph or dnh", maxLabels))
	}
	id := int32(len(f.labels))
	f.labels = append(f.labels, l)
	f.nearest[l.vertex] = slices.Insert(nearest, i, treeDistance{l.dist, tree, id})
	if f.g.Degree(int(l.vertex)) > 0 {
		f.queue.Push(id, l.dist+f.kit.arcs.lightest[l.vertex])
	}
	if len(nearest) > 0 {
		f.updateAverage(l.vertex)
	}
}

// updateAverage drops the longer of two paths from one tree to v, and brings D(v) up to date.
func (f *Forest) updateAverage(v int32) {
	f.visit++
	kept, sum, average := f.nearest[v][:0], 0.0, math.Inf(1)
	for _, r := range f.nearest[v] {
		r.source = f.trees.Find(r.source)
		if f.seen[r.source] == f.visit {
			f.labels[r.label].next = none
			continue
		}
		f.seen[r.source] = f.visit
		sum += r.dist
		if len(kept) > 0 && r.dist < average {
			average = sum / float64(len(kept))
		}
		kept = append(kept, r)
	}
	f.nearest[v] = kept
	if average != f.average[v] && len(kept) > 1 {
		f.centers.Push(v, average)
	}
	f.average[v] = average
}
