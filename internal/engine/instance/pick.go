package instance

import (
	"errors"
	"fmt"
	"slices"

	"github.com/steinerbook/steinerbook/internal/base/words"
	"github.com/steinerbook/steinerbook/internal/engine/instance/format"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/random"
)

// Pick is a draw of terminals, which replace an instance's own.
type Pick struct {
	Count int
	Seed  int64
}

// Picked returns the entry of e's graph with other terminals. If quiet, it leaves the file's notes to another entry.
func Picked(e Entry, pick Pick, quiet bool) (Entry, error) {
	name := fmt.Sprintf("%s-t%d-s%d", e.Name, pick.Count, pick.Seed)
	if e.instance != nil {
		n, err := pick.apply(e.instance.network(), e.Name)
		if err != nil {
			return Entry{}, err
		}
		return InMemory(newChanged(e.Set, name, n)), nil
	}
	if e.source.Constraints != nil {
		return Entry{}, errors.New("pick_terminals comes before forest, hop_limit or terminals_as_leaves")
	}
	e.Name, e.source.Pick, e.source.Optima = name, &pick, nil
	e.source.Quiet = e.source.Quiet || quiet
	return e, nil
}

func (p Pick) apply(n *format.Content, name string) (*format.Content, error) {
	kind := problem.OrSteiner(n.Problem, n.Graph).Kind()
	if keeping := problem.Union(problem.Directed, problem.NodeWeighted); problem.Union(kind, keeping) != keeping {
		return nil, fmt.Errorf("cannot pick terminals in %s, which has %s: pick_terminals is for the plain problem, arcs and vertex costs, and comes before forest, hop_limit or terminals_as_leaves", name, kind.Title())
	}
	component, fixed, where := largestComponent(n.Graph), 0, "whose largest component has"
	if n.Graph.Directed() && n.Root != nil {
		component, fixed, where = reachedFrom(*n.Root, n.Graph.Arcs, make([]bool, n.Graph.NumVertices())), 1, "whose root reaches"
		slices.Sort(component[1:])
	} else if n.Graph.Directed() {
		where = "which has no root, and whose largest strongly connected component has"
	}
	if p.Count > len(component) {
		return nil, fmt.Errorf("cannot pick %s in %s, %s %s", words.Count(p.Count, "terminal"), name, where, words.Count(len(component), "node"))
	}
	// The start of a shuffle, so that for one seed a larger count keeps the terminals of a smaller one.
	source := random.New(random.Hash(uint64(p.Seed)))
	for i := fixed; i < p.Count; i++ {
		j := source.Between(i, len(component)-1)
		component[i], component[j] = component[j], component[i]
	}
	rules := n.Rules().Rules
	var err error
	if rules.Graph, err = n.Graph.WithTerminals(component[:p.Count]); err != nil {
		return nil, err
	}
	picked := n.WithRules(rules)
	picked.Terminals, picked.Lacks = p.Count, nil
	return picked, nil
}

// largestComponent returns, in order, the most vertices that can all reach each other.
// Of equal ones in an undirected graph it takes that with the lowest vertex.
func largestComponent(g *graph.Graph) (largest []int) {
	seen := make([]bool, g.NumVertices())
	for _, start := range componentStarts(g) {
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
		if !g.Directed() {
			order = append(order, start)
		} else if !seen[start] {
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
	if g.Directed() {
		slices.Reverse(order)
	}
	return order
}
