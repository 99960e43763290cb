package gw

const none = -1

// events holds pairing heaps. The key of a root is a time, and that of any
// other event counts from its parent's, so a whole heap is delayed in one step.
type events struct {
	all  []event
	free int32 // a list, by sibling
}

type event struct {
	key            float64
	half           int32 // twice the edge's number, plus 1 for the end with the higher number
	child, sibling int32
}

// add returns a heap of one event.
func (h *events) add(half int32, time float64) int32 {
	id, e := h.free, event{time, half, none, none}
	if id == none {
		h.all = append(h.all, e)
		return int32(len(h.all) - 1)
	}
	h.free, h.all[id] = h.all[id].sibling, e
	return id
}

// meld joins two heaps, either of which may be none.
func (h *events) meld(a, b int32) int32 {
	if a == none || b == none {
		return max(a, b)
	}
	if h.all[b].key < h.all[a].key {
		a, b = b, a
	}
	parent, child := &h.all[a], &h.all[b]
	child.key, child.sibling, parent.child = child.key-parent.key, parent.child, b
	return a
}

// pop returns the heap without its root.
func (h *events) pop(root int32) int32 {
	pairs := int32(none)
	for a := h.all[root].child; a != none; {
		b, rest := h.all[a].sibling, int32(none)
		if b != none {
			rest = h.all[b].sibling
		}
		pair := h.meld(a, b)
		h.all[pair].sibling, pairs, a = pairs, pair, rest
	}
	heap := int32(none)
	for pairs != none {
		rest := h.all[pairs].sibling
		heap, pairs = h.meld(heap, pairs), rest
	}
	if heap != none {
		h.all[heap].key += h.all[root].key
	}
	h.all[root].sibling, h.free = h.free, root
	return heap
}
