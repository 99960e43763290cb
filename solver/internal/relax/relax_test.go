package relax_test

import (
	"math"
	"math/bits"
	"testing"

	"pgregory.net/rapid"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/local"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/prooftest"
	"github.com/steinerbook/steinerbook/solver/internal/relax"
	"github.com/steinerbook/steinerbook/solver/internal/work"
)

const ample = 1 << 30

// run takes rounds until they end, and returns how many there were.
func run(meter *work.Meter, g *graph.Graph, options relax.Options) (s *relax.Solver, rounds int) {
	for s = relax.New(meter, model.Of(g), options); s.Round(meter); {
		rounds++
	}
	return s, rounds
}

func TestBoundAndReducedCostsHold(t *testing.T) {
	prooftest.Check(t, func(t *rapid.T, g *graph.Graph, optimum float64) {
		if len(g.Terminals()) == 0 {
			return
		}
		tree := prooftest.AnyTree(g, rapid.Uint64().Draw(t, "tree"))
		options := relax.Options{Root: rapid.SampledFrom(g.Terminals()).Draw(t, "root"), Memory: ample}
		if rapid.Bool().Draw(t, "guided") {
			options.Guide = tree
		}
		s, _ := run(work.New(t.Context(), 1<<rapid.IntRange(8, 19).Draw(t, "work")), g, options)
		trees := []graph.Tree{tree}
		if found := s.Tree(work.New(t.Context(), 0), new(local.Searcher)); found != nil {
			trees = append(trees, found)
		}
		dual := s.Dual()
		if dual.Bound > optimum {
			t.Fatalf("the bound %v is over the optimum %v", dual.Bound, optimum)
		}
		for _, tree := range trees {
			if err := g.Check(tree); err != nil {
				t.Fatal(err)
			}
			least := dual.Raw + prooftest.ReducedCost(g, dual.Reduced, tree, options.Root)
			if cost := g.Cost(tree); least > cost && !prooftest.Same(least, cost) {
				t.Fatalf("a tree costs %v, less than the bound plus its reduced costs, %v", cost, least)
			}
		}
	})
}

// skutella is Skutella's example of a gap between the relaxation and the optimum: a
// root, seven non-terminals beside it, and seven terminals that each have four of those.
func skutella(weight float64) *graph.Graph {
	var edges []graph.Edge
	terminals := []int{0}
	for i := 1; i < 8; i++ {
		edges, terminals = append(edges, graph.Edge{U: 0, V: i, Weight: weight}), append(terminals, 7+i)
		for j := 1; j < 8; j++ {
			if bits.OnesCount(uint(i&j))%2 == 1 {
				edges = append(edges, graph.Edge{U: i, V: 7 + j, Weight: weight})
			}
		}
	}
	return model.Must(graph.New(15, edges, terminals))
}

func TestReachesTheValueOfTheRelaxation(t *testing.T) {
	for name, c := range map[string]struct {
		graph        *graph.Graph
		value, bound float64
	}{
		// Each non-terminal is used by a quarter, where a tree needs three of them.
		"Skutella": {skutella(1), 8.75, 9},
		"tiny":     {skutella(1e-100), 8.75e-100, 8.75e-100},
		"huge":     {skutella(1e200), 8.75e200, 8.75e200},
		// Each of 15 terminals has an arc in, from a non-terminal that serves four at most.
		"hypercube": {prooftest.Hypercube(5), 15 + 15.0/4, 19},
	} {
		s, _ := run(work.New(t.Context(), 0), c.graph, relax.Options{Root: c.graph.Terminals()[0], Memory: ample})
		if d := s.Dual(); d.Raw > c.value*(1+1e-15) || d.Raw < 0.999*c.value || math.Abs(d.Bound/c.bound-1) > 0.001 {
			t.Errorf("%s: got %v, rounded to %v; want %v and %v", name, d.Raw, d.Bound, c.value, c.bound)
		}
	}
}

// On small random graphs the relaxation is nearly always tight, where dual ascent is not.
func TestClosesWhatAscentLeavesOpen(t *testing.T) {
	open, closed := 0, 0
	for seed := range uint64(150) {
		g, meter := prooftest.Random(seed, 7, 7), work.New(t.Context(), 0)
		s, optimum := relax.New(meter, model.Of(g), relax.Options{Root: g.Terminals()[0], Memory: ample}), prooftest.DreyfusWagner(g)
		if s.Dual().Closes(optimum) {
			continue
		}
		open++
		for s.Round(meter) {
			if s.Dual().Bound > optimum {
				t.Fatalf("seed %d: the bound %v is over the optimum %v", seed, s.Dual().Bound, optimum)
			}
			if s.Dual().Bound >= optimum*(1-1e-6) {
				closed++
				break
			}
		}
	}
	if t.Logf("closed %d of %d", closed, open); open < 10 || closed < open*3/4 {
		t.Fail()
	}
}

func TestEndsWhereMemoryDoes(t *testing.T) {
	g := prooftest.Hypercube(5)
	for _, memory := range []int64{0, 5000, 12000} {
		s, rounds := run(work.New(t.Context(), 0), g, relax.Options{Root: g.Terminals()[0], Memory: memory})
		if bound := s.Dual().Bound; rounds > 2 || bound < 15 || bound > 19 {
			t.Errorf("with %d bytes: %d rounds and the bound %v", memory, rounds, bound)
		}
	}
}
