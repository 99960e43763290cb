package steiner

import (
	"cmp"
	"context"
	"fmt"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/heuristic"
	"github.com/steinerbook/steinerbook/solver/internal/transform"
	"github.com/steinerbook/steinerbook/solver/toolkit"
)

// With terminals as leaves (Lin and Xue, 2002), no terminal passes anything on.
var leaves = rule{
	name:  func(p Problem) string { return when(p.Leaves, "terminal") },
	title: "terminals as leaves",
	validate: func(p Problem) error {
		p.Leaves = false
		for other := range p.rules() {
			return fmt.Errorf("terminals as leaves cannot be combined with %s", other.title)
		}
		return nil
	},
	check: func(p Problem, l *layout) error {
		reached := make([]bool, p.Graph.NumVertices())
		for _, e := range l.Tree {
			for _, v := range [2]int{p.Graph.Edge(e).U, p.Graph.Edge(e).V} {
				if reached[v] && p.Graph.IsTerminal(v) {
					return fmt.Errorf("terminal %s is not a leaf", l.label(v))
				}
				reached[v] = true
			}
		}
		return nil
	},
	step: func(_ Problem, s transform.Step) transform.Step { return transform.Leaves(s) },
	mend: func(p Problem, tree graph.Tree) graph.Tree { return toolkit.New().TrimLeaves(p.Graph, tree) },
	// With a penalty at the terminals, the plain heuristic serves as it is, with its random start, its ties and its span.
	sph: func(ctx context.Context, p Problem, kit *toolkit.Kit, span bool) (graph.Tree, error) {
		penalized, _, err := transform.Penalize(p.Graph)
		if err != nil {
			return nil, err
		}
		tree := heuristic.SPH(penalized, kit, span)
		return tree, cmp.Or(ctx.Err(), p.Check(p.Complete(tree), nil))
	},
	unreachable: func(_ Problem, _, missed string) string {
		return "terminals as leaves are proven infeasible, as no connected set of other vertices has an edge to every terminal: the best lacks " + missed
	},
}
