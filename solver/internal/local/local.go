// Package local is the local search of Uchoa and Werneck, "Fast local search
// for Steiner trees in graphs", and the construction that it starts from.
//
// Each pass finds the best move of every kind on the tree as it stands, and then
// makes as many of them as do not interfere, the best first. A move only names
// the vertices that come and go: the next tree is their spanning tree, pruned.
// That needs symmetric weights, so arborescence.go has the same moves for arcs, made one at a time.
package local

import (
	"context"
	"math"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/queue"
	"github.com/steinerbook/steinerbook/solver/internal/scratch"
	"github.com/steinerbook/steinerbook/solver/rounding"
)

const (
	none = -1
	// A move must cost less than this share of what it removes, so that rounding never counts as gain.
	margin = 1 - rounding.Tolerance/10
	// pollEvery is the work between two looks at the context.
	pollEvery = 1 << 14
)

var infinity = math.Inf(1)

// Searcher builds and improves trees. The zero value is ready to use, by one
// goroutine at a time. It keeps its scratch space from one call to the next.
type Searcher struct {
	// Work grows with the arcs scanned: a clock that is the same on every machine.
	Work int64

	ctx      context.Context
	nextPoll int64
	g        *graph.Graph
	prizes   []float64 // of g, or nil
	root     int32

	tree     []branch // in the order of Prim's algorithm, from a terminal
	cost     float64  // its weight less its prizes
	worth    []float64
	position []int32 // of each vertex in tree, or none
	chosen   []int32 // the vertices of the next tree; repeats are allowed
	renumber []int32
	labels   []label
	heap     queue.Heap

	insertion    insertion
	keys         keyPass
	arborescence arborescence
}

// branch is a vertex of the tree with the edge to its parent.
type branch struct {
	vertex, parent, edge int32 // parent is a position
	weight               float64
}

// label is what a search knows of a vertex. Each search gives owner its own meaning.
type label struct {
	dist        float64
	from, owner int32
}

// Improve returns the local optimum that tree leads to, or the best tree so far
// if ctx is cancelled. tree must be a Steiner tree of g, and is not changed.
func (s *Searcher) Improve(ctx context.Context, m model.Model, tree graph.Tree) graph.Tree {
	return s.Descend(ctx, m, tree, math.MaxInt)
}

// Descend is like Improve, but stops after so many rounds of one pass of each kind.
func (s *Searcher) Descend(ctx context.Context, m model.Model, tree graph.Tree, rounds int) graph.Tree {
	g := m.Graph
	if g.Directed() {
		return s.descendOnArcs(ctx, m, tree, rounds)
	} else if g.Prizes() != nil {
		return s.descendWithPrizes(ctx, g, tree, rounds)
	}
	if len(g.Terminals()) < 2 {
		return graph.Tree{}
	}
	return s.descend(ctx, g, tree, g.Terminals()[0], rounds)
}

// descend keeps root, which is in the tree.
func (s *Searcher) descend(ctx context.Context, g *graph.Graph, tree graph.Tree, root, rounds int) graph.Tree {
	s.start(ctx, g, root)
	for _, e := range tree {
		edge := g.Edge(e)
		s.chosen = append(s.chosen, int32(edge.U), int32(edge.V))
	}
	s.span()
	for ; rounds > 0 && !s.canceled(); rounds-- {
		inserted := s.insertVertices() && s.respan()
		if replaced := s.replaceKeys() && s.respan(); !inserted && !replaced {
			break
		}
	}
	return s.edges()
}

// Build returns the tree of the shortest-path heuristic from root, spanned and
// pruned, or nil if ctx is cancelled. The terminals and root must be joinable.
// A directed tree grows from its own root, and takes the given one first.
func (s *Searcher) Build(ctx context.Context, m model.Model, root int) graph.Tree {
	g := m.Graph
	if g.Directed() {
		return s.buildOnArcs(ctx, m, root)
	} else if g.Prizes() != nil {
		return s.buildWithPrizes(ctx, g, root)
	}
	missing := len(g.Terminals())
	if missing < 2 {
		return graph.Tree{}
	}
	s.start(ctx, g, g.Terminals()[0])
	labels := s.clearLabels()
	labels[root].dist = 0
	s.heap.Push(int32(root), 0)
	const joined = 1
	for missing > 0 && s.heap.Len() > 0 {
		if s.canceled() {
			return nil
		}
		v, dist := s.heap.Pop()
		if dist > labels[v].dist {
			continue
		}
		if labels[v].owner != joined && g.IsTerminal(int(v)) {
			missing--
			for ; v != none && labels[v].owner != joined; v = labels[v].from {
				labels[v].dist, labels[v].owner = 0, joined
				s.chosen = append(s.chosen, v)
				s.heap.Push(v, 0)
			}
			continue
		}
		for _, arc := range s.arcs(v) {
			if d, to := dist+arc.Weight, &labels[arc.To]; d < to.dist {
				to.dist, to.from = d, v
				s.heap.Push(arc.To, d)
			}
		}
	}
	s.span()
	return s.edges()
}

func (s *Searcher) start(ctx context.Context, g *graph.Graph, root int) {
	s.ctx, s.g, s.prizes, s.root, s.nextPoll = ctx, g, g.Prizes(), int32(root), s.Work
	s.position = scratch.Filled(s.position, g.NumVertices(), none)
	s.labels = scratch.Resized(s.labels, g.NumVertices())
	s.tree, s.chosen = s.tree[:0], s.chosen[:0]
}

func (s *Searcher) clearLabels() []label {
	s.labels = scratch.Filled(s.labels, len(s.labels), label{dist: infinity, from: none})
	s.heap.Reset()
	return s.labels
}

// arcs returns the arcs of v, and counts them as work.
func (s *Searcher) arcs(v int32) []graph.Arc {
	arcs := s.g.Arcs(int(v))
	s.Work += int64(len(arcs)) + 8
	return arcs
}

func (s *Searcher) canceled() bool {
	if s.Work < s.nextPoll {
		return false
	}
	if s.ctx.Err() != nil {
		return true
	}
	s.nextPoll = s.Work + pollEvery
	return false
}

func (s *Searcher) edges() graph.Tree {
	tree := make(graph.Tree, len(s.tree)-1)
	for i, b := range s.tree[1:] {
		tree[i] = int(b.edge)
	}
	return tree
}
