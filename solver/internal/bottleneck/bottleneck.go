// Package bottleneck knows the longest edge between two terminals in their minimum
// spanning tree. No edge between them in an optimal Steiner tree is longer.
package bottleneck

import (
	"math"
	"math/bits"
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/unionfind"
)

// Table gives the bottleneck distance of two of n terminals in constant time. It takes O(n log n) to make.
//
// Kruskal's algorithm, with each part kept as a list, puts the terminals in a line.
// The distance of two is then the largest gap between them.
type Table struct {
	place   []int32
	largest [][]float64 // largest[k][i] is the largest of the 2^k gaps from place i on
}

// New takes the edges of a minimum spanning tree of the terminals, the shortest first.
func New(tree []graph.Edge) *Table {
	n := len(tree) + 1
	type list struct{ first, last int32 }
	parts, lists, next, gap := unionfind.New(n), make([]list, n), make([]int32, n), make([]float64, n)
	for v := range int32(n) {
		lists[v] = list{v, v}
	}
	for _, e := range tree {
		a, b := lists[parts.Find(int32(e.U))], lists[parts.Find(int32(e.V))]
		next[a.last], gap[a.last] = b.first, e.Weight
		parts.Union(a.first, b.first)
		lists[parts.Find(a.first)] = list{a.first, b.last}
	}
	b, gaps := &Table{place: make([]int32, n)}, make([]float64, n)
	for i, v := int32(0), lists[parts.Find(0)].first; int(i) < n; i, v = i+1, next[v] {
		b.place[v], gaps[i] = i, gap[v]
	}
	for width := 1; width < n; width *= 2 {
		b.largest = append(b.largest, gaps)
		wider := make([]float64, len(gaps)-min(width, len(gaps)))
		for i := range wider {
			wider[i] = max(gaps[i], gaps[i+width])
		}
		gaps = wider
	}
	return b
}

// Between returns the bottleneck distance of u and v.
func (b *Table) Between(u, v int32) float64 { return b.across(b.place[u], b.place[v]) }

func (b *Table) across(i, j int32) float64 {
	if i == j {
		return 0
	}
	i, j = min(i, j), max(i, j)
	k := bits.Len32(uint32(j-i)) - 1
	return max(b.largest[k][i], b.largest[k][j-1<<k])
}

// Least returns the least bottleneck distance from v to one of some terminals.
func (b *Table) Least(v int32, terminals []int32) float64 {
	least := math.Inf(1)
	for _, u := range terminals {
		least = min(least, b.Between(u, v))
	}
	return least
}

// Span returns the weight of a minimum spanning tree of some terminals under
// bottleneck distances. If their links are cut from any Steiner tree, edges
// of at most that length join it up again.
func (b *Table) Span(terminals []int32) (weight float64) {
	places := make([]int32, 0, 16)
	for _, v := range terminals {
		places = append(places, b.place[v])
	}
	slices.Sort(places)
	for i := 1; i < len(places); i++ {
		weight += b.across(places[i-1], places[i])
	}
	return weight
}
