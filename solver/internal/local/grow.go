package local

import (
	"cmp"
	"context"
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/model"
)

// buildOnArcs is the shortest-path heuristic from the root, which goes to the vertex first before any other.
// It returns nil if ctx ends, or if there is no tree.
func (s *Searcher) buildOnArcs(ctx context.Context, m model.Model, first int) graph.Tree {
	s.start(ctx, m.Graph, m.Root())
	if !m.FreeRoot {
		return s.grow(m, nil, first)
	}
	// The likeliest start is the first vertex, or else the one with the largest prize.
	starts := slices.Clone(m.Arcs(m.Root()))
	slices.SortStableFunc(starts, func(a, b graph.Arc) int { return cmp.Compare(a.Weight-s.prize(a.To), b.Weight-s.prize(b.To)) })
	if i := slices.IndexFunc(starts, func(arc graph.Arc) bool { return int(arc.To) == first }); i > 0 {
		starts[0], starts[i] = starts[i], starts[0]
	}
	for len(starts) > 0 && !s.canceled() {
		if tree := s.grow(m, graph.Tree{int(starts[0].Edge)}, first); tree != nil {
			return tree
		}
		// What a start reaches can reach no more than it does.
		starts = slices.DeleteFunc(starts, func(arc graph.Arc) bool { return s.labels[arc.To].dist < infinity })
	}
	return nil
}

// grow keeps adding to a tree the shortest path to a terminal or a prize, and then prunes. It returns nil if a terminal is left out.
func (s *Searcher) grow(m model.Model, tree graph.Tree, first int) graph.Tree {
	const joined = -2 // in place of the edge that a label has as its owner
	labels, isLeaf := s.clearLabels(), model.Marked(m.NumVertices(), model.Leaves(m.Graph))
	leaves, terminals := len(model.Leaves(m.Graph)), len(m.Terminals())
	join := func(v int32) {
		labels[v].dist, labels[v].owner = 0, joined
		if !m.FreeRoot || v != s.root {
			s.heap.Push(v, 0)
		}
		if isLeaf[v] {
			leaves--
		}
		if m.IsTerminal(int(v)) {
			terminals--
		}
	}
	join(s.root)
	for _, e := range tree {
		join(int32(m.Edge(e).V))
	}
	tree = slices.Clone(tree)
	var passed []int32 // the leaves that wait until the first is joined
	for waiting := first >= 0 && isLeaf[first] && labels[first].owner != joined; leaves > 0; {
		if waiting && (s.heap.Len() == 0 || labels[first].owner == joined) {
			for _, v := range passed {
				s.heap.Push(v, labels[v].dist)
			}
			waiting = false
		}
		if s.heap.Len() == 0 {
			break
		} else if s.canceled() {
			return nil
		}
		v, dist := s.heap.Pop()
		if dist > labels[v].dist {
			continue
		}
		if labels[v].owner != joined && isLeaf[v] {
			if !waiting || int(v) == first {
				for ; labels[v].owner != joined; v = labels[v].from {
					tree = append(tree, int(labels[v].owner))
					join(v)
				}
				continue
			}
			passed = append(passed, v)
		}
		for _, arc := range s.arcs(v) {
			if d := dist + arc.Weight; d < labels[arc.To].dist {
				labels[arc.To] = label{dist: d, from: v, owner: arc.Edge}
				s.heap.Push(arc.To, d)
			}
		}
	}
	if terminals > 0 {
		return nil
	}
	s.Work += int64(m.NumVertices())
	return m.Prune(tree)
}
