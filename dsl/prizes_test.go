package dsl_test

import (
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/steinerbook/steinerbook/dsl"
	"github.com/steinerbook/steinerbook/internal/testkit/graphtest"
	"github.com/steinerbook/steinerbook/internal/testkit/realdata"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/prize"
	"github.com/steinerbook/steinerbook/solver/rounding"
	"github.com/steinerbook/steinerbook/stdlib/dataset"
	"github.com/steinerbook/steinerbook/stdlib/results"
)

// A row has a cost only if its tree has passed the checker.
func TestEveryStageServesPrizes(t *testing.T) {
	const program = `data |> [none, reduce] |> reweight([none, terminal_betweenness], 0.5) |> [gw, sph, search(iterations = 5), exact, mine]
		|> [none, prune, span, improve] |> measure(leaves) |> bound |> run`
	ctx := unstored(t)
	for seed := range 25 { // the solver's own tests try many more graphs
		plain := graphtest.Problem(9).Example(seed)
		n := plain.NumVertices()
		prizes := rapid.SliceOfN(rapid.SampledFrom([]float64{0, 0, 0.5, 3, 20}), n, n).Example(seed)
		roots := plain.Terminals()[:min(seed%3, len(plain.Terminals()))]
		g, err := prize.New(plain, prizes, roots...)
		if err != nil {
			t.Fatal(err)
		}
		rooted, _ := g.WithTerminals(roots)
		optimum := graphtest.PrizeOptimum(rooted)
		host := &notebook{names: map[string]any{
			"data": dataset.Of(dataset.NewInstance("g", g)),
			"mine": func(g *graph.Graph) graph.Tree { return prize.Prune(g, prize.GW(ctx, g)) },
		}}
		if err := dsl.NewSession(host).Run(ctx, "", program); err != nil {
			t.Fatal(err)
		}
		for _, row := range host.shown[0].(*results.Results).Rows() {
			isExact := row.Method.Heuristic == "exact" && row.Method.Centrality == "none"
			if row.Error != "" || rounding.Below(row.Cost, optimum) || rounding.Below(optimum, row.LowerBound) || isExact && rounding.Below(optimum, row.Cost) {
				t.Fatalf("seed %d, %s: cost %v, bound %v, error %q; the optimum is %v", seed, row.Method.Pipeline, row.Cost, row.LowerBound, row.Error, optimum)
			}
		}
	}
}

// On a ring all degrees are equal, so reweighting must leave each prize worth its edges.
func TestReweightKeepsTheScaleOfPrizes(t *testing.T) {
	ring, _ := graph.New(4, []graph.Edge{{U: 0, V: 1, Weight: 100}, {U: 1, V: 2, Weight: 100}, {U: 2, V: 3, Weight: 100}, {U: 3, V: 0, Weight: 100}}, nil)
	g, _ := prize.New(ring, graph.VertexScores{500, 120, 0, 80})
	host := &notebook{names: map[string]any{"data": dataset.Of(dataset.NewInstance("ring", g))}}
	if got := cells(t, last(t, host, "data |> reweight(degree, [0, 0.5, 1]) |> exact |> run"), "cost"); !slices.Equal(got, []string{"180", "180", "180"}) {
		t.Errorf("got %v", got)
	}
}

// The optima are those of Leitner, Ljubić, Luipersbeck and Sinnl (2018).
func TestRealPrizeInstancesHaveThePublishedOptima(t *testing.T) {
	for _, set := range []string{"JMP", "Cologne1", "ACTMODPC", "Random", "PCI640"} {
		program := fmt.Sprintf("load(%q) |> exact |> run", realdata.Path(t, "prize/"+set))
		for _, row := range last(t, &notebook{}, program).(*results.Results).Rows() {
			if in := row.Instance; row.Error != "" || !in.Proven || rounding.Below(row.Cost, in.BestKnown) || rounding.Below(in.BestKnown, row.Cost) {
				t.Errorf("%s: got %v %s, want %v", in.Name, row.Cost, row.Error, in.BestKnown)
			}
		}
	}
}
