package steiner

import (
	"fmt"
	"io"
	"slices"

	"github.com/steinerbook/steinerbook/solver/internal/transform"
)

// Group is a set of vertices, of which a tree must have at least one. Groups may overlap.
type Group struct {
	Name     string
	Vertices []int

	_ struct{}
}

func (g Group) members() []int { return slices.Compact(slices.Sorted(slices.Values(g.Vertices))) }

var groups = rule{
	name:  func(p Problem) string { return when(len(p.Groups) > 0, "group") },
	title: "groups",
	validate: func(p Problem) error {
		for _, group := range p.Groups {
			if len(group.Vertices) == 0 {
				return fmt.Errorf("group %s is empty", group.Name)
			} else if slices.Min(group.Vertices) < 0 || slices.Max(group.Vertices) >= p.Graph.NumVertices() {
				return fmt.Errorf("group %s has a vertex that is not one of the %d", group.Name, p.Graph.NumVertices())
			}
		}
		return nil
	},
	check: func(p Problem, l *layout) error {
		if group, missed := p.missedGroup(func(v int) bool { return l.in[v] }); missed {
			return fmt.Errorf("group %s has no vertex in the tree", group.Name)
		}
		return nil
	},
	hash: func(p Problem, w io.Writer) {
		hashNumbers(w, len(p.Groups))
		for _, group := range p.Groups {
			hashNumbers(w, group.members()...)
		}
	},
	step: func(p Problem, s transform.Step) transform.Step {
		members := make([][]int, len(p.Groups))
		for i, group := range p.Groups {
			members[i] = group.members()
		}
		return transform.Groups(s, members)
	},
}

// missedGroup returns the first group in which no vertex passes a test.
func (p Problem) missedGroup(test func(v int) bool) (_ Group, missed bool) {
	for _, group := range p.Groups {
		if !slices.ContainsFunc(group.Vertices, test) {
			return group, true
		}
	}
	return Group{}, false
}
