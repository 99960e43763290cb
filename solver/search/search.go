// Package search finds light Steiner trees in a given time, after Pajor, Uchoa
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
package search

import (
	"context"
	"errors"
	"runtime"
	"time"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/pcst"
	"github.com/steinerbook/steinerbook/solver/internal/presolve"
	"github.com/steinerbook/steinerbook/solver/internal/proof"
)

// Options limit a search. It stops at the first limit that it meets, or at a
// proof. With neither Time nor Iterations, only a proof or the context stops it.
type Options struct {
	// Time covers all that Run does. Only the first tree may take a moment longer.
	Time       time.Duration
	Iterations int
	Seed       uint64
	// Workers is the most goroutines to keep busy; 0 means one for each core.
	Workers int
}

// Result is the outcome of a search.
type Result struct {
	Tree graph.Tree
	// Iterations is the number that were completed. As Options.Iterations, with
	// the same seed and no time limit, it gives the same tree with any Workers.
	Iterations int
	// Proven reports that Tree is optimal.
	Proven bool
	// LowerBound is at most the optimum. It is weak or 0 if the search had little time.
	LowerBound float64
	// History has a step for each better tree. The last is Tree's.
	History []Step
}

// Step is the cost of a tree, and the time from the start of the search at which it was found.
type Step struct{ Seconds, Cost float64 }

// Run searches for a light Steiner tree of g. If ctx is cancelled, however early, it
// returns the best tree so far and no error. It fails if the terminals cannot be joined.
// If g has prizes, it solves the problem of package prize.
func Run(ctx context.Context, g *graph.Graph, options Options) (_ Result, err error) {
	defer proof.Recover(&err)
	start := time.Now()
	g = pcst.Inner(g)
	if options.Time < 0 || options.Iterations < 0 || options.Workers < 0 {
		return Result{}, errors.New("the time, iterations and workers of a search must not be negative")
	}
	if err := presolve.Validate(g); err != nil {
		return Result{}, err
	}
	if options.Workers == 0 {
		options.Workers = runtime.GOMAXPROCS(0)
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	if options.Time > 0 {
		end := start.Add(options.Time - min(options.Time/100, stopTimeout))
		defer time.AfterFunc(time.Until(end), stop).Stop()
		ctx = &clockContext{ctx, end, stop}
	}
	s := &scheduler{state: newState(ctx, g, options.Seed, start), limit: options.Iterations, stop: stop}
	return s.run(ctx, options.Workers)
}

// clockContext is a context that looks at the clock when it is asked, since
// timers fire some 10 ms late while every core is busy.
type clockContext struct {
	context.Context
	end  time.Time
	stop context.CancelFunc
}

func (p *clockContext) Err() error {
	if time.Until(p.end) <= 0 {
		p.stop()
	}
	return p.Context.Err()
}
