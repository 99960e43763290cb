package steiner_test

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/steinerbook/steinerbook/internal/testkit/expect"
	"github.com/steinerbook/steinerbook/solver/bound"
	"github.com/steinerbook/steinerbook/solver/exact"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/prooftest"
	"github.com/steinerbook/steinerbook/solver/rounding"
	"github.com/steinerbook/steinerbook/solver/search"
	"github.com/steinerbook/steinerbook/solver/steiner"
	"github.com/steinerbook/steinerbook/solver/toolkit"
)

var combining = []string{"directed", "prizes", "negative prizes", "subgraph", "vertex costs", "groups", "roots", "tree cost", "hops", "required edges"}

func combine(rules []string) bool {
	if slices.Contains(rules, "required edges") {
		return !slices.Contains(rules, "directed") && !slices.Contains(rules, "hops") && !slices.Contains(rules, "roots")
	}
	return !slices.Contains(rules, "hops") || !slices.Contains(rules, "tree cost") || slices.Contains(rules, "roots")
}

// With -rapid.checks=1000, that is 1,000 instances of each rule and of each pair.
func TestRealEachRuleAndEachPairAgainstBruteForce(t *testing.T) {
	sets := [][]string{nil, {"leaves"}}
	for i, a := range combining {
		sets = append(sets, []string{a})
		for _, b := range combining[:i] {
			sets = append(sets, []string{b, a})
		}
	}
	for _, rules := range sets {
		if combine(rules) {
			t.Run(strings.Join(rules, ", "), rapid.MakeCheck(func(t *rapid.T) { checkMethods(t, rules) }))
		}
	}
}

func TestAnyRulesTogetherAgainstBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		checkMethods(t, rapid.SliceOfN(rapid.SampledFrom(combining), 2, 7).Filter(combine).Draw(t, "rules"))
	})
}

func checkMethods(t *rapid.T, rules []string) {
	own, p := draw(t, rules)
	optimum, solutions := math.Inf(1), []graph.Tree{}
	own.forests(func(edges []int) {
		want, s := own.best(edges), p.Complete(edges)
		if err := p.Check(s, nil); math.IsInf(want, 1) != (err != nil) || err == nil && !prooftest.Same(p.Cost(s), want) {
			t.Fatalf("%+v costs %v, and Check gives %v", s, want, err)
		} else if err == nil {
			optimum, solutions = min(optimum, want), append(solutions, slices.Clone(edges))
		}
	})
	if err := cmp.Or(p.Validate(), p.Infeasible(strconv.Itoa)); math.IsInf(optimum, 1) != (err != nil) {
		t.Fatalf("the optimum is %v, and Infeasible gives %v", optimum, err)
	} else if err != nil {
		return
	}
	ctx, kit := t.Context(), toolkit.New()
	cost := func(tree graph.Tree, err error) float64 {
		t.Helper()
		if err != nil || math.IsInf(own.best(tree), 1) {
			t.Fatalf("%v is no solution: %v", tree, err)
		}
		return own.best(tree)
	}
	optimal := func(what string, got float64) {
		t.Helper()
		if !prooftest.Same(got, optimum) {
			t.Fatalf("%s gives %v, and the optimum is %v", what, got, optimum)
		}
	}
	optimal("Exact", cost(p.Exact(ctx, exact.Limits{Workers: 1})))
	found, err := p.Search(ctx, search.Options{Iterations: 10, Workers: 1})
	if got := cost(found.Tree, err); found.Proven {
		optimal("Search", got)
	} else if found.LowerBound > optimum {
		t.Fatalf("Search gives the bound %v, and the optimum is %v", found.LowerBound, optimum)
	}
	if lower, err := p.Bound(ctx, bound.Options{Rounds: 3}); err != nil || lower.Bound > optimum || lower.Bound < optimum/2*(1-1e-9) {
		t.Fatalf("Bound gives %v, %v, and the optimum is %v", lower, err, optimum)
	}
	r := must(p.Reduce(ctx))
	small := must(r.Problem.Exact(ctx, exact.Limits{Workers: 1}))
	optimal("Reduce", cost(r.Restore(small), nil))
	optimal("the reduced problem", r.Fixed+r.Problem.Cost(r.Problem.Complete(small)))

	kit.Start(ctx, rapid.Uint64().Draw(t, "seed of the kit"), 1)
	cost(p.SPH(ctx, kit, rapid.Bool().Draw(t, "span")))
	given := rapid.SampledFrom(solutions).Draw(t, "a solution")
	if pruned, improved := cost(p.Prune(given), nil), cost(p.Improve(ctx, given), nil); rounding.Below(own.best(given), pruned) || rounding.Below(own.best(given), improved) {
		t.Fatalf("%v costs %v, pruned %v and improved %v", given, own.best(given), pruned, improved)
	}
}

func TestBadProblemsAreRefusedByName(t *testing.T) {
	g := must(graph.New(3, []graph.Edge{{U: 0, V: 1, Weight: 1}}, []int{0, 1}))
	loose, group := must(g.WithTerminals(nil)), []steiner.Group{{Name: "a", Vertices: []int{0}}, {Name: "b", Vertices: []int{2}}}
	for want, p := range map[string]steiner.Problem{
		"terminals as leaves cannot be combined with a hop limit":        {Graph: g, Leaves: true, Hops: 2},
		"a hop limit cannot be combined with a forest that has no roots": {Graph: g, Hops: 2, Forest: &steiner.Forest{TreeCost: 1}},
		"a hop limit needs a root":                                       {Graph: loose, Hops: 2, Groups: group},
		"vertex 1: the cost -1 is not from 0":                            {Graph: g, VertexCosts: []float64{0, -1, 0}},
		"group c is empty":                                               {Graph: g, Groups: []steiner.Group{{Name: "c"}}},
		"no path joins terminal 0 to group b":                            {Graph: g, Groups: group},
		"no tree that reaches the other groups leads to group b":         {Graph: loose, Groups: group},
		"no path leads from a root to terminals 0, 1":                    {Graph: g, Forest: &steiner.Forest{Roots: []int{2}}},
	} {
		_, err := p.Exact(t.Context(), exact.Limits{})
		expect.Error(t, err, want)
	}
}

// Two depots serve three houses. The long road between them is not needed.
func Example() {
	g, _ := graph.New(5, []graph.Edge{{U: 0, V: 1, Weight: 1}, {U: 1, V: 2, Weight: 2}, {U: 2, V: 3, Weight: 9}, {U: 3, V: 4, Weight: 1}}, []int{1, 2, 3})
	p := steiner.Problem{Graph: g, Forest: &steiner.Forest{Roots: []int{0, 4}}}
	tree, _ := p.Exact(context.Background(), exact.Limits{})
	fmt.Println(p.Kind(), p.Cost(p.Complete(tree)))
	// Output: forest 4
}

// Groups are solved with tolls on their edges, which would round away a small cost that every tree pays.
func TestAFractionalCostOfTheRootSurvivesGroups(t *testing.T) {
	g := must(graph.New(3, []graph.Edge{{U: 0, V: 1}, {U: 1, V: 2}}, []int{0}))
	for _, cost := range []float64{1e-9, 3e-9, 1e-20} {
		p := steiner.Problem{Graph: g, VertexCosts: graph.VertexScores{cost, 0, 0}, Groups: []steiner.Group{{Vertices: []int{1}}, {Vertices: []int{2}}}}
		if _, err := p.Exact(t.Context(), exact.Limits{}); err != nil {
			t.Error(err)
		}
		if lower := must(p.Bound(t.Context(), bound.Options{})).Bound; lower > cost || lower < cost/2 {
			t.Errorf("the bound is %v, and the optimum is %v", lower, cost)
		}
	}
}

func TestAnEmptyListOfGroupsAsksForNoVertex(t *testing.T) {
	p := steiner.Problem{Graph: must(graph.New(1, nil, nil)), VertexCosts: graph.VertexScores{5}, Groups: []steiner.Group{}}
	if tree, err := p.Exact(t.Context(), exact.Limits{}); err != nil || p.Cost(p.Complete(tree)) != 0 {
		t.Errorf("got %+v, %v", p.Complete(tree), err)
	}
}

func TestNumbersThatNoModelCanHoldAreRefused(t *testing.T) {
	star := func(weight float64) *graph.Graph {
		return must(graph.New(4, []graph.Edge{{U: 0, V: 1, Weight: weight}, {U: 0, V: 2, Weight: weight}, {U: 0, V: 3, Weight: weight}}, []int{1, 2, 3}))
	}
	for want, p := range map[string]steiner.Problem{
		"scale the weights down":      {Graph: star(3e279), VertexCosts: graph.VertexScores{1, 0, 0, 0}},
		"is not from 0 to":            must(steiner.Problem{Graph: star(1)}.WithPrizes(graph.VertexScores{-9e279, 1, 1, 1})),
		"must be set with WithPrizes": {Graph: star(1), Prizes: graph.VertexScores{9, 9, 9, 9}},
	} {
		_, err := p.Search(t.Context(), search.Options{Iterations: 1})
		expect.Error(t, err, want)
		expect.Error(t, p.Infeasible(strconv.Itoa), want)
	}
}
