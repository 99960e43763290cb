package pipeline_test

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/steinerbook/steinerbook/internal/engine/pipeline"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/stdlib/stage"
)

func TestStagesOfOneNameAreToldApart(t *testing.T) {
	constant := func(x float64) func(*graph.Graph) graph.VertexScores {
		return func(*graph.Graph) graph.VertexScores { return graph.VertexScores{x} }
	}
	one, two := constant(1), constant(2)
	sph, ownSPH := stage.New("sph"), stage.Func("sph", func(*graph.Graph) graph.Tree { return nil })
	by := func(centralities ...stage.Pipeline) stage.Pipeline { return stage.New("reweight", centralities, 0.5) }
	for name, test := range map[string]struct {
		pipeline stage.Pipeline
		want     []string // the pipeline, heuristic, centrality and plain pipeline of each method
	}{
		"a user's and a built-in": {by(stage.New("degree"), stage.New("shuffled", stage.Func("degree", one))).Then(sph), []string{
			"reweight(builtin_degree, 0.5) |> sph, sph, builtin_degree, sph", "reweight(shuffled(degree), 0.5) |> sph, sph, shuffled(degree), sph",
		}},
		"two of a user's": {by(stage.Func("f", one), stage.Func("f", two), stage.Func("f_2", two)).Then(sph), []string{
			"reweight(f, 0.5) |> sph, sph, f, sph", "reweight(f_3, 0.5) |> sph, sph, f_3, sph", "reweight(f_2, 0.5) |> sph, sph, f_2, sph",
		}},
		"one function twice": {stage.OneOf(by(stage.Func("f", one)).Then(sph), by(stage.Func("f", one)).Then(stage.New("dnh"))), []string{
			"reweight(f, 0.5) |> sph, sph, f, sph", "reweight(f, 0.5) |> dnh, dnh, f, dnh",
		}},
		"builders": {by(stage.New("core")).Then(stage.OneOf(sph, ownSPH)), []string{
			"reweight(core, 0.5) |> builtin_sph, builtin_sph, core, builtin_sph", "reweight(core, 0.5) |> sph, sph, core, sph",
		}},
	} {
		bound, err := pipeline.Pipeline(test.pipeline).Bind(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, m := range bound.Methods() {
			c := m.Columns()
			got = append(got, c.Pipeline+", "+c.Heuristic+", "+c.Centrality+", "+m.Plain().String())
		}
		if diff := cmp.Diff(test.want, got); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
}
