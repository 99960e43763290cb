package pipeline

import (
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/internal/engine/rows"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/search"
	"github.com/steinerbook/steinerbook/solver/steiner"
)

// state is what every stage takes and gives.
type state struct {
	// problem is the one that the next stage works on, in its true weights.
	problem problem.Problem
	// back leads from there to the instance's own, the last reduction first.
	back *wayBack
	// shared is the work on problem that all rows share.
	shared *problemWork
	// weights is the graph that builders see, or nil if they see the true weights.
	weights *graph.Graph

	tree problem.Solution
	// optimum is the instance's if a stage has proven it, and else NaN. A later stage may make the tree worse.
	optimum float64
	// bound is what the row shows as its lower bound, or NaN.
	bound      float64
	history    []search.Step
	iterations int
	row        rows.Row // for the measures and the time of centralities
}

// part is a set of the parts of a state. A stage declares those that it needs and those that it changes.
type part uint8

const (
	theProblem part = 1 << iota
	theWeights
	theTree
	theBound
	theColumns
)

// wayBack turns a tree of a reduced problem into one of the problem before.
type wayBack struct {
	steiner.Reduction
	before *wayBack
	graph  *graph.Graph // of the problem before
}

// fixedCost is what a tree of the state's problem lacks of its cost in the instance.
func (s *state) fixedCost() (cost float64) {
	for way := s.back; way != nil; way = way.before {
		cost += way.Fixed
	}
	return cost
}

// network returns the problem as stages for graphs see it. For points, that takes work.
func (s *state) network(t *trial) (problem.Network, error) {
	if n, ok := s.problem.(problem.Network); ok {
		return n, nil
	}
	return s.shared.network.get(t, func() (problem.Network, error) { return s.problem.Network(t.ctx) })
}

// builderSees is network in the weights that builders see.
func (s *state) builderSees(t *trial) (problem.Network, error) {
	n, err := s.network(t)
	if s.weights != nil {
		n = n.With(s.weights)
	}
	return n, err
}

// adopt takes a builder's solution, in the true weights. For points, it may be in a graph with other Steiner points.
func (s *state) adopt(t *trial, built problem.Solution) {
	if s.tree = built; built.Graph == s.weights {
		n, _ := s.network(t) // the weights were made of it
		s.tree.Graph = n.Graph()
	}
}

// solver returns the problem that search and exact work on: the state's own, unless it has other weights.
func (s *state) solver(t *trial) (problem.Problem, error) {
	if s.weights == nil {
		return s.problem, nil
	}
	return s.builderSees(t)
}

// aroundTree returns the problem in the graph that the tree is in.
func (s *state) aroundTree() problem.Network {
	return problem.NetworkIn(s.problem, s.tree.Graph)
}

// solution returns the tree as a solution of the instance.
func (s *state) solution(t *trial) (problem.Solution, error) {
	solution := s.tree
	for way := s.back; way != nil; way = way.before {
		solution = problem.Solution{Graph: way.graph, Tree: way.Restore(solution.Tree)}
	}
	return t.work.problem.Finish(solution)
}
