package prove

import (
	"github.com/steinerbook/steinerbook/solver/internal/presolve"
	"github.com/steinerbook/steinerbook/solver/internal/treewidth"
	"github.com/steinerbook/steinerbook/solver/internal/work"
	"github.com/steinerbook/steinerbook/solver/rounding"
)

// decomposing is dynamic programming as a method. Each pass takes a new
// decomposition, settles the edges of its narrow parts, and reduces what is left.
// The limit on a table grows when a pass gains little.
type decomposing struct {
	problem  *presolve.Problem
	memory   int64
	joinWork int64
	passes   uint64
	lastWork int64 // of the tables in the last pass
	pause    int64 // work to leave to the other methods
	stalled  int   // passes in a row that neither gained nor wanted more work
}

const (
	firstJoinWork = 20_000
	// hopelessWidth is the width past which the tables of a whole graph are seldom filled in minutes.
	hopelessWidth = 16
)

func (n *decomposing) turn(meter *work.Meter, units int64) outcome {
	if n.pause > 0 {
		n.pause -= units
		return paused
	}
	for end := meter.Used() + units; n.pause <= 0 && meter.Used() < end && meter.Err() == nil; {
		if !n.problem.Solved() && n.roundsTooMuch() {
			return waiting
		}
		if n.problem.Solved() || n.pass(meter) {
			return finished
		}
		if n.stalled == 3 {
			n.stalled = 0
			return outOfMemory
		}
	}
	return paused
}

// roundsTooMuch reports whether the tables' rounding could show in the whole cost, of which the fixed edges are a part.
func (n *decomposing) roundsTooMuch() bool {
	p := n.problem
	return !rounding.Exact(p.Model.IntegerWeights(), p.Upper) && p.Upper > treewidth.MaxLooseness*p.Lower
}

// pass reports whether it finished the proof.
func (n *decomposing) pass(meter *work.Meter) bool {
	p, start := n.problem, meter.Used()
	edges := p.Model.NumEdges()
	n.passes++
	d := treewidth.Decompose(meter, p.Model.Graph, n.passes)
	// A better decomposition is worth a share of what its tables will cost.
	d.Improve(meter, int(min(1000, 20+n.lastWork/int64(40*edges))), n.passes)
	distance := p.SteinerDistances(meter, 100)
	if distance == nil {
		return false
	}
	before := meter.Used()
	result := d.Solve(meter, treewidth.Options{Cutoff: p.Cutoff(), Distance: distance, JoinWork: n.joinWork, Memory: n.memory})
	if n.lastWork = meter.Used() - before; result.Tree != nil {
		p.Offer(p.Restore(result.Tree))
	}
	if result.Finished {
		return true
	}
	p.Settle(meter, result.Needed, result.Useless)
	p.Reduce(meter, presolve.Node)
	gain := 1 - float64(p.Model.NumEdges())/float64(edges)
	if n.stalled++; gain > 0 || result.Starved || meter.Err() != nil {
		n.stalled = 0
	}
	if gain < 0.1 && result.Starved {
		n.joinWork = min(3*n.joinWork, 1<<50)
	}
	if gain < 0.03 && d.Width() > hopelessWidth {
		n.pause = 8 * (meter.Used() - start)
	}
	return p.Solved()
}
