// Package transform has the steps from a model to a model by which each Steiner problem becomes the one that is solved.
//
// A step adds vertices and arcs, and no constant that could round a weight away. It knows the way back
// for a tree and for a bound. Vertices keep their numbers, except in Layers.
package transform

import (
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/unionfind"
	"github.com/steinerbook/steinerbook/solver/rounding"
)

// Step is a model with the way back to the first model of its chain.
type Step struct {
	model.Model
	// Sinks is the number of the first vertex that stands for a group.
	Sinks int

	origins []int32 // by edge: the first model's, or artificial; nil if they are the same
	first   model.Model
	sinks   []int // if they are all that keeps the model from being symmetric
}

const artificial = -1

// Begin returns the step that changes nothing.
func Begin(m model.Model) Step { return Step{Model: m, Sinks: math.MaxInt, first: m} }

func (s Step) origin(e int) int32 {
	if s.origins == nil {
		return int32(e)
	}
	return s.origins[e]
}

// Back returns the edges of the first model that some edges of this one stand for.
func (s Step) Back(edges []int) graph.Tree {
	back := make(graph.Tree, 0, len(edges))
	for _, e := range edges {
		if origin := s.origin(e); origin != artificial {
			back = append(back, int(origin))
		}
	}
	return back
}

// BackBound returns the bound on the first model that a bound on this one stands for.
func (s Step) BackBound(bound float64) float64 {
	if s.Offset == 0 {
		return bound
	}
	return rounding.Lowered(s.whole(), max(0, s.Offset+bound))
}

// whole reports whether the weights, the prizes and the offset are whole numbers.
func (s Step) whole() bool { return s.IntegerWeights() && s.Offset == math.Trunc(s.Offset) }

// Forward returns the best subtree of the tree that stands for a solution of the problem as it was posed.
// vertices are those of the solution. It does not serve for Layers.
func (s Step) Forward(edges graph.Tree, vertices []int) graph.Tree {
	if s.origins == nil {
		return s.Prune(edges)
	}
	given, open := model.Marked(s.first.NumEdges(), edges), model.Marked(s.NumVertices(), vertices)
	trees, rooted := unionfind.New(s.NumVertices()), make([]bool, s.NumVertices())
	for _, e := range edges {
		edge := s.first.Edge(e)
		trees.Union(int32(edge.U), int32(edge.V))
		open[edge.V] = !s.first.Directed()
	}
	usable := make([]bool, s.NumEdges())
	for e, origin := range s.origins {
		usable[e] = origin == artificial || given[origin]
	}
	for _, arc := range s.Arcs(s.Root()) { // an artificial root leads to one vertex of each tree
		if tree := trees.Find(arc.To); s.origins[arc.Edge] == artificial && int(arc.To) < s.Sinks {
			usable[arc.Edge] = open[arc.To] && !rooted[tree]
			rooted[tree] = rooted[tree] || usable[arc.Edge]
		}
	}
	return s.FewestHops(usable)
}

// rewrite builds the next step. It must be given no loop, and no two edges with the same ends.
type rewrite struct {
	from      Step
	directed  bool
	vertices  int
	terminals []int
	prizes    []float64 // nil, or of the first vertices
	edges     graph.Builder
	origins   []int32
	sinks     []int
}

func (s Step) rewrite(directed bool) *rewrite {
	return &rewrite{from: s, directed: directed, vertices: s.NumVertices(), terminals: slices.Clone(s.Terminals()), prizes: s.Prizes(), origins: []int32{}}
}

func (r *rewrite) add(u, v int, weight float64, origin int32) {
	r.edges.AddEdge(u, v, weight)
	r.origins = append(r.origins, origin)
}

// copyEdges adds each old edge, or each of its arcs, with the weight that a function gives. One of weight +Inf is left out.
func (r *rewrite) copyEdges(weight func(arc graph.Edge) float64) {
	room := r.from.NumEdges() + r.vertices
	if r.directed && r.from.Symmetric() {
		room += r.from.NumEdges()
	}
	r.edges.Grow(room)
	r.origins = slices.Grow(r.origins, room)
	for e := range r.from.NumEdges() {
		edge := r.from.Edge(e)
		for _, arc := range [2]graph.Edge{edge, {U: edge.V, V: edge.U, Weight: edge.Weight}} {
			if w := weight(arc); !math.IsInf(w, 1) {
				r.add(arc.U, arc.V, w, r.from.origin(e))
			}
			if !r.directed || r.from.Directed() {
				break
			}
		}
	}
}

func (r *rewrite) newVertex() int {
	r.vertices++
	return r.vertices - 1
}

// newRoot adds a root with an arc of one weight to each of some vertices.
func (r *rewrite) newRoot(heads []int, weight float64) {
	root := r.newVertex()
	r.terminals = slices.Insert(r.terminals, 0, root)
	for _, v := range heads {
		r.add(root, v, weight, artificial)
	}
}

// freeRoot is newRoot for a tree that begins at exactly one of the starts.
func (r *rewrite) freeRoot(starts []int) {
	r.newRoot(starts, 0)
	r.from.FreeRoot = true
}

func (r *rewrite) finish() Step {
	build, next := r.edges.Build, r.from
	if r.directed {
		build = r.edges.BuildDirected
	}
	next.Graph, next.origins, next.sinks = model.Must(build(r.vertices, r.terminals, nil)), r.origins, r.sinks
	if slices.ContainsFunc(r.prizes, func(prize float64) bool { return prize > 0 && !math.IsInf(prize, 1) }) {
		next.Graph = model.Must(next.WithPrizes(slices.Concat(r.prizes, make([]float64, r.vertices-len(r.prizes)))))
	}
	return next
}
