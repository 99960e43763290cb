package instance

import (
	"slices"
	"strconv"

	"github.com/steinerbook/steinerbook/internal/base/words"
	"github.com/steinerbook/steinerbook/internal/engine/instance/format"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/plane"
)

// OfPoints reports whether an instance is points in the plane, and not a graph.
func OfPoints(in *Instance) bool {
	_, ok := in.problem.(*problem.Points)
	return ok
}

// Holding returns a row's tree, and the instance with the graph that the tree is in.
// For points that is the graph of the segments. Any other instance is returned as it is.
func Holding(in *Instance, tree graph.Tree, segments plane.Tree) (*Instance, graph.Tree, error) {
	points, ok := in.problem.(*problem.Points)
	if !ok {
		return in, tree, nil
	}
	s, err := points.Join(segments)
	if err != nil {
		return nil, nil, err
	}
	return in.withGraph(s.Graph), s.Tree, nil
}

// withGraph names the vertices past the instance's own s1, s2 and so on.
func (in *Instance) withGraph(g *graph.Graph) *Instance {
	if g == in.Graph {
		return in
	}
	held := *in
	held.Graph = g
	names, taken := make([]string, 0, g.NumVertices()), map[string]bool{}
	for v := range g.Terminals() {
		if names = append(names, in.Label(v)); in.labels.Names != nil {
			taken[names[v]] = true
		}
	}
	for number := 1; len(names) < g.NumVertices(); number++ {
		if name := "s" + strconv.Itoa(number); !taken[name] {
			names = append(names, name)
		}
	}
	held.labels = format.Labels{Names: slices.Clip(names)}
	return &held
}

// sizeInPoints is "" for a graph.
func sizeInPoints(in *Instance) string {
	if !OfPoints(in) {
		return ""
	}
	return words.Count(in.Terminals, "point")
}

func hasIrrationalCosts(in *Instance) bool { return ProblemOf(in).Kind() == problem.Euclidean }

// The sizes up to which an instance is solved, or else bounded, in next to no time.
const (
	solvedEdges, solvedPoints   = 100, 10
	boundedEdges, boundedPoints = 20_000, 200
)

func isQuickly(in *Instance) (solved, bounded bool) {
	if OfPoints(in) {
		return in.Terminals <= solvedPoints, in.Terminals <= boundedPoints
	}
	return in.Graph.NumEdges() <= solvedEdges, in.Graph.NumEdges() <= boundedEdges
}
