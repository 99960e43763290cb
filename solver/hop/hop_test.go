package hop

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/steinerbook/steinerbook/internal/testkit/expect"
	"github.com/steinerbook/steinerbook/internal/testkit/graphtest"
	"github.com/steinerbook/steinerbook/solver/exact"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/prooftest"
	"github.com/steinerbook/steinerbook/solver/search"
)

// draw returns a small problem, and its optimum by brute force.
func draw(t *rapid.T) (Problem, float64) {
	g := graphtest.Problem(8).Filter(func(g *graph.Graph) bool { return len(g.Terminals()) > 0 }).Draw(t, "graph")
	p := Problem{g, rapid.SampledFrom(g.Terminals()).Draw(t, "root"), rapid.SampledFrom([]int{2, 3, 1, 4, 0, math.MaxInt}).Draw(t, "hops")}
	return p, graphtest.Lightest(g, p.Root, func(tree graph.Tree, depth []int) bool {
		keeps := !slices.ContainsFunc(g.Terminals(), func(v int) bool { return depth[v] > p.Hops })
		if err := p.Check(tree, new(graph.Checker)); keeps != (err == nil) {
			t.Fatalf("Check of %v gives %v", tree, err)
		}
		return keeps
	})
}

func TestMethodsAgainstBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, optimum := draw(t)
		ctx := t.Context()
		first, sphErr := p.SPH(ctx)
		best, exactErr := p.Exact(ctx, exact.Limits{})
		found, searchErr := p.Search(ctx, search.Options{Iterations: 20})
		lower, boundErr := p.Bound(ctx)
		if math.IsInf(optimum, 1) {
			if p.Unreachable() == nil || slices.Contains([]error{sphErr, exactErr, searchErr, boundErr}, nil) {
				t.Fatal("there is no solution, but no error either")
			}
			return
		}
		if err := errors.Join(sphErr, exactErr, searchErr, boundErr); err != nil {
			t.Fatal(err)
		}
		cost := func(tree graph.Tree) float64 {
			if err := p.Check(tree, new(graph.Checker)); err != nil {
				t.Fatal(err)
			}
			return p.Graph.Cost(tree)
		}
		if cost(p.Improve(ctx, first)) > cost(first) || cost(best) != optimum || cost(found.Tree) != optimum || !found.Proven ||
			lower > optimum || found.LowerBound > optimum {
			t.Fatalf("optimum %v: sph %v, exact %v, bound %v, search %+v", optimum, cost(first), cost(best), lower, found)
		}
	})
}

// SPH first reaches terminal 3 by the light way, of two edges. Terminal 4 is then too deep.
func TestSPHMovesAVertexUp(t *testing.T) {
	g, err := graph.New(5, []graph.Edge{{U: 0, V: 1, Weight: 1}, {U: 1, V: 3, Weight: 1}, {U: 3, V: 4, Weight: 1}, {U: 0, V: 3, Weight: 5}}, []int{0, 3, 4})
	if err != nil {
		t.Fatal(err)
	}
	p := Problem{g, 0, 2}
	if tree, err := p.SPH(t.Context()); err != nil || g.Cost(tree) != 6 {
		t.Errorf("got %v, %v", tree, err)
	}
	expect.Error(t, p.Check(graph.Tree{0, 1, 2}, new(graph.Checker)), "terminal 4 is 3 edges from the root 0, and the limit is 2")
	_, err = Problem{g, 1, 2}.SPH(t.Context())
	expect.Error(t, err, "the root must be a terminal")
}

func hard() Problem {
	g := prooftest.Hypercube(7)
	return Problem{g, g.Terminals()[0], 7}
}

func TestIterationsRepeatATimedSearch(t *testing.T) {
	p := hard()
	timed, err := p.Search(t.Context(), search.Options{Time: 100 * time.Millisecond, Seed: 3})
	if err != nil || p.Check(timed.Tree, new(graph.Checker)) != nil || timed.History[len(timed.History)-1].Cost != p.Graph.Cost(timed.Tree) {
		t.Fatalf("got %+v, %v", timed, err)
	}
	if timed.Iterations > 0 {
		if again, err := p.Search(t.Context(), search.Options{Iterations: timed.Iterations, Seed: 3}); err != nil || !slices.Equal(again.Tree, timed.Tree) {
			t.Errorf("%d iterations give another tree: %v", timed.Iterations, err)
		}
	}
}

func TestLimits(t *testing.T) {
	p := hard()
	_, err := p.Exact(t.Context(), exact.Limits{Time: 20 * time.Millisecond})
	expect.Error(t, err, "no tree was proven optimal within the time limit of 20ms")
	_, err = p.Exact(t.Context(), exact.Limits{Memory: 1000})
	expect.Error(t, err, "no tree was proven optimal: the memory limit was reached")
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if r, err := p.Search(ended, search.Options{}); err != nil || p.Check(r.Tree, new(graph.Checker)) != nil {
		t.Errorf("an interrupted search gives %+v, %v", r, err)
	}
}

func TestCheckAsksNoMoreOfTheRootThanToBeNearTheTerminals(t *testing.T) {
	for _, terminals := range [][]int{nil, {0, 2}} {
		g, err := graph.New(3, []graph.Edge{{U: 0, V: 1, Weight: 1}, {U: 1, V: 2, Weight: 1}}, terminals)
		if err != nil {
			t.Fatal(err)
		}
		if err := (Problem{g, 1, 1}).Check(graph.Tree{0, 1}, nil); err != nil {
			t.Errorf("terminals %v: %v", terminals, err)
		}
	}
}
