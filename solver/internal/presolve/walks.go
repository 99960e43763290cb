package presolve

import (
	"math"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/queue"
)

// walker searches the surroundings of a vertex for walks of small Steiner
// length: the longest stretch between terminals or the walk's ends, less the
// prizes inside it (Rehfeldt and Koch's prize-constrained distance). It takes
// no edge that the edit has deleted, so its walks can settle ties.
type walker struct {
	graph   *graph.Graph
	deleted []bool
	round   int32
	walks   []walk
	heap    queue.Heap
}

type walk struct {
	length, stretch float64 // the Steiner length, and the last stretch
	round           int32
	settled         bool
	direct          bool // the walk is a single edge
}

func newWalker(ed *edit) *walker {
	return &walker{graph: ed.model.Graph, deleted: ed.deleted, walks: make([]walk, ed.model.NumVertices())}
}

// explore finds walks from a vertex, no longer than the radius and not through
// the vertex to avoid. It stops after about so many arcs, and returns their number.
func (w *walker) explore(from, avoid int32, radius float64, arcs int) (scanned int) {
	w.round++
	w.heap.Reset()
	if avoid >= 0 {
		w.walks[avoid] = walk{round: w.round, settled: true}
	}
	w.walks[from] = walk{round: w.round}
	for w.heap.Push(from, 0); w.heap.Len() > 0 && scanned < arcs; {
		v, _ := w.heap.Pop()
		here := &w.walks[v]
		if here.settled {
			continue
		}
		here.settled = true
		if w.graph.Degree(int(v)) > 4*arcs { // or every neighbour of a hub would scan it
			continue
		}
		stretch := 0.0
		if w.graph.Directed() { // a stretch could not be turned around
			stretch = here.stretch
		} else if prize := model.Prize(w.graph, int(v)); prize < here.stretch {
			stretch = here.stretch - prize
		}
		scanned += 2 + w.graph.Degree(int(v))
		for _, arc := range w.graph.Arcs(int(v)) {
			next := walk{length: stretch + arc.Weight, stretch: stretch + arc.Weight, round: w.round, direct: v == from}
			if next.length > radius || w.deleted[arc.Edge] {
				continue
			}
			if here.length > next.length {
				next.length = here.length
			}
			switch old := &w.walks[arc.To]; {
			case old.round != w.round || !old.settled && next.length < old.length:
				*old = next
				w.heap.Push(arc.To, next.length)
			case !old.settled && next.length == old.length && (old.direct || next.stretch < old.stretch):
				*old = next
			}
		}
	}
	return scanned
}

// length returns the Steiner length of the walk found to v.
func (w *walker) length(v int32) float64 {
	if w.walks[v].round != w.round {
		return math.Inf(1)
	}
	return w.walks[v].length
}

// detour reports whether the walk found to a neighbour avoids the edge to it and is no longer.
func (w *walker) detour(arc graph.Arc) bool {
	return w.length(arc.To) <= arc.Weight && !w.walks[arc.To].direct
}
