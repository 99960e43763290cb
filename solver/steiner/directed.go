package steiner

import (
	"fmt"

	"github.com/steinerbook/steinerbook/solver/internal/model"
)

// In a directed graph, a tree has one path from the root to each of its vertices.
var directed = rule{
	name:     func(p Problem) string { return when(p.Graph.Directed(), "directed") },
	title:    "arcs",
	validate: func(p Problem) error { return p.needRoot("a directed graph") },
	check: func(p Problem, l *layout) error {
		g := p.Graph
		entered, isRoot := make([]bool, g.NumVertices()), model.Marked(g.NumVertices(), p.roots())
		for _, e := range l.Tree {
			switch arc := g.Edge(e); {
			case isRoot[arc.V]:
				return fmt.Errorf("the arc from %s leads into the root %s", l.label(arc.U), l.label(arc.V))
			case entered[arc.V]:
				return fmt.Errorf("two arcs lead into %s", l.label(arc.V))
			default:
				entered[arc.V] = true
			}
		}
		return nil
	},
	unreachable: func(_ Problem, root, missed string) string {
		return fmt.Sprintf("no path of arcs leads from the root %s to %s", root, missed)
	},
}

// roots returns the vertices at which trees begin, in a problem that has a root or a forest.
func (p Problem) roots() []int {
	if p.Forest != nil {
		return p.Forest.Roots
	}
	required := model.Required(p.Graph)
	return required[:min(1, len(required))]
}
