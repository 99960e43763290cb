package multistart

import (
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/presolve"
	"github.com/steinerbook/steinerbook/solver/internal/prove"
)

// subgraph is a problem on some edges of a larger one.
type subgraph struct {
	model.Model
	edges []int // sorted: the number of each edge in the larger graph
}

// newSubgraph takes edges that join the terminals of g. They may repeat.
func newSubgraph(g model.Model, edges []int) subgraph {
	slices.Sort(edges)
	edges = slices.Compact(edges)
	numbers := make([]int32, g.NumVertices()) // from 1
	var vertices []int
	number := func(v int) int {
		if numbers[v] == 0 {
			vertices = append(vertices, v)
			numbers[v] = int32(len(vertices))
		}
		return int(numbers[v] - 1)
	}
	var b graph.Builder
	b.Grow(len(edges))
	for _, e := range edges {
		edge := g.Edge(e)
		b.AddEdge(number(edge.U), number(edge.V), edge.Weight)
	}
	terminals := make([]int, len(g.Terminals()))
	for i, t := range g.Terminals() {
		terminals[i] = number(t)
	}
	if g.FreeRoot { // the one start that is left is in every tree
		start := slices.IndexFunc(edges, func(e int) bool { return g.Edge(e).U == g.Root() })
		terminals = append(terminals, number(g.Edge(edges[start]).V))
	}
	return subgraph{model.Inherit(g.Like(&b, len(vertices), terminals, nil), g, vertices), edges}
}

// inner returns a tree of the larger graph, which must lie in the subgraph, in the subgraph's numbers.
func (s subgraph) inner(tree graph.Tree) graph.Tree {
	inner := make(graph.Tree, len(tree))
	for i, e := range tree {
		inner[i], _ = slices.BinarySearch(s.edges, e)
	}
	return inner
}

func (s subgraph) outer(tree graph.Tree) graph.Tree {
	outer := make(graph.Tree, len(tree))
	for i, e := range tree {
		outer[i] = s.edges[e]
	}
	return outer
}

const (
	// subgraphEffort is the budget for reducing and solving a subgraph, for each vertex and edge.
	subgraphEffort = 250
	// innerMemory is what the exact solver may store for a part of the problem, in each worker.
	innerMemory = 64 << 20
)

// solveWithin returns a light tree among edges that join the terminals. known is nil, or one such tree.
// Under a free root the edges start with a whole tree, whose start is kept.
func (w *worker) solveWithin(g model.Model, edges []int, known graph.Tree) graph.Tree {
	if w.canceled() {
		return nil
	}
	w.meter.Spend(10 * len(edges))
	if g.FreeRoot {
		edges = withOneStart(g, edges)
	}
	sub := newSubgraph(g, edges)
	p := presolve.New(sub.Model)
	meter := w.meter.Part(subgraphEffort * size(sub.Model))
	if p.Reduce(meter, presolve.Quick); !p.Solved() {
		core := p.Model
		best := w.improve(core, w.build(core))
		for range 2 {
			if tree := w.improve(core, w.build(w.perturbed(core, 0.2))); core.Cost(tree) < core.Cost(best) {
				best = tree
			}
		}
		if w.canceled() {
			return nil
		}
		// Past its budget the solver still returns the best tree that it saw.
		best, _ = prove.Solve(meter, core, prove.Options{Incumbent: best, Memory: innerMemory})
		p.Offer(p.Restore(best))
	}
	if known != nil {
		p.Offer(sub.inner(known))
	}
	return sub.outer(p.Best)
}

// withOneStart drops all arcs from the root but the first. It adds the reverse of the others, so that trees from other starts can be turned around.
func withOneStart(g model.Model, edges []int) (rooted []int) {
	started := false
	for _, e := range edges {
		if edge := g.Edge(e); edge.U != g.Root() {
			if rooted = append(rooted, e); g.EdgeBetween(edge.V, edge.U) >= 0 {
				rooted = append(rooted, g.EdgeBetween(edge.V, edge.U))
			}
		} else if !started {
			rooted, started = append(rooted, e), true
		}
	}
	return rooted
}
