package solve

import (
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/toolkit"
)

// GrowToPrizes is prize.SPH without its check.
func GrowToPrizes(g *graph.Graph, kit *toolkit.Kit) graph.Tree {
	starts := model.Required(g)
	if g.Directed() {
		starts = starts[:min(1, len(starts))]
	} else if g.Prizes() != nil {
		slices.Sort(starts) // a seed picks the same one, whichever is the root
	}
	if len(starts) == 0 {
		starts = richestComponent(g)
	}
	tree := graph.Tree{}
	if len(starts) == 0 {
		return tree
	}
	for growth := kit.Grow(g, starts[kit.Intn(len(starts))], toolkit.RandomTies); growth.Next(); {
		tree = append(tree, growth.Join()...)
	}
	return tree
}

// richestComponent returns the terminals of the component with the largest sum of prizes.
func richestComponent(g *graph.Graph) (richest []int) {
	seen, most := make([]bool, g.NumVertices()), 0.0
	for _, t := range g.Terminals() {
		if seen[t] {
			continue
		}
		var terminals []int
		seen[t] = true
		sum := 0.0
		for queue := []int{t}; len(queue) > 0; queue = queue[1:] {
			if v := queue[0]; g.IsTerminal(v) {
				terminals, sum = append(terminals, v), sum+g.Prizes()[v]
			}
			for _, arc := range g.Arcs(queue[0]) {
				if !seen[arc.To] {
					seen[arc.To], queue = true, append(queue, int(arc.To))
				}
			}
		}
		if sum > most {
			richest, most = terminals, sum
		}
	}
	return richest
}
