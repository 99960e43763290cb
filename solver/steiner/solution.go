package steiner

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/unionfind"
)

// Solution is edges, and the vertices that are in it without an edge: the one of a tree that has no edge, or any number in a forest.
type Solution struct {
	Tree graph.Tree
	Lone []int

	_ struct{}
}

// Complete returns the solution that some edges stand for. It adds the lone vertices that cost least.
func (p Problem) Complete(tree graph.Tree) Solution {
	switch {
	case slices.ContainsFunc(tree, func(e int) bool { return e < 0 || e >= p.Graph.NumEdges() }):
	case p.Forest != nil:
		return Solution{Tree: tree, Lone: p.loneTrees(tree)}
	case len(tree) == 0:
		return Solution{Tree: tree, Lone: p.loneVertex()}
	}
	return Solution{Tree: tree}
}

// loneVertex returns the best tree of one vertex, or nil if the problem asks for no vertex.
func (p Problem) loneVertex() []int {
	g := p.Graph
	if required := model.Required(g); len(required) > 0 {
		return required[:1]
	} else if g.NumVertices() == 0 || g.Prizes() == nil && len(p.Groups) == 0 {
		return nil
	}
	inGroups := make([]int, g.NumVertices())
	for _, group := range p.Groups {
		for _, v := range group.members() {
			inGroups[v]++
		}
	}
	best := 0
	for v, count := range inGroups {
		if count > inGroups[best] || count == inGroups[best] && p.worth(v) > p.worth(best) {
			best = v
		}
	}
	return []int{best}
}

// worth returns the prize of a vertex less its costs.
func (p Problem) worth(v int) float64 {
	if prizes := p.Graph.Prizes(); prizes != nil {
		return prizes[v] - p.costOf(v)
	}
	return -p.costOf(v)
}

// layout is a solution with what the rules ask about it.
type layout struct {
	Solution
	in    []bool // by vertex
	trees int
	label func(v int) string
}

func (p Problem) lay(s Solution, label func(int) string) *layout {
	l := &layout{Solution: s, in: model.Marked(p.Graph.NumVertices(), s.Lone), trees: len(s.Lone) - len(s.Tree), label: label}
	for _, e := range s.Tree {
		for _, v := range [2]int{p.Graph.Edge(e).U, p.Graph.Edge(e).V} {
			if !l.in[v] {
				l.in[v], l.trees = true, l.trees+1
			}
		}
	}
	return l
}

func (p Problem) isPlain() bool {
	for range p.rules() {
		return false
	}
	return true
}

// Check returns an error unless s is a solution. checker may be nil. It lends its memory and its names for the vertices.
func (p Problem) Check(s Solution, checker *graph.Checker) error {
	checker = cmp.Or(checker, new(graph.Checker))
	if p.isPlain() && len(s.Tree) > 0 && s.Lone == nil { // a sweep checks millions of these
		return checker.Check(p.Graph, s.Tree)
	}
	label := checker.Label
	if label == nil {
		label = strconv.Itoa
	}
	if err := p.checkAcyclic(s, label); err != nil {
		return err
	}
	l := p.lay(s, label)
	if p.Forest == nil && l.trees > 1 {
		return fmt.Errorf("the tree is not connected: it has %d parts", l.trees)
	}
	for _, v := range model.Required(p.Graph) {
		if !l.in[v] && p.Graph.Prizes() != nil {
			return fmt.Errorf("the root %s is not in the tree", label(v))
		} else if !l.in[v] {
			return fmt.Errorf("terminal %s is not in the tree", label(v))
		}
	}
	for r := range p.rules() {
		if r.check != nil {
			if err := r.check(p, l); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p Problem) checkAcyclic(s Solution, label func(int) string) error {
	g := p.Graph
	trees, used := unionfind.New(g.NumVertices()), make([]bool, g.NumVertices())
	for _, e := range s.Tree {
		if e < 0 || e >= g.NumEdges() {
			return fmt.Errorf("edge number %d is not one of the graph's %d edges", e, g.NumEdges())
		}
		edge := g.Edge(e)
		if used[edge.U], used[edge.V] = true, true; !trees.Union(int32(edge.U), int32(edge.V)) {
			return fmt.Errorf("edge %s-%s closes a cycle or is repeated", label(edge.U), label(edge.V))
		}
	}
	for _, v := range s.Lone {
		if v < 0 || v >= g.NumVertices() {
			return fmt.Errorf("vertex number %d is not one of the graph's %d vertices", v, g.NumVertices())
		} else if used[v] {
			return fmt.Errorf("vertex %s is listed alone, but is in the solution already", label(v))
		}
		used[v] = true
	}
	return nil
}

// Cost returns the objective of a checked solution: its weight, plus what each rule adds.
func (p Problem) Cost(s Solution) float64 {
	cost := p.Graph.Cost(s.Tree)
	var l *layout
	for r := range p.rules() {
		if r.cost != nil {
			if l == nil {
				l = p.lay(s, nil)
			}
			for term := range r.cost(p, l) {
				cost += term
			}
		}
	}
	return cost
}

// Infeasible returns why a problem is not valid or has no solution, or nil if it has one. label names a vertex.
func (p Problem) Infeasible(label func(v int) string) error {
	if err := p.Validate(); err != nil {
		return err
	}
	step, methods := p.model()
	missed := methods.Unreachable()
	if len(missed) == 0 {
		return nil
	}
	var terminals, groups []string
	for _, v := range missed {
		if v >= step.Sinks {
			groups = append(groups, p.Groups[v-step.Sinks].Name)
		} else {
			terminals = append(terminals, label(v))
		}
	}
	names := strings.Join(slices.DeleteFunc([]string{listed("terminal", terminals), listed("group", groups)}, func(s string) bool { return s == "" }), ", or to ")
	root, reason := "", fmt.Sprintf("no tree that reaches the other groups leads to %s", names)
	if v := step.Root(); v < p.Graph.NumVertices() {
		root, reason = label(v), fmt.Sprintf("no path joins terminal %s to %s", label(v), names)
	}
	for r := range p.rules() {
		if r.unreachable != nil {
			reason = r.unreachable(p, root, names)
		}
	}
	return errors.New(reason)
}

func listed(what string, names []string) string {
	const shown = 10
	switch {
	case len(names) == 0:
		return ""
	case len(names) == 1:
		return what + " " + names[0]
	case len(names) > shown:
		return fmt.Sprintf("%ss %s and %d more", what, strings.Join(names[:shown], ", "), len(names)-shown)
	}
	return what + "s " + strings.Join(names, ", ")
}

// chosen gives the value of each vertex that is in a solution, or of each that is not.
func (l *layout) chosen(values []float64, in bool) iter.Seq[float64] {
	return func(yield func(float64) bool) {
		for v, value := range values {
			if l.in[v] == in && !yield(value) {
				return
			}
		}
	}
}
