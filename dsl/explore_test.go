package dsl_test

import (
	"testing"

	"github.com/steinerbook/steinerbook/dsl"
	"github.com/steinerbook/steinerbook/internal/testkit/expect"
	"github.com/steinerbook/steinerbook/solver/graph"
)

func TestExploreRefusesBeforeAnyRowRuns(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFiles(t, map[string]string{"points.csv": "x,y\n0,0\n1,2\n3,1\n"})
	for program, want := range map[string]string{
		`generate(sparse, nodes = 300, edges = 20001) |> spy |> explore`:                                   "20,001 edges",
		`load("sample") |> reweight(degree, 0..1 by 0.002) |> spy |> run(runs = 2) |> describe |> explore`: "6,012 trees",
		`load("points.csv", metric = rectilinear) |> spy |> explore`:                                       "Steiner points of its own",
		`load("sample") |> spy |> explore(x = cost)`:                                                       "x must be an axis",
	} {
		calls := 0
		host := &notebook{names: map[string]any{"spy": func(*graph.Graph) graph.Tree { calls++; return nil }}}
		if expect.Error(t, dsl.NewSession(host).Run(unstored(t), "", program), want); calls > 0 {
			t.Errorf("%s ran %d rows", program, calls)
		}
	}
	last(t, &notebook{}, `load("sample") |> reweight(degree, 0..1 by 0.002) |> kmb |> where(instance = "grid1", alpha = 0.5) |> explore`)
}
