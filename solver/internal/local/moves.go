package local

import (
	"cmp"
	"slices"

	"github.com/steinerbook/steinerbook/solver/internal/scratch"
)

// moves are the improving exchanges and eliminations of one pass.
type moves struct {
	list   []move
	values []int32 // holds the lists of all moves

	gone, pinned []bool  // by part
	cuts         []int32 // segment tree over parts: the deepest part above each that is gone
}

// move holds three lists, which lie one after the other in moves.values: the
// parts that it removes, the parts at which its paths end, and their vertices.
type move struct {
	gain                         float64
	removed, anchors, added, end int
}

func (m *moves) reset() { m.list, m.values = m.list[:0], m.values[:0] }

// recordMove keeps the reconnection that the repair has just found.
func (s *Searcher) recordMove(gain float64) {
	m, r := &s.keys.moves, &s.keys.repair
	mv := move{gain: gain, removed: len(m.values)}
	m.values = append(m.values, r.removed...)
	mv.anchors = len(m.values)
	mv.added = mv.anchors + 2*len(r.taken)
	m.values = slices.Grow(m.values, 2*len(r.taken))[:mv.added]
	for i, l := range r.taken {
		for side, v := range [2]int32{l.u, l.v} {
			for ; r.isRemoved(s.labels[v].owner); v = r.labels[v].from {
				m.values = append(m.values, v)
			}
			m.values[mv.anchors+2*i+side] = s.labels[v].owner
			for ; s.labels[v].from != none; v = s.labels[v].from {
				m.values = append(m.values, v)
			}
		}
	}
	mv.end = len(m.values)
	m.list = append(m.list, mv)
}

// chooseMoves makes the recorded moves, the best first. A move still holds if the
// tree's paths to its anchors are whole and it removes no anchor of an earlier one.
func (s *Searcher) chooseMoves() bool {
	p, m := &s.keys, &s.keys.moves
	if len(m.list) == 0 {
		return false
	}
	slices.SortFunc(m.list, func(a, b move) int {
		return cmp.Or(cmp.Compare(b.gain, a.gain), cmp.Compare(a.removed, b.removed))
	})
	parts := 2 * len(p.keys)
	m.gone, m.pinned = scratch.Filled(m.gone, parts, false), scratch.Filled(m.pinned, parts, false)
	m.cuts = scratch.Filled(m.cuts, 2*parts, 0)
	s.chosen = s.chosen[:0]
	for _, mv := range m.list {
		removed, anchors := m.values[mv.removed:mv.anchors], m.values[mv.anchors:mv.added]
		cut := m.cutAbove(removed[0])
		if slices.ContainsFunc(removed, func(part int32) bool { return m.gone[part] || m.pinned[part] }) ||
			slices.ContainsFunc(anchors, func(part int32) bool { return m.gone[part] || m.cutAbove(part) != cut }) {
			continue
		}
		for _, part := range removed {
			m.cut(part, 2*p.keys[part/2].end)
		}
		for _, part := range anchors {
			m.pinned[part] = true
		}
		s.chosen = append(s.chosen, m.values[mv.added:mv.end]...)
	}
	for i, b := range s.tree {
		if !m.gone[p.partOf[i]] {
			s.chosen = append(s.chosen, b.vertex)
		}
	}
	return true
}

// cut removes a part, whose subtree stops before end.
func (m *moves) cut(part, end int32) {
	m.gone[part] = true
	for lo, hi := int(part)+len(m.gone), int(end)+len(m.gone); lo < hi; lo, hi = (lo+1)/2, hi/2 {
		if lo%2 == 1 {
			m.cuts[lo] = max(m.cuts[lo], part)
		}
		if hi%2 == 1 {
			m.cuts[hi-1] = max(m.cuts[hi-1], part)
		}
	}
}

// cutAbove returns the deepest part that is gone on the way from part to the root, or 0.
func (m *moves) cutAbove(part int32) int32 {
	deepest := int32(0)
	for i := int(part) + len(m.gone); i > 0; i /= 2 {
		deepest = max(deepest, m.cuts[i])
	}
	return deepest
}
