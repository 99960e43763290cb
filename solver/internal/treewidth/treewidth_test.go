package treewidth

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/presolve"
	"github.com/steinerbook/steinerbook/solver/internal/prooftest"
	"github.com/steinerbook/steinerbook/solver/internal/unionfind"
	"github.com/steinerbook/steinerbook/solver/internal/work"
	"github.com/steinerbook/steinerbook/solver/rounding"
)

// solve runs on the graph as it is, since reductions alone would solve most of these.
func solve(t *rapid.T, g *graph.Graph, optimum float64, joinWork int64) Result {
	meter, seed := work.Parallel(t.Context(), 2), rapid.Uint64().Draw(t, "seed")
	d := Decompose(meter, g, seed)
	d.Improve(meter, rapid.IntRange(0, 20).Draw(t, "sweeps"), seed)
	distance := presolve.New(model.Of(g)).SteinerDistances(meter, 50)
	cutoff := g.Cost(prooftest.AnyTree(g, seed))
	if !rounding.Exact(g.IntegerWeights(), cutoff) {
		cutoff = min(cutoff, MaxLooseness*optimum)
	}
	return d.Solve(meter, Options{Cutoff: cutoff, Distance: distance, JoinWork: joinWork, Memory: 1 << 28})
}

func TestFindsTheOptimumOrKeepsIt(t *testing.T) {
	var finished, settled int
	prooftest.Check(t, func(t *rapid.T, g *graph.Graph, optimum float64) {
		if len(g.Terminals()) < 2 || g.NumEdges() < 2 || optimum == 0 {
			return
		}
		result := solve(t, g, optimum, rapid.SampledFrom([]int64{500, 3000, 100_000}).Draw(t, "work"))
		if result.Finished {
			finished++
			prooftest.Optimal(t, g, result.Tree, optimum)
			return
		}
		settled += len(result.Needed) + len(result.Useless)
		weights, fixed := make(graph.EdgeScores, g.NumEdges()), g.Cost(result.Needed)
		for e := range weights {
			weights[e] = g.Weight(e)
		}
		for _, e := range result.Needed {
			weights[e] = 0
		}
		for _, e := range result.Useless {
			weights[e] = 3 * optimum
		}
		rest, _ := g.WithWeights(weights)
		best := fixed + prooftest.DreyfusWagner(rest)
		if result.Tree != nil {
			best = min(best, g.Cost(result.Tree))
		}
		if !prooftest.Same(best, optimum) {
			t.Fatalf("the best tree left costs %v, and the optimum is %v", best, optimum)
		}
	})
	if finished == 0 || settled == 0 {
		t.Errorf("%d runs finished, and %d edges were settled", finished, settled)
	}
}

func TestAGridIsAsWideAsItsShorterSide(t *testing.T) {
	const rows, columns = 6, 30
	var edges []graph.Edge
	for v := range rows * columns {
		if v%rows > 0 {
			edges = append(edges, graph.Edge{U: v - 1, V: v, Weight: 1})
		}
		if v >= rows {
			edges = append(edges, graph.Edge{U: v - rows, V: v, Weight: 1})
		}
	}
	g, _ := graph.New(rows*columns, edges, nil)
	meter := work.New(t.Context(), 0)
	d := Decompose(meter, g, 1)
	if d.Improve(meter, 300, 1); d.Width() > rows+1 || len(d.roots) != 1 {
		t.Errorf("width %d, with %d roots", d.Width(), len(d.roots))
	}
}

// partitions returns all partitions of so many vertices.
func partitions(n int) [][]set {
	if n == 0 {
		return [][]set{nil}
	}
	var all [][]set
	for _, blocks := range partitions(n - 1) {
		all = append(all, append(slices.Clone(blocks), 1<<(n-1)))
		for i := range blocks {
			all = append(all, slices.Clone(blocks))
			all[len(all)-1][i] |= 1 << (n - 1)
		}
	}
	return all
}

func TestRepresentativesServeEveryCompletion(t *testing.T) {
	const n = 6
	all, random := partitions(n), rand.New(rand.NewPCG(1, 2))
	var states []state
	for _, blocks := range all {
		s := state{cost: random.Int64N(50)}
		for _, block := range blocks {
			s.key = s.key.with(block)
		}
		states = append(states, s)
	}
	slices.SortFunc(states, func(a, b state) int { return cmp.Compare(a.cost, b.cost) })
	kept := representatives(work.New(t.Context(), 0), slices.Clone(states), n)
	if len(kept) != 1<<(n-1) {
		t.Errorf("%d of %d states are left, and the rank is %d", len(kept), len(states), 1<<(n-1))
	}
	cheapest := func(states []state, completion []set) int64 {
		for _, s := range states {
			parts, count := unionfind.New(n), n
			for _, block := range s.key.blocks(slices.Clone(completion), ownPlaces[:n]) {
				for rest := block; rest != 0; rest &= rest - 1 {
					if parts.Union(int32(block.first()), int32(rest.first())) {
						count--
					}
				}
			}
			if count == 1 {
				return s.cost
			}
		}
		return math.MaxInt64
	}
	for _, completion := range all {
		if got, want := cheapest(kept, completion), cheapest(states, completion); got != want {
			t.Errorf("completion %b: cost %d, and %d with all states", completion, got, want)
		}
	}
}

func TestAKeyGivesItsBlocksBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var blocks [8]set
		for v := range MaxWidth {
			blocks[rapid.IntRange(0, 7).Draw(t, "block")] |= 1 << v
		}
		want := slices.DeleteFunc(blocks[1:], func(s set) bool { return s == 0 })
		var k key
		for _, block := range want {
			k = k.with(block)
		}
		slices.SortFunc(want, func(a, b set) int { return a.first() - b.first() })
		if got := k.blocks(nil, ownPlaces[:]); !slices.Equal(got, want) {
			t.Fatalf("got %b, want %b", got, want)
		}
	})
}
