// Package exact finds Steiner trees that are proven optimal.
//
// It reduces the problem, and then takes turns between four methods until one
// of them finishes: the Dreyfus–Wagner recurrence, as the pruned labelling
// search of Hougardy, Silvanus and Vygen; dynamic programming over a tree
// decomposition; the directed cut relaxation; and branch and bound on dual ascent.
// The problem is NP-hard, so it works within limits and says when it passes one.
//
// Package rounding says what a proof means where sums are rounded.
package exact

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"sync/atomic"
	"time"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/pcst"
	"github.com/steinerbook/steinerbook/solver/internal/presolve"
	"github.com/steinerbook/steinerbook/solver/internal/proof"
	"github.com/steinerbook/steinerbook/solver/internal/prove"
	"github.com/steinerbook/steinerbook/solver/internal/work"
	"github.com/steinerbook/steinerbook/solver/search"
)

// The limits that apply where Limits has a zero.
const (
	DefaultTime   = proof.DefaultTime   // a minute
	DefaultMemory = proof.DefaultMemory // 2 GiB
)

// MaxTerminals limits nothing: only time and memory end a proof.
//
// Deprecated: Solve takes any number of terminals.
const MaxTerminals = 300

// ErrLimit is wrapped by the error for a problem that is past a limit.
var ErrLimit = proof.ErrLimit

// Limits bound the resources of one call.
type Limits struct {
	Time time.Duration
	// Memory is in bytes, and covers what the search stores beyond a few copies of the graph.
	Memory int64
	// Workers is the most goroutines to keep busy; 0 means one for each core.
	Workers int
}

// Solve returns an optimal tree of g, or an error and no tree. The same graph
// and memory limit always give the same tree, with any number of workers.
// If g has prizes, it solves the problem of package prize.
func Solve(ctx context.Context, g *graph.Graph, limits Limits) (graph.Tree, error) {
	g = pcst.Inner(g)
	if err := cmp.Or(ctx.Err(), presolve.Validate(g)); err != nil {
		return nil, err
	}
	var reached atomic.Pointer[limitError] // a proof that Within has left behind may still set it
	reached.Store(&limitError{upper: math.Inf(1)})
	tree, err := proof.Within(ctx, proof.Limits(limits), func(ctx context.Context, limits proof.Limits) (graph.Tree, error) {
		tree, err := prove.Solve(work.Parallel(ctx, limits.Workers), g, prove.Options{Memory: limits.Memory, Heuristic: searched})
		if err == nil {
			return pcst.Checked(g, tree), nil
		}
		if unfinished, ok := errors.AsType[*prove.Unfinished](err); ok && tree != nil {
			reached.Store(&limitError{upper: pcst.Cost(g, tree), lower: unfinished.Lower})
		}
		return nil, fmt.Errorf("%w: %w", ErrLimit, err)
	})
	if errors.Is(err, ErrLimit) {
		past := reached.Load()
		past.limit = err
		return nil, past
	}
	return tree, err
}

func searched(ctx context.Context, g *graph.Graph, iterations int) graph.Tree {
	found, _ := search.Run(ctx, g, search.Options{Iterations: iterations, Seed: uint64(iterations), Workers: 1}) // an error leaves no tree
	return found.Tree
}

// limitError says which limit ended a proof, and how far it had come.
type limitError struct {
	limit        error
	upper, lower float64
}

func (e *limitError) Unwrap() error { return e.limit }

func (e *limitError) Error() string {
	if math.IsInf(e.upper, 1) {
		return e.limit.Error()
	}
	return fmt.Sprintf("%v; the best tree found costs %.15g, and none costs less than %.15g", e.limit, e.upper, e.lower)
}

// AddCost is for a caller whose own trees cost so much more than those of the graph that it gave.
func (e *limitError) AddCost(fixed float64) { e.upper, e.lower = e.upper+fixed, e.lower+fixed }
