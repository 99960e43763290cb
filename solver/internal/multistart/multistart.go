// Package multistart finds light Steiner trees in a given time, after Pajor, Uchoa
// and Werneck, "A robust and scalable algorithm for the Steiner problem in
// graphs" (arXiv:1412.2787).
//
// It reduces the graph and keeps a pool of good, distinct trees. Each iteration
// makes one more tree and improves it by local search: from perturbed weights,
// from a dual ascent, by annealing a tree of the pool, by solving a window of one
// again, or by solving the union of several. Some iterations reduce the graph
// further or try for a proof.
//
// No decision depends on a clock or on the number of workers. So a seed fixes one
// sequence of iterations, and the limits only say where to stop.
package multistart

import (
	"cmp"
	"context"
	"runtime"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/gw"
	"github.com/steinerbook/steinerbook/solver/internal/limits"
	"github.com/steinerbook/steinerbook/solver/internal/local"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/work"
)

// Result is like search.Result.
type Result struct {
	Tree       graph.Tree
	Iterations int
	Proven     bool
	LowerBound float64
	History    []Step
}

// Step converts to and from search.Step.
type Step struct{ Seconds, Cost float64 }

// Run searches a valid model until ctx ends, or for the iterations of the options. It always gives a tree.
// It starts from the known tree, unless that is nil.
func Run(ctx context.Context, m model.Model, known graph.Tree, options limits.Search) (_ Result, err error) {
	defer limits.Recover(&err)
	timed := ctx
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	ctx = promptly{ctx, timed}
	s := &scheduler{state: newState(ctx, m, known, options.Seed), limit: options.Iterations, stop: stop}
	return s.run(ctx, cmp.Or(options.Workers, runtime.GOMAXPROCS(0)))
}

// Tree is a prove.Heuristic.
func Tree(ctx context.Context, m model.Model, iterations int) graph.Tree {
	found, _ := Run(ctx, m, nil, limits.Search{Iterations: iterations, Seed: uint64(iterations), Workers: 1}) // an error leaves no tree
	return found.Tree
}

// promptly asks its parent too, which may look at the clock.
type promptly struct {
	context.Context
	parent context.Context
}

func (p promptly) Err() error { return cmp.Or(p.parent.Err(), p.Context.Err()) }

// First builds a quick tree. If ctx ends long before that is done, it makes do with any tree, and reports false.
func First(ctx context.Context, m model.Model, seed uint64) (tree graph.Tree, built bool) {
	size := m.NumEdges()
	if m.Directed() {
		size /= 2
	}
	ctx, cancel := limits.Lingering(ctx, size)
	defer cancel()
	switch terminals := m.Terminals(); {
	case m.Directed():
		tree = new(local.Searcher).Build(ctx, m, -1)
	case m.Prizes() != nil:
		tree = m.Prune(gw.Run(work.New(ctx, 0), m.Graph, nil))
	case len(terminals) > 1:
		tree = new(local.Searcher).Build(ctx, m, terminals[seed%uint64(len(terminals))])
	default:
		tree = graph.Tree{}
	}
	if ctx.Err() != nil {
		return m.FewestHops(nil), false
	}
	return tree, true
}
