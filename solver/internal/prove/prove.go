// Package prove finds optimal trees.
//
// After reductions, four methods take turns until one finishes. The labelling
// search is best with few terminals, dynamic programming on narrow graphs, the
// relaxation where its value is the optimum, and branch and bound where dual
// ascent comes close. Turns are measured in counted
// work, so the result is the same on every machine and with any number of workers.
// The first two methods need symmetric weights, and the first three a model without prizes.
package prove

import (
	"cmp"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/presolve"
	"github.com/steinerbook/steinerbook/solver/internal/work"
)

// Options are all optional.
type Options struct {
	// Incumbent is a known tree.
	Incumbent graph.Tree
	// Upper, if not 0, asks only for trees that cost less. If there is none, the tree and the error are nil.
	Upper float64
	// Memory limits what the searches store, in bytes. The default is 256 MiB.
	Memory int64
	// Heuristic looks for better trees while a long proof goes on.
	Heuristic Heuristic
}

// Unfinished is the error of a proof that met a limit.
type Unfinished struct {
	Cause error
	Lower float64 // no tree costs less
}

func (u *Unfinished) Error() string { return u.Cause.Error() }
func (u *Unfinished) Unwrap() error { return u.Cause }

// rootWork limits the first reductions, so that the methods get their turns on the largest graphs.
const rootWork = 100e6

// Solve returns the best tree that it finds in g, whose terminals can be
// joined. With a nil error the tree is optimal. Otherwise the error is
// Unfinished, and the tree is nil if there was no incumbent and no time to find one.
func Solve(meter *work.Meter, g model.Model, options Options) (graph.Tree, error) {
	root := presolve.New(g)
	root.SeekBetter()
	root.Upper = cmp.Or(options.Upper, root.Upper)
	if options.Incumbent != nil {
		root.Offer(options.Incumbent)
	}
	before := meter.Used()
	root.Reduce(meter.Part(rootWork), presolve.Full)
	r := race{root: root, memory: cmp.Or(options.Memory, 256<<20)}
	if options.Heuristic != nil && r.memory >= heuristicMemory {
		r.searching = &searching{heuristic: options.Heuristic}
	}
	if err := r.run(meter, meter.Used()-before); err != nil {
		return root.Best, &Unfinished{err, r.lower()}
	}
	return root.Best, nil
}

// recombine looks for a better tree in the union of several good ones.
func recombine(meter *work.Meter, p *presolve.Problem, memory, units int64) {
	const trees = 24
	var union []int
	for i, sampling := 0, meter.Part(units/2); i < trees && sampling.Spend(1); i++ {
		union = append(union, p.FindTree(sampling)...)
	}
	child, meter := p.Child(), meter.Part(units/2)
	child.Restrict(meter, append(union, p.Project(p.Best)...))
	before := meter.Used()
	child.Reduce(meter, presolve.Full)
	r := race{root: child, memory: memory, recombined: true}
	_ = r.run(meter, meter.Used()-before) // its best tree is of use even without a proof
	p.Adopt(child)
}
