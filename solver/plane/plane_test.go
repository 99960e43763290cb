package plane_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/steinerbook/steinerbook/internal/testkit/expect"
	"github.com/steinerbook/steinerbook/solver/exact"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/heuristic"
	"github.com/steinerbook/steinerbook/solver/plane"
	"github.com/steinerbook/steinerbook/solver/random"
	"github.com/steinerbook/steinerbook/solver/search"
	"github.com/steinerbook/steinerbook/solver/toolkit"
)

var metrics = []plane.Metric{plane.Rectilinear, plane.Euclidean}

// scatter returns points of a square lattice. A small side gives repeats, lines and ties.
func scatter(seed uint64, n, side int) []graph.Point {
	source, points := random.New(seed), make([]graph.Point, n)
	for i := range points {
		points[i] = graph.Point{X: float64(source.Intn(side)), Y: float64(source.Intn(side))}
	}
	return points
}

func drawPoints(t *rapid.T, most int) []graph.Point {
	points := scatter(rapid.Uint64().Draw(t, "seed"), most-rapid.IntRange(0, most-1).Draw(t, "fewer"), rapid.SampledFrom([]int{1000, 5, 3, 10}).Draw(t, "side"))
	shape := rapid.SampledFrom([]string{"square", "strip", "triangles", "line", "far"}).Draw(t, "shape")
	for i, p := range points {
		points[i] = map[string]graph.Point{
			"square": p, "strip": {X: p.X, Y: p.Y / 4}, "triangles": {X: p.X + p.Y/2, Y: p.Y * math.Sqrt(3) / 2},
			"line": {X: p.X, Y: -2 * p.X}, "far": {X: p.X + 1e5, Y: p.Y - 1e5},
		}[shape]
	}
	return points
}

func mustNew(t rapid.TB, metric plane.Metric, points []graph.Point) *plane.Problem {
	t.Helper()
	p, err := plane.New(metric, points)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func checkedCost(t rapid.TB, metric plane.Metric, p *plane.Problem, tree plane.Tree) float64 {
	t.Helper()
	if err := p.Check(tree); err != nil {
		t.Fatal(err)
	}
	if metric == plane.Rectilinear && slices.ContainsFunc(tree, func(s plane.Segment) bool { return s[0].X != s[1].X && s[0].Y != s[1].Y }) {
		t.Fatalf("a segment of %v is slanted", tree)
	}
	return p.Cost(tree)
}

// above allows for the coordinates of the far shape, which have five digits fewer.
func above(a, b float64) bool { return a > b*(1+1e-10) }

func TestMethodsAgainstBruteForce(t *testing.T) {
	for _, metric := range metrics {
		rapid.Check(t, func(t *rapid.T) {
			most, bruteForce := 8, hananOptimum
			if metric == plane.Euclidean {
				most, bruteForce = 6, smithOptimum
			}
			ctx, p := t.Context(), mustNew(t, metric, drawPoints(t, most))
			g, listErr := p.Candidates(ctx)
			best, exactErr := p.Exact(ctx, exact.Limits{})
			found, searchErr := p.Search(ctx, search.Options{Iterations: 200, Workers: 1})
			lower, boundErr := p.Bound(ctx)
			if err := errors.Join(listErr, exactErr, searchErr, boundErr); err != nil {
				t.Fatal(err)
			}
			cost := func(tree plane.Tree) float64 { return checkedCost(t, metric, p, tree) }
			// A checked tree cannot be below the optimum, so one side is enough.
			optimum, first := cost(best), p.Trace(g, heuristic.SPH(g, toolkit.New(), true))
			improved := cost(p.Improve(ctx, first))
			if want := bruteForce(p.Points()); above(optimum, want) || above(cost(found.Tree), optimum) || !found.Proven ||
				lower > optimum || above(found.LowerBound, optimum) || improved > cost(first) || above(optimum, improved) {
				t.Fatalf("%v: brute force %v, exact %v, search %v, bound %v, improve %v", p.Points(), want, optimum, cost(found.Tree), lower, improved)
			}
		})
	}
}

func TestKnownShapes(t *testing.T) {
	root3 := math.Sqrt(3)
	lattice := func(width, height int) (points []graph.Point) {
		for i := range width * height {
			points = append(points, graph.Point{X: float64(i % width), Y: float64(i / width)})
		}
		return points
	}
	for _, c := range []struct {
		metric plane.Metric
		points []graph.Point
		want   float64
	}{
		{plane.Euclidean, []graph.Point{{}, {X: 1}, {X: 0.5, Y: root3 / 2}}, root3},
		{plane.Euclidean, lattice(2, 2), 1 + root3},
		{plane.Rectilinear, []graph.Point{{X: 1}, {X: -1}, {Y: 1}, {Y: -1}}, 4},
		{plane.Rectilinear, lattice(9, 9), 80},
	} {
		p := mustNew(t, c.metric, c.points)
		tree, err := p.Exact(t.Context(), exact.Limits{})
		if err != nil || math.Abs(checkedCost(t, c.metric, p, tree)/c.want-1) > 1e-9 {
			t.Errorf("%v: got %v and %v, want %v", c.points, p.Cost(tree), err, c.want)
		}
	}
}

// Three tight clusters are joined as three points would be, although no point's nearest neighbours are in another.
func TestCandidatesLeadBetweenClusters(t *testing.T) {
	var points []graph.Point
	for i, center := range []graph.Point{{}, {X: 1e9}, {X: 0.5e9, Y: 0.8e9}} {
		for _, p := range scatter(uint64(i), 80, 1000) {
			points = append(points, graph.Point{X: center.X + p.X, Y: center.Y + p.Y})
		}
	}
	// The second is Melzak's line, from the top to the equilateral point of the base.
	for metric, want := range map[plane.Metric]float64{plane.Rectilinear: 1.8e9, plane.Euclidean: 0.8e9 + 0.5e9*math.Sqrt(3)} {
		p := mustNew(t, metric, points)
		found, err := p.Search(t.Context(), search.Options{Iterations: 9, Workers: 1})
		if within := 240 * 2000.0; err != nil || checkedCost(t, metric, p, found.Tree) > want+within {
			t.Errorf("got %v and %v, want about %v", p.Cost(found.Tree), err, want)
		}
	}
}

func TestIterationsRepeatATimedSearch(t *testing.T) {
	for _, metric := range metrics {
		p := mustNew(t, metric, scatter(1, 250, 1e6))
		if _, err := p.Candidates(t.Context()); err != nil {
			t.Fatal(err)
		}
		timed, err := p.Search(t.Context(), search.Options{Time: 100 * time.Millisecond, Seed: 3})
		if err != nil || timed.History[len(timed.History)-1].Cost != checkedCost(t, metric, p, timed.Tree) || timed.Proven {
			t.Fatalf("got %+v, %v", timed.History, err)
		}
		if timed.Iterations > 0 {
			if again, err := p.Search(t.Context(), search.Options{Iterations: timed.Iterations, Seed: 3}); err != nil || !slices.Equal(again.Tree, timed.Tree) {
				t.Errorf("%d iterations give another tree: %v", timed.Iterations, err)
			}
		}
	}
}

func TestInterruptedSearchGivesATree(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	p := mustNew(t, plane.Euclidean, scatter(1, 100, 1e6))
	if r, err := p.Search(ended, search.Options{}); err != nil || p.Check(r.Tree) != nil {
		t.Errorf("got %+v, %v", r, err)
	}
	if _, err := p.Candidates(ended); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	if g, err := p.Candidates(t.Context()); err != nil || g.NumVertices() <= 100 {
		t.Errorf("after an interrupt, got %v", err)
	}
}

func TestCheckNamesTheFault(t *testing.T) {
	a, b, c, s := graph.Point{}, graph.Point{X: 2}, graph.Point{X: 1, Y: 1}, graph.Point{X: 1}
	p := mustNew(t, plane.Rectilinear, []graph.Point{a, b, c, a})
	for want, tree := range map[string]plane.Tree{
		"point (1, 1) is not the end of a segment": {{a, b}},
		"it has 2 parts":                              {{a, b}, {c, s}},
		"from (1, 1) to (0, 0) closes a cycle":        {{a, b}, {b, c}, {c, a}},
		"point (NaN, 0) is out of range":              {{a, {X: math.NaN()}}},
		"point (0, 0) is not the end of a segment":    nil,
		"from (0, 0) to (0, 0) closes a cycle, is re": {{a, a}},
	} {
		expect.Error(t, p.Check(tree), want)
	}
}

func TestLimits(t *testing.T) {
	for want, points := range map[string][]graph.Point{
		"there are no points":  nil,
		"is out of range":      {{X: 1e51}},
		"scale them up":        {{}, {X: 1e-60}},
		"the limit is 1000000": make([]graph.Point, plane.MaxPoints+1),
	} {
		_, err := plane.New(plane.Euclidean, points)
		expect.Error(t, err, want)
	}
	_, err := mustNew(t, plane.Euclidean, scatter(1, 301, 1e6)).Exact(t.Context(), exact.Limits{})
	expect.Error(t, err, "there are 301 points, and the limit is 300")
	_, err = mustNew(t, plane.Euclidean, scatter(1, 300, 1e6)).Exact(t.Context(), exact.Limits{Time: 10 * time.Millisecond})
	expect.Error(t, err, "within the time limit of 10ms")
}

// The optimum of many uniform points is about 11.5% and 3.3% shorter than their spanning tree.
func TestFirstIterationComesNearTheOptimum(t *testing.T) {
	for metric, gain := range map[plane.Metric]float64{plane.Rectilinear: 0.105, plane.Euclidean: 0.03} {
		p := mustNew(t, metric, scatter(1, 4000, 1<<30))
		found, err := p.Search(t.Context(), search.Options{Iterations: 1})
		if cost := checkedCost(t, metric, p, found.Tree); err != nil || cost > (1-gain)*found.History[0].Cost {
			t.Errorf("metric %d: %v against a spanning tree of %v: %v", metric, cost, found.History[0].Cost, err)
		}
	}
}

func TestTheOptimumIsTheSameFarFromTheOrigin(t *testing.T) {
	for seed := range uint64(10) {
		near := scatter(seed, 14, 64)
		far := slices.Clone(near)
		for i := range far {
			far[i].X, far[i].Y = 1<<29+near[i].X, -(1<<30)+near[i].Y
		}
		var costs [2]float64
		for i, points := range [][]graph.Point{near, far} {
			p := mustNew(t, plane.Euclidean, points)
			tree, err := p.Exact(t.Context(), exact.Limits{})
			if costs[i] = checkedCost(t, plane.Euclidean, p, tree); err != nil {
				t.Fatal(err)
			}
		}
		if above(costs[0], costs[1]) || above(costs[1], costs[0]) {
			t.Errorf("seed %d: %v near the origin, and %v far from it", seed, costs[0], costs[1])
		}
	}
}

// Each optimum is that of Melzak's construction over all topologies, in extended precision.
func TestExactKeepsItsPrecisionWherePointsNearlyCoincide(t *testing.T) {
	for optimum, points := range map[float64][]graph.Point{
		8.36469357650763: {
			{X: 1.0000000000019438, Y: 2.0000000000055103}, {X: 8.305084681066246e-12, Y: 1.0000000000097793},
			{X: 3.0000000097230095, Y: 3.000000004981025}, {X: 7.452532214218201e-10, Y: 3.0000000003827023},
			{X: 8.68471698630315e-06, Y: 8.420148212596563e-06}, {X: 2.0000000006208953, Y: 2.0000000547584307},
			{X: 3.0000000000314073, Y: 5.000030157960332e-11}, {X: 2.000000076750312, Y: 2.0000003994374964},
		},
		4.582576994063455: {
			{X: 2.0000011199597605, Y: 4.731691808770866e-07}, {X: 3.000000000047287, Y: 1.7320508075719478}, {X: 2.00000000000033, Y: 5.921729206063573e-12},
			{X: 0.5000040397458102, Y: 0.8660277431925799}, {X: 8.402983931249787e-07, Y: 6.533884612826168e-08},
		},
		1.4142135690818662: {
			{X: 2.7852608497639864e-14, Y: 1.0000000000000224}, {X: 1.0000000000005453, Y: 7.863105648906319e-13},
			{X: 8.08738544055057e-11, Y: 1.0000000000820304}, {X: 1.5358232589615995e-09, Y: 1.000000006528693},
		},
	} {
		p := mustNew(t, plane.Euclidean, points)
		tree, err := p.Exact(t.Context(), exact.Limits{})
		lower, boundErr := p.Bound(t.Context())
		if cost := p.Cost(tree); err != nil || boundErr != nil || math.Abs(cost/optimum-1) > 1e-12 || lower > optimum {
			t.Errorf("got %v and the bound %v (%v, %v), want %v", cost, lower, err, boundErr, optimum)
		}
	}
}
