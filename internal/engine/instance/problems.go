package instance

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/steinerbook/steinerbook/internal/base/words"
	"github.com/steinerbook/steinerbook/internal/engine/instance/format"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/plane"
)

// Constraint turns a plain instance into one of another problem: with a hop limit, or with terminals as leaves.
type Constraint struct {
	Kind problem.Kind
	Hops int    `json:",omitempty"`
	Root string `json:",omitempty"` // a label; by default the first terminal
}

// Constrained returns the entry of e under a constraint. If quiet, it leaves the file's notes to another entry.
func Constrained(e Entry, c Constraint, quiet bool) (Entry, error) {
	if kind, _ := Posed(e); kind != problem.Steiner {
		return Entry{}, c.refuse(e.Name, kind)
	}
	if e.instance != nil {
		n, err := c.apply(e.instance.network(), e.Name)
		if err != nil {
			return Entry{}, err
		}
		return InMemory(newChanged(e.Set, e.Name, n)), nil
	}
	e.source.Constraint, e.source.Optima, e.source.Quiet = &c, nil, e.source.Quiet || quiet
	return e, nil
}

func newChanged(set, name string, n *format.Network) *Instance {
	in := New(set, name, n)
	in.remark = format.ChangedRemark
	return in
}

func (c Constraint) refuse(name string, kind problem.Kind) error {
	return fmt.Errorf("%s: %s cannot be combined with %s", name, c.Kind.Title(), kind.Title())
}

func (c Constraint) apply(n *format.Network, name string) (_ *format.Network, err error) {
	constrained := *n
	switch {
	case n.Problem != nil:
		return nil, c.refuse(name, n.Problem.Kind())
	case n.Lacks != nil:
		return nil, n.Lacks
	case c.Kind == problem.Terminal:
		constrained.Problem = problem.NewTerminal(n.Graph)
		return &constrained, nil
	}
	root := -1
	if c.Root != "" {
		if root, err = n.Labels.Finder(n.Graph.NumVertices()).Find(c.Root); err != nil {
			return nil, fmt.Errorf("%s: the root: %w", name, err)
		}
	}
	if constrained.Problem, err = problem.NewHop(n.Graph, root, c.Hops); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	constrained.Graph = constrained.Problem.Graph()
	constrained.Terminals += len(constrained.Graph.Terminals()) - len(n.Graph.Terminals())
	return &constrained, nil
}

// Posed returns an entry's problem and its hop limit or 0, as far as they are known without reading it.
func Posed(e Entry) (kind problem.Kind, hops int) {
	switch {
	case e.instance != nil:
		return posed(e.instance)
	case e.source.Constraint != nil:
		return e.source.Constraint.Kind, e.source.Constraint.Hops
	}
	return cmp.Or(e.source.Poses(), e.source.Problem, problem.Steiner), 0
}

// Title returns an instance's name, with its problem unless that is the plain one.
func Title(in *Instance) string {
	return in.Name + Qualifier(ProblemOf(in).Kind(), problem.Hops(in.problem))
}

// Qualifier is what tells instances of one name apart in a sentence, such as " (4 hops)".
func Qualifier(kind problem.Kind, hops int) string {
	switch {
	case hops > 0:
		return " (" + words.Count(hops, "hop") + ")"
	case kind == problem.Steiner || kind == "":
		return ""
	case kind == problem.Terminal:
		return " (" + kind.Title() + ")"
	}
	return " (" + string(kind) + ")"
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
	if held.Graph = g; g.Prizes() != nil { // it has the same vertices
		return &held
	}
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
	return ProblemOf(in).Cost(problem.Solution{Graph: in.Graph, Tree: tree})
}

// Check returns an error unless a tree in the instance's graph solves its problem.
func Check(in *Instance, tree graph.Tree) error {
	return ProblemOf(in).Check(problem.Solution{Graph: in.Graph, Tree: tree}, &graph.Checker{Label: in.Label})
}

// Floor returns the cost that no tree is below by the tables of optima, or NaN.
func Floor(in *Instance) float64 {
	if in.Proven {
		return in.BestKnown - Rounding(in)
	}
	return in.LowerBound - Rounding(in)
}

// Rounding returns by how much the best known cost may be off. A table rounds a Euclidean length
// to its last digit, as it has none, and any other fraction is trusted to nine digits.
func Rounding(in *Instance) float64 {
	if ProblemOf(in).Kind() == problem.Euclidean {
		return halfLastDigit(in.BestKnown)
	}
	if in.Graph.IntegerWeights() || math.IsNaN(in.BestKnown) {
		return 0
	}
	return 1e-9 * in.BestKnown
}
