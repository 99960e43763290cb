// Package bound gives lower bounds on the cost of a Steiner tree. With one, the
// gap of a tree can be certified where no optimum is published.
package bound

import (
	"context"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/ascent"
	"github.com/steinerbook/steinerbook/solver/internal/pcst"
	"github.com/steinerbook/steinerbook/solver/internal/presolve"
	"github.com/steinerbook/steinerbook/solver/internal/work"
)

// extraWork is what may be spent on making the bound of one ascent better: a second or so.
const extraWork = 25e6

// DualAscent returns a number that no Steiner tree of g costs less than. It is
// the best bound that Wong's dual ascent gives from several roots, with
// reductions in between, and on many graphs it is the optimum. It depends on g
// alone.
// If g has prizes, it bounds the problem of package prize.
func DualAscent(ctx context.Context, g *graph.Graph) (float64, error) {
	result, err := Run(ctx, g, Options{})
	return result.Bound, err
}

// ascend reduces p, and reports each better bound. Wherever ctx ends, those hold.
func ascend(ctx context.Context, p *presolve.Problem, report func(bound float64)) {
	meter := work.New(ctx, 0)
	p.SeekBetter()
	p.Reduce(meter.Part(extraWork), presolve.Quick)
	if report(p.Fixed); !p.Solved() { // However large the graph, one ascent gets all the work that it needs.
		options := ascent.Options{Root: ascent.NoRoot, Upper: pcst.Cost(p.Graph, nil)}
		if terminals := p.Graph.Terminals(); len(terminals) > 0 {
			options.Root = terminals[0]
		}
		report(p.Fixed + ascent.Run(meter, p.Graph, options).Bound)
		p.Reduce(meter.Part(extraWork), presolve.Full)
	}
	report(p.Lower)
}
