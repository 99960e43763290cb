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
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/stdlib/dataset"
	"github.com/steinerbook/steinerbook/stdlib/internal/grid"
	"github.com/steinerbook/steinerbook/stdlib/results"
)

// Routes returns forwarding tables: for each vertex of a tree and each terminal
// other than itself, the next hop and the distance along the tree. There is one
// tree for each instance and method, the lightest of its runs.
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
		n := newNetwork(in, tree, group.Key)
		networks, g.Len = append(networks, n), g.Len+max(0, len(n.labels)-1)*len(n.terminals)
		g.Title = fmt.Sprintf("Routes in a tree of cost %s: %s", textfile.FormatCost(instance.Cost(in, tree)), in.Name)
	}
	if len(networks) == 0 {
		return nil, cmp.Or(failure, errors.New("there are no rows, and so no tree to route in"))
	}
	if len(networks) > 1 {
		g.Title = "Routes in " + words.Count(len(networks), "tree")
	}
	if r.Len() > len(groups) {
		g.Notes = []string{"Of several runs, the lightest tree is taken."}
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

// network is a tree with its vertices numbered afresh, so that it outlives its graph.
type network struct {
	key       []grid.Field
	labels    []string
	links     [][]link
	terminals []int
}

type link struct {
	to     int
	weight float64
}

func newNetwork(in *dataset.Instance, tree graph.Tree, key []results.Value) *network {
	vertices := in.Graph.Vertices(tree)
	n := &network{key: labels(key), links: make([][]link, len(vertices))}
	for i, v := range vertices {
		n.labels = append(n.labels, in.Label(v))
		if in.Graph.IsTerminal(v) {
			n.terminals = append(n.terminals, i)
		}
	}
	for _, e := range tree {
		edge := in.Graph.Edge(e)
		u, _ := slices.BinarySearch(vertices, edge.U)
		v, _ := slices.BinarySearch(vertices, edge.V)
		n.links[u], n.links[v] = append(n.links[u], link{v, edge.Weight}), append(n.links[v], link{u, edge.Weight})
	}
	return n
}

// routes yields the rows of each vertex, from one walk over the tree, and
// reports whether to go on.
func (n *network) routes(yield func([]grid.Field) bool) bool {
	hop, distance := make([]int, len(n.labels)), make([]float64, len(n.labels))
	type step struct{ from, at int }
	var stack []step
	row := slices.Clone(n.key)
	for source := range n.labels {
		distance[source], stack = 0, append(stack, step{source, source})
		for len(stack) > 0 {
			s := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			for _, l := range n.links[s.at] {
				if l.to == s.from {
					continue
				}
				hop[l.to], distance[l.to] = hop[s.at], distance[s.at]+l.weight
				if s.at == source {
					hop[l.to] = l.to
				}
				stack = append(stack, step{s.at, l.to})
			}
		}
		for _, t := range n.terminals {
			if t == source {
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
