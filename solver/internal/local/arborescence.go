package local

import (
	"context"
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/scratch"
)

// arborescence is a directed tree that is changed in place, one move at a time. A move cuts
// some subtrees loose and attaches them again, and is undone unless it gains.
type arborescence struct {
	model.Model
	entries  []entry // by vertex
	children []int32 // by vertex: how many
	// The move under way: its changes, and its costs and gains. These are never subtracted, so that rounding stays relative to them.
	undo           []change
	added, removed float64
	loose          []int32

	stamp int32
	marks []mark // by vertex, for one search
}

// entry is how a vertex is in the tree.
type entry struct {
	parent, edge int32
	weight       float64
}

// In place of a parent.
const (
	outside = -1 - iota
	cutLoose
	isRoot
)

type change struct {
	vertex int32
	was    entry
}

func (a *arborescence) reset(m model.Model, tree graph.Tree) {
	n := m.NumVertices()
	a.Model, a.stamp, a.marks = m, 0, scratch.Filled(a.marks, n, mark{})
	a.entries, a.children = scratch.Filled(a.entries, n, entry{parent: outside}), scratch.Filled(a.children, n, 0)
	a.entries[m.Root()].parent = isRoot
	for _, e := range tree {
		edge := m.Edge(e)
		a.place(int32(edge.V), entry{int32(edge.U), int32(e), edge.Weight})
	}
}

func (a *arborescence) edges() graph.Tree {
	tree := graph.Tree{}
	for _, at := range a.entries {
		if at.parent >= 0 {
			tree = append(tree, int(at.edge))
		}
	}
	return tree
}

func (a *arborescence) place(v int32, to entry) {
	if parent := a.entries[v].parent; parent >= 0 {
		a.children[parent]--
	}
	if a.entries[v] = to; to.parent >= 0 {
		a.children[to.parent]++
	}
}

// prize is +Inf for a terminal.
func (a *arborescence) prize(v int32) float64 { return model.Prize(a.Graph, int(v)) }

// set is a step of a move.
func (a *arborescence) set(v int32, to entry) {
	was := a.entries[v]
	a.undo, a.added, a.removed = append(a.undo, change{v, was}), a.added+to.weight, a.removed+was.weight
	if was.parent == outside {
		a.removed += a.prize(v)
	} else if to.parent == outside {
		a.added += a.prize(v)
	}
	a.place(v, to)
}

// move sets v's entry, and takes out the path above it that then leads to nothing.
func (a *arborescence) move(v int32, to entry) {
	above := a.entries[v].parent
	a.set(v, to)
	a.trim(above)
}

func (a *arborescence) trim(v int32) {
	for v >= 0 && a.entries[v].parent != outside && a.children[v] == 0 && a.prize(v) <= a.entries[v].weight {
		parent := a.entries[v].parent
		a.set(v, entry{parent: outside})
		v = parent
	}
}

func (a *arborescence) isKey(v int32) bool { return a.children[v] > 1 || a.prize(v) > 0 }

// finish keeps the move if it is whole and gains, and undoes it if not.
func (a *arborescence) finish(whole bool) (gains bool) {
	if gains = whole && a.added < a.removed*margin; !gains {
		for _, c := range slices.Backward(a.undo) {
			a.place(c.vertex, c.was)
		}
	}
	a.undo, a.loose, a.added, a.removed = a.undo[:0], a.loose[:0], 0, 0
	return gains
}

// descendOnArcs takes turns between the moves at each vertex, and growing the tree to all prizes.
func (s *Searcher) descendOnArcs(ctx context.Context, m model.Model, tree graph.Tree, rounds int) graph.Tree {
	s.start(ctx, m.Graph, m.Root())
	a := &s.arborescence
	tree = m.Prune(tree)
	cost := m.Cost(tree)
	try := func(next graph.Tree) bool {
		if next == nil || !(m.Cost(next) < cost*margin) {
			return false
		}
		tree, cost = next, m.Cost(next)
		return true
	}
	for better := true; better && rounds > 0 && !s.canceled(); rounds-- {
		better = m.Prizes() != nil && try(s.grow(m, tree, none))
		a.reset(m, tree)
		for v := int32(0); int(v) < m.NumVertices() && !s.canceled(); v++ {
			if s.Work++; a.entries[v].parent == outside {
				_ = s.insert(v) || a.prize(v) > 0 && s.exchangeAbove(v)
			} else if v != s.root && a.isKey(v) {
				_ = s.exchangeAbove(v) || !m.IsTerminal(int(v)) && s.eliminateKey(v)
			}
		}
		better = try(m.Prune(a.edges())) || better
	}
	return tree
}

// exchangeAbove looks for a lighter way to a key vertex, or for a way to a prize that is worth it.
func (s *Searcher) exchangeAbove(v int32) bool {
	a := &s.arborescence
	a.move(v, entry{parent: cutLoose})
	return a.finish(s.attach(v))
}

// eliminateKey takes out a key vertex with its key paths, and attaches the subtrees below them one by one.
func (s *Searcher) eliminateKey(v int32) bool {
	a := &s.arborescence
	for below := []int32{v}; len(below) > 0; below = below[1:] {
		for _, arc := range s.arcs(below[0]) {
			if a.entries[arc.To].parent != below[0] {
				continue
			} else if a.isKey(arc.To) {
				a.loose = append(a.loose, arc.To)
			} else {
				below = append(below, arc.To)
			}
		}
	}
	for _, u := range a.loose {
		a.move(u, entry{parent: cutLoose})
	}
	if a.entries[v].parent != outside {
		a.move(v, entry{parent: outside})
	}
	return a.finish(!slices.ContainsFunc(a.loose, func(u int32) bool { return a.entries[u].parent == cutLoose && !s.attach(u) }))
}

// insert hangs v from the tree by its lightest arc, and from v the vertices whose own ways are heavier.
func (s *Searcher) insert(v int32) bool {
	a := &s.arborescence
	lightest := entry{parent: outside, weight: infinity}
	for _, arc := range s.into(v) {
		if a.entries[arc.To].parent != outside && arc.Weight < lightest.weight && a.takesChild(arc.To) {
			lightest = entry{arc.To, arc.Edge, arc.Weight}
		}
	}
	if lightest.parent == outside {
		return false
	}
	saving := func(arc graph.Arc) float64 {
		path := 0.0
		for u := arc.To; a.entries[u].parent >= 0 && (u == arc.To || !a.isKey(u) && u != lightest.parent); u = a.entries[u].parent {
			path += a.entries[u].weight
			s.Work++
		}
		return path - arc.Weight
	}
	hoped := a.prize(v)
	for _, arc := range s.arcs(v) {
		hoped += max(0, saving(arc))
	}
	if hoped <= lightest.weight {
		return false
	}
	a.set(v, lightest)
	a.stamp++
	s.isAttached(v) // which marks its ancestors
	for _, arc := range s.arcs(v) {
		if a.marks[arc.To].placed != a.stamp && saving(arc) > 0 {
			a.move(arc.To, entry{v, arc.Edge, arc.Weight})
		}
	}
	return a.finish(true)
}

func (a *arborescence) takesChild(v int32) bool {
	return !a.FreeRoot || a.entries[v].parent != isRoot || a.children[v] == 0
}

// into returns the arcs into v, and counts them as work.
func (s *Searcher) into(v int32) []graph.Arc {
	arcs := s.g.Into(int(v))
	s.Work += int64(len(arcs)) + 8
	return arcs
}
