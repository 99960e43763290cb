package prove

import (
	"github.com/steinerbook/steinerbook/solver/internal/presolve"
	"github.com/steinerbook/steinerbook/solver/internal/work"
)

// relaxing reduces the root by the directed cut relaxation, whose value is often the optimum.
// A pass gets more work when the last one gained little and its bound was still rising.
type relaxing struct {
	problem *presolve.Problem
	memory  int64
	units   int64
	// Where the bound stalled, only a better tree or a smaller graph is worth another pass.
	stalledUpper float64
	stalledEdges int
}

func (r *relaxing) turn(meter *work.Meter, units int64) outcome {
	p, edges := r.problem, r.problem.Model.NumEdges()
	if p.Upper == r.stalledUpper && 10*edges > 9*r.stalledEdges {
		return waiting
	}
	r.units = max(r.units, units)
	rising := p.Relax(meter, r.units, r.memory)
	switch gain := 1 - float64(p.Model.NumEdges())/float64(edges); {
	case p.Solved():
		return finished
	case gain < 0.2 && rising:
		r.units = min(3*r.units, 1<<50)
	case gain < 0.03:
		r.stalledUpper, r.stalledEdges = p.Upper, edges
	}
	return paused
}
