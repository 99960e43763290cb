package hop

import (
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/ascent"
	"github.com/steinerbook/steinerbook/solver/rounding"
)

// branch looks in the layers for a better tree that has the required vertices.
// If they hold the whole problem, it also raises the lower bound.
func (pr *prover) branch(l layers, required []bool, whole bool) error {
	var saturated []int
	for before := math.MaxInt; len(l.arcs) < before-before/8; {
		l = l.trimmed(required)
		before = len(l.arcs)
		layered := l.graph(pr.Graph, required)
		if layered == nil {
			return nil
		}
		pr.meter.Spend(8*before + len(required))
		dual := ascent.Run(pr.meter, layered, ascent.Options{Directed: true})
		if whole {
			pr.lower = max(pr.lower, min(dual.Bound, pr.upper))
		}
		if !dual.Closes(pr.upper) {
			saturated = pr.followDual(l, dual)
		}
		if dual.Closes(pr.upper) {
			return nil
		}
		if err := pr.meter.Err(); err != nil {
			return err
		}
		l.arcs = pr.promising(l, dual)
	}
	l = l.trimmed(required)
	held := int64(len(l.arcs)) * waitingBytes
	if pr.memory < int64(len(l.arcs))*workingBytes {
		return errMemory
	}
	pr.memory -= held
	defer func() { pr.memory += held }()
	return pr.split(l, required, saturated)
}

// followDual builds a tree of the edges that a dual solution saturates. It
// returns the number of saturated arcs at each vertex.
func (pr *prover) followDual(l layers, dual *ascent.Dual) []int {
	weights, saturated := slices.Repeat([]float64{math.Inf(1)}, pr.Graph.NumEdges()), make([]int, pr.Graph.NumVertices())
	reached := make([]bool, len(l.vertex))
	reached[0] = true
	for i, a := range l.arcs {
		if reached[a.from] && dual.Reduced(i, int(a.from), int(a.to)) == 0 {
			reached[a.to], weights[a.edge] = true, pr.Graph.Weight(int(a.edge))
			saturated[l.vertex[a.from]]++
			saturated[l.vertex[a.to]]++
		}
	}
	if tree, ok := pr.grow(weights, math.Inf(1)); ok && pr.Graph.Cost(tree) < pr.upper {
		pr.consider(pr.improve(tree))
	}
	return saturated
}

// promising returns the arcs that a better tree can have, by their reduced costs.
func (pr *prover) promising(l layers, dual *ascent.Dual) (arcs []arc) {
	slack := rounding.Cutoff(pr.Graph.IntegerWeights(), pr.upper) - dual.Raw
	above, below := dual.FromRoot(pr.meter, slack), dual.ToTerminals(pr.meter, slack)
	for i, a := range l.arcs {
		if above[a.from]+dual.Reduced(i, int(a.from), int(a.to))+below[a.to] <= slack {
			arcs = append(arcs, a)
		}
	}
	return arcs
}

// split branches at the vertex with the most saturated arcs that is not settled:
// on whether it is in the tree, or if it must be, on its depth.
func (pr *prover) split(l layers, required []bool, saturated []int) error {
	nodes := make([]int, len(required))
	for _, v := range l.vertex {
		nodes[v]++
	}
	v := none
	for u, count := range nodes {
		if (count > 1 || count == 1 && !required[u]) && (v == none || saturated[u] > saturated[v]) {
			v = u
		}
	}
	if v == none {
		pr.settle(l)
		return nil
	}
	isCopy := func(node int32) bool { return int(l.vertex[node]) == v }
	if !required[v] {
		required[v] = true
		err := pr.branch(l, required, false)
		if required[v] = false; err != nil {
			return err
		}
		return pr.branch(l.without(isCopy), required, false)
	}
	middle := int32(0) // the last node of the shallower half
	for seen := 0; seen < nodes[v]/2; {
		if middle++; isCopy(middle) {
			seen++
		}
	}
	if err := pr.branch(l.without(func(node int32) bool { return isCopy(node) && node > middle }), required, false); err != nil {
		return err
	}
	return pr.branch(l.without(func(node int32) bool { return isCopy(node) && node <= middle }), required, false)
}

// settle solves layers in which each vertex is required and has one node: each takes its lightest arc.
func (pr *prover) settle(l layers) {
	tree := slices.Repeat(graph.Tree{none}, len(l.vertex)-1)
	for _, a := range l.arcs {
		if e := &tree[a.to-1]; *e == none || pr.Graph.Weight(int(a.edge)) < pr.Graph.Weight(*e) {
			*e = int(a.edge)
		}
	}
	if pr.Check(tree, new(graph.Checker)) == nil { // a terminal may have lost its last node
		pr.consider(pr.kit.TrimLeaves(pr.Graph, tree))
	}
}
