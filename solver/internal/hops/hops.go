// Package hops solves a model in which no terminal or prize may be more than so many arcs from the root.
//
// Bounds and proofs come from the model of transform.Layers. That is too large for
// heuristics, so they count hops as they go.
package hops

import (
	"fmt"
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/model"
)

// Model is a model with a fixed root and a limit. It has the methods of solve.Model.
type Model struct {
	model.Model
	Hops int
	// Sinks is the first of the vertices that stand for groups. The arc to one is no hop.
	Sinks int
}

// Far is the count of hops to a vertex that no path leads to.
const Far = math.MaxInt32

// limit returns the greatest depth of v, if it is a terminal or has a prize.
func (m Model) limit(v int) int32 {
	limit := int32(min(m.Hops, m.NumVertices()))
	if v >= m.Sinks {
		limit++
	}
	return limit
}

// Check returns an error unless the edges are a solution.
func (m Model) Check(tree graph.Tree) error {
	if err := m.Model.Check(tree); err != nil {
		return err
	}
	for v, depth := range From(m.Graph, model.Marked(m.NumEdges(), tree), m.Root()) {
		if depth != Far && depth > m.limit(v) && model.Prize(m.Graph, v) > 0 {
			return fmt.Errorf("vertex %d is past the hop limit", v)
		}
	}
	return nil
}

// Unreachable returns the terminals that no path within the limit leads to. There is a solution exactly when there are none.
func (m Model) Unreachable() (missed []int) {
	depths := From(m.Graph, nil, m.Root())
	for _, t := range m.Terminals() {
		if depths[t] > m.limit(t) {
			missed = append(missed, t)
		}
	}
	return missed
}

// deepest returns, by vertex, the greatest depth from which a terminal or a prize is still within the limit.
func (m Model) deepest() []int32 {
	deepest := slices.Repeat([]int32{-1}, m.NumVertices())
	queue := slices.Clone(model.Leaves(m.Graph)[1:])
	for _, v := range queue {
		deepest[v] = m.limit(v)
	}
	for i := 0; i < len(queue); i++ {
		for _, arc := range m.Into(queue[i]) {
			if depth := deepest[queue[i]] - 1; depth > deepest[arc.To] {
				deepest[arc.To], queue = depth, append(queue, int(arc.To))
			}
		}
	}
	return deepest
}

// From counts the edges from the nearest source to each vertex. If usable is not nil, it says which edges count.
func From(g *graph.Graph, usable []bool, sources ...int) []int32 {
	hops, queue := slices.Repeat([]int32{Far}, g.NumVertices()), slices.Clone(sources)
	for _, v := range sources {
		hops[v] = 0
	}
	for i := 0; i < len(queue); i++ {
		for _, arc := range g.Arcs(queue[i]) {
			if hops[arc.To] == Far && (usable == nil || usable[arc.Edge]) {
				hops[arc.To], queue = hops[queue[i]]+1, append(queue, int(arc.To))
			}
		}
	}
	return hops
}
