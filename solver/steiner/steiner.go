// Package steiner poses and solves the Steiner tree problem in graphs with any of its further rules:
// arcs, prizes, vertex costs, groups, forests, required edges, a hop limit and terminals as leaves.
//
// A solution is checked and costed as the problem was posed. To find one, each rule takes
// a step toward one model of arcs and prizes, on which all methods work.
package steiner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/transform"
	"github.com/steinerbook/steinerbook/solver/toolkit"
)

// Problem is a graph and the rules for its trees. Fill it by name, since later releases may add rules.
// Its slices are shared, and must not be changed.
type Problem struct {
	// Graph may be directed, and may have prizes as package prize describes.
	// Its first terminal is the root, where the problem needs one.
	Graph *graph.Graph
	// Prizes are those that WithPrizes was given, or nil. A negative one is a cost for taking its vertex.
	Prizes graph.VertexScores
	// VertexCosts has what a tree pays for each vertex that it has, or is nil.
	VertexCosts graph.VertexScores
	// A tree must have a vertex of each of the Groups.
	Groups []Group
	// Forest, if not nil, allows several trees.
	Forest *Forest
	// Hops, if not 0, is the most edges from the root to a terminal, a prize that is taken, or the nearest vertex of a group.
	Hops int
	// Leaves asks that every terminal be a leaf.
	Leaves bool
	// RequiredEdges are those that WithRequiredEdges was given.
	RequiredEdges [][2]int

	_ struct{}
}

// rule is one way in which a problem may differ from the plain one. Of its functions it has only those that it needs.
type rule struct {
	// name returns the rule's part of Kind, or "" if the problem does not have the rule.
	name func(Problem) string
	// title is the rule in a sentence.
	title string
	// validate finds bad data, and the rules that this one does not combine with.
	validate func(Problem) error
	check    func(Problem, *layout) error
	// cost gives the terms that the rule adds to a solution's weight. None is negative.
	cost func(Problem, *layout) iter.Seq[float64]
	// hash writes the rule's data.
	hash func(Problem, io.Writer)
	// step goes toward the model. A rule without one is part of the model already.
	step func(Problem, transform.Step) transform.Step
	// mend makes a solution of the edges that come back from the model.
	mend func(Problem, graph.Tree) graph.Tree
	// sph takes the place of the model's shortest path heuristic, for a rule that combines with no other.
	sph func(ctx context.Context, p Problem, kit *toolkit.Kit, span bool) (graph.Tree, error)
	// unreachable says why there is no solution, given the root and what cannot be reached.
	unreachable func(p Problem, root, missed string) string
}

// rules are in the order of their steps.
var rules []rule

// The list is made here because some rules ask for the others.
func init() {
	rules = []rule{requiredEdges, directed, prizes, forest, groups, leaves, vertexCosts, negativePrizes, hopLimit}
}

// rules returns those that p has.
func (p Problem) rules() iter.Seq[rule] {
	return func(yield func(rule) bool) {
		for i := range rules {
			if rules[i].name(p) != "" && !yield(rules[i]) {
				return
			}
		}
	}
}

// when returns the name of a rule, if a problem has it.
func when(has bool, name string) string {
	if has {
		return name
	}
	return ""
}

// Kind returns the names of the problem's rules, joined by +, or "steiner" if it has none.
func (p Problem) Kind() string {
	var names []string
	for r := range p.rules() {
		names = append(names, r.name(p))
	}
	return cmp.Or(strings.Join(slices.Compact(slices.Sorted(slices.Values(names))), "+"), "steiner")
}

// Validate returns an error if the problem is ill formed, or has rules that do not combine.
func (p Problem) Validate() error {
	if p.Prizes != nil && len(p.Prizes) != len(p.Graph.Prizes()) {
		return errors.New("prizes must be set with WithPrizes")
	}
	for r := range p.rules() {
		if r.validate != nil {
			if err := r.validate(p); err != nil {
				return err
			}
		}
	}
	if p.isModel() {
		return nil
	}
	return model.CheckWeights(p.Graph) // steps copy edges
}

// Rooted returns p with a root, which every tree must have. It becomes the first terminal.
func (p Problem) Rooted(root int) (Problem, error) {
	g, err := p.Graph.WithTerminals(append([]int{root}, p.Graph.Terminals()...))
	if err != nil {
		return Problem{}, err
	}
	if p.Graph = g; g.Prizes() != nil {
		p.Graph = model.Outer(g, g.Prizes(), append([]int{root}, model.Required(g)...))
	}
	return p, nil
}

// needRoot returns an error unless the first terminal or a forest says where trees begin.
func (p Problem) needRoot(what string) error {
	if p.Forest != nil || len(model.Required(p.Graph)) > 0 {
		return nil
	} else if len(p.Graph.Terminals()) == 0 && len(p.Groups) == 0 {
		return fmt.Errorf("%s needs a root, and there are no terminals", what)
	}
	return fmt.Errorf("%s needs a root, and no vertex is required: give root", what)
}
