package multistart

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/steinerbook/steinerbook/solver/internal/switches"
)

// tactic is a kind of iteration. Tactics divide the work in proportion to their weights.
type tactic struct {
	name string
	// Its weight is share, which is fixed, plus credit for the good trees that it found lately.
	share, credit float64
	ifShallow     float64 // is added to share on a shallow graph
	// An iteration takes about effort units of work for each vertex and edge. If parts
	// is set, that is a budget, which grows to the part 1/parts of the work so far.
	effort, parts int64
	recombines    bool                // it needs uncombined trees, and uses them up
	proves        bool                // it is there for a proof, more than for trees
	suits         func(s *state) bool // nil for always
	plan          func(s *state, random *rand.Rand, budget int64) step

	weightedWork float64 // its work divided by its weight: the tactic with the least goes next
}

// Switches returns the names of the tactics.
func Switches() (names []string) {
	for _, t := range allTactics() {
		names = append(names, t.name)
	}
	return names
}

// newTactics returns those that are switched on.
func newTactics(ctx context.Context) []*tactic {
	return slices.DeleteFunc(allTactics(), func(t *tactic) bool { return !switches.On(ctx, t.name) })
}

func allTactics() []*tactic {
	return []*tactic{
		{name: "restart", share: 1, effort: 100, plan: func(s *state, _ *rand.Rand, _ int64) step {
			return restart(s.problem)
		}},
		{name: "ascend", share: 1, effort: 400, plan: func(s *state, random *rand.Rand, _ int64) step {
			return ascend(s.problem, s.pool.pick(random).tree, s.g.IntegerWeights())
		}},
		{name: "mutate", share: 0.7, effort: 100, plan: func(s *state, random *rand.Rand, _ int64) step {
			return mutate(s.pool.pick(random))
		}},
		{name: "recombine", share: 2, effort: 50, recombines: true, plan: func(s *state, random *rand.Rand, _ int64) step {
			parents := []*solution{s.pool.pick(random), s.pool.pick(random)}
			for range random.IntN(3) {
				parents = append(parents, s.pool[random.IntN(len(s.pool))])
			}
			for _, t := range s.uncombined {
				parents = append(parents, t.outcome.solution)
			}
			return recombine(parents)
		}},
		{name: "anneal", share: 1.5, ifShallow: 12, effort: 50, parts: 32, suits: isSymmetric, plan: planAnnealing},
		{name: "swap", share: 16, effort: 300, parts: 16, suits: canSwap, plan: planSwaps},
		{name: "window", share: 0.7, effort: 100, parts: 256, suits: isSymmetric, plan: func(s *state, random *rand.Rand, budget int64) step {
			parent := s.pool[0]
			if s.sinceBetter > poolSize && random.IntN(2) == 0 {
				parent = s.pool.pick(random)
			}
			return solveWindows(parent, s.window, budget)
		}},
		{name: "reduce", share: 0.5, effort: 1000, parts: 16, proves: true, plan: func(s *state, _ *rand.Rand, budget int64) step {
			return reduceAgain(s.problem, s.Tree, budget)
		}},
		{name: "relax", share: 1, effort: 2000, parts: 8, suits: hasNoPrizes, plan: func(s *state, _ *rand.Rand, budget int64) step {
			return relaxAgain(s.problem, s.Tree, budget)
		}},
		{name: "prove", share: 0.5, effort: 2000, parts: 4, proves: true, plan: func(s *state, _ *rand.Rand, budget int64) step {
			return attemptProof(s.pool[0], budget)
		}},
	}
}

// budgetCap is the total work, some minutes, after which budgets stop growing.
const budgetCap = 1 << 34

// estimate returns the work of the tactic's next iteration.
func (t *tactic) estimate(s *state) int64 {
	work := t.effort*size(s.problem.Model) + overhead
	if t.parts > 0 {
		work = max(work, min(s.work, budgetCap)/t.parts)
	}
	return work
}

// weighted returns work divided by the tactic's weight.
func (t *tactic) weighted(s *state, work int64) float64 {
	weight := t.share + t.credit
	if s.shallow && s.startedSwaps == 0 { // where swaps suit, they need the work more
		weight += t.ifShallow
	}
	if t.proves && s.proofIsLikely() {
		weight += 3
	}
	return float64(work) / weight
}

// proofIsLikely guesses that the best tree is optimal, and that the exact solver could show it.
func (s *state) proofIsLikely() bool {
	return s.sinceBetter > s.Iterations/2 && (s.LowerBound > 0.99*s.cost || hasNoPrizes(s) && len(s.problem.Model.Terminals()) <= 40)
}

// planTactic chooses the tactic whose weighted work will be least, halfway through its next iteration.
func (s *state) planTactic() *task {
	g := s.problem.Model
	if n := len(s.toProject); n > 0 {
		tree := s.toProject[n-1]
		s.toProject = s.toProject[:n-1]
		return &task{run: project(s.problem, tree), estimate: 50 * size(g)}
	}
	if len(s.pool) == 0 && s.shallow {
		return &task{run: annealAfresh(s.problem, 30*size(g)), estimate: 60 * size(g)}
	}
	if len(s.pool) == 0 {
		return &task{run: restart(s.problem), estimate: 100 * size(g)}
	}
	next, least := s.tactics[0], math.Inf(1)
	for _, t := range s.tactics {
		if midway := t.weightedWork + t.weighted(s, t.estimate(s)/2); midway < least && (!t.recombines || len(s.uncombined) > 0) && (t.suits == nil || t.suits(s)) {
			next, least = t, midway
		}
	}
	t := &task{tactic: next, estimate: next.estimate(s), credited: []*tactic{next}}
	t.run = next.plan(s, rand.New(rand.NewPCG(^s.seed, s.planned)), t.estimate)
	next.weightedWork += next.weighted(s, t.estimate)
	// Recombination wins most often. With the credit, it would crowd out the tactics that make its parents.
	if next.recombines {
		t.credited = nil
		for _, source := range s.uncombined {
			t.credited = append(t.credited, source.credited...)
		}
		s.uncombined = nil
	}
	return t
}

// account replaces an iteration's estimated work by its real work, and divides a reward from 0 to 1 among its tactics.
func (s *state) account(t *task, reward float64) {
	const decay, fullReward = 0.2, 4
	k := t.tactic
	k.weightedWork += k.weighted(s, t.outcome.work-t.estimate)
	if k.parts == 0 {
		k.effort = (k.effort + t.outcome.work/size(s.problem.Model) + 1) / 2
	}
	for _, other := range s.tactics {
		other.credit = float64(other.credit * (1 - float64(decay*reward)))
	}
	for _, k := range t.credited {
		k.credit += fullReward * reward / float64(len(t.credited))
	}
}

func hasNoPrizes(s *state) bool { return s.problem.Model.Prizes() == nil }

func isSymmetric(s *state) bool { return s.problem.Model.Symmetric() }
