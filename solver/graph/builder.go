package graph

import (
	"fmt"
	"math"
	"slices"
)

// Limits on the size of a graph.
const (
	MaxVertices = 50_000_000
	MaxEdges    = 500_000_000
	// maxTotalWeight leaves room to add up the lengths of all paths without overflow.
	maxTotalWeight = 1e280
)

// New returns the graph with n vertices and the given edges and terminals.
func New(n int, edges []Edge, terminals []int) (*Graph, error) {
	var b Builder
	b.Grow(len(edges))
	for _, e := range edges {
		b.AddEdge(e.U, e.V, e.Weight)
	}
	return b.Build(n, terminals, nil)
}

// Builder collects the edges of a graph one at a time, in less memory than a
// slice of Edge takes. The zero value is ready to use.
type Builder struct {
	ends    [][2]int32
	weights []float64
	err     error
}

// Grow makes room for so many more edges.
func (b *Builder) Grow(edges int) {
	b.ends = slices.Grow(b.ends, edges)
	b.weights = slices.Grow(b.weights, edges)
}

// AddEdge adds an edge. Build reports a bad one.
func (b *Builder) AddEdge(u, v int, weight float64) {
	if uint(u) >= MaxVertices || uint(v) >= MaxVertices {
		b.err = fmt.Errorf("edge %d-%d has a vertex out of range", u, v)
		return
	}
	b.ends = append(b.ends, [2]int32{int32(u), int32(v)})
	b.weights = append(b.weights, weight)
}

// Build returns the graph on n vertices and empties the builder. Edges are
// numbered in the order in which they were added, less loops and repeats.
// A repeated terminal counts once. points is nil, or has one entry a vertex.
func (b *Builder) Build(n int, terminals []int, points []Point) (*Graph, error) {
	return b.build(n, terminals, points, (*Graph).index)
}

func (b *Builder) build(n int, terminals []int, points []Point, index func(*Graph)) (*Graph, error) {
	defer func() { *b = Builder{} }()
	if err := b.validate(n, points); err != nil {
		return nil, err
	}
	g := &Graph{ends: b.ends, points: points}
	if err := g.setTerminals(n, terminals); err != nil {
		return nil, err
	}
	if err := g.setWeights(b.weights); err != nil {
		return nil, err
	}
	index(g)
	if g.dropLoopsAndRepeats() {
		index(g)
		return g, g.setWeights(g.weights)
	}
	return g, nil
}

func (b *Builder) validate(n int, points []Point) error {
	switch {
	case b.err != nil:
		return b.err
	case n < 0 || n > MaxVertices:
		return fmt.Errorf("%d vertices: the limit is %d", n, MaxVertices)
	case len(b.ends) > MaxEdges:
		return fmt.Errorf("%d edges: the limit is %d", len(b.ends), MaxEdges)
	case points != nil && len(points) != n:
		return fmt.Errorf("got %d points for %d vertices", len(points), n)
	}
	for _, e := range b.ends {
		if int(max(e[0], e[1])) >= n {
			return fmt.Errorf("edge %d-%d has a vertex out of range: there are %d, numbered from 0", e[0], e[1], n)
		}
	}
	return nil
}

func (g *Graph) setTerminals(n int, terminals []int) error {
	g.isTerminal, g.terminals = make([]bool, n), nil
	for _, t := range terminals {
		if t < 0 || t >= n {
			return fmt.Errorf("terminal %d is not one of the %d vertices", t, n)
		}
		if !g.isTerminal[t] {
			g.isTerminal[t] = true
			g.terminals = append(g.terminals, t)
		}
	}
	g.terminals = slices.Clip(g.terminals)
	return nil
}

func (g *Graph) setWeights(weights []float64) error {
	g.weights, g.maxWeight, g.integral = weights, 0, true
	total := 0.0
	for e, w := range weights {
		if !(w >= 0) || w > math.MaxFloat64 {
			return fmt.Errorf("edge %d-%d has weight %v: weights must be finite and not negative", g.ends[e][0], g.ends[e][1], w)
		}
		if w > g.maxWeight {
			g.maxWeight = w
		}
		g.integral = g.integral && w == math.Trunc(w)
		total += w
	}
	if total > maxTotalWeight {
		return fmt.Errorf("the weights add up to more than %g: scale them down", maxTotalWeight)
	}
	// Sums of whole numbers are exact, in any order, up to 2⁵³.
	g.exact = g.integral && total < 1<<53
	return nil
}

// index fills the adjacency arrays by counting sort, so each vertex's arcs are in edge order.
func (g *Graph) index() {
	g.first = make([]int32, g.NumVertices()+1)
	for _, e := range g.ends {
		g.first[e[0]+1]++
		g.first[e[1]+1]++
	}
	for v := range g.NumVertices() {
		g.first[v+1] += g.first[v]
	}
	g.arcs = slices.Grow(g.arcs[:0], 2*len(g.ends))[:2*len(g.ends)]
	next := slices.Clone(g.first)
	for i, e := range g.ends {
		g.arcs[next[e[0]]] = Arc{To: e[1], Edge: int32(i), Weight: g.weights[i]}
		next[e[0]]++
		g.arcs[next[e[1]]] = Arc{To: e[0], Edge: int32(i), Weight: g.weights[i]}
		next[e[1]]++
	}
}

// dropLoopsAndRepeats makes the edge list simple and reports whether it changed.
func (g *Graph) dropLoopsAndRepeats() bool {
	const dropped = -1
	type visit struct{ from, edge int32 }
	last := make([]visit, g.NumVertices())
	for v := range g.NumVertices() {
		from := int32(v) + 1
		for _, arc := range g.Arcs(v) {
			switch seen := &last[arc.To]; {
			case int(arc.To) < v && !g.Directed():
			case int(arc.To) == v:
				g.weights[arc.Edge] = dropped
			case seen.from == from:
				g.weights[seen.edge] = min(g.weights[seen.edge], arc.Weight)
				g.weights[arc.Edge] = dropped
			default:
				*seen = visit{from, arc.Edge}
			}
		}
	}
	kept := 0
	for e, w := range g.weights {
		if w != dropped {
			g.ends[kept], g.weights[kept] = g.ends[e], w
			kept++
		}
	}
	changed := kept < len(g.ends)
	g.ends, g.weights = g.ends[:kept], g.weights[:kept]
	return changed
}
