// Package leaf is the terminal Steiner tree problem of Lin and Xue (2002): find
// the lightest Steiner tree in which every terminal is a leaf.
//
// Package steiner has its methods.
package leaf

import (
	"errors"
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/transform"
	"github.com/steinerbook/steinerbook/solver/steiner"
)

// Check returns an error unless t is a Steiner tree of g whose terminals are all leaves.
func Check(g *graph.Graph, t graph.Tree, checker *graph.Checker) error {
	p := steiner.Problem{Graph: g, Leaves: true}
	return p.Check(p.Complete(t), checker)
}

// Unreachable returns no terminals exactly when there is a solution. Beyond two
// terminals, that needs a connected set of other vertices with an edge to each
// terminal. Unreachable returns those that the best such set lacks.
func Unreachable(g *graph.Graph) []int {
	if len(g.Terminals()) < 3 {
		return g.Unreachable()
	}
	parts, touches := transform.InnerParts(g)
	best := int32(slices.Index(touches, slices.Max(touches)))
	return slices.DeleteFunc(slices.Clone(g.Terminals()), func(t int) bool {
		return slices.ContainsFunc(g.Arcs(t), func(arc graph.Arc) bool { return !g.IsTerminal(int(arc.To)) && parts.Find(arc.To) == best })
	})
}

// Penalize returns g with a penalty on each edge at a terminal, which is more than
// any tree weighs. A solution then costs just offset more than in g, and every other
// Steiner tree costs more than every solution. So if there is a solution,
// heuristic.SPH, search.Run and exact.Solve find one, and improve.Tree keeps it one.
//
// Deprecated: unless the weights are whole and small, the penalty rounds them away. Use steiner.Problem with Leaves.
func Penalize(g *graph.Graph) (penalized *graph.Graph, offset float64, err error) {
	if g.Prizes() != nil {
		return nil, 0, errors.New("package leaf takes no graph with prizes")
	}
	return transform.Penalize(g)
}
