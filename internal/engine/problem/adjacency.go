package problem

import (
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
)

// Adjacency is a tree or a forest with its vertices numbered from 0, so that it needs its graph no more.
type Adjacency struct {
	// Vertices has each one's number in the graph, in order.
	Vertices []int
	// Arcs are those that leave each vertex. An undirected edge is one each way.
	Arcs [][]Arc
	// Entered says of each vertex whether an arc leads to it.
	Entered []bool
	// Degrees count the edges at each vertex, whichever way they go.
	Degrees []int
}

// Arc is a step to a vertex of an Adjacency.
type Arc struct {
	To     int
	Weight float64
}

// AdjacencyOf returns that of some edges of g.
func AdjacencyOf(g *graph.Graph, tree graph.Tree) Adjacency {
	vertices := g.Vertices(tree)
	a := Adjacency{vertices, make([][]Arc, len(vertices)), make([]bool, len(vertices)), make([]int, len(vertices))}
	for _, e := range tree {
		edge := g.Edge(e)
		u, _ := slices.BinarySearch(vertices, edge.U)
		v, _ := slices.BinarySearch(vertices, edge.V)
		a.Degrees[u]++
		a.Degrees[v]++
		if a.Arcs[u], a.Entered[v] = append(a.Arcs[u], Arc{v, edge.Weight}), true; !g.Directed() {
			a.Arcs[v], a.Entered[u] = append(a.Arcs[v], Arc{u, edge.Weight}), true
		}
	}
	return a
}
