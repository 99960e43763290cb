package bound

import (
	"cmp"
	"context"
	"errors"
	"sync/atomic"
	"time"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/pcst"
	"github.com/steinerbook/steinerbook/solver/internal/presolve"
	"github.com/steinerbook/steinerbook/solver/internal/proof"
	"github.com/steinerbook/steinerbook/solver/internal/work"
	"github.com/steinerbook/steinerbook/solver/rounding"
)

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

// memory is for the part of the linear program that is kept.
const memory = 1 << 30

// Run raises the bound of DualAscent toward the value of the directed cut
// relaxation, on one core and in about 1 GiB at most. It stops early if the bound
// is proven to be the optimum, or no longer rises. With prizes it makes no round.
func Run(ctx context.Context, g *graph.Graph, options Options) (Result, error) {
	start := time.Now()
	if options.Time < 0 || options.Rounds < 0 {
		return Result{}, errors.New("the time and rounds of a bound must not be negative")
	}
	g = pcst.Inner(g)
	if err := presolve.Validate(g); err != nil {
		return Result{}, err
	}
	timed := ctx
	if options.Time > 0 {
		var cancel context.CancelFunc
		timed, cancel = context.WithDeadline(ctx, start.Add(options.Time))
		defer cancel()
	}
	var latest atomic.Pointer[Result]
	latest.Store(new(Result))
	_, err := proof.Promptly(timed, func() (*presolve.Problem, error) {
		p := presolve.New(g)
		ascend(timed, p, func(bound float64) { latest.Store(&Result{Bound: max(latest.Load().Bound, bound)}) })
		if (options.Time > 0 || options.Rounds > 0) && p.Graph.Prizes() == nil {
			relaxed(timed, g, p, &latest, options)
		}
		proof.Bound(latest.Load().Bound, p.Upper)
		return p, nil
	})
	if err != nil && !errors.Is(err, timed.Err()) || ctx.Err() != nil {
		return Result{}, cmp.Or(ctx.Err(), err)
	}
	result := *latest.Load()
	result.Bound = rounding.Lowered(g.IntegerWeights(), result.Bound)
	return result, nil
}

// relaxed makes the rounds on p, which is what reductions left of g. When they stall, their bound reduces
// the graph further. That counts as a round too, and if it removes enough, they start again.
func relaxed(ctx context.Context, g *graph.Graph, p *presolve.Problem, latest *atomic.Pointer[Result], options Options) {
	result := *latest.Load()
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	meter := work.New(ctx, 0)
	meetsTree := func() bool {
		return options.Upper > 0 && result.Bound >= options.Upper && rounding.Exact(g.IntegerWeights(), options.Upper)
	}
	endRound := func(int64) (last bool) {
		if meter.Err() == nil {
			result = Result{max(result.Bound, p.Lower), result.Rounds + 1}
			latest.Store(new(result))
		}
		if result.Rounds == options.Rounds || meetsTree() {
			stop()
		}
		return meter.Err() != nil
	}
	for shrinks := !meetsTree(); shrinks && !p.Solved() && meter.Err() == nil; {
		before := p.Graph.NumEdges()
		p.RelaxUntil(meter, memory, endRound)
		endRound(0)
		shrinks = p.Graph.NumEdges() < before-before/20
	}
}
