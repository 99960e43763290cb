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
	"time"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/limits"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/solve"
)

// The limits that apply where Limits has a zero.
const (
	DefaultTime   = limits.DefaultTime   // a minute
	DefaultMemory = limits.DefaultMemory // 2 GiB
)

// MaxTerminals limits nothing: only time and memory end a proof.
//
// Deprecated: Solve takes any number of terminals.
const MaxTerminals = 300

// ErrLimit is wrapped by the error for a problem that is past a limit.
var ErrLimit = limits.ErrLimit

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
// g may be directed, or have prizes as package prize describes.
func Solve(ctx context.Context, g *graph.Graph, within Limits) (graph.Tree, error) {
	m := solve.Model{Model: model.Of(g)}
	if err := cmp.Or(ctx.Err(), m.Validate()); err != nil {
		return nil, err
	}
	return limits.Within(ctx, limits.Proof(within), m.Exact)
}
