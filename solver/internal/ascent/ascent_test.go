package ascent_test

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/ascent"
	"github.com/steinerbook/steinerbook/solver/internal/gw"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/prooftest"
	"github.com/steinerbook/steinerbook/solver/internal/work"
)

func TestBoundAndReducedCostsHold(t *testing.T) {
	prooftest.Check(t, func(t *rapid.T, g *graph.Graph, optimum float64) {
		if len(g.Terminals()) == 0 {
			return
		}
		tree := prooftest.AnyTree(g, rapid.Uint64().Draw(t, "tree"))
		options := ascent.Options{Root: rapid.SampledFrom(g.Terminals()).Draw(t, "root")}
		if rapid.Bool().Draw(t, "guided") {
			options.Guide = tree
		}
		dual := ascent.Run(work.New(t.Context(), rapid.Int64Range(0, 5000).Draw(t, "work")), model.Of(g), options)
		if dual.Bound > optimum {
			t.Fatalf("the bound %v is over the optimum %v", dual.Bound, optimum)
		}
		least := dual.Bound + prooftest.ReducedCost(g, dual.Reduced, tree, options.Root)
		if cost := g.Cost(tree); least > cost && !prooftest.Same(least, cost) {
			t.Fatalf("a tree costs %v, less than the bound plus its reduced costs, %v", cost, least)
		}
	})
}

// Wong shows that the ascent is exact for shortest paths and for spanning trees.
func TestExactForPathsAndSpanningTrees(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		shape := prooftest.Random(rapid.Uint64().Draw(t, "seed"), 3, 2)
		var edges []graph.Edge
		for e := range shape.NumEdges() {
			edges = append(edges, shape.Edge(e))
		}
		for _, terminals := range [][]int{shape.Terminals(), shape.Vertices(prooftest.AnyTree(shape, 0))} {
			g, err := graph.New(shape.NumVertices(), edges, terminals)
			if err != nil {
				t.Fatal(err)
			}
			got := ascent.Run(work.New(t.Context(), 0), model.Of(g), ascent.Options{Root: terminals[0]}).Bound
			if want := prooftest.DreyfusWagner(g); !prooftest.Same(got, want) {
				t.Fatalf("with %d terminals the bound is %v, want %v", len(terminals), got, want)
			}
		}
	})
}

func TestInfiniteWithoutATree(t *testing.T) {
	g, err := graph.New(3, []graph.Edge{{U: 0, V: 1, Weight: 0.5}}, []int{2, 0})
	if err != nil {
		t.Fatal(err)
	}
	if got := ascent.Run(work.New(t.Context(), 0), model.Of(g), ascent.Options{Root: 2}).Bound; !math.IsInf(got, 1) {
		t.Errorf("got %v", got)
	}
}

// Every tree costs at least the bound, plus its reduced costs, plus what its root or any missing vertex adds.
func TestBoundAndReducedCostsHoldWithPrizes(t *testing.T) {
	prooftest.CheckPrizes(t, func(t *rapid.T, g *graph.Graph, optimum float64) {
		options := ascent.Options{Root: ascent.NoRoot, Upper: optimum}
		if len(g.Terminals()) > 0 {
			options.Root = g.Terminals()[0]
		}
		dual := ascent.Run(work.New(t.Context(), rapid.Int64Range(0, 5000).Draw(t, "work")), model.Of(g), options)
		if dual.Bound > optimum {
			t.Fatalf("the bound %v is over the optimum %v", dual.Bound, optimum)
		}
		tree := model.Of(g).Prune(gw.Run(work.New(t.Context(), 0), g, nil))
		least, root := dual.Bound, options.Root
		if root == ascent.NoRoot && len(tree) > 0 {
			root = rapid.SampledFrom(g.Vertices(tree)).Draw(t, "root")
			least += dual.AsRoot(root)
		}
		least += prooftest.ReducedCost(g, dual.Reduced, tree, root)
		for v, in := range model.Members(g, tree) {
			if cost := model.Cost(g, tree); !in && least+dual.Without(v) > cost && !prooftest.Same(least+dual.Without(v), cost) {
				t.Fatalf("a tree without %d costs %v, less than %v plus %v", v, cost, least, dual.Without(v))
			}
		}
	})
}
