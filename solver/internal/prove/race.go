package prove

import (
	"cmp"
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/solver/internal/labels"
	"github.com/steinerbook/steinerbook/solver/internal/presolve"
	"github.com/steinerbook/steinerbook/solver/internal/work"
	"github.com/steinerbook/steinerbook/solver/rounding"
)

// A method works on the root or on a copy of its own, so that several can have their turns at once.
type method interface {
	// turn works for about so many units.
	turn(meter *work.Meter, units int64) outcome
}

type outcome int

const (
	paused   outcome = iota
	waiting          // it cannot finish unless another method gains
	finished         // no tree is better than the problem's best
	outOfMemory
)

// runner is a method in a race.
type runner struct {
	method  // nil once it is out of memory
	problem *presolve.Problem
	debt    int64 // the work by which it overran its turns
	outcome outcome
}

// race gives the methods equal work. Dynamic programming and the relaxation shrink
// the root as they go, and the others start again when that has made it much smaller.
type race struct {
	root       *presolve.Problem
	memory     int64
	recombined bool

	decomposing *decomposing // nil unless the model is plain
	relaxing    *relaxing
	branching   *branching
	searching   *searching // or nil
	runners     []*runner
	openers     int // how many of them have a first turn of their own
	edges       int // of the root at the last start
}

// run solves the root. The first reductions took so much work, which tells the size of the problem.
func (r *race) run(meter *work.Meter, spent int64) error {
	for round, units := 0, 2*spent+1000; !r.root.Solved(); round, units = round+1, min(units+units/4, maxTurn) {
		if (round == 0 || 3*r.root.Model.NumEdges() < 2*r.edges) && meter.Err() == nil {
			if r.start(meter); r.root.Solved() {
				break
			}
		}
		if err := meter.Err(); err != nil {
			return err
		}
		if round == 0 {
			if r.open(meter, 3*spent+1000) {
				break
			}
			if !r.recombined && !r.root.Solved() && meter.Err() == nil {
				// The problem is a hard one, and all methods gain much from a better tree.
				recombine(meter, r.root, r.memory/4, 6*spent)
			}
		} else if r.round(meter, r.runners, units) {
			break
		}
		if !slices.ContainsFunc(r.runners, func(runner *runner) bool { return runner.method != nil && runner.outcome != waiting }) {
			return labels.ErrMemory
		}
	}
	return nil
}

// maxTurn is about half a second: the longest that a proof waits for the other methods.
const maxTurn = 50e6

// start sets the methods going on the root as it is now.
func (r *race) start(meter *work.Meter) {
	if math.IsInf(r.root.Upper, 1) {
		r.root.FindTree(meter)
	}
	plain := r.root.Model.Plain() // blocks, labels and decompositions need that
	if plain {
		solveBlocks(meter, r.root, r.memory)
	}
	r.edges, r.runners = r.root.Model.NumEdges(), nil
	if r.root.Solved() || meter.Err() != nil {
		return
	}
	share := r.memory / 2
	if plain && labels.Fits(r.root.Model.Graph, share) {
		own := r.root.Clone()
		r.runners = append(r.runners, &runner{method: &labelling{problem: own, memory: share}, problem: own})
		share /= 2
	}
	if plain {
		if r.decomposing == nil {
			r.decomposing = &decomposing{problem: r.root, joinWork: firstJoinWork}
		}
		r.decomposing.memory = share
		r.runners = append(r.runners, &runner{method: r.decomposing, problem: r.root})
	}
	r.openers = len(r.runners)
	if r.root.Model.Prizes() == nil {
		r.relaxing = cmp.Or(r.relaxing, &relaxing{problem: r.root})
		r.relaxing.memory = share
		r.runners = append(r.runners, &runner{method: r.relaxing, problem: r.root})
	}
	own := r.root.Clone()
	r.branching = newBranching(own, share)
	r.runners = append(r.runners, &runner{method: r.branching, problem: own})
	if r.searching != nil {
		r.searching.problem = r.root.Clone()
		// It first waits as long as its turn will take, since most proofs end before that.
		r.runners = append(r.runners, &runner{method: r.searching, problem: r.searching.problem, debt: iterationWork * int64(max(40, 2*r.searching.iterations)*r.edges)})
	}
}

// open gives a first turn to one method after another, since most problems fall to one of them.
// Branch and bound waits for a better tree.
func (r *race) open(meter *work.Meter, units int64) (proven bool) {
	return slices.ContainsFunc(r.runners[:r.openers], func(one *runner) bool { return r.round(meter, []*runner{one}, units) })
}

// round gives the methods a turn at once, and reports whether one has finished.
func (r *race) round(meter *work.Meter, runners []*runner, units int64) (proven bool) {
	var due [][]*runner // those that share a problem go one after the other
	for _, one := range runners {
		if one.debt -= units; one.debt >= 0 || one.method == nil {
			continue
		}
		passTree(r.root, one.problem)
		if last := len(due) - 1; last >= 0 && due[last][0].problem == one.problem {
			due[last] = append(due[last], one)
		} else {
			due = append(due, []*runner{one})
		}
	}
	meter.Each(len(due), func(i int, meter *work.Meter) {
		for _, runner := range due[i] {
			before := meter.Used()
			if runner.outcome = runner.turn(meter, -runner.debt); runner.outcome == finished {
				return
			}
			runner.debt = max(0, runner.debt+meter.Used()-before)
		}
	})
	for _, runner := range slices.Concat(due...) {
		if passTree(runner.problem, r.root); runner.outcome == finished {
			return true
		}
		if runner.outcome == outOfMemory {
			runner.method = nil
		}
	}
	return r.root.Closes()
}

func passTree(from, to *presolve.Problem) {
	if from.Best != nil && from.Upper < to.Upper {
		to.Offer(from.Best)
	}
}

// lower returns the best bound that any method has reached.
func (r *race) lower() float64 {
	if r.branching == nil {
		return r.root.Lower
	}
	return max(r.root.Lower, rounding.Lowered(r.root.Model.IntegerWeights(), min(r.branching.lower(), r.root.Upper)))
}
