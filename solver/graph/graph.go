// Package graph holds Steiner tree problems and their solutions: an immutable
// weighted graph with terminals, and trees in it.
//
// Vertices and edges are numbered from 0. A graph is simple: loops are dropped
// when it is built, and of parallel edges the lightest is kept, since no
// optimal tree needs the others.
package graph

import "fmt"

// Edge joins two vertices. In a directed graph it leads from U to V.
type Edge struct {
	U, V   int
	Weight float64
}

// Arc is an edge seen from one of its ends. Its fields are narrow because
// searches are bound by memory traffic.
type Arc struct {
	To, Edge int32
	Weight   float64
}

// Point is the position of a vertex in the plane.
type Point struct{ X, Y float64 }

// VertexScores has one value for each vertex.
type VertexScores []float64

// EdgeScores has one value for each edge.
type EdgeScores []float64

// Graph is an undirected or directed graph with non-negative weights and a set of
// terminals, in compressed sparse row form. It is safe for concurrent use.
// The slices that its methods return are shared and must not be changed,
// unless a method says otherwise.
type Graph struct {
	first      []int32 // the arcs of v are arcs[first[v]:first[v+1]]
	arcs       []Arc
	firstInto  []int32 // like first, for into; nil unless the graph is directed
	into       []Arc
	ends       [][2]int32
	weights    []float64
	terminals  []int
	isTerminal []bool
	points     []Point
	maxWeight  float64
	integral   bool
	exact      bool

	prizes           []float64
	fractionalPrizes bool
}

// NumVertices returns the number of vertices.
func (g *Graph) NumVertices() int { return len(g.isTerminal) }

// NumEdges returns the number of edges.
func (g *Graph) NumEdges() int { return len(g.ends) }

// Degree returns the number of Arcs of v.
func (g *Graph) Degree(v int) int { return int(g.first[v+1] - g.first[v]) }

// Arcs returns the edges at v. In a directed graph, it returns those that leave v.
func (g *Graph) Arcs(v int) []Arc { return g.arcs[g.first[v]:g.first[v+1]:g.first[v+1]] }

// Neighbors returns the neighbours of v in a new slice.
func (g *Graph) Neighbors(v int) []int {
	neighbors := make([]int, g.Degree(v))
	for i, arc := range g.Arcs(v) {
		neighbors[i] = int(arc.To)
	}
	return neighbors
}

// Edge returns edge number e.
func (g *Graph) Edge(e int) Edge {
	return Edge{U: int(g.ends[e][0]), V: int(g.ends[e][1]), Weight: g.weights[e]}
}

// Weight returns the weight of edge number e.
func (g *Graph) Weight(e int) float64 { return g.weights[e] }

// EdgeBetween returns the number of the edge that joins u and v, or -1. In a directed graph it leads from u to v.
func (g *Graph) EdgeBetween(u, v int) int {
	if !g.Directed() && g.Degree(v) < g.Degree(u) {
		u, v = v, u
	}
	for _, arc := range g.Arcs(u) {
		if int(arc.To) == v {
			return int(arc.Edge)
		}
	}
	return -1
}

// MaxWeight returns the largest edge weight, or 0 without edges.
func (g *Graph) MaxWeight() float64 { return g.maxWeight }

// IntegerWeights reports whether every weight, and every prize, is a whole number.
func (g *Graph) IntegerWeights() bool { return g.integral && !g.fractionalPrizes }

// Terminals returns the vertices to join, in the order in which they were given.
func (g *Graph) Terminals() []int { return g.terminals }

// IsTerminal reports whether v is a terminal.
func (g *Graph) IsTerminal(v int) bool { return g.isTerminal[v] }

// Points returns the position of each vertex, or nil without coordinates.
func (g *Graph) Points() []Point { return g.points }

// WithWeights returns the same graph with other edge weights. Edge numbers do
// not change, so a tree in one is a tree in the other. It keeps the slice.
func (g *Graph) WithWeights(weights EdgeScores) (*Graph, error) {
	if len(weights) != g.NumEdges() {
		return nil, fmt.Errorf("got %d weights for %d edges", len(weights), g.NumEdges())
	}
	h := *g
	if err := h.setWeights(weights); err != nil {
		return nil, err
	}
	h.arcs, h.into = reweighted(g.arcs, weights), reweighted(g.into, weights)
	return &h, nil
}

func reweighted(arcs []Arc, weights []float64) []Arc {
	changed := make([]Arc, len(arcs))
	for i, arc := range arcs {
		changed[i] = Arc{To: arc.To, Edge: arc.Edge, Weight: weights[arc.Edge]}
	}
	return changed
}

// WithTerminals returns the same graph with other terminals. A repeated one counts once.
func (g *Graph) WithTerminals(terminals []int) (*Graph, error) {
	h := *g
	if err := h.setTerminals(g.NumVertices(), terminals); err != nil {
		return nil, err
	}
	return &h, nil
}

// Unreachable returns the terminals that no path from the first one leads to.
// A Steiner tree exists exactly when there are none.
func (g *Graph) Unreachable() []int {
	if len(g.terminals) < 2 {
		return nil
	}
	seen := make([]bool, g.NumVertices())
	queue := append(make([]int32, 0, len(seen)), int32(g.terminals[0]))
	seen[queue[0]] = true
	for i := 0; i < len(queue) && len(queue) < len(seen); i++ {
		for _, arc := range g.Arcs(int(queue[i])) {
			if !seen[arc.To] {
				seen[arc.To] = true
				queue = append(queue, arc.To)
			}
		}
	}
	var missed []int
	for _, t := range g.terminals {
		if !seen[t] {
			missed = append(missed, t)
		}
	}
	return missed
}
