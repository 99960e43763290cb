package pipeline

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/steinerbook/steinerbook/internal/engine/rows"
	"github.com/steinerbook/steinerbook/solver/random"
	"github.com/steinerbook/steinerbook/solver/rounding"
)

// Cores says how many goroutines a stage may use.
type Cores struct {
	Shared int // for work that an instance's rows share
	Row    int // for one tree
}

// trial is what the stages of one row work with, apart from the state: its worker, its seed and its clock.
type trial struct {
	*Worker
	ctx     context.Context
	work    *SharedWork
	rowSeed int64 // as its column has it
	seed    uint64
	cores   Cores
	started time.Time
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

// start returns the state before any stage.
func (t *trial) start() state {
	return state{problem: t.work.problem, shared: &t.work.whole, optimum: math.NaN(), bound: math.NaN()}
}

// prepare runs the stages before the tree, and returns the seconds that they took.
func (t *trial) prepare(p *Program) (s state, seconds float64, err error) {
	defer catch(&err)
	t.setElapsed(0)
	s = t.start()
	for _, c := range p.calls[:p.builder] {
		if err := t.step(c, &s); err != nil {
			return s, 0, err
		}
	}
	return s, t.elapsed(), nil
}

// step runs one stage. The problem that a stage makes is made once for all rows, unless it draws on the seed.
func (t *trial) step(c Call, s *state) (err error) {
	if c.Spec.changes&theProblem == 0 || c.uses(isSeeded) {
		return c.Spec.run(t, s, c.Args)
	}
	*s, err = entry(&s.shared.mu, &s.shared.next, c.key()).get(t, func() (state, error) {
		next := *s
		err := c.Spec.run(t, &next, c.Args)
		next.shared = &problemWork{key: s.shared.key + c.key() + " |> "}
		return next, err
	})
	return err
}

// ErrInterrupted is the cause of a row that was stopped before it had a tree.
var ErrInterrupted = errors.New("interrupted")

// finish runs the builder and the stages after it, checks the tree, and makes the row.
func (t *trial) finish(p *Program, s state) (row rows.Row, err error) {
	defer catch(&err)
	t.kit.Start(t.ctx, t.seed, t.cores.Row)
	for i, c := range p.calls[p.builder:] {
		if err = t.step(c, &s); t.ctx.Err() != nil {
			if !p.Anytime || i > 0 && c.Spec.users || i == 0 && err != nil {
				return row, ErrInterrupted
			}
			s.bound = math.NaN()
			break
		}
		if err != nil {
			return row, err
		}
	}
	solution, err := s.solution(t)
	row = s.row
	row.Seconds = t.elapsed() - row.CentralitySeconds
	if err == nil {
		err = t.work.problem.Check(solution, &t.checker)
	}
	if err != nil {
		return row, fmt.Errorf("the result is no Steiner tree: %w", err)
	}
	row.Cost = t.work.problem.Cost(solution)
	if row.LowerBound = min(s.bound, row.Cost); rounding.Below(row.Cost, s.bound) {
		return row, fmt.Errorf("the lower bound %v is above the cost %v of a tree", s.bound, row.Cost)
	}
	if t.KeepTrees || p.Costly {
		row.Detail = &rows.Detail{Tree: solution.Tree, Iterations: s.iterations, History: s.history, Segments: solution.Segments}
	}
	return row, nil
}
