package pipeline

import (
	"context"
	"sync"
	"time"

	"github.com/steinerbook/steinerbook/internal/engine/rows"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/improve"
	"github.com/steinerbook/steinerbook/solver/toolkit"
)

// Worker runs programs one at a time, in scratch space of its own. It remembers
// its last weighted graph and the runs on it, so the order of calls affects speed, but no result.
type Worker struct {
	// KeepTrees gives every row its tree, and not only those of costly programs.
	KeepTrees bool

	kit      *toolkit.Kit
	improver *improve.Improver
	checker  graph.Checker
	users    usersState

	preparedKey     preparedKey
	prepared        state // after the stages before the tree
	preparedSeconds float64
	preparedErr     error
	past            map[string][]pastRun // by Program.treesKey
}

type preparedKey struct {
	work      *SharedWork
	weighting string
	seed      uint64
}

type pastRun struct {
	seed  uint64
	draws toolkit.Draws
	drawn bool // draws holds every random choice
	row   rows.Row
}

// remembered bounds the runs that a new one is compared with.
const remembered = 128

// NewWorkers returns the workers of one experiment. Each must be closed.
func NewWorkers(count int) []*Worker {
	workers, turn := make([]*Worker, count), new(sync.Mutex)
	for i := range workers {
		workers[i] = &Worker{kit: toolkit.New(), improver: new(improve.Improver), users: usersState{workers: count, turn: turn}}
	}
	return workers
}

func (w *Worker) newTrial(ctx context.Context, work *SharedWork, seed uint64, cores Cores) *trial {
	return &trial{Worker: w, ctx: ctx, work: work, seed: seed, cores: cores, started: time.Now()}
}

// Run takes an instance that has a solution through a program. The caller says in the row whose it is.
// A run that would repeat an earlier one's every random choice gets that run's row, times included.
func (w *Worker) Run(ctx context.Context, work *SharedWork, p *Program, rowSeed int64, cores Cores) rows.Row {
	seed := work.rowSeed(rowSeed)
	key := preparedKey{work: work, weighting: p.Weighting}
	if p.seededWeights {
		key.seed = seed
	}
	if key != w.preparedKey {
		w.Release()
		w.prepared, w.preparedSeconds, w.preparedErr = w.newTrial(ctx, work, seed, cores).prepare(p)
		w.preparedKey, w.past = key, map[string][]pastRun{}
		w.checker.Label = work.instance.Label
	}
	if w.preparedErr != nil {
		return w.fail(ctx, w.preparedErr)
	}
	past := w.past[p.treesKey]
	for i := range past {
		if run := &past[i]; run.seed == seed || run.drawn && run.draws.Repeats(seed) {
			return run.row
		}
	}

	t := w.newTrial(ctx, work, seed, cores)
	t.rowSeed = rowSeed
	t.setElapsed(w.preparedSeconds)
	row, err := t.finish(p, w.prepared)
	if err != nil {
		w.kit, w.improver = toolkit.New(), new(improve.Improver) // a panic may have left them half way
		return w.fail(ctx, err)
	}
	if p.Repeatable && len(past) < remembered {
		draws, drawn := w.kit.Draws()
		w.past[p.treesKey] = append(past, pastRun{seed, draws, drawn, row})
	}
	return row
}

func (w *Worker) fail(ctx context.Context, err error) rows.Row {
	if ctx.Err() != nil {
		err = ErrInterrupted
	}
	return rows.Failure(err)
}

// Release lets go of the last instance.
func (w *Worker) Release() {
	w.preparedKey, w.prepared, w.preparedErr, w.past = preparedKey{}, state{}, nil, nil
	w.checker.Label, w.users.copies = nil, nil
}
