package prove

import (
	"cmp"
	"context"
	"errors"
	"sync/atomic"
	"time"

	"github.com/steinerbook/steinerbook/solver/internal/limits"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/presolve"
	"github.com/steinerbook/steinerbook/solver/internal/work"
	"github.com/steinerbook/steinerbook/solver/rounding"
)

// BoundOptions converts to and from bound.Options.
type BoundOptions struct {
	Time   time.Duration
	Rounds int
	Upper  float64
}

// BoundResult converts to and from bound.Result.
type BoundResult struct {
	Bound  float64
	Rounds int
}

const (
	// extraWork is what may be spent on making the bound of one ascent better: a second or so.
	extraWork = 25e6
	// boundMemory is for the part of the linear program that is kept.
	boundMemory = 1 << 30
)

// Bound runs dual ascent with reductions in between, and then the rounds of the relaxation that the options ask for.
// Wherever the time ends, it returns the bound so far.
func Bound(ctx context.Context, m model.Model, options BoundOptions) (BoundResult, error) {
	if options.Time < 0 || options.Rounds < 0 {
		return BoundResult{}, errors.New("the time and rounds of a bound must not be negative")
	}
	timed, cancel := limits.Timed(ctx, options.Time)
	defer cancel()
	var latest atomic.Pointer[BoundResult]
	latest.Store(new(BoundResult))
	_, err := limits.Promptly(timed, func() (*presolve.Problem, error) {
		p := presolve.New(m)
		ascend(timed, p, func(bound float64) { latest.Store(&BoundResult{Bound: max(latest.Load().Bound, bound)}) })
		if (options.Time > 0 || options.Rounds > 0) && p.Model.Prizes() == nil {
			relaxed(timed, m, p, &latest, options)
		}
		limits.Bound(latest.Load().Bound, p.Upper)
		return p, nil
	})
	if err != nil && !errors.Is(err, timed.Err()) || ctx.Err() != nil {
		return BoundResult{}, cmp.Or(ctx.Err(), err)
	}
	result := *latest.Load()
	result.Bound = rounding.Lowered(m.IntegerWeights(), result.Bound)
	return result, nil
}

// ascend reduces p, and reports each better bound. Wherever ctx ends, those hold.
func ascend(ctx context.Context, p *presolve.Problem, report func(bound float64)) {
	meter := work.New(ctx, 0)
	p.SeekBetter()
	p.Reduce(meter.Part(extraWork), presolve.Quick)
	if report(p.Fixed); !p.Solved() { // However large the graph, one ascent gets all the work that it needs.
		report(p.Ascend(meter))
		p.Reduce(meter.Part(extraWork), presolve.Full)
	}
	report(p.Lower)
}

// relaxed makes the rounds on p, which is what reductions left of g. When they stall, their bound reduces
// the graph further. That counts as a round too, and if it removes enough, they start again.
func relaxed(ctx context.Context, g model.Model, p *presolve.Problem, latest *atomic.Pointer[BoundResult], options BoundOptions) {
	result := *latest.Load()
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	meter := work.New(ctx, 0)
	meetsTree := func() bool {
		return options.Upper > 0 && result.Bound >= options.Upper && rounding.Exact(g.IntegerWeights(), options.Upper)
	}
	endRound := func(int64) (last bool) {
		if meter.Err() == nil {
			result = BoundResult{max(result.Bound, p.Lower), result.Rounds + 1}
			latest.Store(new(result))
		}
		if result.Rounds == options.Rounds || meetsTree() {
			stop()
		}
		return meter.Err() != nil
	}
	for shrinks := !meetsTree(); shrinks && !p.Solved() && meter.Err() == nil; {
		before := p.Model.NumEdges()
		p.RelaxUntil(meter, boundMemory, endRound)
		endRound(0)
		shrinks = p.Model.NumEdges() < before-before/20
	}
}
