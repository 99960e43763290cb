package heuristic_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/steinerbook/steinerbook/internal/testkit/graphtest"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/heuristic"
	"github.com/steinerbook/steinerbook/solver/toolkit"
)

type builder struct {
	name  string
	build func(*graph.Graph, *toolkit.Kit) graph.Tree
	ratio func(terminals float64) float64
}

func closureRatio(k float64) float64 { return 2 - 2/k }

var builders = []builder{
	{"sph", func(g *graph.Graph, kit *toolkit.Kit) graph.Tree { return heuristic.SPH(g, kit, true) }, closureRatio},
	{"sph(span = false)", func(g *graph.Graph, kit *toolkit.Kit) graph.Tree { return heuristic.SPH(g, kit, false) }, closureRatio},
	{"dnh", heuristic.DNH, closureRatio},
	{"kmb", heuristic.KMB, closureRatio},
	{"mst_steiner", heuristic.MSTSteiner, closureRatio},
	{"ipd", heuristic.IPD, closureRatio},
	{"adh", heuristic.ADH, func(float64) float64 { return 2 }},
	{"ispt", heuristic.ISPT, func(k float64) float64 { return k - 1 }},
}

func started(seed uint64, workers int) *toolkit.Kit {
	kit := toolkit.New()
	kit.Start(context.Background(), seed, workers)
	return kit
}

// problem builds a graph from triples u, v, weight.
func problem(n int, terminals []int, triples ...float64) *graph.Graph {
	var edges []graph.Edge
	for e := range slices.Chunk(triples, 3) {
		edges = append(edges, graph.Edge{U: int(e[0]), V: int(e[1]), Weight: e[2]})
	}
	g, err := graph.New(n, edges, terminals)
	if err != nil {
		panic(err)
	}
	return g
}

// inexact draws problems whose sums are rounded, so that ties hold only nearly.
func inexact(t *rapid.T, maxVertices int) *graph.Graph {
	g := graphtest.Problem(maxVertices).Draw(t, "graph")
	factor := rapid.SampledFrom([]float64{1, 0.1, 1.0 / 3, 1e-20}).Draw(t, "factor")
	weights := make(graph.EdgeScores, g.NumEdges())
	for e := range weights {
		weights[e] = g.Weight(e) * factor
	}
	g, err := g.WithWeights(weights)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func TestTreesAreValidAndWithinTheirRatio(t *testing.T) {
	kit := toolkit.New() // shared, as in a worker
	rapid.Check(t, func(t *rapid.T) {
		g := inexact(t, 12)
		optimum, k := graphtest.Optimum(g), float64(max(len(g.Terminals()), 2))
		for _, b := range builders {
			kit.Start(context.Background(), rapid.Uint64().Draw(t, "seed"), 2)
			tree := b.build(g, kit)
			limit := b.ratio(k) * optimum
			for _, tree := range []graph.Tree{tree, heuristic.Prune(g, tree, kit), heuristic.Span(g, tree, kit)} {
				if err := g.Check(tree); err != nil {
					t.Fatalf("%s: %v", b.name, err)
				}
				if cost := g.Cost(tree); cost < optimum*(1-1e-9) || cost > limit*(1+1e-9) {
					t.Fatalf("%s costs %v, outside %v to %v", b.name, cost, optimum, limit)
				}
			}
		}
	})
}

func TestATreeDependsOnlyOnItsDraws(t *testing.T) {
	used := toolkit.New()
	rapid.Check(t, func(t *rapid.T) {
		g := inexact(t, 30)
		for _, b := range builders {
			kit := started(0, 1)
			want := b.build(g, kit)
			draws, kept := kit.Draws()
			for seed := range uint64(6) {
				used.Start(context.Background(), seed, 3)
				got := b.build(g, used)
				if err := g.Check(got); err != nil {
					t.Fatalf("%s: %v", b.name, err)
				}
				if (seed == 0 || kept && draws.Repeats(seed)) && !slices.Equal(got, want) {
					t.Fatalf("%s with seed %d gives %v, want %v", b.name, seed, got, want)
				}
			}
		}
	})
}

func TestTiesAreBrokenEvenly(t *testing.T) {
	for name, g := range map[string]*graph.Graph{
		"two paths":       problem(4, []int{0, 3}, 0, 1, 1, 1, 3, 1, 0, 2, 1, 2, 3, 1),
		"two early paths": problem(5, []int{0, 4}, 0, 1, 1, 1, 3, 1, 0, 2, 1, 2, 3, 1, 3, 4, 9),
	} {
		for _, b := range builders[:3] {
			first := 0
			for seed := range uint64(400) {
				if slices.Contains(b.build(g, started(seed, 1)), 0) {
					first++
				}
			}
			if first < 160 || first > 240 { // four standard deviations of 400 fair tosses
				t.Errorf("%s takes the first of %s in %d of 400 runs", b.name, name, first)
			}
		}
	}
}

func TestBugsThatOtherLibrariesShipped(t *testing.T) {
	for _, c := range []struct {
		name string
		g    *graph.Graph
		cost float64
	}{
		{"isolated vertex", problem(4, []int{1, 2}, 1, 2, 3), 3},
		{"parallel edges and loops", problem(2, []int{0, 1}, 0, 1, 5, 1, 0, 2, 0, 1, 7, 1, 1, 1), 2},
		{"cycle of zeros", problem(4, []int{0, 1, 2, 3}, 0, 1, 0, 1, 2, 0, 2, 0, 0, 2, 3, 1), 1},
		{"cycle of equal weights", problem(4, []int{0, 1, 2, 3}, 0, 1, 1, 1, 2, 1, 2, 3, 1, 3, 0, 1), 3},
		{"one terminal", problem(2, []int{1}, 0, 1, 1), 0},
		{"no terminal", problem(2, nil, 0, 1, 1), 0},
		{"no vertex", problem(0, nil), 0},
		{"hops are not distances", problem(4, []int{0, 3}, 0, 3, 4, 0, 1, 1, 1, 2, 1, 2, 3, 1), 3},
		{"tiny weights", problem(3, []int{0, 2}, 0, 2, 0x3p-99, 0, 1, 0x1p-99, 1, 2, 0x1p-99), 0x2p-99},
		{"weights lost in rounding", problem(5, []int{0, 4}, 0, 1, 1, 1, 2, 1e-30, 2, 3, 1e-30, 3, 1, 1e-30, 3, 4, 1), 2},
	} {
		for _, b := range builders {
			tree := b.build(c.g, toolkit.New())
			if err := c.g.Check(tree); err != nil || c.g.Cost(tree) != c.cost {
				t.Errorf("%s, %s: cost %v, error %v; want %v", c.name, b.name, c.g.Cost(tree), err, c.cost)
			}
		}
	}
}

func TestPruneRemovesWholeBranches(t *testing.T) {
	g := problem(7, []int{0, 1}, 0, 1, 1, 1, 2, 1, 2, 3, 1, 3, 4, 1, 3, 5, 1, 0, 6, 1)
	if got := heuristic.Prune(g, graph.Tree{1, 2, 0, 3, 4, 5}, toolkit.New()); !slices.Equal(got, graph.Tree{0}) {
		t.Errorf("got %v, want edge 0 alone", got)
	}
}

func TestUnjoinableTerminalsEndTheSearch(t *testing.T) {
	g := problem(4, []int{0, 1, 3}, 0, 1, 1, 2, 3, 1)
	for _, b := range builders {
		if g.Check(b.build(g, toolkit.New())) == nil {
			t.Errorf("%s joined two components", b.name)
		}
	}
}

func TestACanceledKitStopsAndCanBeUsedAgain(t *testing.T) {
	const n = 3000
	var triples []float64
	for v := range n - 1 {
		triples = append(triples, float64(v), float64(v+1), 1)
	}
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	for _, b := range builders {
		g, kit := problem(n, []int{0, n - 1}, triples...), toolkit.New()
		kit.Start(ctx, 1, 2)
		if g.Check(b.build(g, kit)) == nil {
			t.Errorf("%s ran to the end", b.name)
		}
		kit.Start(context.Background(), 1, 2)
		if err := g.Check(heuristic.DNH(g, kit)); err != nil {
			t.Errorf("after a canceled %s: %v", b.name, err)
		}
	}
}

func TestSource(t *testing.T) {
	if text, ok := heuristic.Source("mst_steiner"); !ok || !strings.Contains(text, "func MSTSteiner(") {
		t.Errorf("got %q", text)
	}
	if _, ok := heuristic.Source("source"); ok {
		t.Error("source is no stage")
	}
}

// Three terminals are 5 apart, and 3 from a hub. Only ADH looks at all three at once.
func Example() {
	g, _ := graph.New(4, []graph.Edge{
		{U: 0, V: 1, Weight: 5}, {U: 1, V: 2, Weight: 5}, {U: 2, V: 0, Weight: 5},
		{U: 0, V: 3, Weight: 3}, {U: 1, V: 3, Weight: 3}, {U: 2, V: 3, Weight: 3},
	}, []int{0, 1, 2})
	kit := toolkit.New()
	fmt.Println(g.Cost(heuristic.SPH(g, kit, true)), g.Cost(heuristic.ADH(g, kit)))
	// Output: 10 9
}

func TestNoFragmentPassesForATree(t *testing.T) {
	g, err := graph.New(4, []graph.Edge{{U: 0, V: 1, Weight: 1}, {U: 2, V: 3, Weight: 1}}, []int{0, 1, 2, 3})
	if err != nil {
		t.Fatal(err)
	}
	kit := toolkit.New()
	for i, tree := range []graph.Tree{
		heuristic.ADH(g, kit), heuristic.DNH(g, kit), heuristic.IPD(g, kit), heuristic.ISPT(g, kit),
		heuristic.KMB(g, kit), heuristic.MSTSteiner(g, kit), heuristic.SPH(g, kit, true),
	} {
		if tree != nil {
			t.Errorf("builder %d gives %v", i, tree)
		}
	}
}
