package problem

import (
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/steiner"
)

// Outline is what tables and drawings show of a problem. What the problem does not have is empty.
type Outline struct {
	// InPlane says that the vertices are points, and that each tree is a graph of its own.
	InPlane bool
	// Roots are the vertices at which trees begin.
	Roots []int
	// Prizes are as they were given, of either sign. All are finite.
	Prizes graph.VertexScores
	// Required are the vertices that every solution has.
	Required    []int
	VertexCosts graph.VertexScores
	Groups      []steiner.Group
	// Several says that a solution may have several trees, each at the TreeCost.
	Several  bool
	TreeCost float64

	rules steiner.Problem
}

// OutlineOf returns the outline of p. g is its own graph, or for points that of a tree.
func OutlineOf(p Problem, g *graph.Graph) Outline {
	n, isNetwork := p.(Network)
	rules := n.With(g).Rules
	o := Outline{InPlane: !isNetwork, Prizes: n.With(g).Prizes(), Required: g.Terminals(), VertexCosts: rules.VertexCosts, Groups: rules.Groups, rules: rules}
	if prizes := g.Prizes(); prizes != nil {
		o.Required = slices.DeleteFunc(slices.Clone(o.Required), func(v int) bool { return prizes[v] > 0 && !math.IsInf(prizes[v], 1) })
		o.Roots = o.Required
	}
	switch {
	case rules.Forest != nil:
		o.Roots, o.Several, o.TreeCost = rules.Forest.Roots, true, rules.Forest.TreeCost
	case g.Directed() || rules.Hops > 0:
		o.Roots = o.Required[:min(1, len(o.Required))]
	}
	return o
}

// Wanted reports for each vertex whether a tree is there to reach it: as a terminal, a prize, a member of a group or a root.
func (o Outline) Wanted() []bool {
	wanted := make([]bool, o.rules.Graph.NumVertices())
	for _, v := range slices.Concat(o.rules.Graph.Terminals(), o.Roots) {
		wanted[v] = true
	}
	for _, group := range o.Groups {
		for _, v := range group.Vertices {
			wanted[v] = true
		}
	}
	return wanted
}

// Trees is a solution, tree by tree.
type Trees struct {
	// Of has the number of each vertex's tree, from 1, or 0 if it is in none. A tree has the number of its root
	// among the roots, so that it is the same in all solutions. The others follow, in the order of their first vertices.
	Of    []int
	Count int
	// Lone are the vertices that are a tree by themselves.
	Lone []int
}

// Lone returns the vertices that a solution has without an edge, in order.
func (o Outline) Lone(edges graph.Tree) []int {
	return slices.Sorted(slices.Values(o.rules.Complete(edges).Lone))
}

// Trees returns the solution that some edges stand for. They need not be a valid one.
func (o Outline) Trees(edges graph.Tree) Trees {
	g := o.rules.Graph
	t := Trees{Of: make([]int, g.NumVertices()), Lone: o.Lone(edges)}
	neighbors := map[int][]int{}
	for _, v := range t.Lone {
		neighbors[v] = nil
	}
	for _, e := range edges {
		u, v := g.Edge(e).U, g.Edge(e).V
		neighbors[u], neighbors[v] = append(neighbors[u], v), append(neighbors[v], u)
	}
	claim := func(top, number int) bool {
		if _, in := neighbors[top]; !in || t.Of[top] > 0 {
			return false
		}
		t.Of[top], t.Count = number, t.Count+1
		for queue := []int{top}; len(queue) > 0; queue = queue[1:] {
			for _, v := range neighbors[queue[0]] {
				if t.Of[v] == 0 {
					t.Of[v], queue = number, append(queue, v)
				}
			}
		}
		return true
	}
	for i, root := range o.Roots {
		claim(root, i+1)
	}
	next := len(o.Roots) + 1
	for v := range t.Of {
		if claim(v, next) {
			next++
		}
	}
	return t
}

// ReadingNotes say how the graph of Reading differs from the problem's own.
func (o Outline) ReadingNotes() (notes []string) {
	g := o.rules.Graph
	if g.Directed() {
		notes = append(notes, "Built-in centralities read each arc as an edge, and two opposite arcs as one edge with the lighter weight.")
	}
	if len(o.Groups) > 0 {
		notes = append(notes, "To built-in centralities, the members of groups are terminals.")
	}
	if o.Several && len(o.Roots) > 0 {
		notes = append(notes, "To built-in centralities, the roots are terminals.")
	}
	if g.MaxWeight() == 0 && (Network{o.rules}).meanVertexCost() > 0 {
		notes = append(notes, "As no edge has a weight, built-in centralities give each the weight 1.")
	}
	return notes
}
