package multistart

import (
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
)

// patch is a change that made some tree lighter. It often fits other trees, too.
type patch struct{ removed, added []int } // sorted

// difference returns the patch from one tree to another, and sorts both.
func difference(before, after graph.Tree) patch {
	slices.Sort(before)
	slices.Sort(after)
	return patch{without(before, after), without(after, before)}
}

// without returns the edges of a that b lacks. Both are sorted.
func without(a, b []int) []int {
	var rest []int
	for _, e := range a {
		for len(b) > 0 && b[0] < e {
			b = b[1:]
		}
		if len(b) == 0 || b[0] != e {
			rest = append(rest, e)
		}
	}
	return rest
}

// apply returns the patched solution, or s itself if that would be no tree or no lighter.
func (p patch) apply(s *solution, checker *graph.Checker) *solution {
	tree := without(s.tree, p.removed)
	if len(tree) != len(s.tree)-len(p.removed) {
		return s
	}
	if tree = append(tree, p.added...); s.problem.Model.CheckWith(checker, tree) == nil {
		if next := newSolution(s.problem, tree); next.cost < s.cost {
			return next
		}
	}
	return s
}
