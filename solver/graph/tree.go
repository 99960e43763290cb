package graph

import (
	"fmt"
	"slices"
	"strconv"
)

// Tree is a set of edges of a graph, by number, in any order.
// The empty tree solves a problem with at most one terminal.
type Tree []int

// Cost returns the total weight of t. It does not depend on the order of the edges.
func (g *Graph) Cost(t Tree) float64 {
	if !g.exact {
		t = slices.Clone(t)
		slices.Sort(t)
	}
	cost := 0.0
	for _, e := range t {
		cost += g.weights[e]
	}
	return cost
}

// Vertices returns the ends of t's edges in increasing order, in a new slice.
func (g *Graph) Vertices(t Tree) []int {
	vertices := make([]int, 0, 2*len(t))
	for _, e := range t {
		vertices = append(vertices, int(g.ends[e][0]), int(g.ends[e][1]))
	}
	slices.Sort(vertices)
	return slices.Compact(vertices)
}

// Check returns an error unless t is a Steiner tree of g: edges of the graph,
// without a cycle, connected, and reaching every terminal. In a directed graph they lead away from the first.
func (g *Graph) Check(t Tree) error { return new(Checker).Check(g, t) }

// Checker checks many trees, each in time linear in its size.
// The zero value is ready to use, by one goroutine at a time.
type Checker struct {
	// Label names a vertex in errors. If it is nil, the vertex's number is used.
	Label func(v int) string

	parent  []int32 // union-find forest, offset by 1 so that 0 means "not in the tree"
	touched []int32
}

// Check is like Graph.Check.
func (c *Checker) Check(g *Graph, t Tree) error {
	if len(t) == 0 && len(g.terminals) < 2 {
		return nil
	}
	c.reset(g.NumVertices())
	for _, e := range t {
		if e < 0 || e >= g.NumEdges() {
			return fmt.Errorf("edge number %d is not one of the graph's %d edges", e, g.NumEdges())
		}
		u, v := g.ends[e][0], g.ends[e][1]
		a, b := c.root(u), c.root(v)
		if a == b {
			return fmt.Errorf("edge %s-%s closes a cycle or is repeated", c.label(int(u)), c.label(int(v)))
		}
		c.parent[a] = b + 1
	}
	for _, terminal := range g.terminals {
		if c.parent[terminal] == 0 {
			return fmt.Errorf("terminal %s is not in the tree", c.label(terminal))
		}
	}
	if parts := len(c.touched) - len(t); parts != 1 {
		return fmt.Errorf("the tree is not connected: it has %d parts", parts)
	}
	if g.Directed() {
		return c.checkArcs(g, t)
	}
	return nil
}

func (c *Checker) reset(n int) {
	for _, v := range c.touched {
		c.parent[v] = 0
	}
	c.touched = c.touched[:0]
	if len(c.parent) < n {
		c.parent = make([]int32, n)
	}
}

func (c *Checker) root(v int32) int32 {
	if c.parent[v] == 0 {
		c.parent[v] = v + 1
		c.touched = append(c.touched, v)
	}
	for c.parent[v] != v+1 {
		c.parent[v] = c.parent[c.parent[v]-1]
		v = c.parent[v] - 1
	}
	return v
}

func (c *Checker) label(v int) string {
	if c.Label == nil {
		return strconv.Itoa(v)
	}
	return c.Label(v)
}
