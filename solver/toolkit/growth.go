package toolkit

import (
	"math"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/queue"
	"github.com/steinerbook/steinerbook/solver/internal/scratch"
)

// Growth is a tree that grows by shortest paths to terminals. One search serves
// from start to end: vertices that join the tree go back to distance 0.
//
// The search is A*. A vertex waits its turn by its distance from the tree plus
// its distance to any terminal, so most of a dense graph is never scanned.
type Growth struct {
	kit      *Kit
	g        *graph.Graph
	random   bool
	dist     []float64
	vertices []growthVertex
	frontier queue.Queue
	// reached holds the terminals outside the tree. They are never scanned, as
	// the way to the nearest one need not pass another.
	reached terminalHeap
	outside int
	path    []int
}

type growthVertex struct {
	toTerminal float64 // at most the distance to a terminal
	last       step
	tieBroken  bool // last was chosen at random
	state      uint8
}

const (
	plainVertex = iota
	outsideTerminal
	inTree
)

// Grow starts a tree that holds only root. In a directed graph its paths lead away from
// the tree, so it is a solution only if root is the first terminal.
func (k *Kit) Grow(g *graph.Graph, root int, ties Ties) *Growth {
	t, n := &k.growth, g.NumVertices()
	t.kit, t.g, t.random, t.outside = k, g, ties == RandomTies, 0
	t.dist, t.vertices = scratch.Resized(t.dist, n), scratch.Resized(t.vertices, n)
	if g.Directed() { // the regions tell distances from the terminals, which bound none to them
		for v := range t.vertices {
			t.vertices[v], t.dist[v] = growthVertex{}, math.Inf(1)
		}
	} else if !t.aim(root) {
		return t
	}
	for _, v := range g.Terminals() {
		t.vertices[v].state = outsideTerminal
	}
	t.outside = len(g.Terminals())
	t.frontier.Reset(g.IntegerWeights())
	t.reached.reset(n)
	t.add(int32(root))
	t.scan(int32(root))
	return t
}

// aim bounds each vertex's distance to a terminal. It reports false if it was canceled, or no terminal can be reached.
func (t *Growth) aim(root int) bool {
	r := t.kit.voronoi(t.g)
	if r == nil || math.IsInf(r.toTerminal(int32(root)), 1) {
		return false
	}
	// Once the tree has a terminal, no step is longer than the longest link of the
	// closure's spanning tree. Paths that must exceed it are never recorded.
	limit := math.Inf(1)
	if t.g.IsTerminal(root) {
		limit = math.Nextafter(r.limit, limit)
	}
	for v := range t.vertices {
		toTerminal := r.toTerminal(int32(v)) // +Inf only where no path from a terminal leads
		t.vertices[v], t.dist[v] = growthVertex{toTerminal: toTerminal}, limit-toTerminal
	}
	return true
}

// Next finds the terminal outside the tree that is nearest to it. It returns
// false when none is left that can be reached.
func (t *Growth) Next() bool {
	if t.outside == 0 {
		return false
	}
	// Equally short paths are scanned too, or ties would go to direct edges, which bring no new vertex near the other terminals.
	for t.frontier.Len() > 0 && t.frontier.Min() <= t.reached.min() {
		if t.kit.interrupted() {
			t.outside = 0
			return false
		}
		v, key := t.frontier.Pop()
		if at := &t.vertices[v]; at.state == plainVertex && key == t.dist[v]+at.toTerminal {
			t.scan(v)
		}
	}
	return len(t.reached.entries) > 0
}

// Nearest returns the terminal that Next found, and its distance from the tree.
func (t *Growth) Nearest() (terminal int, distance float64) {
	if t.random && t.reached.tied() {
		t.kit.tied = true
	}
	return int(t.reached.entries[0].vertex), t.reached.min()
}

// Join adds the shortest path to the terminal that Next found, and returns its
// edges. The slice is valid until the next call.
func (t *Growth) Join() []int {
	terminal, _ := t.Nearest()
	t.path = t.path[:0]
	v := int32(terminal)
	for ; t.vertices[v].state != inTree; v = t.vertices[v].last.from {
		t.path = append(t.path, int(t.vertices[v].last.edge))
		t.kit.tied = t.kit.tied || t.vertices[v].tieBroken
		t.add(v)
	}
	for u := int32(terminal); u != v && t.outside > 0; u = t.vertices[u].last.from {
		t.scan(u)
	}
	return t.path
}

func (t *Growth) add(v int32) {
	if t.vertices[v].state == outsideTerminal {
		t.outside--
		if len(t.reached.entries) > 0 { // it is empty for the root
			t.reached.pop()
		}
	}
	t.dist[v], t.vertices[v].state = 0, inTree
}

func (t *Growth) scan(v int32) {
	dist := t.dist
	d := dist[v]
	for _, arc := range t.g.Arcs(int(v)) {
		through := d + arc.Weight
		if through > dist[arc.To] {
			continue
		}
		to := &t.vertices[arc.To]
		if through == dist[arc.To] {
			// Changing to an edge that adds no length could close a cycle.
			if t.random && through > d && arc.Edge != to.last.edge {
				to.tieBroken = true
				if t.kit.ranks.At(arc.Edge) < t.kit.ranks.At(to.last.edge) {
					to.last = step{v, arc.Edge}
				}
			}
			continue
		}
		dist[arc.To], to.last, to.tieBroken = through, step{v, arc.Edge}, false
		if to.state == plainVertex {
			t.frontier.Push(arc.To, through+to.toTerminal)
		} else {
			t.reached.lower(rankedTerminal{through, t.rank(arc.To), arc.To})
		}
	}
}

func (t *Growth) rank(v int32) uint32 {
	if t.random {
		return uint32(t.kit.ranks.At(^v))
	}
	return uint32(v)
}
