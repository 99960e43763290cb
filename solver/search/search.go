// Package search finds light Steiner trees in a given time, by multistart local search with recombination.
//
// No decision depends on a clock or on the number of workers. So a seed fixes one
// sequence of iterations, and the limits only say where to stop.
package search

import (
	"context"
	"time"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/limits"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/multistart"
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
// g may be directed, or have prizes as package prize describes.
func Run(ctx context.Context, g *graph.Graph, options Options) (Result, error) {
	ctx, stop, err := limits.Search(options).Start(ctx)
	if err != nil {
		return Result{}, err
	}
	defer stop()
	m := model.Of(g)
	if err := m.Validate(); err != nil {
		return Result{}, err
	}
	found, err := multistart.Run(ctx, m, nil, limits.Search(options))
	result := Result{found.Tree, found.Iterations, found.Proven, found.LowerBound, nil}
	for _, step := range found.History {
		result.History = append(result.History, Step(step))
	}
	return result, err
}
