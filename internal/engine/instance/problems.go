package instance

import (
	"math"

	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/solver/graph"
)

// KindOf returns an entry's problem and its hop limit or 0, as far as they are known without reading it.
func KindOf(e Entry) (kind problem.Kind, hops int) {
	if e.instance != nil {
		return kindOf(e.instance)
	}
	kind = problem.Union(e.source.Options.Problem(), e.source.Problem)
	for _, c := range e.source.Constraints {
		kind, hops = problem.Union(kind, c.Kind), max(hops, c.Hops)
	}
	return kind, hops
}

// Title returns an instance's name, with its problem unless that is the plain one.
func Title(in *Instance) string {
	return in.Name + Qualifier(ProblemOf(in).Kind(), problem.Hops(in.problem))
}

// Cost returns the objective of a checked tree in the instance's graph.
func Cost(in *Instance, tree graph.Tree) float64 {
	return ProblemOf(in).Cost(problem.Solution{Graph: in.Graph, Tree: tree, Lone: in.lone})
}

// Check returns an error unless a tree in the instance's graph solves its problem.
func Check(in *Instance, tree graph.Tree) error {
	return ProblemOf(in).Check(problem.Solution{Graph: in.Graph, Tree: tree, Lone: in.lone}, &graph.Checker{Label: in.Label})
}

// Floor returns the cost that no tree is below by the tables of optima, or NaN.
func Floor(in *Instance) float64 {
	if in.Proven {
		return in.BestKnown - Rounding(in)
	}
	return in.LowerBound - Rounding(in)
}

// Rounding returns by how much the best known cost may be off. A table rounds a Euclidean length or a
// fractional score to its last digit, and any other fraction is trusted to nine digits.
func Rounding(in *Instance) float64 {
	switch {
	case hasIrrationalCosts(in):
		return halfLastDigit(in.BestKnown)
	case math.IsNaN(in.BestKnown) || in.rules().HasWholeCosts():
		return 0
	}
	return max(in.rounding, 1e-9*in.BestKnown)
}
