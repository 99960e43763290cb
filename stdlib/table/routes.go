package table

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/internal/base/words"
	"github.com/steinerbook/steinerbook/internal/engine/instance"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/stdlib/dataset"
	"github.com/steinerbook/steinerbook/stdlib/internal/grid"
	"github.com/steinerbook/steinerbook/stdlib/results"
)

// Routes returns forwarding tables: for each vertex of a tree and each terminal
// other than itself, the next hop and the distance along the tree. There is one
// tree for each instance and method, the lightest of its runs. A route follows arcs
// only forward, and stays in one tree of a forest. Roots and members of groups count as terminals.
func Routes(ctx context.Context, r *results.Results) (*Table, error) {
	r = r.Labelled()
	names := r.Axes("instance")
	if len(r.Instances()) > 1 {
		names = append([]string{"instance"}, names...)
	}
	groups, _ := r.Group(names...)
	g := &grid.Grid{}
	var networks []*network
	var failure error
	for _, group := range groups {
		in, tree, _, err := group.Tree(ctx)
		if err != nil && group.Failed() == group.Len() {
			failure = cmp.Or(failure, err)
			continue
		} else if err != nil {
			return nil, err
		}
		outline, shape := outlineOf(in), "tree"
		if outline.Several {
			shape = "forest"
		}
		n := newNetwork(in, outline.Wanted(), tree, group.Key)
		networks, g.Len = append(networks, n), g.Len+n.count()
		g.Title = fmt.Sprintf("Routes in a %s of cost %s: %s", shape, textfile.FormatCost(instance.Cost(in, tree)), in.Name)
		noteOnce(g, routeNotes(in, outline)...)
	}
	if len(networks) == 0 {
		return nil, cmp.Or(failure, errors.New("there are no rows, and so no tree to route in"))
	}
	if len(networks) > 1 {
		g.Title = "Routes in " + words.Count(len(networks), "tree")
	}
	if r.Len() > len(groups) {
		g.Notes = append(g.Notes, "Of several runs, the lightest tree is taken.")
	}
	g.Notes = append(g.Notes, r.Notes()...)
	for _, name := range append(names, "vertex", "terminal") {
		g.Columns = append(g.Columns, grid.Column{Name: name, Label: true})
	}
	g.Columns = append(g.Columns, grid.Column{Name: "next_hop", Heads: []string{"next hop"}, Left: true}, grid.Column{Name: "distance"})
	g.Rows = func(yield func([]grid.Field) bool) {
		for _, n := range networks {
			if !n.routes(yield) {
				return
			}
		}
	}
	return &Table{grid: g}, nil
}

func routeNotes(in *dataset.Instance, outline problem.Outline) (notes []string) {
	if in.Graph.Directed() {
		notes = append(notes, "Routes follow the arcs, so a vertex has one only to the terminals below it.")
	}
	if outline.Several {
		notes = append(notes, "A vertex has routes only within its own tree.")
	}
	if len(outline.Groups) > 0 {
		notes = append(notes, "The members of groups in the tree count as terminals.")
	}
	if outline.VertexCosts != nil || slices.ContainsFunc(outline.Prizes, func(prize float64) bool { return prize < 0 }) {
		notes = append(notes, "A distance is the weight of the edges, without the costs of vertices.")
	}
	return notes
}

// network is a tree with its vertices numbered afresh, so that it outlives its graph.
type network struct {
	problem.Adjacency
	key       []grid.Field
	labels    []string
	terminals []int
	directed  bool
}

func newNetwork(in *dataset.Instance, wanted []bool, tree graph.Tree, key []results.Value) *network {
	n := &network{Adjacency: problem.AdjacencyOf(in.Graph, tree), key: labels(key), directed: in.Graph.Directed()}
	for i, v := range n.Vertices {
		n.labels = append(n.labels, in.Label(v))
		if wanted[v] {
			n.terminals = append(n.terminals, i)
		}
	}
	return n
}

// count returns the number of routes, from one walk down each tree.
func (n *network) count() (routes int) {
	isTerminal := make([]bool, len(n.Arcs))
	for _, t := range n.terminals {
		isTerminal[t] = true
	}
	seen, depth := make([]bool, len(n.Arcs)), make([]int, len(n.Arcs))
	for top := range n.Arcs {
		if seen[top] || n.directed && n.Entered[top] {
			continue
		}
		tree := []int{top}
		for i := 0; i < len(tree); i++ {
			seen[tree[i]] = true
			for _, l := range n.Arcs[tree[i]] {
				if !seen[l.To] {
					depth[l.To], tree = depth[tree[i]]+1, append(tree, l.To)
				}
			}
		}
		for _, v := range tree {
			if isTerminal[v] && n.directed {
				routes += depth[v]
			} else if isTerminal[v] {
				routes += len(tree) - 1
			}
		}
	}
	return routes
}

// routes yields the rows of each vertex, from one walk over the tree, and
// reports whether to go on.
func (n *network) routes(yield func([]grid.Field) bool) bool {
	hop, distance := make([]int, len(n.labels)), make([]float64, len(n.labels))
	reachedFrom := slices.Repeat([]int{-1}, len(n.labels))
	type step struct{ from, at int }
	var stack []step
	row := slices.Clone(n.key)
	for source := range n.labels {
		distance[source], stack = 0, append(stack, step{source, source})
		for len(stack) > 0 {
			s := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			for _, l := range n.Arcs[s.at] {
				if l.To == s.from {
					continue
				}
				hop[l.To], distance[l.To], reachedFrom[l.To] = hop[s.at], distance[s.at]+l.Weight, source
				if s.at == source {
					hop[l.To] = l.To
				}
				stack = append(stack, step{s.at, l.To})
			}
		}
		for _, t := range n.terminals {
			if reachedFrom[t] != source {
				continue
			}
			row = append(row[:len(n.key)], grid.Plain(n.labels[source]), grid.Plain(n.labels[t]), grid.Plain(n.labels[hop[t]]), grid.Plain(textfile.FormatCost(distance[t])))
			if !yield(row) {
				return false
			}
		}
	}
	return true
}
