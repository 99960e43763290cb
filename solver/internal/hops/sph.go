package hops

import (
	"context"
	"math"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/queue"
	"github.com/steinerbook/steinerbook/solver/internal/scratch"
	"github.com/steinerbook/steinerbook/solver/internal/work"
	"github.com/steinerbook/steinerbook/solver/toolkit"
)

// SPH is the shortest path heuristic. From the root, it keeps adding the lightest
// path to a terminal that keeps the limit. Where that path reaches a vertex of the
// tree in fewer hops, the vertex moves to it. So it fails only if ctx ends.
// It never spans, since a spanning tree may break the limit.
func (m Model) SPH(ctx context.Context, _ *toolkit.Kit, _ bool) (graph.Tree, error) {
	if tree, ok := m.newGrower(work.New(ctx, 0)).grow(m.Weights(), math.Inf(1)); ok {
		return tree, m.Check(tree)
	}
	return nil, ctx.Err()
}

const none = -1

// grower runs the heuristic many times in the same memory.
type grower struct {
	Model
	meter *work.Meter
	kit   toolkit.Kit
	// deepest is, by vertex, the greatest depth from which a terminal is still within the limit.
	deepest []int32

	// One search serves a whole tree. It keeps each path to a vertex unless another is as light and has as few hops.
	paths []path
	first []int32 // by vertex: its list of paths
	heap  queue.Heap

	depth, parent             []int32 // by vertex: far, or its place in the tree
	members                   []int32
	isLeaf                    []bool // by vertex: it is a terminal, or has a prize that may be worth a path
	leaves                    int    // other than the root
	missing, missingTerminals int
}

// path leads from the tree to a vertex.
type path struct {
	cost          float64
	vertex, depth int32
	edge, before  int32 // the last edge, and the path without it
	next          int32 // in the vertex's list
	beaten        bool
}

func (m Model) newGrower(meter *work.Meter) *grower {
	leaves, n := model.Leaves(m.Graph), m.NumVertices()
	return &grower{Model: m, meter: meter, deepest: m.deepest(), parent: make([]int32, n), isLeaf: model.Marked(n, leaves), leaves: len(leaves) - 1}
}

// grow builds a tree under the given weights, of paths that each cost less than
// the limit. It reports false if there is none, or if the meter stops.
func (gr *grower) grow(weights []float64, limit float64) (graph.Tree, bool) {
	g, n := gr.Graph, gr.NumVertices()
	gr.first, gr.depth = scratch.Filled(gr.first, n, none), scratch.Filled(gr.depth, n, Far)
	gr.paths, gr.members, gr.missing, gr.missingTerminals = gr.paths[:0], gr.members[:0], gr.leaves, len(g.Terminals())-1
	gr.heap.Reset()
	gr.meter.Spend(n / 8)
	gr.setDepth(int32(gr.Root()), 0)
	for gr.missing > 0 && gr.heap.Len() > 0 {
		if !gr.meter.Spend(4) {
			return nil, false
		}
		i, _ := gr.heap.Pop()
		switch p := gr.paths[i]; {
		case p.beaten:
		case gr.isLeaf[p.vertex] && gr.depth[p.vertex] == Far:
			gr.join(i)
		default:
			gr.meter.Spend(g.Degree(int(p.vertex)))
			for _, arc := range g.Arcs(int(p.vertex)) {
				if cost := p.cost + weights[arc.Edge]; cost < limit && p.depth < min(gr.deepest[arc.To], gr.depth[arc.To]-1) {
					gr.offer(path{cost: cost, vertex: arc.To, depth: p.depth + 1, edge: arc.Edge, before: i})
				}
			}
		}
	}
	if gr.missingTerminals > 0 {
		return nil, false
	}
	tree := make(graph.Tree, len(gr.members))
	for i, v := range gr.members {
		tree[i] = int(gr.parent[v])
	}
	return gr.prune(tree), true
}

func (gr *grower) prune(tree graph.Tree) graph.Tree {
	if gr.Plain() {
		return gr.kit.TrimLeaves(gr.Graph, tree) // which needs no new memory
	}
	return gr.Prune(tree)
}

// offer keeps a path unless another is as good. One that starts in the tree is always kept.
func (gr *grower) offer(p path) {
	for link := &gr.first[p.vertex]; *link != none; {
		switch other := &gr.paths[*link]; {
		case other.cost <= p.cost && other.depth <= p.depth && p.before != none:
			return
		case other.cost >= p.cost && other.depth >= p.depth:
			other.beaten, *link = true, other.next
		default:
			link = &other.next
		}
	}
	p.next, gr.first[p.vertex] = gr.first[p.vertex], int32(len(gr.paths))
	gr.heap.Push(int32(len(gr.paths)), p.cost)
	gr.paths = append(gr.paths, p)
}

// join adds a path to the tree, and returns the depth of its end.
func (gr *grower) join(i int32) int32 {
	p := gr.paths[i]
	if p.before == none {
		return gr.depth[p.vertex]
	}
	if depth := gr.join(p.before) + 1; depth < gr.depth[p.vertex] {
		if gr.depth[p.vertex] == Far {
			if gr.members = append(gr.members, p.vertex); gr.isLeaf[p.vertex] {
				gr.missing--
			}
			if gr.IsTerminal(int(p.vertex)) {
				gr.missingTerminals--
			}
		}
		gr.parent[p.vertex] = p.edge
		gr.setDepth(p.vertex, depth)
	}
	return gr.depth[p.vertex]
}

// setDepth places v and the vertices below it, and lets paths start at them.
func (gr *grower) setDepth(v, depth int32) {
	gr.depth[v] = depth
	gr.offer(path{vertex: v, depth: depth, before: none})
	for _, arc := range gr.Arcs(int(v)) {
		if gr.depth[arc.To] != Far && int(arc.To) != gr.Root() && gr.parent[arc.To] == arc.Edge {
			gr.setDepth(arc.To, depth+1)
		}
	}
}
