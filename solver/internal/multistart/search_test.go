package multistart

import (
	"context"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/steinerbook/steinerbook/internal/testkit/graphtest"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/prooftest"
)

func hardGraph(testing.TB) *graph.Graph {
	random := rand.New(rand.NewPCG(1, 1))
	return graphtest.Reweighted(prooftest.Hypercube(7), func() float64 { return 1 + random.Float64()/10 })
}

func TestPanicInATaskIsAnError(t *testing.T) {
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	s := &scheduler{state: newState(context.Background(), model.Of(hardGraph(t)), nil, 1), stop: stop}
	s.inFlight = []*task{{run: func(*worker) outcome { panic("broken") }}}
	if _, err := s.run(ctx, 3); err == nil || !strings.Contains(err.Error(), "broken") {
		t.Errorf("got %v", err)
	}
}
