package anneal

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/steinerbook/steinerbook/internal/testkit/graphtest"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/local"
	"github.com/steinerbook/steinerbook/solver/internal/model"
)

// kruskal returns the minimum spanning tree of some vertices, and its cost, which is infinite if they are apart.
func kruskal(g *graph.Graph, has func(v int) bool) (tree graph.Tree, cost float64) {
	edges, piece, pieces := make([]int, g.NumEdges()), make([]int, g.NumVertices()), 0
	for e := range edges {
		edges[e] = e
	}
	for v := range piece {
		if piece[v] = v; has(v) {
			pieces++
		}
	}
	slices.SortFunc(edges, func(x, y int) int { return cmp.Compare(g.Weight(x), g.Weight(y)) })
	for _, e := range edges {
		edge := g.Edge(e)
		if from, to := piece[edge.U], piece[edge.V]; has(edge.U) && has(edge.V) && from != to {
			for v := range piece {
				if piece[v] == from {
					piece[v] = to
				}
			}
			tree, cost = append(tree, e), cost+edge.Weight
		}
	}
	if len(tree) < pieces-1 {
		return nil, infinity
	}
	return tree, cost
}

func started(t *rapid.T) *Annealer {
	g := graphtest.Problem(20).Filter(func(g *graph.Graph) bool { return len(g.Terminals()) > 1 }).Draw(t, "graph")
	a := &Annealer{maxSubtree: g.NumVertices()}
	a.prepare(context.Background(), g)
	a.setTree(new(local.Searcher).Build(context.Background(), model.Of(g), g.Terminals()[0]))
	return a
}

// estimate returns the estimate for inserting v, unless v has so many links that some are passed over.
func estimate(a *Annealer, v int32) (change float64, ok bool) {
	links := len(slices.Collect(a.linksOf(v)))
	if a.parent[v] != outside || links < 2 || links > manyLinks {
		return 0, false
	}
	a.step, a.cycleEdges = a.step+1, nil
	return a.estimateInsertion(v), true
}

func TestEstimatesRuleOutNoInsertionOrSwap(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a := started(t)
		tree, cost := kruskal(a.g, func(x int) bool { return a.parent[x] != outside })
		a.setTree(tree)
		for _, v := range a.steiner {
			change, ok := estimate(a, v)
			if !ok {
				continue
			}
			for _, u := range append([]int32{none}, a.steiner...) {
				if u != none && (a.sights[u].step != a.step || a.sights[u].below == a.far) { // it is on no cycle through v
					continue
				}
				_, swapped := kruskal(a.g, func(x int) bool { return x == int(v) || x != int(u) && a.parent[x] != outside })
				if cost+change > swapped {
					t.Fatalf("inserting %d and removing %d gives %v, but the estimate is %v", v, u, swapped, cost+change)
				}
			}
		}
	})
}

func TestEstimatesFollowTheSteps(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, random := started(t), rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		for range 5 * len(a.steiner) {
			a.try(a.steiner[random.IntN(len(a.steiner))], a.cost+a.g.MaxWeight()*random.Float64(), random)
			for _, v := range a.steiner {
				if a.linked[v] != (a.parent[v] != outside) {
					t.Fatalf("the links to %d are out of date", v)
				}
				got, _ := estimate(a, v)
				kept := a.sights
				a.sights = make([]sight, len(kept))
				if want, _ := estimate(a, v); got != want {
					t.Fatalf("the estimate for %d is %v, but %v from scratch", v, got, want)
				}
				a.sights = kept
			}
		}
	})
}
