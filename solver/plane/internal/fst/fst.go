// Package fst lists the full Steiner trees of points in the plane: the trees in
// which every point is a leaf. An optimal tree is a union of such trees, and
// simple tests rule out all but a few for each point. The frame is that of
// Warme, Winter and Zachariasen, "Exact algorithms for plane Steiner tree
// problems: a computational study" (2000).
//
// All tests rest on one fact. If a part is cut from an optimal tree, no shorter
// edges join the pieces up again.
package fst

import (
	"encoding/binary"
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/bottleneck"
	"github.com/steinerbook/steinerbook/solver/internal/work"
	"github.com/steinerbook/steinerbook/solver/plane/internal/geometry"
	"github.com/steinerbook/steinerbook/solver/rounding"
)

// slack is the relative margin by which a test must fail, so that rounding rules nothing out.
const slack = 100 * rounding.Tolerance

// tie is the relative difference within which one of two trees serves for both.
const tie = rounding.Tolerance / 10

// Tree is a full Steiner tree of three or more terminals.
type Tree struct {
	Terminals []int32 // in increasing order
	Segments  []Segment
	Length    float64
}

// Segment is an edge between two places. A rectilinear one may have a bend.
type Segment = [2]graph.Point

// Scope narrows the listing. The zero value lists every tree that an optimum may need.
type Scope struct {
	// Terminals is the most that a tree may have.
	Terminals int
	// Nearest asks that a tree's parts be neighbours, as geometry.Neighbors has them.
	Nearest int
}

type lister struct {
	*geometry.Index
	meter        *work.Meter
	bottlenecks  *bottleneck.Table
	longest      float64 // edge of the spanning tree
	maxTerminals int
	neighbors    [][]int32 // nil if all points are neighbours

	trees []Tree
	place map[string]int // in trees, by key
	key   []byte
}

// List returns full Steiner trees of the indexed points, whose minimum spanning
// tree is given. The list is complete if an optimal tree is sure to be made of
// them and of edges of the spanning tree.
func List(meter *work.Meter, index *geometry.Index, spanning []graph.Edge, scope Scope) (trees []Tree, complete bool) {
	n := len(index.Points)
	if n < 3 {
		return nil, true
	}
	l := &lister{
		Index: index, meter: meter, bottlenecks: bottleneck.New(spanning),
		longest: spanning[n-2].Weight, maxTerminals: n, place: map[string]int{},
	}
	if scope.Terminals > 0 {
		l.maxTerminals = min(n, scope.Terminals)
	}
	if scope.Nearest > 0 {
		l.neighbors = index.Neighbors(meter, scope.Nearest)
	}
	complete = scope == Scope{}
	if index.Metric == geometry.Rectilinear {
		l.rectilinear()
	} else if !l.euclidean() {
		complete = false
	}
	return l.withoutDominated(), complete && meter.Err() == nil
}

// around returns the neighbours of some terminals, in the given memory.
func (l *lister) around(terminals, memory []int32) []int32 {
	if l.neighbors == nil {
		return append(memory[:0], l.Order...)
	}
	memory = memory[:0]
	for _, t := range terminals {
		memory = append(memory, l.neighbors[t]...)
	}
	slices.Sort(memory)
	return slices.Compact(memory)
}

// exceeds reports whether a is greater than b by more than rounding explains.
func exceeds(a, b float64) bool { return a > b*(1+slack) }

// emptyLune reports whether no terminal is nearer to both ends of an edge than they are to each other.
func (l *lister) emptyLune(a, b graph.Point) bool {
	reach := l.Metric.Distance(a, b) * (1 - slack)
	return !l.anyNear(a, reach, func(p graph.Point) bool { return l.Metric.Distance(p, b) < reach })
}

// anyNear reports whether a terminal within the radius passes a test.
func (l *lister) anyNear(center graph.Point, radius float64, test func(graph.Point) bool) (found bool) {
	l.meter.Spend(l.Near(center, radius, func(t int32, _ float64) float64 {
		if found = test(l.Points[t]); found {
			return geometry.Stop
		}
		return radius
	}))
	return found
}

// wanted reports whether a tree of that length is the shortest way known to join its terminals.
// A tie with edges of the spanning tree goes to them.
func (l *lister) wanted(terminals []int32, length float64) bool {
	l.meter.Spend(4 * len(terminals))
	return length < l.shortest(terminals)*(1-tie)
}

// shortest returns the length of the shortest way known to join some terminals, which are in order.
func (l *lister) shortest(terminals []int32) float64 {
	if i, ok := l.place[string(l.keyOf(terminals))]; ok {
		return l.trees[i].Length
	}
	return l.bottlenecks.Span(terminals)
}

func (l *lister) keyOf(terminals []int32) []byte {
	l.key = l.key[:0]
	for _, t := range terminals {
		l.key = binary.LittleEndian.AppendUint32(l.key, uint32(t))
	}
	return l.key
}

// keep stores a copy of a wanted tree.
func (l *lister) keep(terminals []int32, segments []Segment, length float64) {
	tree := Tree{slices.Clone(terminals), slices.Clone(segments), length}
	if i, ok := l.place[string(l.keyOf(terminals))]; ok {
		l.trees[i] = tree
		return
	}
	l.place[string(l.key)] = len(l.trees)
	l.trees = append(l.trees, tree)
}

// withoutDominated drops each tree that is no shorter than a smaller tree of
// the list, with edges of the spanning tree for its other terminals.
func (l *lister) withoutDominated() (kept []Tree) {
	starting := make([][]int32, len(l.Points))
	for i, tree := range l.trees {
		starting[tree.Terminals[0]] = append(starting[tree.Terminals[0]], int32(i))
	}
	dominated := func(tree Tree) bool {
		span := l.bottlenecks.Span(tree.Terminals)
		for _, t := range tree.Terminals {
			for _, i := range starting[t] {
				part := &l.trees[i]
				// Under bottleneck distances, joining the part's terminals saves just their own span.
				if len(part.Terminals) < len(tree.Terminals) && subset(part.Terminals, tree.Terminals) &&
					part.Length+span-l.bottlenecks.Span(part.Terminals) <= tree.Length*(1+tie) {
					return true
				}
			}
		}
		return false
	}
	for _, tree := range l.trees {
		if l.meter.Context().Err() == nil && !dominated(tree) {
			kept = append(kept, tree)
		}
	}
	return kept
}

func subset(some, all []int32) bool {
	return !slices.ContainsFunc(some, func(t int32) bool { return !slices.Contains(all, t) })
}
