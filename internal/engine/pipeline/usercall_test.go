package pipeline

import (
	"math"
	"slices"
	"testing"

	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/solver/graph"
)

func TestAStageSeesPrizesThatOnlyTheGraphHas(t *testing.T) {
	g, err := graph.New(3, nil, []int{0, 2})
	if err == nil {
		g, err = g.WithPrizes(graph.VertexScores{math.Inf(1), 0, 4})
	}
	if err != nil {
		t.Fatal(err)
	}
	if p, err := copyOfRules(problem.In(g)); err != nil || !slices.Equal(p.Prizes, []float64{0, 0, 4}) {
		t.Errorf("got %v, %v", p, err)
	}
}
