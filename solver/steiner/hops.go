package steiner

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/steinerbook/steinerbook/solver/internal/hops"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/transform"
)

// With a hop limit (Voß, 1999), all that a tree is there to reach is within so many edges of its root.
// Its step is taken by package hops, for the methods that need it.
var hopLimit = rule{
	name:  func(p Problem) string { return when(p.Hops != 0, "hop") },
	title: "a hop limit",
	validate: func(p Problem) error {
		if p.Hops < 0 {
			return fmt.Errorf("the hop limit %d is negative", p.Hops)
		} else if p.Forest != nil && len(p.Forest.Roots) == 0 {
			return errors.New("a hop limit cannot be combined with a forest that has no roots")
		}
		return p.needRoot("a hop limit")
	},
	check: func(p Problem, l *layout) error {
		g, roots, root := p.Graph, p.roots(), "its root"
		if p.Forest == nil && len(roots) > 0 {
			root = "the root " + l.label(roots[0])
		}
		depths := hops.From(g, model.Marked(g.NumEdges(), l.Tree), roots...)
		for _, t := range g.Terminals() {
			if l.in[t] && int(depths[t]) > p.Hops {
				return fmt.Errorf("terminal %s is %d edges from %s, and the limit is %d", l.label(t), depths[t], root, p.Hops)
			}
		}
		if group, missed := p.missedGroup(func(v int) bool { return l.in[v] && int(depths[v]) <= p.Hops }); missed {
			return fmt.Errorf("group %s has no vertex within %s of %s", group.Name, edges(p.Hops), root)
		}
		return nil
	},
	unreachable: func(p Problem, root, missed string) string {
		if root = "the root " + root; p.Forest != nil {
			root = "a root"
		}
		return fmt.Sprintf("the hop limit is proven infeasible, as no path of at most %s joins %s to %s", edges(p.Hops), root, missed)
	},
}

func edges(count int) string {
	if count == 1 {
		return "1 edge"
	}
	return strconv.Itoa(count) + " edges"
}

func (p Problem) limited(s transform.Step) hops.Model {
	m := hops.Model{Model: s.Model, Hops: min(p.Hops, s.NumVertices()), Sinks: s.Sinks}
	if p.Forest != nil { // the arc from the artificial root
		m.Hops++
	}
	return m
}
