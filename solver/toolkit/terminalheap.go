package toolkit

import (
	"math"

	"github.com/steinerbook/steinerbook/solver/internal/scratch"
)

// terminalHeap is a binary heap of terminals by distance, and then by rank.
type terminalHeap struct {
	entries []rankedTerminal
	place   []int32 // by vertex
}

type rankedTerminal struct {
	dist   float64
	rank   uint32
	vertex int32
}

func (a rankedTerminal) before(b rankedTerminal) bool {
	return a.dist < b.dist || a.dist == b.dist && a.rank < b.rank
}

func (h *terminalHeap) reset(n int) {
	h.entries, h.place = h.entries[:0], scratch.Filled(h.place, n, none)
}

func (h *terminalHeap) min() float64 {
	if len(h.entries) == 0 {
		return math.Inf(1)
	}
	return h.entries[0].dist
}

// tied reports whether another terminal is as near as the first.
func (h *terminalHeap) tied() bool {
	e := h.entries
	return len(e) > 1 && e[1].dist == e[0].dist || len(e) > 2 && e[2].dist == e[0].dist
}

// lower adds a terminal, or moves it to a smaller distance.
func (h *terminalHeap) lower(t rankedTerminal) {
	i := int(h.place[t.vertex])
	if i == none {
		i = len(h.entries)
		h.entries = append(h.entries, t)
	}
	for ; i > 0 && t.before(h.entries[(i-1)/2]); i = (i - 1) / 2 {
		h.set(i, h.entries[(i-1)/2])
	}
	h.set(i, t)
}

// pop removes the first terminal, which must not be added again.
func (h *terminalHeap) pop() {
	n := len(h.entries) - 1
	last, i := h.entries[n], 0
	for child := 1; child < n; child = 2*i + 1 {
		if h.entries[child+1].before(h.entries[child]) {
			child++
		}
		if !h.entries[child].before(last) {
			break
		}
		h.set(i, h.entries[child])
		i = child
	}
	h.set(i, last)
	h.entries = h.entries[:n]
}

func (h *terminalHeap) set(i int, t rankedTerminal) {
	h.entries[i], h.place[t.vertex] = t, int32(i)
}
