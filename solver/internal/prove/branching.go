package prove

import (
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/solver/internal/local"
	"github.com/steinerbook/steinerbook/solver/internal/presolve"
	"github.com/steinerbook/steinerbook/solver/internal/work"
)

// branching is branch and bound as a method: some non-terminal is in the tree, or it is not.
// It goes depth first, with several branches at a time once there have been many.
type branching struct {
	open      []branch // the last is next
	solved    int      // branches so far
	bytes     int64
	memory    int64
	searchers [maxBatch]*local.Searcher
}

// maxBatch is the most branches that are worked on at once.
const maxBatch = 32

// node is a reduced problem. Each is a Child of its parent's.
type node struct {
	*presolve.Problem
	parent   *node
	fixed    float64 // what its trees cost more in the first problem
	lower    float64 // a bound on them there
	waiting  int     // branches below it that are not finished
	branches [2]presolve.Branch
}

type branch struct {
	parent *node
	change presolve.Branch
}

func newBranching(p *presolve.Problem, memory int64) *branching {
	reduceFully := func(child *presolve.Problem, meter *work.Meter) { child.Reduce(meter, presolve.Extended) }
	return &branching{open: []branch{{&node{Problem: p, lower: p.Lower}, reduceFully}}, memory: memory}
}

func (b *branching) turn(meter *work.Meter, units int64) outcome {
	for end := meter.Used() + units; len(b.open) > 0; {
		if b.bytes > b.memory {
			return outOfMemory
		}
		if meter.Used() >= end || meter.Err() != nil {
			return paused
		}
		size := min(len(b.open), 1+b.solved/16, maxBatch)
		if b.bytes > b.memory/2 {
			size = 1
		}
		b.solve(meter, size)
	}
	return finished
}

// solve takes the last branches, and opens two more for each that it does not close.
func (b *branching) solve(meter *work.Meter, size int) {
	batch, children := slices.Clone(b.open[len(b.open)-size:]), make([]*node, size)
	for i, branch := range batch {
		if parent := branch.parent; parent.improvable() {
			if b.searchers[i] == nil {
				b.searchers[i] = new(local.Searcher)
			}
			children[i] = &node{Problem: parent.Child(), parent: parent, fixed: parent.fixed + parent.Fixed, waiting: 2}
			children[i].Use(b.searchers[i])
		}
	}
	meter.Each(size, func(i int, meter *work.Meter) {
		if child := children[i]; child != nil {
			batch[i].change(child.Problem, meter)
			child.reduce(meter)
		}
	})
	for _, child := range children {
		for n := child; n != nil && n.parent != nil; n = n.parent {
			n.parent.Adopt(n.Problem)
		}
	}
	if meter.Err() != nil { // some were cut short, so all stay open
		return
	}
	b.open, b.solved = b.open[:len(b.open)-size], b.solved+size
	for i, child := range children {
		if child == nil || child.Solved() {
			b.release(batch[i].parent)
			continue
		}
		child.lower, b.bytes = max(child.parent.lower, child.fixed+child.Lower), b.bytes+child.bytes()
		b.open = append(b.open, branch{child, child.branches[0]}, branch{child, child.branches[1]})
	}
}

// release notes that a branch below n is finished.
func (b *branching) release(n *node) {
	for ; n.parent != nil; n = n.parent {
		if n.waiting--; n.waiting > 0 {
			return
		}
		b.bytes -= n.bytes()
	}
}

// lower returns the least bound of an open branch.
func (b *branching) lower() float64 {
	lower := math.Inf(1)
	for _, branch := range b.open {
		lower = min(lower, branch.parent.lower)
	}
	return lower
}

func (n *node) bytes() int64 { return 200 * int64(n.Model.NumEdges()) }

// improvable takes in the trees that other branches have found, and reports whether n may have a better one.
func (n *node) improvable() bool {
	if n.parent != nil {
		if !n.parent.improvable() {
			return false
		}
		if upper := n.parent.Upper - n.parent.Fixed; upper < n.Upper {
			n.Upper, n.Best = upper, nil
		}
	}
	return !n.Closes()
}

// reduce solves n, or picks its branches.
func (n *node) reduce(meter *work.Meter) {
	n.Reduce(meter, presolve.Node)
	n.SpanIfAllTerminals(meter)
	if !n.Solved() && meter.Err() == nil {
		n.branches = n.Branches(meter)
	}
}
