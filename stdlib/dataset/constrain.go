package dataset

import (
	"errors"
	"fmt"
	"slices"

	"github.com/steinerbook/steinerbook/internal/engine/instance"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
)

// HopLimit returns an instance for each of d's and each limit, in which no terminal may be more than so
// many edges from the root. The root is a vertex's name or number, or "" for the instance's root or first terminal.
// In a forest the hops count from its roots.
func HopLimit(d *Dataset, root string, hops ...int) (*Dataset, error) {
	constraints := make([]instance.Constraint, len(hops))
	for i, limit := range hops {
		if limit < 1 {
			return nil, fmt.Errorf("the hop limit must be 1 or more, not %d", limit)
		}
		constraints[i] = instance.Constraint{Kind: problem.Hop, Hops: limit, Root: root}
	}
	return constrain(d, constraints...)
}

// TerminalsAsLeaves returns d's instances with the rule that every terminal is a leaf of the tree.
func TerminalsAsLeaves(d *Dataset) (*Dataset, error) {
	return constrain(d, instance.Constraint{Kind: problem.Terminal})
}

// Forest returns an instance for each of d's and each cost of a tree, whose solutions are trees with no vertex in
// common. If there are roots, by name or number, each tree has one of them. It needs roots, costs or both.
func Forest(d *Dataset, roots []string, treeCosts ...float64) (*Dataset, error) {
	if len(treeCosts) == 0 && len(roots) == 0 {
		return nil, errors.New("a forest needs roots or a tree_cost, or else every terminal would be a tree of its own")
	} else if len(treeCosts) == 0 {
		treeCosts = []float64{0}
	}
	constraints := make([]instance.Constraint, len(treeCosts))
	for i, cost := range treeCosts {
		if !(cost >= 0 && cost < 1<<53) {
			return nil, fmt.Errorf("the cost of a tree must be 0 or more and below 2^53, not %v", cost)
		}
		constraints[i] = instance.Constraint{Kind: problem.Forest, Roots: slices.Clone(roots), TreeCost: cost + 0} // adding 0 turns -0 into 0
	}
	return constrain(d, constraints...)
}

// RequireEdges returns d's instances with edges that every solution must have: one from each of the first vertices to the
// same one of the second, by name or number.
func RequireEdges(d *Dataset, from, to []string) (*Dataset, error) {
	if len(from) != len(to) || len(from) == 0 {
		return nil, fmt.Errorf("from and to must have a vertex for each edge, and they have %d and %d", len(from), len(to))
	}
	return constrain(d, instance.Constraint{Kind: problem.RequiredEdges, From: slices.Clone(from), To: slices.Clone(to)})
}

func constrain(d *Dataset, constraints ...instance.Constraint) (*Dataset, error) {
	var entries []Entry
	for _, e := range d.entries {
		for i, c := range constraints {
			constrained, err := instance.Constrained(e, c, i > 0)
			if err != nil {
				return nil, err
			}
			entries = append(entries, constrained)
		}
	}
	return newDataset(entries), nil
}
