package toolkit

import (
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/scratch"
	"github.com/steinerbook/steinerbook/solver/internal/unionfind"
	"github.com/steinerbook/steinerbook/solver/random"
)

// Link is an edge of the metric closure: two terminals and their distance.
type Link struct {
	From, To int
	Length   float64

	u, v, edge int32 // the edge on which its path leaves From's region for To's
}

// Path is a walk in a graph. Edges[i] joins Vertices[i] and Vertices[i+1].
type Path struct{ Vertices, Edges []int }

// ClosureTree is a minimum spanning tree of the terminals' metric closure.
type ClosureTree struct {
	g         *graph.Graph
	links     []Link
	base      []int32
	last      []step
	tieBroken []bool // last was chosen at random

	kit      *Kit
	joined   unionfind.Sets
	crossing []int
	taken    []bool
	path     Path
	search   linkSearch
}

// SpanClosure finds a minimum spanning tree of the terminals' metric closure by
// Mehlhorn's construction: one search from all terminals, and no table of
// distances. It is a forest if the terminals cannot be joined.
// g must be undirected.
func (k *Kit) SpanClosure(g *graph.Graph, ties Ties) *ClosureTree {
	needUndirected(g, "SpanClosure")
	c := &k.closure
	c.kit, c.g, c.links = k, g, c.links[:0]
	r := k.voronoi(g)
	if r == nil {
		return c
	}
	c.assign(r, ties)
	c.joined.Reset(len(g.Terminals()))
	for rest := r.bridges; len(rest) > 0; {
		n := 1
		for n < len(rest) && rest[n].length == rest[0].length {
			n++
		}
		c.take(rest[:n], ties)
		rest = rest[n:]
	}
	return c
}

// assign gives each settled vertex one path to a nearest terminal.
func (c *ClosureTree) assign(r *regions, ties Ties) {
	n, ranks := c.g.NumVertices(), c.kit.ranks
	c.base, c.last, c.tieBroken = scratch.Resized(c.base, n), scratch.Resized(c.last, n), scratch.Resized(c.tieBroken, n)
	for i, t := range c.g.Terminals() {
		c.base[t], c.last[t] = int32(i), noStep
	}
	for i, p := range r.parents {
		first := i == 0 || r.parents[i-1].vertex != p.vertex
		c.tieBroken[p.vertex] = !first && ties == RandomTies
		if first || ties == RandomTies && ranks.At(p.edge) < ranks.At(c.last[p.vertex].edge) {
			c.base[p.vertex], c.last[p.vertex] = c.base[p.from], p.step
		}
	}
	if ties == RandomTies && r.anyShared {
		c.kit.tied = true
	}
}

// take does Kruskal's step for bridges of equal length.
func (c *ClosureTree) take(bridges []bridge, ties Ties) {
	c.crossing = c.crossing[:0]
	for i, b := range bridges {
		if c.joined.Find(c.base[b.u]) != c.joined.Find(c.base[b.v]) {
			c.crossing = append(c.crossing, i)
		}
	}
	if ties == RandomTies {
		source := random.New(c.kit.ranks.At(bridges[0].edge))
		random.Shuffle(&source, c.crossing)
	}
	c.taken = scratch.Filled(c.taken, len(bridges), false)
	for _, i := range c.crossing {
		c.taken[i] = c.joined.Union(c.base[bridges[i].u], c.base[bridges[i].v])
		if !c.taken[i] && ties == RandomTies {
			c.kit.tied = true
		}
	}
	// Links are listed in a fixed order, so that a shuffle which decided nothing leaves no trace.
	terminals := c.g.Terminals()
	for i, b := range bridges {
		if c.taken[i] {
			c.links = append(c.links, Link{terminals[c.base[b.u]], terminals[c.base[b.v]], b.length, b.u, b.v, b.edge})
		}
	}
}

// Links returns the edges of the tree, shortest first. The slice must not be changed.
func (c *ClosureTree) Links() []Link { return c.links }

// LinksFrom returns the edges of the tree in a new slice, ordered and turned so
// that each starts at the given terminal or where an earlier one ended.
func (c *ClosureTree) LinksFrom(terminal int) []Link {
	if !c.g.IsTerminal(terminal) || len(c.links) == 0 {
		return nil
	}
	leaving := make([][]Link, len(c.g.Terminals()))
	for _, l := range c.links {
		from, to := c.base[l.From], c.base[l.To]
		leaving[from] = append(leaving[from], l)
		leaving[to] = append(leaving[to], Link{l.To, l.From, l.Length, l.v, l.u, l.edge})
	}
	ordered := append(make([]Link, 0, len(c.links)), leaving[c.base[terminal]]...)
	for i := 0; i < len(ordered); i++ {
		for _, l := range leaving[c.base[ordered[i].To]] {
			if l.edge != ordered[i].edge {
				ordered = append(ordered, l)
			}
		}
	}
	return ordered
}

// Path returns a shortest path from link.From to link.To. It is valid until the next call.
func (c *ClosureTree) Path(link Link) Path {
	p := &c.path
	p.Vertices, p.Edges = p.Vertices[:0], p.Edges[:0]
	c.descend(link.u)
	slices.Reverse(p.Vertices)
	slices.Reverse(p.Edges)
	p.Edges = append(p.Edges, int(link.edge))
	c.descend(link.v)
	return *p
}

// descend extends the path from v to its terminal.
func (c *ClosureTree) descend(v int32) {
	p := &c.path
	for ; c.last[v] != noStep; v = c.last[v].from {
		p.Vertices, p.Edges = append(p.Vertices, int(v)), append(p.Edges, int(c.last[v].edge))
		c.kit.tied = c.kit.tied || c.tieBroken[v]
	}
	p.Vertices = append(p.Vertices, int(v))
}
