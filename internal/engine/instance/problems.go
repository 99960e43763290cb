package instance

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/words"
	"github.com/steinerbook/steinerbook/internal/engine/instance/format"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/plane"
)

// KindOf returns an entry's problem and its hop limit or 0, as far as they are known without reading it.
func KindOf(e Entry) (kind problem.Kind, hops int) {
	if e.instance != nil {
		return kindOf(e.instance)
	}
	kind = problem.Union(e.source.Options.Problem(), e.source.Problem)
	if e.source.Metric != "" { // which reads only the points
		kind = e.source.Metric
	}
	for _, c := range e.source.Constraints {
		kind, hops = problem.Union(kind, c.Kind), max(hops, c.Hops)
	}
	return kind, hops
}

// Title returns an instance's name, with its problem unless that is the plain one.
func Title(in *Instance) string {
	return in.Name + Qualifier(ProblemOf(in).Kind(), problem.Hops(in.problem))
}

// Qualifier is what tells instances of one name apart in a sentence, such as " (4 hops)".
func Qualifier(kind problem.Kind, hops int) string {
	var parts []string
	for rule := range strings.SplitSeq(kind.UnlessPlain(), "+") {
		switch rule := problem.Kind(rule); {
		case rule == problem.Terminal:
			parts = append(parts, rule.Title())
		case rule != "" && (rule != problem.Hop || hops == 0):
			parts = append(parts, string(rule))
		}
	}
	text := strings.Join(parts, "+")
	if hops > 0 {
		text = strings.TrimPrefix(text+", "+words.Count(hops, "hop"), ", ")
	}
	if text == "" {
		return ""
	}
	return " (" + text + ")"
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
	case ProblemOf(in).Kind() == problem.Euclidean:
		return halfLastDigit(in.BestKnown)
	case math.IsNaN(in.BestKnown) || in.rules().HasWholeCosts():
		return 0
	}
	return max(in.rounding, 1e-9*in.BestKnown)
}
