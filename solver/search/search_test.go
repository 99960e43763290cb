package search

import (
	"context"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/steinerbook/steinerbook/internal/testkit/graphtest"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/prooftest"
)

func mustGraph(t testing.TB, n int, edges []graph.Edge, terminals []int) *graph.Graph {
	t.Helper()
	g, err := graph.New(n, edges, terminals)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func hardGraph(testing.TB) *graph.Graph {
	random := rand.New(rand.NewPCG(1, 1))
	return graphtest.Reweighted(prooftest.Hypercube(7), func() float64 { return 1 + random.Float64()/10 })
}

// checkedRun runs a search, and checks what holds of every result.
func checkedRun(ctx context.Context, t rapid.TB, g *graph.Graph, options Options) Result {
	t.Helper()
	r, err := Run(ctx, g, options)
	if err != nil {
		t.Fatal(err)
	}
	if err := g.Check(r.Tree); err != nil {
		t.Fatal(err)
	}
	cost := g.Cost(r.Tree)
	if r.LowerBound > cost || r.Proven != (r.LowerBound == cost) {
		t.Fatalf("cost %v, bound %v, proven %v", cost, r.LowerBound, r.Proven)
	}
	if r.History[len(r.History)-1].Cost != cost {
		t.Fatalf("history %v does not end at %v", r.History, cost)
	}
	for i, step := range r.History[1:] {
		if step.Cost >= r.History[i].Cost || step.Seconds < r.History[i].Seconds {
			t.Fatalf("history %v is out of order", r.History)
		}
	}
	return r
}

func TestProvesTheOptimumOfSmallGraphs(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := graphtest.Problem(13).Draw(t, "graph")
		r := checkedRun(context.Background(), t, g, Options{Iterations: 1000, Seed: rapid.Uint64().Draw(t, "seed")})
		if want := graphtest.Optimum(g); g.Cost(r.Tree) != want || !r.Proven {
			t.Fatalf("cost %v, proven %v; the optimum is %v", g.Cost(r.Tree), r.Proven, want)
		}
	})
}

// The optimum of SteinLib's hc6u is from its table.
func TestFindsTheOptimumOfAHypercube(t *testing.T) {
	g := prooftest.Hypercube(6)
	if r := checkedRun(context.Background(), t, g, Options{Iterations: 60}); g.Cost(r.Tree) != 39 {
		t.Errorf("got %v, want 39", g.Cost(r.Tree))
	}
}

func TestIterationsGiveTheSameTreeWithAnyWorkers(t *testing.T) {
	g := hardGraph(t)
	for _, iterations := range []int{1, 2, 3, 9, 120} {
		want := checkedRun(context.Background(), t, g, Options{Iterations: iterations, Seed: 7, Workers: 1})
		for _, workers := range []int{2, 7} {
			got := checkedRun(context.Background(), t, g, Options{Iterations: iterations, Seed: 7, Workers: workers})
			if !slices.Equal(got.Tree, want.Tree) || got.LowerBound != want.LowerBound || got.Iterations != iterations {
				t.Errorf("%d iterations: %d workers give %+v, and one gives %+v", iterations, workers, got, want)
			}
		}
	}
}

func TestSeedsDiffer(t *testing.T) {
	g := hardGraph(t)
	a := checkedRun(context.Background(), t, g, Options{Iterations: 8, Seed: 1})
	b := checkedRun(context.Background(), t, g, Options{Iterations: 8, Seed: 2})
	if slices.Equal(a.Tree, b.Tree) {
		t.Error("two seeds gave one tree")
	}
}

func TestIterationsRepeatATimedRun(t *testing.T) {
	g := hardGraph(t)
	for _, limit := range []time.Duration{1, time.Millisecond, 10 * time.Millisecond, 100 * time.Millisecond} {
		timed := checkedRun(context.Background(), t, g, Options{Time: limit, Seed: 3, Workers: 3})
		again := checkedRun(context.Background(), t, g, Options{Iterations: timed.Iterations, Seed: 3, Workers: 1})
		if !slices.Equal(timed.Tree, again.Tree) {
			t.Errorf("%v: %d iterations give another tree", limit, timed.Iterations)
		}
	}
}

func TestCancellingKeepsTheBestTree(t *testing.T) {
	g := hardGraph(t)
	for wait := time.Duration(0); wait < 30*time.Millisecond; wait += 50*time.Microsecond + wait/8 {
		ctx, cancel := context.WithTimeout(context.Background(), wait)
		if r := checkedRun(ctx, t, g, Options{Seed: uint64(wait)}); r.Iterations < 1 {
			t.Errorf("after %v: %d iterations", wait, r.Iterations)
		}
		cancel()
	}
}

func TestBadInputIsRefused(t *testing.T) {
	path := func(terminals ...int) *graph.Graph {
		return mustGraph(t, 4, []graph.Edge{{U: 0, V: 1, Weight: 1}, {U: 1, V: 2, Weight: 1}}, terminals)
	}
	for _, c := range []struct {
		g       *graph.Graph
		options Options
		want    string
	}{
		{path(0, 3), Options{}, "no path joins terminal 3 to terminal 0"},
		{path(0, 2), Options{Time: -1}, "negative"},
		{path(0, 2), Options{Iterations: -1}, "negative"},
		{path(0, 2), Options{Workers: -1}, "negative"},
	} {
		if _, err := Run(context.Background(), c.g, c.options); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}
