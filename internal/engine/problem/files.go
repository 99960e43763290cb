package problem

import (
	"math"
	"slices"
	"strings"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/steiner"
)

// NetworkIn returns p in g, which may have other weights than p's own graph. For points, and a nil p, it is the plain problem.
func NetworkIn(p Problem, g *graph.Graph) Network {
	n, _ := p.(Network)
	return n.With(g)
}

// UnlessPlain returns the problem with some rules, or nil if there are none.
func UnlessPlain(rules steiner.Problem) Problem {
	if n := (Network{rules}); !n.isPlain() {
		return n
	}
	return nil
}

// Union returns the kind that has the rules of all the kinds, whether or not they combine.
func Union(kinds ...Kind) Kind {
	var names []string
	for _, k := range kinds {
		for rule := range k.rules() {
			names = append(names, string(rule))
		}
	}
	names = slices.Compact(slices.Sorted(slices.Values(names)))
	scored := slices.Contains(names, string(ConnectedSubgraph))
	names = slices.DeleteFunc(names, func(name string) bool { return Kind(name) == Steiner || Kind(name) == Prize && scored })
	if len(names) == 0 {
		return Steiner
	}
	return Kind(strings.Join(names, "+"))
}

// otherCosts returns all that a solution can pay for but its edges, in slices that must not be changed.
func (n Network) otherCosts() (costs [][]float64) {
	for _, some := range [][]float64{n.Graph().Prizes(), n.Rules.Prizes, n.Rules.VertexCosts} {
		if some != nil {
			costs = append(costs, some)
		}
	}
	if f := n.Rules.Forest; f != nil && f.TreeCost > 0 {
		costs = append(costs, []float64{f.TreeCost})
	}
	return costs
}

// CostsOnlyEdges reports whether the cost of a solution is its weight, so that the weights alone can be scaled.
func (n Network) CostsOnlyEdges() bool { return n.otherCosts() == nil }

// HasWholeCosts reports whether every solution costs a whole number.
func (n Network) HasWholeCosts() bool {
	return n.Graph().IntegerWeights() && !slices.ContainsFunc(n.otherCosts(), func(costs []float64) bool {
		return slices.ContainsFunc(costs, func(x float64) bool { return x != math.Trunc(x) })
	})
}

// ScorePlusCost returns what the score and the cost of any solution add up to: the sum of the positive prizes.
func (n Network) ScorePlusCost() (total float64) {
	for _, prize := range n.Prizes() {
		total += max(0, prize)
	}
	return total
}

// AllowsSeveralTrees reports whether a solution may be more than one tree.
func (n Network) AllowsSeveralTrees() bool { return n.Rules.Forest != nil }

// CostIs says what a solution's cost is made of, in words that a number can follow.
func (n Network) CostIs() string {
	switch {
	case n.CostsOnlyEdges():
		return "the edges weigh"
	case n.Kind() == Prize:
		return "the edges and the prizes left out add up to"
	}
	return "the edges and the other costs add up to"
}
