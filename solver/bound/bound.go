// Package bound gives lower bounds on the cost of a Steiner tree. With one, the
// gap of a tree can be certified where no optimum is published.
package bound

import (
	"context"
	"time"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/prove"
)

// DualAscent returns a number that no Steiner tree of g costs less than. It is
// the best bound that Wong's dual ascent gives from several roots, with
// reductions in between, and on many graphs it is the optimum. It depends on g
// alone.
// g may be directed, or have prizes as package prize describes.
func DualAscent(ctx context.Context, g *graph.Graph) (float64, error) {
	result, err := Run(ctx, g, Options{})
	return result.Bound, err
}

// Options say how long Run goes on after dual ascent. It stops at the first
// limit that it meets. With neither Time nor Rounds it gives what DualAscent does.
type Options struct {
	// Time covers all that Run does. If it ends within dual ascent, the bound is weaker than that of DualAscent.
	Time   time.Duration
	Rounds int
	// Upper is the cost of a known tree, or 0. With whole weights, Run stops once the bound reaches it.
	Upper float64
}

// Result is the outcome of Run.
type Result struct {
	// Bound is a number that no Steiner tree costs less than.
	Bound float64
	// Rounds is the number that were completed. As Options.Rounds, with no time limit, it gives the same Bound.
	Rounds int
}

// Run raises the bound of DualAscent toward the value of the directed cut
// relaxation, on one core and in about 1 GiB at most. It stops early if the bound
// is proven to be the optimum, or no longer rises. With prizes it makes no round.
func Run(ctx context.Context, g *graph.Graph, options Options) (Result, error) {
	m := model.Of(g)
	if err := m.Validate(); err != nil {
		return Result{}, err
	}
	result, err := prove.Bound(ctx, m, prove.BoundOptions(options))
	return Result(result), err
}
