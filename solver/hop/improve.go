package hop

import (
	"context"
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/improve"
	"github.com/steinerbook/steinerbook/solver/internal/work"
	"github.com/steinerbook/steinerbook/solver/rounding"
)

// Improve returns a solution that costs no more than tree. It takes out a key
// path, or a vertex with all its key paths, and runs SPH again with the rest of
// the tree free of cost, until no such move helps. If ctx ends, it returns the
// best tree so far. If tree is no solution, the result is a copy of it.
func (p Problem) Improve(ctx context.Context, tree graph.Tree) graph.Tree {
	checker := new(graph.Checker)
	if p.solvable() != nil || p.Check(tree, checker) != nil {
		return slices.Clone(tree)
	}
	// The plain problem's moves are far faster, and serve where the limit is loose.
	if plain := improve.Tree(ctx, p.Graph, tree); p.Check(plain, checker) == nil {
		tree = plain
	}
	return p.newGrower(work.New(ctx, 0)).improve(tree)
}

func (gr *grower) improve(tree graph.Tree) graph.Tree {
	g := gr.Graph
	weights, inTree := gr.weights(), make([]bool, g.NumEdges())
	adopt := func(next graph.Tree) {
		for _, e := range tree {
			weights[e], inTree[e] = g.Weight(e), false
		}
		tree = next
		for _, e := range tree {
			weights[e], inTree[e] = 0, true
		}
	}
	adopt(gr.kit.TrimLeaves(g, tree))
	try := func(removed []int) bool {
		for _, e := range removed {
			weights[e] = g.Weight(e)
		}
		next, ok := gr.grow(weights, g.Cost(removed))
		for _, e := range removed {
			weights[e] = 0
		}
		if ok = ok && g.Cost(next) <= rounding.Cutoff(g.IntegerWeights(), g.Cost(tree)); ok {
			adopt(next)
		}
		return ok
	}
	for improved := true; improved; {
		improved = false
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
		return slices.DeleteFunc(slices.Clone(g.Arcs(v)), func(arc graph.Arc) bool { return !inTree[arc.Edge] })
	}
	start := arcsAt(v)
	if !g.IsTerminal(v) && len(start) < 3 {
		return nil
	}
	var all []int
	for _, arc := range start {
		edges := []int{int(arc.Edge)}
		for !g.IsTerminal(int(arc.To)) {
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
