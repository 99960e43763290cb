package pipeline_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/steinerbook/steinerbook/internal/engine/instance"
	"github.com/steinerbook/steinerbook/internal/engine/instance/format"
	"github.com/steinerbook/steinerbook/internal/engine/pipeline"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/internal/engine/rows"
	"github.com/steinerbook/steinerbook/internal/engine/signature"
	"github.com/steinerbook/steinerbook/internal/engine/value"
	"github.com/steinerbook/steinerbook/internal/testkit/expect"
	"github.com/steinerbook/steinerbook/internal/testkit/graphtest"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/hop"
	"github.com/steinerbook/steinerbook/solver/rounding"
	"github.com/steinerbook/steinerbook/stdlib/stage"
)

func instanceOf[P problem.Problem](t rapid.TB) func(P, error) *instance.Instance {
	return func(p P, err error) *instance.Instance {
		if err != nil {
			t.Fatal(err)
		}
		return instance.New("", "case", &format.Content{Graph: p.Graph(), Problem: p})
	}
}

// checkEveryStage runs each builder that serves the instance's problem, with and without new weights, and then each
// stage after a tree. cost is the test's own check of a row's tree. optimum may be NaN, and exact's cost is returned.
func checkEveryStage(t *rapid.T, in *instance.Instance, optimum float64, cost func(*rows.Detail) float64) float64 {
	kind, work, worker := instance.ProblemOf(in).Kind(), pipeline.NewSharedWork(in), pipeline.NewWorkers(1)[0]
	worker.KeepTrees = true
	run := func(p stage.Pipeline) rows.Row {
		row := worker.Run(context.Background(), work, pipeline.Pipeline(p).Methods()[0].Compile(), 1, pipeline.Cores{Shared: 1, Row: 1})
		if row.Error != "" {
			t.Fatalf("%s: %s", p, row.Error)
		}
		if own := cost(row.Detail); math.Abs(own-row.Cost) > 1e-12*own || rounding.Below(row.Cost, optimum) || rounding.Below(optimum, row.LowerBound) {
			t.Fatalf("%s: cost %v and bound %v, for a tree of %v and an optimum of %v", p, row.Cost, row.LowerBound, own, optimum)
		}
		return row
	}
	serving := func(place pipeline.Kind) (stages []stage.Pipeline) {
		for _, name := range slices.DeleteFunc(pipeline.Names(place), func(name string) bool { return name == "command" || name == "measure" }) {
			if p := stage.New(name, map[string][]any{"search": {nil, 3}}[name]...); pipeline.Pipeline(p).CheckServes(kind) == nil {
				stages = append(stages, p)
			}
		}
		return stages
	}
	best := run(stage.New("exact"))
	if rounding.Below(optimum, best.Cost) || best.LowerBound != best.Cost {
		t.Fatalf("exact gives %v with the bound %v, and the optimum is %v", best.Cost, best.LowerBound, optimum)
	}
	optimum = best.Cost
	reweight, after := stage.New("reweight", "degree", 0.25), serving(pipeline.AfterTree)
	for _, builder := range serving(pipeline.Builder) {
		run(builder)
		first := run(reweight.Then(builder))
		next := rapid.SampledFrom(after).Draw(t, "after")
		if row := run(reweight.Then(builder, next)); rounding.Below(first.Cost, row.Cost) && next.String() != "span" {
			t.Fatalf("%s makes %v of %v", next, row.Cost, first.Cost)
		}
	}
	run(stage.New("sph").Then(after...))
	return optimum
}

func TestHopLimitsAndLeavesAgainstBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, hops := graphtest.Problem(7).Filter(func(g *graph.Graph) bool { return len(g.Terminals()) > 0 }).Draw(t, "graph"), rapid.IntRange(0, 3).Draw(t, "hops")
		g = graphtest.Reweighted(g, graphtest.Weights(t))
		in, root := instanceOf[problem.Problem](t)(problem.NewTerminal(g), nil), g.Terminals()[0]
		if hops > 0 {
			in = instanceOf[problem.Problem](t)(problem.NewHop(g, -1, hops))
		}
		valid := map[string]bool{}
		key := func(tree graph.Tree) string { return fmt.Sprint(slices.Sorted(slices.Values(tree))) }
		optimum := graphtest.Lightest(g, root, func(tree graph.Tree, depth []int) bool {
			valid[key(tree)] = !slices.ContainsFunc(g.Terminals(), func(v int) bool {
				others := slices.DeleteFunc(slices.Clone(tree), func(e int) bool { return g.Edge(e).U == v || g.Edge(e).V == v })
				return hops > 0 && depth[v] > hops || hops == 0 && len(tree)-len(others) > 1
			})
			return valid[key(tree)]
		})
		if err := in.Joinable(); err != nil || math.IsInf(optimum, 1) {
			if err == nil || !math.IsInf(optimum, 1) || !strings.Contains(err.Error(), "proven infeasible") {
				t.Fatalf("the optimum is %v, and Joinable says %v", optimum, err)
			}
			return
		}
		checkEveryStage(t, in, optimum, func(d *rows.Detail) float64 {
			if !valid[key(d.Tree)] {
				t.Fatalf("%v is no solution", d.Tree)
			}
			return g.Cost(d.Tree)
		})
	})
}

// Hanan (1966): the lines through the points hold a shortest rectilinear tree. Package plane tests the Euclidean optimum.
func TestPointsAgainstTheHananGrid(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		lines := [2][]float64{}
		for axis := range lines {
			lines[axis] = rapid.SliceOfNDistinct(rapid.Map(rapid.IntRange(-20, 20), func(x int) float64 { return float64(x) / 10 }), 3, 3, rapid.ID).Draw(t, "lines")
			slices.Sort(lines[axis])
		}
		at := func(v int) graph.Point { return graph.Point{X: lines[0][v%3], Y: lines[1][v/3]} }
		var grid []graph.Edge
		for v := range 9 {
			if v%3 < 2 {
				grid = append(grid, graph.Edge{U: v, V: v + 1, Weight: at(v+1).X - at(v).X})
			}
			if v < 6 {
				grid = append(grid, graph.Edge{U: v, V: v + 3, Weight: at(v+3).Y - at(v).Y})
			}
		}
		terminals := rapid.SliceOfN(rapid.IntRange(0, 8), 1, 7).Draw(t, "points") // often repeated or in a line
		g, err := graph.New(9, grid, terminals)
		if err != nil {
			t.Fatal(err)
		}
		var points []graph.Point
		for _, v := range terminals {
			points = append(points, at(v))
		}
		kind, rectilinear := rapid.SampledFrom([]problem.Kind{problem.Rectilinear, problem.Euclidean}).Draw(t, "metric"), graphtest.Optimum(g)
		optimum := map[problem.Kind]float64{problem.Rectilinear: rectilinear, problem.Euclidean: math.NaN()}[kind]
		best := checkEveryStage(t, instanceOf[*problem.Points](t)(problem.NewPoints(kind, points)), optimum, func(d *rows.Detail) float64 {
			return lengthOfTree(t, points, d.Segments, kind == problem.Rectilinear)
		})
		if rounding.Below(rectilinear, best) || rounding.Below(best, rectilinear/math.Sqrt2) {
			t.Fatalf("a Euclidean optimum of %v does not fit the rectilinear one of %v", best, rectilinear)
		}
	})
}

// lengthOfTree fails unless the segments are a tree that reaches every point.
func lengthOfTree(t *rapid.T, points []graph.Point, segments [][2]graph.Point, alongAxes bool) (length float64) {
	reached := map[graph.Point]bool{points[0]: true}
	for left := slices.Clone(segments); len(left) > 0; {
		i := slices.IndexFunc(left, func(s [2]graph.Point) bool { return reached[s[0]] != reached[s[1]] })
		if i < 0 || alongAxes && left[i][0].X != left[i][1].X && left[i][0].Y != left[i][1].Y {
			t.Fatalf("%v has a cycle, a loose part or a slanted segment", segments)
		}
		a, b := left[i][0], left[i][1]
		reached[a], reached[b], length, left = true, true, length+math.Hypot(a.X-b.X, a.Y-b.Y), slices.Delete(left, i, i+1)
	}
	if slices.ContainsFunc(points, func(p graph.Point) bool { return !reached[p] }) {
		t.Fatalf("%v misses one of %v", segments, points)
	}
	return length
}

func TestAnOwnStageGetsTheHopLimitAndIsHeldToIt(t *testing.T) {
	g, err := graph.New(3, []graph.Edge{{U: 0, V: 1, Weight: 1}, {U: 1, V: 2, Weight: 1}, {U: 0, V: 2, Weight: 5}}, []int{0, 2})
	if err != nil {
		t.Fatal(err)
	}
	spec, err := pipeline.FromFunc("mine", func(g *graph.Graph, hops int) (graph.Tree, error) {
		return hop.Problem{Graph: g, Root: g.Terminals()[0], Hops: hops}.SPH(t.Context())
	}, []string{"g", "hops"})
	if err != nil {
		t.Fatal(err)
	}
	limited, plain := instanceOf[problem.Problem](t)(problem.NewHop(g, -1, 1)), instanceOf[problem.Problem](t)(problem.In(g), nil)
	run := func(in *instance.Instance, args ...signature.Arg) rows.Row {
		program := pipeline.New(spec, args).Methods()[0].Compile()
		return pipeline.NewWorkers(1)[0].Run(t.Context(), pipeline.NewSharedWork(in), program, 1, pipeline.Cores{Shared: 1, Row: 1})
	}
	if row := run(limited); row.Cost != 5 {
		t.Errorf("got the cost %v (%s), want 5", row.Cost, row.Error)
	}
	expect.Error(t, errors.New(run(limited, signature.Arg{Name: "hops", Value: value.Number(2)}).Error), "terminal 2 is 2 edges from the root 0, and the limit is 1")
	expect.Error(t, errors.New(run(plain).Error), "hops needs a value")
}
