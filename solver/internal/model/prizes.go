package model

import (
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
)

// Required returns the vertices that every tree of a caller's graph must have. With prizes, its
// terminals may be all vertices that have one, and only those of prize 0 or +Inf are required.
func Required(g *graph.Graph) []int {
	if g.Prizes() == nil {
		return slices.Clone(g.Terminals())
	}
	var required []int
	for v, prize := range g.Prizes() {
		if math.IsInf(prize, 1) || prize == 0 && g.IsTerminal(v) {
			required = append(required, v)
		}
	}
	if terminals := g.Terminals(); len(terminals) > 0 { // a root stays in front
		if i := slices.Index(required, terminals[0]); i > 0 {
			required = slices.Insert(slices.Delete(required, i, i+1), 0, terminals[0])
		}
	}
	return required
}

// Outer returns g with prizes as callers see it: its terminals are the required
// vertices, whose prize is +Inf, and then the others that have a prize.
func Outer(g *graph.Graph, prizes graph.VertexScores, required []int) *graph.Graph {
	own, terminals := make(graph.VertexScores, g.NumVertices()), slices.Clone(required)
	for v, prize := range prizes {
		if prize > 0 {
			own[v], terminals = prize, append(terminals, v)
		}
	}
	for _, v := range required {
		own[v] = math.Inf(1)
	}
	return Must(Must(g.WithPrizes(own)).WithTerminals(terminals))
}

// Prize returns what it costs to leave v out, which is +Inf for a terminal.
func Prize(g *graph.Graph, v int) float64 {
	switch {
	case g.IsTerminal(v):
		return math.Inf(1)
	case g.Prizes() == nil:
		return 0
	}
	return g.Prizes()[v]
}

// LoneVertex returns the vertex that the empty tree stands for, or -1 if g has no vertex.
func LoneVertex(g *graph.Graph) int {
	if terminals := g.Terminals(); len(terminals) > 0 {
		return terminals[0]
	}
	best := min(0, g.NumVertices()-1)
	for v, prize := range g.Prizes() {
		if prize > g.Prizes()[best] {
			best = v
		}
	}
	return best
}

// Members reports for each vertex whether it is in the tree.
func Members(g *graph.Graph, tree graph.Tree) []bool {
	in := make([]bool, g.NumVertices())
	for _, e := range tree {
		edge := g.Edge(e)
		in[edge.U], in[edge.V] = true, true
	}
	if len(tree) == 0 && len(in) > 0 {
		in[LoneVertex(g)] = true
	}
	return in
}

// Cost returns the weight of a tree plus the prizes that it leaves out, if g has any.
func Cost(g *graph.Graph, tree graph.Tree) float64 {
	cost := g.Cost(tree)
	if g.Prizes() == nil {
		return cost
	}
	for v, in := range Members(g, tree) {
		if !in {
			cost += g.Prizes()[v]
		}
	}
	return cost
}

// CanBeLeaf reports whether v is a terminal, or has a prize above its lightest
// edge. Some optimal tree has no other leaves, unless it is a single vertex.
func CanBeLeaf(g *graph.Graph, v int) bool {
	prize := Prize(g, v)
	if prize == 0 {
		return false
	}
	for _, arc := range g.Into(v) {
		if arc.Weight < prize {
			return true
		}
	}
	return g.IsTerminal(v)
}

// Leaves returns the vertices that CanBeLeaf, the terminals first. The slice must not be changed.
func Leaves(g *graph.Graph) []int {
	leaves := g.Terminals()
	for v := range g.Prizes() {
		if !g.IsTerminal(v) && CanBeLeaf(g, v) {
			leaves = append(leaves, v) // Terminals has no room to spare, so this copies
		}
	}
	return leaves
}

// Inherit gives sub the prizes of g, if it has any. Vertex i of sub is vertices[i] of g.
func Inherit(sub, g Model, vertices []int) Model {
	if g.Prizes() == nil {
		return sub
	}
	prizes := make([]float64, len(vertices))
	for i, v := range vertices {
		prizes[i] = g.Prizes()[v]
	}
	sub.Graph = Must(sub.WithPrizes(prizes))
	return sub
}
