package anneal

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/steinerbook/steinerbook/internal/testkit/graphtest"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/local"
	"github.com/steinerbook/steinerbook/solver/internal/model"
)

func TestEachStepKeepsATreeWithinItsLimit(t *testing.T) {
	var a Annealer
	rapid.Check(t, func(t *rapid.T) {
		g := graphtest.Problem(40).Filter(func(g *graph.Graph) bool { return len(g.Terminals()) > 1 }).Draw(t, "graph")
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		a.prepare(context.Background(), g)
		a.setTree(new(local.Searcher).Build(context.Background(), model.Of(g), g.Terminals()[0]))
		a.maxSubtree = rapid.IntRange(1, 8).Draw(t, "maxSubtree")
		for range 10 * len(a.steiner) {
			limit := a.cost + g.MaxWeight()*random.Float64()
			a.try(a.steiner[random.IntN(len(a.steiner))], limit, random)
			tree := a.treeOf(a.parent)
			if err := g.Check(tree); err != nil {
				t.Fatal(err)
			}
			if a.cost != g.Cost(tree) || a.cost > limit {
				t.Fatalf("the tree costs %v, the running sum is %v and the limit %v", g.Cost(tree), a.cost, limit)
			}
		}
	})
}

func TestSwapsTwoHubs(t *testing.T) {
	g, err := graph.New(5, []graph.Edge{
		{U: 0, V: 3, Weight: 9}, {U: 0, V: 4, Weight: 10}, {U: 1, V: 3, Weight: 9}, {U: 1, V: 4, Weight: 10}, {U: 2, V: 3, Weight: 9}, {U: 2, V: 4, Weight: 10},
	}, []int{0, 1, 2})
	if err != nil {
		t.Fatal(err)
	}
	tree := new(Annealer).Run(context.Background(), g, graph.Tree{1, 3, 5}, Schedule{Work: 1, Reach: 1}, rand.New(rand.NewPCG(1, 1)))
	if g.Check(tree) != nil || g.Cost(tree) != 27 {
		t.Errorf("got %v", tree)
	}
}

// A logarithm that is linear between powers of 2 gives the mean 1.5 ln 2. The test allows four standard errors.
func TestExponentialHasMeanNearOne(t *testing.T) {
	random, sum := rand.New(rand.NewPCG(1, 1)), 0.0
	const draws = 100_000
	for range draws {
		sum += exponential(random)
	}
	if mean := sum / draws; math.Abs(mean-1.5*math.Ln2) > 4/math.Sqrt(draws) {
		t.Errorf("mean %v", mean)
	}
}
