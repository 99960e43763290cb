package steiner

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/transform"
	"github.com/steinerbook/steinerbook/solver/internal/unionfind"
	"github.com/steinerbook/steinerbook/solver/toolkit"
)

// Every solution has the required edges, as a plan must have the lines that are being built already.
// In the model they cost nothing and their ends are terminals, so some optimal tree has them.
var requiredEdges = rule{
	name:     func(p Problem) string { return when(len(p.RequiredEdges) > 0, "required_edges") },
	title:    "required edges",
	validate: validateRequiredEdges,
	check: func(p Problem, l *layout) error {
		taken := model.Marked(p.Graph.NumEdges(), l.Tree)
		for i, e := range p.required() {
			if ends := p.RequiredEdges[i]; !taken[e] {
				return fmt.Errorf("the required edge %s-%s is not in the tree", l.label(ends[0]), l.label(ends[1]))
			}
		}
		return nil
	},
	hash: func(p Problem, w io.Writer) {
		hashNumbers(w, slices.Compact(slices.Sorted(slices.Values(p.required())))...)
	},
	step: func(p Problem, s transform.Step) transform.Step {
		weights := s.Weights()
		for _, e := range p.required() {
			s.Offset, weights[e] = s.Offset+weights[e], 0
		}
		s.Model = s.Reweighted(weights)
		return s
	},
	mend: func(p Problem, tree graph.Tree) graph.Tree {
		return toolkit.New().Union(p.Graph, append(p.required(), tree...))
	},
}

// WithRequiredEdges returns p with edges that every solution must have, each given by its ends. Those become terminals.
func (p Problem) WithRequiredEdges(edges [][2]int) (_ Problem, err error) {
	var ends []int
	for _, edge := range edges {
		ends = append(ends, edge[:]...)
	}
	g := p.Graph
	if p.Graph, err = g.WithTerminals(slices.Concat(g.Terminals(), ends)); err != nil {
		return Problem{}, err
	} else if g.Prizes() != nil {
		p.Graph = model.Outer(g, g.Prizes(), append(model.Required(g), ends...))
	}
	p.RequiredEdges = slices.Concat(p.RequiredEdges, edges)
	return p, validateRequiredEdges(p)
}

func validateRequiredEdges(p Problem) error {
	// Taking a required edge in place of another could turn arcs around, lengthen paths or join two roots.
	switch {
	case p.Graph.Directed():
		return errors.New("required edges cannot be combined with arcs")
	case p.Hops != 0:
		return errors.New("required edges cannot be combined with a hop limit")
	case p.Forest != nil && len(p.Forest.Roots) > 0:
		return errors.New("required edges cannot be combined with a forest that has roots")
	}
	isRequired, trees := model.Marked(p.Graph.NumVertices(), model.Required(p.Graph)), unionfind.New(p.Graph.NumVertices())
	seen := map[int]bool{}
	for i, ends := range p.RequiredEdges {
		if slices.ContainsFunc(ends[:], func(v int) bool { return v < 0 || v >= len(isRequired) || !isRequired[v] }) {
			return errors.New("required edges must be set with WithRequiredEdges")
		}
		e := p.Graph.EdgeBetween(ends[0], ends[1])
		if e < 0 {
			return fmt.Errorf("required edge %d of %d is no edge of the graph", i+1, len(p.RequiredEdges))
		} else if !trees.Union(int32(ends[0]), int32(ends[1])) && !seen[e] {
			return fmt.Errorf("required edge %d of %d closes a cycle with those before it", i+1, len(p.RequiredEdges))
		}
		seen[e] = true
	}
	return nil
}

func (p Problem) required() []int {
	numbers := make([]int, len(p.RequiredEdges))
	for i, ends := range p.RequiredEdges {
		numbers[i] = p.Graph.EdgeBetween(ends[0], ends[1])
	}
	return numbers
}
