package local

import "github.com/steinerbook/steinerbook/solver/graph"

// mark is what one search of attach knows of a vertex. Its stamps say which fields are of this search.
type mark struct {
	cost                  float64 // of its way down to the loose vertex, less what that saves
	next                  graph.Arc
	seen, settled, placed int32
	attached              bool
}

// A search settles at most so many vertices of loose subtrees, where a way can cost next to nothing, and so many in all.
const maxLooseSettled, maxSettled = 16, 2000

// attach searches backward from a loose vertex for a way from the rest of the tree, within what the move has
// gained so far. A way collects the prizes on it. It may also pass through loose subtrees: their vertices then
// give up their own arcs, which turns a part of such a subtree around.
func (s *Searcher) attach(v int32) bool {
	a := &s.arborescence
	a.stamp++
	a.marks[v].cost, a.marks[v].seen = 0, a.stamp
	s.heap.Reset()
	s.heap.Push(v, 0)
	limit, last, way := a.removed*margin-a.added, int32(none), entry{}
	for settled, loose := 0, 0; s.heap.Min() < limit && settled < maxSettled; {
		u, _ := s.heap.Pop()
		here := &a.marks[u]
		if here.settled == a.stamp {
			continue
		}
		if here.settled = a.stamp; a.entries[u].parent != outside {
			if loose++; loose > maxLooseSettled {
				continue
			}
		}
		settled++
		for _, arc := range s.into(u) {
			cost, there, at := here.cost+arc.Weight, &a.marks[arc.To], a.entries[arc.To]
			switch {
			case at.parent == outside:
				cost -= a.prize(arc.To)
			case cost-at.weight >= limit:
				continue
			case !s.isAttached(arc.To):
				cost -= at.weight
			default:
				if cost < limit && a.takesChild(arc.To) {
					limit, last, way = cost, u, entry{arc.To, arc.Edge, arc.Weight}
				}
				continue
			}
			if cost < limit && there.settled != a.stamp && (there.seen != a.stamp || cost < there.cost) {
				there.cost, there.seen, there.next = cost, a.stamp, graph.Arc{To: u, Edge: arc.Edge, Weight: arc.Weight}
				s.heap.Push(arc.To, max(0, cost))
			}
		}
	}
	if last == none {
		return false
	}
	first := len(a.undo)
	for a.set(last, way); last != v; last = a.marks[last].next.To {
		next := a.marks[last].next
		a.set(next.To, entry{last, next.Edge, next.Weight})
	}
	for _, c := range a.undo[first:] {
		a.trim(c.was.parent)
	}
	return true
}

// isAttached reports whether a vertex of the tree hangs from the root, and notes that for its ancestors too.
func (s *Searcher) isAttached(v int32) bool {
	a, top := &s.arborescence, v
	for a.marks[top].placed != a.stamp && a.entries[top].parent >= 0 {
		top = a.entries[top].parent
		s.Work++
	}
	attached := a.entries[top].parent == isRoot || a.marks[top].placed == a.stamp && a.marks[top].attached
	for ; v != top; v = a.entries[v].parent {
		a.marks[v].placed, a.marks[v].attached = a.stamp, attached
	}
	return attached
}
