package hops

import (
	"context"
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/solve"
	"github.com/steinerbook/steinerbook/solver/internal/work"
	"github.com/steinerbook/steinerbook/solver/rounding"
)

// Improve returns a solution that costs no more than tree. It takes out a key
// path, or a vertex with all its key paths, and runs SPH again with the rest of
// the tree free of cost, until no such move helps. If ctx ends, it returns the
// best tree so far. If tree is no solution, the result is a copy of it.
func (m Model) Improve(ctx context.Context, tree graph.Tree, scratch *solve.Scratch) graph.Tree {
	if m.Check(tree) != nil {
		return slices.Clone(tree)
	}
	// The moves without a limit are far faster, and serve where it is loose.
	if free := (solve.Model{Model: m.Model}).Improve(ctx, tree, scratch); m.Check(free) == nil {
		tree = free
	}
	return m.newGrower(work.New(ctx, 0)).improve(tree)
}

func (gr *grower) improve(tree graph.Tree) graph.Tree {
	g := gr.Graph
	weights, inTree := gr.Weights(), make([]bool, g.NumEdges())
	adopt := func(next graph.Tree) {
		for _, e := range tree {
			weights[e], inTree[e] = g.Weight(e), false
		}
		tree = next
		for _, e := range tree {
			weights[e], inTree[e] = 0, true
		}
	}
	adopt(gr.prune(tree))
	try := func(removed []int) bool {
		for _, e := range removed {
			weights[e] = g.Weight(e)
		}
		limit := g.Cost(removed)
		if removed == nil { // a move that only adds prizes
			limit = math.Inf(1)
		}
		next, ok := gr.grow(weights, limit)
		for _, e := range removed {
			weights[e] = 0
		}
		if ok = ok && gr.Cost(next) <= rounding.Cutoff(g.IntegerWeights(), gr.Cost(tree)); ok {
			adopt(next)
		}
		return ok
	}
	for improved := true; improved; {
		improved = g.Prizes() != nil && try(nil)
		for _, v := range g.Vertices(tree) {
			if !gr.meter.Spend(1) {
				return tree
			}
			improved = slices.ContainsFunc(gr.moves(inTree, v), try) || improved
		}
	}
	return tree
}

// moves returns the sets of edges to take out at v: key paths, and all of them together.
// A key path runs between terminals or branching vertices, and is listed at the end with the lower number.
func (gr *grower) moves(inTree []bool, v int) (moves [][]int) {
	g := gr.Graph
	arcsAt := func(v int) []graph.Arc {
		arcs := slices.Clone(g.Arcs(v))
		if g.Directed() {
			arcs = append(arcs, g.Into(v)...)
		}
		return slices.DeleteFunc(arcs, func(arc graph.Arc) bool { return !inTree[arc.Edge] })
	}
	start := arcsAt(v)
	if !gr.isLeaf[v] && len(start) < 3 {
		return nil
	}
	var all []int
	for _, arc := range start {
		edges := []int{int(arc.Edge)}
		for !gr.isLeaf[arc.To] {
			onward := arcsAt(int(arc.To))
			if len(onward) != 2 {
				break
			}
			if onward[0].Edge == arc.Edge {
				onward = onward[1:]
			}
			arc, edges = onward[0], append(edges, int(onward[0].Edge))
		}
		if all = append(all, edges...); v < int(arc.To) {
			moves = append(moves, edges)
		}
	}
	if len(start) > 1 {
		moves = append(moves, all)
	}
	return moves
}
