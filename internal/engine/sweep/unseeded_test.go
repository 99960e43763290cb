package sweep_test

import (
	"strings"
	"testing"

	"github.com/steinerbook/steinerbook/internal/base/settings"
	"github.com/steinerbook/steinerbook/internal/engine/compiled"
	"github.com/steinerbook/steinerbook/internal/testkit/expect"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/stdlib/stage"
)

// byMapOrder is a notebook's function that spans the graph with its edges in the order of a map.
func byMapOrder() stage.Pipeline {
	build := func(g *graph.Graph) (tree graph.Tree) {
		edges, reached := map[int]bool{}, map[int]bool{0: true}
		for e := range g.NumEdges() {
			edges[e] = true
		}
		for len(reached) < g.NumVertices() {
			for e := range edges {
				if edge := g.Edge(e); reached[edge.U] != reached[edge.V] {
					tree, reached[edge.U], reached[edge.V] = append(tree, e), true, true
				}
			}
		}
		return tree
	}
	return stage.Func("mine", compiled.Interpreted{Func: build, Source: func() *compiled.Source {
		return &compiled.Source{Digest: "mine", Unbuildable: "is a test"}
	}})
}

func TestTheTreeOfAStageThatDoesNotRepeatIsTheOneMeasured(t *testing.T) {
	for _, runs := range []int{1, 300} {
		t.Setenv("STEINERBOOK_CACHE", t.TempDir())
		run(t, settings.Flags{}, "grid1", byMapOrder(), runs)
		r, notes := run(t, settings.Flags{}, "grid1", byMapOrder(), runs)
		in, tree, row, err := r.Tree(t.Context())
		if !strings.Contains(notes, "reused") || err != nil || in.Graph.Cost(tree) != row.Cost {
			t.Fatalf("%d runs: %v; notes: %s", runs, err, notes)
		}

		row.Detail, row.Cost = nil, row.Cost+0.5 // stored without its tree
		_, err = r.Source().Tree(t.Context(), row)
		expect.Error(t, err, "was not kept", "mine may not repeat", "order of a map")
	}
}
