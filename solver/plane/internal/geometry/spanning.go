package geometry

import (
	"cmp"
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/unionfind"
)

// SpanningTree returns the edges of a minimum spanning tree of the points,
// the shortest first. It is Borůvka's algorithm.
func (x *Index) SpanningTree() []graph.Edge {
	n := len(x.Points)
	tree, parts := make([]graph.Edge, 0, n), unionfind.New(n)
	groups, shortest := make([]int32, len(x.nodes)), make([]graph.Edge, n)
	for len(tree) < n-1 {
		x.group(1, parts, groups)
		for i := range shortest {
			shortest[i].Weight = math.Inf(1)
		}
		for _, u := range x.Order {
			part := parts.Find(u)
			best := &shortest[part]
			x.nearOutside(x.Points[u], best.Weight, groups, part, func(v int32, distance float64) float64 {
				if parts.Find(v) != part {
					*best = graph.Edge{U: int(u), V: int(v), Weight: distance}
				}
				return best.Weight
			})
		}
		for _, e := range shortest {
			if !math.IsInf(e.Weight, 1) && parts.Union(int32(e.U), int32(e.V)) {
				tree = append(tree, e)
			}
		}
	}
	slices.SortStableFunc(tree, func(a, b graph.Edge) int { return cmp.Compare(a.Weight, b.Weight) })
	return tree
}

// group notes, for node i and those below it, the part that all its points are in.
func (x *Index) group(i int, parts *unionfind.Sets, groups []int32) int32 {
	n := &x.nodes[i]
	if n.leaf() {
		groups[i] = parts.Find(x.Order[n.from])
		if slices.ContainsFunc(x.Order[n.from:n.to], func(v int32) bool { return parts.Find(v) != groups[i] }) {
			groups[i] = mixed
		}
	} else if groups[i] = x.group(2*i, parts, groups); x.group(2*i+1, parts, groups) != groups[i] {
		groups[i] = mixed
	}
	return groups[i]
}
