package multistart

import (
	"context"
	"fmt"
	"runtime/debug"
	"slices"
	"sync"
	"time"

	"github.com/steinerbook/steinerbook/solver/internal/limits"
)

// task is one iteration. It reads only what it was given when it was planned.
type task struct {
	tactic *tactic // nil for the fixed steps at the start and after a reduction
	// credited are the tactics rewarded for a good tree: its own, or for a recombination those of the new parents.
	credited []*tactic
	run      step
	seed     [2]uint64
	// estimate is the expected work, and due the sum of the estimates in its slot up to its end.
	estimate, due int64

	worker  *worker // nil until it starts
	done    bool
	outcome outcome
}

// scheduler runs tasks so that the result does not depend on their timing. It acts as
// if there were a set number of slots in which each task takes its estimated work.
// Outcomes are taken in the order in which they would end there, and each frees a
// slot for a new task. Real workers run the tasks in flight as they find time.
type scheduler struct {
	state *state
	limit int // on the iterations, or 0
	stop  context.CancelFunc

	mu       sync.Mutex
	changed  sync.Cond
	inFlight []*task   // in the order of planning
	idle     []*worker // so that scratch space grows with the tasks under way, and not with the cores
	now      int64
	err      error
}

func (s *scheduler) run(ctx context.Context, workers int) (Result, error) {
	if s.finished() || ctx.Err() != nil {
		return s.state.Result, nil
	}
	s.changed.L = &s.mu
	s.fillSlots()
	workers = min(workers, maxSlots)
	stopped := make(chan struct{}, workers)
	for range workers {
		go func() {
			s.work(ctx)
			stopped <- struct{}{}
		}()
	}
	<-ctx.Done()
	// A worker that is in a long step, such as copying a huge graph, ends on its own and touches nothing.
	for late := time.After(limits.StopTimeout); workers > 0; workers-- {
		select {
		case <-stopped:
		case <-late:
			workers = 0
		}
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.state.Result, s.err
}

func (s *scheduler) finished() bool {
	return s.state.Proven || s.limit > 0 && s.state.Iterations == s.limit
}

func (s *scheduler) work(ctx context.Context) {
	// No caller could recover from a panic here, and it would end a whole notebook session.
	defer func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		if p := recover(); p != nil {
			s.err = fmt.Errorf("internal error in search: %v\n%s", p, debug.Stack())
			s.stop()
		}
		s.changed.Broadcast()
	}()
	for t := s.next(ctx, nil); t != nil; t = s.next(ctx, t) {
		t.outcome = t.worker.do(t)
	}
}

// next hands in a task, if any, and waits for another. It returns nil once the search has stopped.
func (s *scheduler) next(ctx context.Context, done *task) *task {
	s.mu.Lock()
	defer s.mu.Unlock()
	// A task that was cut short could not be repeated, so it counts for nothing.
	if done != nil && ctx.Err() == nil {
		done.done, s.idle = true, append(s.idle, done.worker)
		s.takeOutcomes()
		s.changed.Broadcast()
	}
	// A worker waits only while another runs a task, and that one wakes it.
	for ; ctx.Err() == nil; s.changed.Wait() {
		for _, t := range s.inFlight {
			if t.worker == nil {
				t.worker = &worker{ctx: ctx}
				if last := len(s.idle) - 1; last >= 0 {
					t.worker, s.idle = s.idle[last], s.idle[:last]
				}
				return t
			}
		}
	}
	return nil
}

func (s *scheduler) takeOutcomes() {
	for {
		first := 0
		for i, t := range s.inFlight {
			if t.due < s.inFlight[first].due {
				first = i
			}
		}
		t := s.inFlight[first]
		if !t.done {
			return
		}
		s.inFlight, s.now = slices.Delete(s.inFlight, first, first+1), t.due
		if s.state.take(t); s.finished() {
			s.stop()
			return
		}
		s.fillSlots()
	}
}

func (s *scheduler) fillSlots() {
	for len(s.inFlight) < s.state.slots() {
		t := s.state.plan()
		if t == nil {
			return
		}
		t.due = s.now + t.estimate
		s.inFlight = append(s.inFlight, t)
	}
}
