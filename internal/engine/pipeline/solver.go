package pipeline

import (
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/internal/engine/rows"
	"github.com/steinerbook/steinerbook/internal/engine/signature"
	"github.com/steinerbook/steinerbook/solver/bound"
	"github.com/steinerbook/steinerbook/solver/exact"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/rounding"
	"github.com/steinerbook/steinerbook/solver/search"
)

// This file has the stages that call the solver with limits, or learn more than a tree from it.

// DefaultSearchTime is how long search runs with neither a time nor iterations.
const DefaultSearchTime = 10 * time.Second

func reduceProblem(t *trial, s *state, _ signature.Args) error {
	n, err := s.network(t)
	if err != nil {
		return err
	}
	r, err := n.Rules.Reduce(t.ctx)
	if err != nil {
		return fmt.Errorf("reduce: %w", err)
	}
	s.problem, s.back = problem.Network{Rules: r.Problem}, &wayBack{r, s.back, n.Graph()}
	return nil
}

// costedError is an error of exact that names costs in the graph that it was given.
type costedError interface {
	error
	AddCost(fixed float64)
}

func solveExactly(t *trial, s *state, args signature.Args) error {
	p, err := s.solver(t)
	if err != nil {
		return err
	}
	best, err := p.Exact(t.ctx, exact.Limits{Time: args.Duration("time"), Memory: int64(args.Int("memory")) << 20, Workers: t.cores.Row})
	if unproven, ok := errors.AsType[costedError](err); ok && s.weights != nil {
		return fmt.Errorf("%w, in the new weights", err)
	} else if ok {
		unproven.AddCost(s.fixedCost())
	}
	if err != nil {
		return err
	}
	if s.adopt(t, best); s.weights == nil {
		err = s.noteOptimum(t)
		s.bound = s.optimum
	}
	return err
}

// noteOptimum takes the cost of a proven tree in the instance, so that it is the row's to the last digit.
func (s *state) noteOptimum(t *trial) error {
	solution, err := s.solution(t)
	if err == nil {
		s.optimum = t.work.problem.Cost(solution)
	}
	return err
}

// searchTime is the time limit of a call of search, or 0 if only iterations stop it.
func searchTime(args signature.Args) time.Duration {
	if !args.Has("time") && !args.Has("iterations") {
		return DefaultSearchTime
	}
	return args.Duration("time")
}

func runSearch(t *trial, s *state, args signature.Args) error {
	p, err := s.solver(t)
	if err != nil {
		return err
	}
	options := search.Options{Iterations: args.Int("iterations"), Seed: t.seed, Workers: t.cores.Row}
	before := t.elapsed()
	if limit := searchTime(args); limit > 0 {
		options.Time = max(time.Nanosecond, limit-t.work.ReadingTime-time.Duration(before*float64(time.Second)))
	}
	g, found, err := p.Search(t.ctx, options)
	if err != nil {
		return err
	}
	s.adopt(t, problem.Solution{Graph: g, Tree: found.Tree})
	if s.iterations = found.Iterations; s.weights != nil { // the search's costs and proofs are then not about the true weights
		return nil
	}
	for _, step := range found.History {
		s.history = append(s.history, search.Step{Seconds: before + step.Seconds, Cost: s.fixedCost() + step.Cost})
	}
	if found.Proven {
		return s.noteOptimum(t)
	}
	return nil
}

// lowerBound finds one bound for all the rows of an instance that give it the same limits.
func lowerBound(t *trial, s *state, args signature.Args) (err error) {
	var result bound.Result
	limits := bound.Options{Time: args.Duration("time"), Rounds: args.Int("rounds")}
	if args.Has("rounds") && limits.Rounds == 0 {
		limits.Time = 0
	}
	if s.bound = s.optimum; math.IsNaN(s.optimum) {
		result, err = entry(&s.shared.mu, &s.shared.bounds, limits).get(t, func() (bound.Result, error) {
			options := limits
			if limits != (bound.Options{}) && s.problem.Check(s.tree, new(graph.Checker)) == nil {
				options.Upper = s.problem.Cost(s.tree)
			}
			return s.problem.Bound(t.ctx, options)
		})
		if s.bound = result.Bound; s.fixedCost() > 0 {
			s.bound = rounding.Lowered(t.work.problem.Graph().IntegerWeights(), s.fixedCost()+result.Bound)
		}
	}
	if args.Has("time") {
		rows.AddMeasure(&s.row, rows.BoundRounds, float64(result.Rounds))
	}
	return err
}
