package instance

import (
	"slices"

	"github.com/steinerbook/steinerbook/internal/engine/instance/format"
	"github.com/steinerbook/steinerbook/solver/graph"
)

// pickable returns vertices of which any can be joined, so many of which are fixed at the front, and how an error calls them.
func pickable(n *format.Content) (vertices []int, fixed int, where string) {
	g := n.Graph
	switch {
	case !g.Directed():
		starts := make([]int, g.NumVertices())
		for v := range starts {
			starts[v] = v
		}
		return largestComponent(g, starts), 0, "whose largest component has"
	case n.Root == nil:
		return largestComponent(g, componentStarts(g)), 0, "which has no root, and whose largest strongly connected component has"
	}
	vertices = reachedFrom(*n.Root, g.Arcs, make([]bool, g.NumVertices()))
	slices.Sort(vertices[1:])
	return vertices, 1, "whose root reaches"
}

// largestComponent returns, in order, the most vertices that can all reach each other.
// Of equal ones it takes that with the first start.
func largestComponent(g *graph.Graph, starts []int) (largest []int) {
	seen := make([]bool, g.NumVertices())
	for _, start := range starts {
		if component := reachedFrom(start, g.Into, seen); len(component) > len(largest) {
			largest = component
		}
	}
	slices.Sort(largest)
	return largest
}

// reachedFrom returns start and what it reaches, leaving out and marking those that are seen.
func reachedFrom(start int, arcs func(v int) []graph.Arc, seen []bool) []int {
	if seen[start] {
		return nil
	}
	queue := []int{start}
	seen[start] = true
	for i := 0; i < len(queue); i++ {
		for _, arc := range arcs(queue[i]) {
			if !seen[arc.To] {
				seen[arc.To], queue = true, append(queue, int(arc.To))
			}
		}
	}
	return queue
}

// componentStarts returns the vertices so that a search against the arcs from each in turn stays in its component.
// That is Kosaraju's order: the reverse of that in which a depth-first search leaves them.
func componentStarts(g *graph.Graph) []int {
	order, taken := make([]int, 0, g.NumVertices()), make([]int32, g.NumVertices())
	seen := make([]bool, g.NumVertices())
	var path []int
	for start := range seen {
		if !seen[start] {
			seen[start], path = true, append(path, start)
		}
		for len(path) > 0 {
			v := path[len(path)-1]
			if int(taken[v]) == len(g.Arcs(v)) {
				order, path = append(order, v), path[:len(path)-1]
				continue
			}
			next := g.Arcs(v)[taken[v]].To
			if taken[v]++; !seen[next] {
				seen[next], path = true, append(path, int(next))
			}
		}
	}
	slices.Reverse(order)
	return order
}
