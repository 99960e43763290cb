// Package relax goes on from dual ascent toward the value of the directed cut relaxation.
//
// It works on the equivalent flow formulation. The terminals are ranked, the root
// first, and each draws one unit of flow from those ranked before it. An arc costs
// its weight times the largest of its flows. In the dual, each terminal gives
// every vertex a potential, and is charged on each arc the rise of that potential.
// If no arc is charged over its weight, the terminals' own potentials add up to a
// lower bound.
//
// A terminal's potential is 0 outside a region around it, which is small for
// most terminals, and most arcs have no flow. So only a small part of the linear
// program is kept. It starts from the sets of a dual ascent, and each round
//
//   - takes first-order steps on that part (steps.go),
//   - turns the potentials into a bound that is free of rounding (certify.go),
//   - extends the regions toward where their flow comes from (regions.go, supply.go),
//   - and chooses the arcs again by their reduced costs (program.go, arcs.go).
package relax

import (
	"math"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/ascent"
	"github.com/steinerbook/steinerbook/solver/internal/local"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/work"
)

// These set how fast the bound rises and when the rounds end. No bound's validity depends on them, as each is certified.
const (
	assumedGap = 0.05 // as a share of the first bound, unless the guide shows a smaller one

	// A round takes baseSteps and stepsPerRound for each round so far, or as many as cost what the rest of the last round did.
	baseSteps, stepsPerRound, maxSteps = 36, 4, 1000

	// The first balance is balanceScale times the median cost of an arc, over the gap for each terminal.
	balanceScale                     = 0.04
	minFirstBalance, maxFirstBalance = 0.01, 1
	minBalance, maxBalance           = 1e-4, 30
	headStart                        = 10 // the factor on the balance in the first round

	leanToFlows          = 1.4    // the factor on the ratio that the balance moves toward
	minChange, maxChange = 0.1, 4 // of the balance after a round, before the square root is taken
	undampedRounds       = 10     // after these, a change is within dampedChange either way, and its root is taken twice
	dampedChange         = 2.0

	roughRounds    = 8 // these have no search for cuts by maximum flows
	stepsPerSearch = 7 // the work of a round's steps, for each unit of that search

	// After patientRounds, the bound has stalled if its late gain is within stallOfGain of the whole gain and
	// of what is left to gain, or within stallOfRounding of the way to the next whole number.
	patientRounds                = 30
	stallOfGain, stallOfRounding = 0.002, 0.05

	usageCeiling  = 1.01 // above any usage, so that weights still tell apart the edges that the flows fill
	descentRounds = 4    // of local search, on a tree that follows the flows
)

// Options choose the dual ascent to start from, and limit the memory.
type Options struct {
	// Root is a terminal.
	Root int
	// Upper is the cost of some tree. It is needed with a free root.
	Upper float64
	// Guide is a good tree, or nil. Its cost also tells how far the potentials have to go.
	Guide graph.Tree
	// Memory is in bytes, beyond a few copies of the graph. The rounds end where they would need more.
	Memory int64
}

// Solver improves a bound round by round. The sequence of rounds depends only on the graph and the options.
type Solver struct {
	*network
	best      *ascent.Dual
	memory    int64
	program   *program // nil once no round is left
	levels    []arc    // of the latest program
	certifier certifier
	extender  extender
	balance   float64   // the steps of flows grow with it, and those of potentials shrink
	gap       float64   // between the first bound and the guide
	history   []float64 // the first bound, and the best after each round
	overhead  int64     // the work of the last round, apart from its steps
}

// New runs a dual ascent on g, which has a terminal and no prizes.
func New(meter *work.Meter, g model.Model, options Options) *Solver {
	start := newStart(g, options.Memory/bytesPerNode)
	dual := ascent.Run(meter, g, ascent.Options{Root: options.Root, Upper: options.Upper, Guide: options.Guide, Observe: start.observe})
	s := &Solver{best: dual, memory: options.Memory, history: []float64{dual.Raw}, gap: float64(assumedGap * dual.Raw)}
	if options.Guide != nil {
		s.gap = min(s.gap, g.Cost(options.Guide)-dual.Raw)
	}
	const smallest = 1e-200 // a unit must not underflow
	if !meter.Spend(1) || start.room < 0 || s.gap < smallest || math.IsInf(dual.Raw, 1) {
		return s
	}
	s.program = new(program)
	s.network, s.program.regions = start.finish(dual)
	s.certifier, s.extender = newCertifier(s.network), newExtender(s.network)
	s.certifier.price(meter, s.program.regions)
	if s.program = s.program.next(meter, s.network, s.certifier.slack, s.memory); s.program != nil {
		perTerminal := s.units(s.gap) / float64(len(s.terminals))
		s.balance = min(max(balanceScale*s.program.typical/perTerminal, minFirstBalance), maxFirstBalance)
	}
	return s
}

// Dual returns the best solution so far. Its bound is rounded up if the weights are whole.
func (s *Solver) Dual() *ascent.Dual { return s.best }

// Round tries to raise the bound. It reports false, and changes no result, if the bound has
// stalled, the memory is used up or the meter stops. No later round runs then.
func (s *Solver) Round(meter *work.Meter) bool {
	m := s.program
	if s.program = nil; m == nil {
		return false
	}
	round := len(s.history)
	steps := min(max(baseSteps+stepsPerRound*round, int(s.overhead)/m.size()), maxSteps)
	if round == 1 { // the flows start at 0, and must catch up before the potentials move far
		m.advance(meter, steps, headStart*s.balance)
	} else {
		s.rebalance(m.advance(meter, steps, s.balance))
	}

	before := meter.Used()
	m.readPotentials(s.units(s.best.Raw + s.best.Toll))
	s.certifier.price(meter, m.regions)
	bound, reduced := s.certifier.certify(meter, m.regions)
	var search int64
	if round > roughRounds { // until then, the flows are too rough to show which cuts matter
		search = int64(steps) * int64(m.size()) / stepsPerSearch
	}
	s.extender.extend(meter, m, search)
	if !meter.Spend(1) {
		return false
	}
	s.keep(bound, reduced)
	if s.levels = m.arcs; !s.stalled() {
		s.program = m.next(meter, s.network, s.certifier.slack, s.memory)
	}
	s.overhead = meter.Used() - before
	return true
}

// rebalance moves the balance toward the ratio in which flows and potentials have
// moved, as PDLP does with its primal weight. It leans to the flows,
// since the bound loses most from potentials that overshoot.
func (s *Solver) rebalance(ratio float64) {
	if ratio == 0 {
		return
	}
	factor := min(max(leanToFlows*ratio/s.balance, minChange), maxChange)
	if len(s.history) > undampedRounds { // it would swing otherwise
		factor = math.Sqrt(min(max(factor, 1/dampedChange), dampedChange))
	}
	s.balance = min(max(s.balance*math.Sqrt(factor), minBalance), maxBalance)
}

func (s *Solver) keep(bound int64, reduced []int64) {
	if raw := s.weight(bound); raw > s.best.Raw+s.best.Toll {
		costs := make([]float64, len(reduced))
		for a, units := range reduced {
			costs[a] = s.weight(units)
		}
		s.best = s.best.Replaced(raw, costs)
	}
	s.history = append(s.history, s.best.Raw)
}

// stalled reports whether the later half of the rounds gained next to nothing: beside
// what all gained, what is left to gain, or the way to the next whole number.
func (s *Solver) stalled() bool {
	rounds, now := len(s.history), s.best.Raw
	gained, lately := now-s.history[0], now-s.history[rounds/2]
	return rounds > patientRounds && lately <= max(stallOfGain*min(gained, math.Abs(s.gap-gained)), stallOfRounding*(s.best.Bound-now))
}

// Usage returns how much of each edge the flows of the last round take: 0 or 1
// if they form a tree. It is nil before the first round.
func (s *Solver) Usage() graph.EdgeScores {
	if s.levels == nil {
		return nil
	}
	usage := make(graph.EdgeScores, s.problem.NumEdges())
	for _, a := range s.levels {
		e := s.problem.Into(int(a.head))[a.id-s.first[a.head]].Edge
		usage[e] = min(1, usage[e]+a.level)
	}
	return usage
}

// Tree returns a good tree that follows the flows, or nil before the first round or if the context ends.
func (s *Solver) Tree(meter *work.Meter, searcher *local.Searcher) graph.Tree {
	weights := s.Usage()
	if weights == nil {
		return nil
	}
	for e, used := range weights {
		weights[e] = s.problem.Weight(e) * (usageCeiling - used)
	}
	defer func(before int64) { meter.Spend(len(weights) + int(searcher.Work-before)) }(searcher.Work)
	root := s.terminals[len(s.history)%len(s.terminals)]
	tree := searcher.Build(meter.Context(), s.problem.Reweighted(weights), int(root))
	if tree == nil {
		return nil
	}
	return searcher.Descend(meter.Context(), s.problem, tree, descentRounds)
}
