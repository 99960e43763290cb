package instance

import (
	"errors"
	"fmt"
	"slices"

	"github.com/steinerbook/steinerbook/internal/base/words"
	"github.com/steinerbook/steinerbook/internal/engine/instance/format"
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
	if e.source.Constraint != nil {
		return Entry{}, errors.New("pick_terminals comes before hop_limit or terminals_as_leaves")
	}
	e.Name, e.source.Pick, e.source.Optima = name, &pick, nil
	e.source.Quiet = e.source.Quiet || quiet
	return e, nil
}

func (p Pick) apply(n *format.Network, name string) (*format.Network, error) {
	if n.Problem != nil {
		return nil, fmt.Errorf("cannot pick terminals in %s: pick_terminals is for the plain problem, and comes before hop_limit or terminals_as_leaves", name)
	}
	g := n.Graph
	component := largestComponent(g)
	if p.Count > len(component) {
		return nil, fmt.Errorf("cannot pick %s in %s, whose largest component has %s",
			words.Count(p.Count, "terminal"), name, words.Count(len(component), "node"))
	}
	// The start of a shuffle, so that for one seed a larger count keeps the terminals of a smaller one.
	source := random.New(random.Hash(uint64(p.Seed)))
	for i := range p.Count {
		j := source.Between(i, len(component)-1)
		component[i], component[j] = component[j], component[i]
	}
	var b graph.Builder
	b.Grow(g.NumEdges())
	for e := range g.NumEdges() {
		edge := g.Edge(e)
		b.AddEdge(edge.U, edge.V, edge.Weight)
	}
	picked := *n
	picked.Terminals, picked.Lacks = p.Count, nil
	var err error
	picked.Graph, err = b.Build(g.NumVertices(), component[:p.Count], g.Points())
	return &picked, err
}

// largestComponent returns its vertices in order. Of equal ones it takes that with the lowest vertex.
func largestComponent(g *graph.Graph) (largest []int) {
	seen := make([]bool, g.NumVertices())
	var queue []int
	for start := range seen {
		if seen[start] {
			continue
		}
		seen[start], queue = true, append(queue[:0], start)
		for i := 0; i < len(queue); i++ {
			for _, arc := range g.Arcs(queue[i]) {
				if !seen[arc.To] {
					seen[arc.To], queue = true, append(queue, int(arc.To))
				}
			}
		}
		if len(queue) > len(largest) {
			largest, queue = queue, largest
		}
	}
	slices.Sort(largest)
	return largest
}
