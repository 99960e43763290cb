package pipeline

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/steinerbook/steinerbook/internal/base/random"
	"github.com/steinerbook/steinerbook/internal/engine/rows"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/reduce"
	"github.com/steinerbook/steinerbook/solver/rounding"
)

// Cores says how many goroutines a stage may use.
type Cores struct {
	Shared int // for work that an instance's rows share
	Row    int // for one tree
}

// trial is the state of one row on its way through the stages.
type trial struct {
	*Worker
	ctx     context.Context
	work    *SharedWork
	rowSeed int64 // as its column has it
	seed    uint64
	cores   Cores
	started time.Time

	prepared
	tree         graph.Tree
	optimal      bool // the tree is proven optimal in the true weights
	reportsBound bool
	lowerBound   float64
	detail       rows.Detail
	row          rows.Row // stages add their measures to it
}

// prepared is what the stages before the tree leave for the builder.
type prepared struct {
	graphWork         *graphWork
	reduction         *reduce.Reduction // nil without reduce
	graphKey          string            // of the stages that made the graph, for stored centralities
	graph             *graph.Graph      // with the true weights
	weighted          *graph.Graph
	reweighted        bool
	seconds           float64
	centralitySeconds float64
}

// The random streams of a row, apart from the tree builder's.
const (
	sampling = iota + 1
	shuffling
)

// rowSeed depends on the row's seed and the instance's content alone, so all methods get the same draws.
func (p *SharedWork) rowSeed(seed int64) uint64 {
	return random.Hash(p.content ^ random.Hash(uint64(seed)))
}

func (t *trial) stream(purpose uint64) uint64 { return random.Hash(t.seed + purpose) }

// elapsed is the row's clock: the seconds that it would have taken so far on its own.
func (t *trial) elapsed() float64 { return time.Since(t.started).Seconds() }

func (t *trial) setElapsed(seconds float64) {
	t.started = time.Now().Add(-time.Duration(seconds * float64(time.Second)))
}

func (t *trial) fixedCost() float64 {
	if t.reduction == nil {
		return 0
	}
	return t.reduction.Fixed
}

// prepare runs the stages before the tree.
func (t *trial) prepare(p *Program) (err error) {
	defer catch(&err)
	t.prepared = prepared{graphWork: &t.work.whole, graph: t.work.problem.Graph()}
	t.setElapsed(0)
	if c := p.reduction; c != nil {
		t.reduction, err = t.work.reduction.get(t, func() (*reduce.Reduction, error) { return c.Spec.reduce(t, c.Args) })
		if err != nil {
			return fmt.Errorf("%s: %w", c.Spec.Name, err)
		}
		t.graphWork, t.graph, t.graphKey = &t.work.reduced, t.reduction.Graph, c.key()+" |> "
	}
	t.weighted = t.graph
	if p.weighting != nil && len(t.graph.Terminals()) > 1 {
		if err := t.useCandidates(); err != nil {
			return err
		}
		t.weighted, err = p.weighting.Spec.weigh(t, p.weighting.Args)
		t.reweighted = t.weighted != t.graph
	}
	t.seconds = t.elapsed()
	return err
}

// ErrInterrupted is the cause of a row that was stopped before it had a tree.
var ErrInterrupted = errors.New("interrupted")

// build runs the builder and the stages after it, and checks the tree.
func (t *trial) build(p *Program) (row rows.Row, err error) {
	defer catch(&err)
	t.kit.Start(t.ctx, t.seed, t.cores.Row)
	t.setElapsed(t.seconds)
	if !p.trees[0].Spec.direct {
		if err := t.useCandidates(); err != nil {
			return row, err
		}
	}
	for i, c := range p.trees {
		if t.tree, err = c.Spec.tree(t, c.Args); t.ctx.Err() != nil {
			if !p.Anytime || i > 0 && c.Spec.users || i == 0 && err != nil {
				return row, ErrInterrupted
			}
			t.reportsBound = false
			break
		}
		if err != nil {
			return row, err
		}
	}
	solution, err := t.solution()
	seconds := t.elapsed() - t.centralitySeconds

	if err == nil {
		t.graph, t.tree = solution.Graph, solution.Tree
		err = t.work.problem.Check(solution, &t.checker)
	}
	if err != nil {
		return row, fmt.Errorf("the result is no Steiner tree: %w", err)
	}
	row = t.row
	row.Cost, row.LowerBound, row.Seconds, row.CentralitySeconds = t.work.problem.Cost(solution), math.NaN(), seconds, t.centralitySeconds
	switch {
	case t.reportsBound && t.optimal:
		row.LowerBound = row.Cost
	case t.reportsBound && rounding.Below(row.Cost, t.lowerBound):
		return row, fmt.Errorf("the lower bound %v is above the cost %v of a tree", t.lowerBound, row.Cost)
	case t.reportsBound:
		row.LowerBound = min(t.lowerBound, row.Cost)
	}
	return row, nil
}
