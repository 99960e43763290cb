package graph

import "fmt"

// BuildDirected is like Build, but each edge is an arc from its first end to its
// second. Two arcs in opposite directions are two edges. The first terminal is the root.
func (b *Builder) BuildDirected(n int, terminals []int, points []Point) (*Graph, error) {
	return b.build(n, terminals, points, func(g *Graph) {
		g.first, g.arcs = g.indexBy(0)
		g.firstInto, g.into = g.indexBy(1)
	})
}

// indexBy lists each edge at one of its ends, in edge order.
func (g *Graph) indexBy(end int) (first []int32, arcs []Arc) {
	first, arcs = make([]int32, g.NumVertices()+2), make([]Arc, len(g.ends))
	for _, e := range g.ends {
		first[e[end]+2]++
	}
	for v := range g.NumVertices() {
		first[v+2] += first[v+1]
	}
	for i, e := range g.ends {
		arcs[first[e[end]+1]] = Arc{To: e[1-end], Edge: int32(i), Weight: g.weights[i]}
		first[e[end]+1]++
	}
	return first[:g.NumVertices()+1], arcs
}

// Directed reports whether each edge leads only from its U to its V.
func (g *Graph) Directed() bool { return g.firstInto != nil }

// Into returns the edges that lead to v. The To of each is the vertex that it comes from.
// In an undirected graph they are v's Arcs.
func (g *Graph) Into(v int) []Arc {
	if g.firstInto == nil {
		return g.Arcs(v)
	}
	return g.into[g.firstInto[v]:g.firstInto[v+1]:g.firstInto[v+1]]
}

// checkArcs returns an error unless a tree of a directed graph leads away from the first terminal.
func (c *Checker) checkArcs(g *Graph, t Tree) error {
	c.reset(g.NumVertices())
	for _, e := range t {
		switch v := g.ends[e][1]; {
		case len(g.terminals) > 0 && int(v) == g.terminals[0]:
			return fmt.Errorf("the arc from %s leads into the root %s", c.label(int(g.ends[e][0])), c.label(int(v)))
		case c.parent[v] != 0:
			return fmt.Errorf("two arcs lead into %s", c.label(int(v)))
		default:
			c.root(v)
		}
	}
	return nil
}
