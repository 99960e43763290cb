// Package hop is the Steiner tree problem with a hop limit (Voß, 1999): find the
// lightest Steiner tree in which no terminal is more than so many edges from a root.
package hop

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/steinerbook/steinerbook/solver/graph"
)

// Problem is a graph with a root, which is one of its terminals, and a limit.
type Problem struct {
	Graph      *graph.Graph
	Root, Hops int
}

// far is the count of hops to a vertex that no path leads to.
const far = math.MaxInt32

// Check returns an error unless t is a Steiner tree that keeps the limit.
func (p Problem) Check(t graph.Tree, checker *graph.Checker) error {
	if err := checker.Check(p.Graph, t); err != nil {
		return err
	}
	inTree := make([]bool, p.Graph.NumEdges())
	for _, e := range t {
		inTree[e] = true
	}
	depths := hopsFrom(p.Graph, inTree, p.Root)
	late := p.beyond(depths)
	if late == nil {
		return nil
	}
	name := checker.Label
	if name == nil {
		name = strconv.Itoa
	}
	return fmt.Errorf("terminal %s is %d edges from the root %s, and the limit is %d", name(late[0]), depths[late[0]], name(p.Root), p.Hops)
}

// Unreachable returns the terminals that no path within the limit joins to the
// root. There is a solution exactly when there are none.
func (p Problem) Unreachable() []int { return p.beyond(hopsFrom(p.Graph, nil, p.Root)) }

func (p Problem) beyond(hops []int32) (terminals []int) {
	for _, t := range p.Graph.Terminals() {
		if hops[t] == far || int(hops[t]) > p.Hops {
			terminals = append(terminals, t)
		}
	}
	return terminals
}

// solvable returns an error unless the problem is well formed and has a solution.
func (p Problem) solvable() error {
	switch {
	case p.Graph.Prizes() != nil:
		return errors.New("package hop takes no graph with prizes")
	case !slices.Contains(p.Graph.Terminals(), p.Root):
		return errors.New("the root must be a terminal")
	case p.Unreachable() != nil:
		return fmt.Errorf("there is no tree within %d hops", p.Hops)
	}
	return nil
}

// hopsFrom counts the edges from the nearest source to each vertex. If usable is not nil, it says which edges count.
func hopsFrom(g *graph.Graph, usable []bool, sources ...int) []int32 {
	hops, queue := slices.Repeat([]int32{far}, g.NumVertices()), slices.Clone(sources)
	for _, v := range sources {
		hops[v] = 0
	}
	for i := 0; i < len(queue); i++ {
		for _, arc := range g.Arcs(queue[i]) {
			if hops[arc.To] == far && (usable == nil || usable[arc.Edge]) {
				hops[arc.To], queue = hops[queue[i]]+1, append(queue, int(arc.To))
			}
		}
	}
	return hops
}
