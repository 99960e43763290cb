package multistart

import (
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/prove"
	"github.com/steinerbook/steinerbook/solver/internal/unionfind"
)

// solveWindows solves the problem again in one window after another, with the rest of the tree
// held fixed. Windows grow while they give nothing, and shrink when they are too hard.
func solveWindows(parent *solution, vertices float64, budget int64) step {
	return func(w *worker) outcome {
		g := parent.problem.Model
		largest := 0.75 * float64(g.NumVertices())
		o := outcome{solution: parent, window: min(vertices, largest)}
		try := func(p patch) bool {
			before := o.solution
			if o.solution = p.apply(before, &w.checker); o.solution != before {
				o.patches = append(o.patches, p)
			}
			return o.solution != before
		}
		if tree := w.descend(g, parent.tree, 1); !w.canceled() {
			try(difference(slices.Clone(parent.tree), tree))
		}
		for again := true; again && !w.canceled(); again = w.used() < budget {
			p, proven := w.solveWindow(g, o.solution.tree, max(2, int(o.window)))
			if improved := try(p); !proven {
				o.window = max(0.9*o.window, minWindow)
			} else if !improved {
				o.window = min(1.05*o.window, largest)
			}
		}
		return o
	}
}

// The size of a window, in vertices.
const minWindow, firstWindow = 20, 300

// windowEffort is the exact solver's budget, for each vertex and edge of a window.
const windowEffort = 1000

// solveWindow looks for a better way to join the tree's pieces within a ball of so many vertices.
func (w *worker) solveWindow(g model.Model, tree graph.Tree, vertices int) (p patch, proven bool) {
	var centre int
	if len(tree) > 0 {
		centre = g.Edge(tree[w.random.IntN(len(tree))]).U
	} else {
		centre = model.LoneVertex(g.Graph)
	}
	ball, numbers := ballAround(g, centre, vertices)
	pieces := unionfind.New(g.NumVertices())
	attached := make([]bool, len(ball))
	for _, e := range tree {
		if edge := g.Edge(e); numbers[edge.U] == 0 || numbers[edge.V] == 0 {
			pieces.Union(int32(edge.U), int32(edge.V))
			if inside := max(numbers[edge.U], numbers[edge.V]); inside > 0 {
				attached[inside-1] = true
			}
		}
	}
	var b graph.Builder
	var edges, terminals []int // edges has the number in g of each edge of b, or -1
	var incumbent graph.Tree
	representatives := map[int32]int{} // a vertex of each piece, to which free edges join its others
	for i, v := range ball {
		piece := pieces.Find(int32(v))
		if attached[i] || g.IsTerminal(v) {
			terminals = append(terminals, i)
			if other, ok := representatives[piece]; ok {
				b.AddEdge(other, i, 0)
				incumbent, edges = append(incumbent, len(edges)), append(edges, -1)
			}
			representatives[piece] = i
		}
		for _, arc := range g.Arcs(v) {
			if j := int(numbers[arc.To]) - 1; j > i && pieces.Find(arc.To) != piece {
				if _, inTree := slices.BinarySearch(tree, int(arc.Edge)); inTree {
					incumbent = append(incumbent, len(edges))
				}
				b.AddEdge(i, j, arc.Weight)
				edges = append(edges, int(arc.Edge))
			}
		}
	}
	h := model.Inherit(g.Like(&b, len(ball), terminals, nil), g, ball)
	w.meter.Spend(len(tree) + g.NumVertices()/8 + 4*int(size(h)))
	best, err := prove.Solve(w.meter.Part(windowEffort*size(h)), h, prove.Options{Incumbent: incumbent, Memory: innerMemory})
	outer := func(tree graph.Tree) graph.Tree {
		return slices.DeleteFunc(subgraph{h, edges}.outer(tree), func(e int) bool { return e < 0 })
	}
	return difference(outer(incumbent), outer(best)), err == nil
}

// ballAround returns the vertices with the fewest edges to a centre, and their numbers from 1.
func ballAround(g model.Model, centre, vertices int) (ball []int, numbers []int32) {
	ball, numbers = []int{centre}, make([]int32, g.NumVertices())
	numbers[centre] = 1
	for i := 0; i < len(ball); i++ {
		for _, arc := range g.Arcs(ball[i]) {
			if numbers[arc.To] == 0 && len(ball) < vertices {
				ball = append(ball, int(arc.To))
				numbers[arc.To] = int32(len(ball))
			}
		}
	}
	return ball, numbers
}
