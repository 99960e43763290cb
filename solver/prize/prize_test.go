package prize_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/steinerbook/steinerbook/internal/testkit/expect"
	"github.com/steinerbook/steinerbook/solver/bound"
	"github.com/steinerbook/steinerbook/solver/exact"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/hop"
	"github.com/steinerbook/steinerbook/solver/improve"
	"github.com/steinerbook/steinerbook/solver/internal/prooftest"
	"github.com/steinerbook/steinerbook/solver/leaf"
	"github.com/steinerbook/steinerbook/solver/prize"
	"github.com/steinerbook/steinerbook/solver/reduce"
	"github.com/steinerbook/steinerbook/solver/search"
	"github.com/steinerbook/steinerbook/solver/toolkit"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// check runs a property on problems as New makes them. cost checks a tree, and adds up its cost by the definition.
func check(t *testing.T, property func(t *rapid.T, g *graph.Graph, optimum float64, cost func(graph.Tree) float64)) {
	prooftest.CheckPrizes(t, func(t *rapid.T, rooted *graph.Graph, optimum float64) {
		g := must(prize.New(rooted, rooted.Prizes(), rooted.Terminals()...))
		property(t, g, optimum, func(tree graph.Tree) float64 {
			if err := prize.Check(g, tree, nil); err != nil {
				t.Fatalf("%v: %v", tree, err)
			}
			sum, vertices := g.Cost(tree), g.Vertices(tree)
			for v, p := range g.Prizes() {
				if !slices.Contains(vertices, v) && (len(tree) > 0 || v != prize.LoneVertex(g)) {
					sum += p
				}
			}
			if got := prize.Cost(g, tree); got != sum || below(sum, optimum) {
				t.Fatalf("%v costs %v, Cost gives %v, and the optimum is %v", tree, sum, got, optimum)
			}
			return sum
		})
	})
}

func below(a, b float64) bool { return a < b && !prooftest.Same(a, b) }

func TestHeuristicsAreValidAndGWIsWithinTwiceTheOptimum(t *testing.T) {
	kit := toolkit.New()
	check(t, func(t *rapid.T, g *graph.Graph, optimum float64, cost func(graph.Tree) float64) {
		kit.Start(t.Context(), rapid.Uint64().Draw(t, "seed"), 1)
		gw := prize.GW(t.Context(), g)
		if below(2*optimum, cost(gw)) {
			t.Fatalf("GW costs %v, and the optimum is %v", cost(gw), optimum)
		}
		for _, tree := range []graph.Tree{gw, prize.SPH(g, kit)} {
			pruned, improved := prize.Prune(g, tree), prize.Improve(t.Context(), g, tree)
			if below(cost(tree), cost(pruned)) || below(cost(pruned), cost(improved)) {
				t.Fatalf("a tree costs %v, pruned %v and improved %v", cost(tree), cost(pruned), cost(improved))
			}
		}
	})
}

func TestPruneGivesTheBestSubtree(t *testing.T) {
	check(t, func(t *rapid.T, g *graph.Graph, _ float64, cost func(graph.Tree) float64) {
		tree := prooftest.AnyTree(g, 1)
		var edges []graph.Edge
		for _, e := range tree {
			edges = append(edges, g.Edge(e))
		}
		alone := must(must(graph.New(g.NumVertices(), edges, prize.Roots(g))).WithPrizes(g.Prizes()))
		if got, want := cost(prize.Prune(g, tree)), prooftest.PrizeOptimum(alone); !prooftest.Same(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestExactAndSearchFindTheOptimumAndBoundStaysBelow(t *testing.T) {
	check(t, func(t *rapid.T, g *graph.Graph, optimum float64, cost func(graph.Tree) float64) {
		if got := cost(must(prize.Exact(t.Context(), g, exact.Limits{}))); !prooftest.Same(got, optimum) {
			t.Fatalf("Exact gives %v, want %v", got, optimum)
		}
		found := must(prize.Search(t.Context(), g, search.Options{Iterations: 1000, Seed: rapid.Uint64().Draw(t, "seed")}))
		if got := cost(found.Tree); !prooftest.Same(got, optimum) || !found.Proven {
			t.Fatalf("Search gives %v, proven %v; want %v", got, found.Proven, optimum)
		}
		if got := must(prize.Bound(t.Context(), g)); got > optimum {
			t.Fatalf("the bound %v is over the optimum %v", got, optimum)
		}
	})
}

func TestBuildersWorkOnAReducedGraph(t *testing.T) {
	check(t, func(t *rapid.T, g *graph.Graph, optimum float64, cost func(graph.Tree) float64) {
		r := must(prize.Reduce(t.Context(), g))
		if got := cost(r.Restore(must(prize.Exact(t.Context(), r.Graph, exact.Limits{})))); !prooftest.Same(got, optimum) {
			t.Fatalf("the optimum went from %v to %v", optimum, got)
		}
		for _, tree := range []graph.Tree{prize.GW(t.Context(), r.Graph), prize.SPH(r.Graph, toolkit.New())} {
			if got, most := cost(r.Restore(tree)), r.Fixed+prize.Cost(r.Graph, tree); below(most, got) {
				t.Fatalf("the restored tree costs %v, more than %v", got, most)
			}
		}
	})
}

func path() *graph.Graph {
	return must(graph.New(4, []graph.Edge{{U: 0, V: 1, Weight: 2}, {U: 1, V: 2, Weight: 3}, {U: 2, V: 3, Weight: 9}}, nil))
}

func TestBadProblemsAndTreesAreRefused(t *testing.T) {
	for want, prizes := range map[string]graph.VertexScores{
		"vertex 1 has prize -1": {0, -1, 0, 0}, "prize NaN": {math.NaN(), 0, 0, 0}, "1 prizes for 4": {1}, "scale them down": {1e300, 0, 0, 0},
	} {
		_, err := prize.New(path(), prizes)
		expect.Error(t, err, want)
	}
	_, err := prize.New(path(), make(graph.VertexScores, 4), 4)
	expect.Error(t, err, "root 4 is not one of the 4 vertices")
	g := must(prize.New(path(), graph.VertexScores{1, 1, 1, 1}, 3))
	for want, tree := range map[string]graph.Tree{"the root 3 is not in": {0, 1}, "2 parts": {0, 2}, "repeated": {2, 2}, "number 7": {7}} {
		expect.Error(t, prize.Check(g, tree, nil), want)
	}
}

// The prize of 8 is not worth an edge of 9.
func Example() {
	g, _ := prize.New(path(), graph.VertexScores{10, 0, 10, 8})
	tree := prize.Prune(g, prize.GW(context.Background(), g))
	fmt.Println(g.Vertices(tree), prize.Cost(g, tree))
	// Output: [0 1 2] 13
}

// The prize of 8 is not worth an edge of 9, so the optimum is 13, and the tree that joins all prizes costs 14.
func TestThePlainPackagesAnswerForPrizesOrRefuse(t *testing.T) {
	ctx, g := t.Context(), must(prize.New(path(), graph.VertexScores{10, 0, 10, 8}))
	found, reduction := must(search.Run(ctx, g, search.Options{})), must(reduce.Reduce(ctx, g))
	for name, got := range map[string]float64{
		"exact":   prize.Cost(g, must(exact.Solve(ctx, g, exact.Limits{}))),
		"search":  prize.Cost(g, found.Tree),
		"bound":   max(found.LowerBound, must(bound.DualAscent(ctx, g)), must(bound.Run(ctx, g, bound.Options{Rounds: 3})).Bound),
		"reduce":  prize.Cost(g, reduction.Restore(must(exact.Solve(ctx, reduction.Graph, exact.Limits{})))),
		"hop":     prize.Cost(g, must(hop.Problem{Graph: g, Hops: 3}.Exact(ctx, exact.Limits{}))),
		"improve": prize.Cost(g, improve.Tree(ctx, g, graph.Tree{0, 1, 2})),
	} {
		if got != 13 {
			t.Errorf("%s gives %v", name, got)
		}
	}
	_, _, err := leaf.Penalize(g) //nolint:staticcheck // released programs call it
	expect.Error(t, err, "no graph with prizes")
}

func TestTheOrderInWhichRootsAreGivenDoesNotMatter(t *testing.T) {
	g := must(prize.New(must(graph.New(3, nil, nil)), make(graph.VertexScores, 3), 2, 0, 1))
	if roots := prize.Roots(g); !slices.Equal(roots, []int{0, 1, 2}) || prize.LoneVertex(g) != 0 {
		t.Errorf("got the roots %v, and the lone vertex %d", roots, prize.LoneVertex(g))
	}
}

func TestSPHFollowsArcsFromTheRoot(t *testing.T) {
	var b graph.Builder
	b.AddEdge(0, 1, 1)
	b.AddEdge(1, 2, 1)
	g, err := b.BuildDirected(3, []int{0, 1, 2}, nil)
	if err == nil {
		g, err = g.WithPrizes(graph.VertexScores{math.Inf(1), math.Inf(1), math.Inf(1)})
	}
	if err != nil {
		t.Fatal(err)
	}
	kit := toolkit.New()
	for range 20 {
		if tree := prize.SPH(g, kit); len(tree) != 2 {
			t.Fatalf("got %v, and the only tree has both arcs", tree)
		}
	}
}
