package multistart

import (
	"context"
	"math"
	"time"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/limits"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/presolve"
	"github.com/steinerbook/steinerbook/solver/internal/swap"
)

const firstSlots, maxSlots = 4, 64

// state is what the finished iterations have found. It plans the next ones.
type state struct {
	Result
	g           model.Model
	cost        float64 // of Result.Tree
	seed        uint64
	start       time.Time
	planned     uint64
	work        int64
	sinceBetter int // iterations since the last better tree

	problem      *presolve.Problem // nil until the first reduction
	shallow      bool              // problem is plain, and has short paths between all its vertices
	pool         pool
	toProject    []graph.Tree // good trees of g that are not yet projected on problem
	tactics      []*tactic
	uncombined   []*task        // the latest whose trees have not been recombined
	window       float64        // the size that the last windows had
	swaps        []*swap.Search // that no task is going on with
	startedSwaps int
	checker      graph.Checker
}

// outcome is what an iteration found. Any of it may be missing.
type outcome struct {
	solution *solution
	patches  []patch      // that led to solution
	window   float64      // the size of window to go on with
	swaps    *swap.Search // to go on with
	tree     graph.Tree   // of the original graph
	problem  *presolve.Problem
	lower    float64
	proven   bool // tree is optimal
	work     int64
}

// newState does the first iteration, unless a tree is known.
func newState(ctx context.Context, g model.Model, known graph.Tree, seed uint64) *state {
	s := &state{g: g, seed: seed, start: time.Now(), tactics: newTactics(ctx), window: firstWindow}
	built := true
	if known == nil {
		known, built = First(ctx, g, seed)
	}
	if s.keep(known, g.Cost(known)); built {
		s.Iterations = 1
	}
	s.Proven = s.cost == 0
	return s
}

func (s *state) keep(tree graph.Tree, cost float64) {
	s.Tree, s.cost, s.sinceBetter = s.g.Checked(tree), cost, 0
	s.History = append(s.History, Step{time.Since(s.start).Seconds(), cost})
}

// slots returns the number of tasks to have in flight. More would keep more workers
// busy, but each would build on older trees, which matters less as time goes on.
func (s *state) slots() int {
	return min(maxSlots, firstSlots+int(math.Sqrt(float64(s.Iterations)))/4)
}

// plan returns the next task, or nil if that has to wait for an outcome.
func (s *state) plan() *task {
	var t *task
	switch {
	case s.planned == 0:
		t = &task{run: improveFirst(s.g, s.Tree)}
	case s.planned == 1:
		t = &task{run: reduceFirst(s.g)}
	case s.problem == nil:
		return nil
	default:
		t = s.planTactic()
	}
	s.planned++
	t.seed = [2]uint64{s.seed, s.planned}
	return t
}

// take learns from a finished task.
func (s *state) take(t *task) {
	o, before := t.outcome, s.cost
	s.Iterations++
	s.sinceBetter++
	s.work += o.work
	if o.window > 0 {
		s.window = o.window
	}
	if o.swaps != nil && o.swaps.Graph() == s.problem.Model.Graph {
		s.swaps = append(s.swaps, o.swaps)
	}
	if o.tree != nil {
		s.offer(o.tree)
	}
	reward, current := 0.0, o.solution != nil && o.solution.problem == s.problem
	if current {
		reward = s.takeSolution(t)
	} else if o.solution != nil {
		s.admit(o.solution)
	}
	s.LowerBound = limits.Bound(max(s.LowerBound, o.lower), s.cost)
	if o.proven || s.LowerBound == s.cost {
		s.Proven, s.LowerBound = true, s.cost
		return
	}
	if s.cost < before {
		reward = 1
	}
	if t.tactic != nil {
		s.account(t, reward)
	}
	// Moving empties the pool, so the graph has to shrink by a fifth.
	if o.problem != nil && (s.problem == nil || 5*size(o.problem.Model) < 4*size(s.problem.Model)) {
		s.moveTo(o.problem)
	} else if s.cost < before && s.problem != nil && !current {
		s.toProject = append(s.toProject, s.Tree)
	}
}

// takeSolution takes a tree of the current problem, and returns a reward if it is among the best.
func (s *state) takeSolution(t *task) (reward float64) {
	found := t.outcome.solution
	if len(t.outcome.patches) > 0 {
		best := s.pool[0] // often no longer the tree that the task started from
		for _, p := range t.outcome.patches {
			best = p.apply(best, &s.checker)
		}
		s.admit(best)
	}
	if !s.pool.has(found) && (t.tactic == nil || !t.tactic.recombines) {
		s.uncombined = append(s.uncombined[max(0, len(s.uncombined)+1-maxUncombined):], t)
	}
	if ranksHigh := s.pool.ranksHigh(found.cost); s.admit(found) && ranksHigh {
		return 0.3
	}
	return 0
}

const maxUncombined = 4

// offer keeps a tree of the original graph if it is the best so far.
func (s *state) offer(tree graph.Tree) {
	if cost := s.g.Cost(tree); cost < s.cost {
		s.keep(tree, cost)
	}
}

// admit offers a tree of a reduced problem, and reports whether the pool took it.
func (s *state) admit(found *solution) (admitted bool) {
	if found.cost < s.cost {
		s.offer(found.problem.Restore(found.tree))
	}
	if found.problem == s.problem {
		s.pool, admitted = s.pool.with(found)
	}
	return admitted
}

// moveTo goes on in a smaller graph, with the best trees so far.
func (s *state) moveTo(problem *presolve.Problem) {
	for i := min(len(s.pool), poolSize/4) - 1; i > 0; i-- {
		s.toProject = append(s.toProject, s.problem.Restore(s.pool[i].tree))
	}
	s.toProject = append(s.toProject, s.Tree)
	s.problem, s.pool, s.uncombined, s.swaps, s.startedSwaps = problem, nil, nil, nil, 0
	s.shallow = problem.Model.Plain() && isShallow(problem.Model)
}
