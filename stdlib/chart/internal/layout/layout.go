// Package layout gives positions to the vertices of a graph that has no coordinates.
// The same graph and trees always get the same positions.
package layout

import (
	"context"
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
)

// stressLimit is the most vertices for which a layout looks at every pair.
const stressLimit = 500

// Points places the vertices so that the graph's shape shows if it has one, as
// a grid does, and otherwise so that the trees are easy to follow.
func Points(ctx context.Context, g *graph.Graph, trees ...graph.Tree) ([]graph.Point, error) {
	n := g.NumVertices()
	if n < 2 {
		return make([]graph.Point, n), nil
	}
	if g.Directed() {
		edges, ofEdges, err := undirected(g, trees)
		if err != nil {
			return nil, err
		}
		return Points(ctx, edges, ofEdges...)
	}
	// A graph that lies in a plane is about √n hops across, and a random one only log n.
	across := slices.Max(hopsFrom(g, farthest(hopsFrom(g, busiest(g)))))
	flat := across*across >= float64(n) && across > 3*math.Log(float64(n))
	var points []graph.Point
	switch {
	case n <= stressLimit:
		points = byStress(g, skeletonOf(g, trees), flat)
	case flat:
		points = byPivots(ctx, g)
	default:
		points = skeletonOf(g, trees).radial()
	}
	return points, ctx.Err()
}

// undirected returns a graph and its trees with edges for arcs, since an arc pulls at both its ends.
func undirected(g *graph.Graph, trees []graph.Tree) (*graph.Graph, []graph.Tree, error) {
	var b graph.Builder
	for e := range g.NumEdges() {
		b.AddEdge(g.Edge(e).U, g.Edge(e).V, 1)
	}
	edges, err := b.Build(g.NumVertices(), nil, nil)
	if err != nil {
		return nil, nil, err
	}
	ofEdges := make([]graph.Tree, len(trees))
	for i, tree := range trees {
		for _, e := range tree {
			ofEdges[i] = append(ofEdges[i], edges.EdgeBetween(g.Edge(e).U, g.Edge(e).V))
		}
	}
	return edges, ofEdges, nil
}

func busiest(g *graph.Graph) (best int) {
	for v := range g.NumVertices() {
		if g.Degree(v) > g.Degree(best) {
			best = v
		}
	}
	return best
}

func farthest(distances []float64) int { return slices.Index(distances, slices.Max(distances)) }

// hopsFrom counts edges from source. Vertices out of reach are at 0, like the source.
func hopsFrom(g *graph.Graph, source int) []float64 {
	hops := make([]float64, g.NumVertices())
	queue := append(make([]int32, 0, len(hops)), int32(source))
	for i := 0; i < len(queue); i++ {
		for _, arc := range g.Arcs(int(queue[i])) {
			if hops[arc.To] == 0 && int(arc.To) != source {
				hops[arc.To] = hops[queue[i]] + 1
				queue = append(queue, arc.To)
			}
		}
	}
	return hops
}

// skeleton is a spanning tree that follows the given trees where it can, and
// hangs everything else from them. Other components hang from its root.
type skeleton struct {
	order  []int // parents first
	parent []int // the root is its own
	inTree []bool
}

func skeletonOf(g *graph.Graph, trees []graph.Tree) skeleton {
	s := skeleton{inTree: make([]bool, g.NumEdges())}
	root, edges := busiest(g), slices.Concat(trees...)
	for _, e := range edges {
		s.inTree[e] = true
	}
	if len(edges) > 0 {
		// The root is the middle of a longest path in the trees.
		s.start(g, g.Edge(edges[0]).U)
		s.start(g, s.order[len(s.order)-1])
		var path []int
		for v := s.order[len(s.order)-1]; v != s.parent[v]; v = s.parent[v] {
			path = append(path, v)
		}
		root = path[len(path)/2]
	}
	s.start(g, root)
	s.grow(g, 0, true)
	for v := range s.parent {
		if s.parent[v] < 0 {
			s.parent[v], s.order = root, append(s.order, v)
			s.grow(g, len(s.order)-1, true)
		}
	}
	return s
}

// start begins again from root, and follows the trees.
func (s *skeleton) start(g *graph.Graph, root int) {
	s.order, s.parent = []int{root}, slices.Repeat([]int{-1}, g.NumVertices())
	s.parent[root] = root
	s.grow(g, 0, false)
}

func (s *skeleton) grow(g *graph.Graph, from int, anyEdge bool) {
	for i := from; i < len(s.order); i++ {
		for _, arc := range g.Arcs(s.order[i]) {
			if s.parent[arc.To] < 0 && (anyEdge || s.inTree[arc.Edge]) {
				if s.parent[arc.To], s.order = s.order[i], append(s.order, int(arc.To)); anyEdge {
					s.grow(g, len(s.order)-1, false) // another tree of a forest stays in one piece
				}
			}
		}
	}
}

// radial puts each depth on a ring, and gives each subtree a wedge in proportion to its size.
func (s skeleton) radial() []graph.Point {
	n := len(s.order)
	size, depth, perDepth := slices.Repeat([]float64{1}, n), make([]int, n), make([]float64, n)
	for _, v := range slices.Backward(s.order[1:]) {
		size[s.parent[v]] += size[v]
	}
	deepest := 0
	for _, v := range s.order[1:] {
		depth[v] = depth[s.parent[v]] + 1
		perDepth[depth[v]]++
		deepest = max(deepest, depth[v])
	}
	// Crowded rings get more room, and a few deep vertices do not shrink the rest.
	radius := make([]float64, deepest+1)
	for d, inside := 1, 0.0; d <= deepest; d++ {
		inside += perDepth[d]
		radius[d] = math.Sqrt(inside/float64(n)) + float64(d)/float64(deepest)
	}
	points, free := make([]graph.Point, n), make([]float64, n) // free is where a vertex's next child starts
	for _, v := range s.order[1:] {
		start := free[s.parent[v]]
		free[s.parent[v]], free[v] = start+size[v], start+0.5
		sin, cos := math.Sincos(2 * math.Pi * (start + size[v]/2) / float64(n))
		points[v] = graph.Point{X: radius[depth[v]] * cos, Y: radius[depth[v]] * sin}
	}
	return points
}
