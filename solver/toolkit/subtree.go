package toolkit

import (
	"math"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/queue"
	"github.com/steinerbook/steinerbook/solver/internal/scratch"
	"github.com/steinerbook/steinerbook/solver/internal/unionfind"
)

// subtree is the scratch space of the primitives that work on a set of edges.
type subtree struct {
	lightest []float64
	edge     []int32
	queue    queue.Queue
	joined   unionfind.Sets
	ends     []incidence
	entered  []bool
}

// incidence counts a vertex's edges. With one left, their exclusive or is its number.
type incidence struct{ degree, edges int32 }

// Union returns the given edges without repeats, and without any that would
// close a cycle with earlier ones. In a directed graph it also leaves out an arc into the
// first terminal, or into the head of an earlier arc. So paths from the root make a tree.
func (k *Kit) Union(g *graph.Graph, edges []int) graph.Tree {
	if g.Directed() {
		edges = k.firstArcsInto(g, edges)
	}
	joined := &k.subtree.joined
	joined.Reset(g.NumVertices())
	tree := make(graph.Tree, 0, min(len(edges), g.NumVertices()))
	for _, e := range edges {
		if edge := g.Edge(e); joined.Union(int32(edge.U), int32(edge.V)) {
			tree = append(tree, e)
		}
	}
	return tree
}

// firstArcsInto returns the first of the arcs into each vertex but the root.
func (k *Kit) firstArcsInto(g *graph.Graph, arcs []int) (first []int) {
	k.subtree.entered = scratch.Filled(k.subtree.entered, g.NumVertices(), false)
	entered := k.subtree.entered
	if terminals := g.Terminals(); len(terminals) > 0 {
		entered[terminals[0]] = true
	}
	for _, e := range arcs {
		if head := g.Edge(e).V; !entered[head] {
			entered[head], first = true, append(first, e)
		}
	}
	return first
}

// InducedSpanningTree returns a minimum spanning tree of the subgraph induced
// by the ends of the given edges, which must be connected and may repeat.
// g must be undirected.
func (k *Kit) InducedSpanningTree(g *graph.Graph, edges []int) graph.Tree {
	needUndirected(g, "InducedSpanningTree")
	if len(edges) == 0 {
		return nil
	}
	const closed = -1 // outside the subgraph, or in the tree: no edge is lighter
	s, n := &k.subtree, g.NumVertices()
	s.lightest, s.edge = scratch.Filled(s.lightest, n, closed), scratch.Resized(s.edge, n)
	lightest := s.lightest

	// The given edges span the subgraph, so a heavier edge is of no use.
	heaviest, v := 0.0, n
	for _, e := range edges {
		if w := g.Weight(e); w > heaviest {
			heaviest = w
		}
	}
	tooHeavy := math.Nextafter(heaviest, math.Inf(1))
	for _, e := range edges {
		edge := g.Edge(e)
		lightest[edge.U], lightest[edge.V] = tooHeavy, tooHeavy
		v = min(v, edge.U, edge.V)
	}

	tree := make(graph.Tree, 0, min(len(edges), n))
	s.queue.Reset(g.IntegerWeights())
	for !k.interrupted() { // Prim's algorithm
		lightest[v] = closed
		for _, arc := range g.Arcs(v) {
			if arc.Weight < lightest[arc.To] {
				lightest[arc.To], s.edge[arc.To] = arc.Weight, arc.Edge
				s.queue.Push(arc.To, arc.Weight)
			}
		}
		for lightest[v] == closed {
			if s.queue.Len() == 0 {
				return tree
			}
			next, _ := s.queue.Pop()
			v = int(next)
		}
		tree = append(tree, int(s.edge[v]))
	}
	return tree
}

// TrimLeaves returns tree without its leaves that are not terminals, removed
// again and again until none is left.
func (k *Kit) TrimLeaves(g *graph.Graph, tree graph.Tree) graph.Tree {
	k.subtree.ends = scratch.Resized(k.subtree.ends, g.NumVertices())
	ends := k.subtree.ends
	for _, e := range tree {
		edge := g.Edge(e)
		ends[edge.U], ends[edge.V] = incidence{}, incidence{}
	}
	count := func(e int, change int32) graph.Edge {
		edge := g.Edge(e)
		ends[edge.U] = incidence{ends[edge.U].degree + change, ends[edge.U].edges ^ int32(e)}
		ends[edge.V] = incidence{ends[edge.V].degree + change, ends[edge.V].edges ^ int32(e)}
		return edge
	}
	for _, e := range tree {
		count(e, +1)
	}
	for _, e := range tree {
		edge := g.Edge(e)
		for _, v := range [2]int{edge.U, edge.V} {
			for ends[v].degree == 1 && !g.IsTerminal(v) {
				removed := count(int(ends[v].edges), -1)
				v ^= removed.U ^ removed.V
			}
		}
	}
	kept := make(graph.Tree, 0, len(tree))
	for _, e := range tree {
		if edge := g.Edge(e); ends[edge.U].degree > 0 && ends[edge.V].degree > 0 {
			kept = append(kept, e)
		}
	}
	return kept
}

// Checked returns tree if it is a Steiner tree of g, and nil if not.
func (k *Kit) Checked(g *graph.Graph, tree graph.Tree) graph.Tree {
	if k.checker.Check(g, tree) != nil {
		return nil
	}
	return tree
}
