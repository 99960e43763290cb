package prove

import (
	"context"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/presolve"
	"github.com/steinerbook/steinerbook/solver/internal/work"
)

// Heuristic returns a good tree of g, or nil, after so many iterations on one core.
// An iteration is about iterationWork for each vertex and edge.
type Heuristic func(ctx context.Context, g model.Model, iterations int) graph.Tree

const iterationWork = 150

// heuristicMemory is the least limit that leaves room for a Heuristic beside the methods.
const heuristicMemory = 1 << 30

// searching proves nothing, but every method gains from a better tree. Each turn
// is longer than the last, and gets a smaller share if the last found nothing.
type searching struct {
	problem    *presolve.Problem
	heuristic  Heuristic
	iterations int
	failures   int
}

func (s *searching) turn(meter *work.Meter, _ int64) outcome {
	p, before := s.problem, s.problem.Upper
	s.iterations = max(40, 2*s.iterations)
	if tree := s.heuristic(meter.Context(), p.Model, s.iterations); tree != nil {
		p.Offer(p.Restore(tree))
	}
	if s.failures++; p.Upper < before {
		s.failures = 0
	}
	meter.Spend(iterationWork * s.iterations * (p.Model.NumVertices() + p.Model.NumEdges()) << min(s.failures, 8))
	return waiting
}
