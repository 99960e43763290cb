// Package prooftest gives the tests of reductions, bounds and exact methods
// graphs that are too large to enumerate, with optima found another way.
package prooftest

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/steinerbook/steinerbook/internal/testkit/graphtest"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/model"
)

// Check runs a property on graphs and their optima: tiny ones solved by
// enumeration, and larger ones by the plain Dreyfus–Wagner recurrence.
func Check(t *testing.T, property func(t *rapid.T, g *graph.Graph, optimum float64)) {
	t.Helper()
	t.Run("enumeration", rapid.MakeCheck(func(t *rapid.T) {
		g := graphtest.Problem(12).Draw(t, "graph")
		property(t, g, graphtest.Optimum(g))
	}))
	t.Run("awkward weights", rapid.MakeCheck(func(t *rapid.T) {
		g := graphtest.Reweighted(Random(rapid.Uint64().Draw(t, "seed"), 5, 6), graphtest.Weights(t))
		property(t, g, DreyfusWagner(g))
	}))
	t.Run("recurrence", rapid.MakeCheck(func(t *rapid.T) {
		g := Random(rapid.Uint64().Draw(t, "seed"), 7, 7)
		property(t, g, DreyfusWagner(g))
	}))
}

// Same reports whether two costs are equal but for rounding: twice what the solver counts as equal.
func Same(a, b float64) bool { return math.Abs(a-b) <= 2e-12*max(a, b) }

// Optimal fails the test unless the tree is a Steiner tree of g with the given cost.
func Optimal(t rapid.TB, g *graph.Graph, tree graph.Tree, optimum float64) {
	t.Helper()
	if err := g.Check(tree); err != nil {
		t.Fatal(err)
	}
	if cost := model.Cost(g, tree); !Same(cost, optimum) {
		t.Fatalf("the tree costs %v, and the optimum is %v", cost, optimum)
	}
}

// Random returns a connected graph of about side² vertices: a grid with holes,
// a sparse graph or a dense one. Its weights have many ties or few, may be 0 or
// tenths, which are rounded, and may be higher at terminals, which defeats reductions.
func Random(seed uint64, side, maxTerminals int) *graph.Graph {
	r := rand.New(rand.NewPCG(seed, 0))
	pick := func(values ...float64) float64 { return values[r.IntN(len(values))] }
	width := side - r.IntN(side/2)
	n := width * side
	terminals := r.Perm(n)[:maxTerminals-r.IntN(maxTerminals/2)]
	unit, least, spread, toll := pick(1, 1, 0.1, 1e-9), pick(0, 1, 1, 10), pick(1, 2, 4, 30), pick(0, 0, 10, 1000)
	var edges []graph.Edge
	add := func(u, v int) {
		weight := least + float64(r.IntN(int(spread)))
		for _, end := range []int{u, v} {
			if slices.Contains(terminals, end) {
				weight += toll
			}
		}
		edges = append(edges, graph.Edge{U: u, V: v, Weight: unit * weight})
	}
	grid, extra := r.IntN(2) == 0, int(pick(0, 0.1, 0.7, 2, 5)*float64(n))
	for v := 1; v < n; v++ {
		switch {
		case !grid:
			add(r.IntN(v), v)
		case v < width:
			add(v-1, v)
		default:
			if add(v-width, v); v%width > 0 && r.IntN(8) > 0 {
				add(v-1, v)
			}
		}
	}
	for range extra {
		add(r.IntN(n), r.IntN(n))
	}
	return mustNew(n, edges, terminals)
}

// Hypercube returns the graph of SteinLib's hc sets: unit weights, and a
// terminal at every vertex of even parity. No known reduction shrinks it.
func Hypercube(dimension int) *graph.Graph {
	var edges []graph.Edge
	var terminals []int
	for v := range 1 << dimension {
		ones := 0
		for bit := range dimension {
			if v>>bit&1 == 1 {
				ones++
				edges = append(edges, graph.Edge{U: v ^ 1<<bit, V: v, Weight: 1})
			}
		}
		if ones%2 == 0 {
			terminals = append(terminals, v)
		}
	}
	return mustNew(1<<dimension, edges, terminals)
}

func mustNew(n int, edges []graph.Edge, terminals []int) *graph.Graph {
	return model.Must(graph.New(n, edges, terminals))
}

// DreyfusWagner returns the optimum by the recurrence as published, with no
// pruning, and with Bellman and Ford's method for the paths.
func DreyfusWagner(g *graph.Graph) float64 {
	terminals := g.Terminals()
	if len(terminals) < 2 {
		return 0
	}
	cost := subtrees(g, terminals[1:])
	return cost[len(cost)-1][terminals[0]]
}

// subtrees returns, by set of the given vertices and then by vertex, the cost of the lightest tree from that vertex to the set.
func subtrees(g *graph.Graph, others []int) [][]float64 {
	cost := make([][]float64, 1<<len(others))
	cost[0] = make([]float64, g.NumVertices())
	for set := 1; set < len(cost); set++ {
		row := slices.Repeat([]float64{math.Inf(1)}, g.NumVertices())
		for i, t := range others {
			if set == 1<<i {
				row[t] = 0
			}
		}
		for part := (set - 1) & set; part > set^part; part = (part - 1) & set {
			for v := range row {
				row[v] = min(row[v], cost[part][v]+cost[set^part][v])
			}
		}
		for changed := true; changed; {
			changed = false
			for v := range row {
				for _, arc := range g.Into(v) {
					if next := row[v] + arc.Weight; next < row[arc.To] {
						row[arc.To], changed = next, true
					}
				}
			}
		}
		cost[set] = row
	}
	return cost
}

// AnyTree returns a spanning tree of the first terminal's component, chosen by the seed.
func AnyTree(g *graph.Graph, seed uint64) graph.Tree {
	if len(g.Terminals()) == 0 {
		return nil
	}
	r := rand.New(rand.NewPCG(seed, 1))
	reached := map[int32]bool{int32(g.Terminals()[0]): true}
	border := slices.Clone(g.Arcs(g.Terminals()[0]))
	var tree graph.Tree
	for len(border) > 0 {
		i := r.IntN(len(border))
		arc := border[i]
		if border = slices.Delete(border, i, i+1); !reached[arc.To] {
			reached[arc.To] = true
			tree, border = append(tree, int(arc.Edge)), append(border, g.Arcs(int(arc.To))...)
		}
	}
	return tree
}
