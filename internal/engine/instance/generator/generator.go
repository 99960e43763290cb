// Package generator makes random instances. It uses whole numbers only, so a
// recipe gives the same graph on any machine and in any version of Go.
package generator

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/spelling"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/random"
)

// The kinds of graph.
const (
	Sparse    = "sparse"
	Incidence = "incidence"
	Grid      = "grid"
)

// Recipe determines a graph. A grid's Edges is 0, as its shape decides them.
type Recipe struct {
	Kind                    string
	Nodes, Edges, Terminals int
	Seed                    int64
}

// Check returns an error if no graph fits the recipe.
func (r Recipe) Check() error {
	kinds := []string{Sparse, Incidence, Grid}
	pairs := int64(r.Nodes) * int64(r.Nodes-1) / 2
	switch {
	case !slices.Contains(kinds, r.Kind):
		return fmt.Errorf("unknown kind of graph %q: the kinds are %s%s", r.Kind, strings.Join(kinds, ", "), spelling.Hint(r.Kind, kinds))
	case r.Nodes < 1 || r.Nodes > graph.MaxVertices:
		return fmt.Errorf("nodes must be from 1 to the limit of %d, not %d", graph.MaxVertices, r.Nodes)
	case r.Terminals < 1 || r.Terminals > r.Nodes:
		return fmt.Errorf("terminals must be from 1 to the %d nodes, not %d", r.Nodes, r.Terminals)
	case r.Kind == Grid && r.Edges != 0:
		return fmt.Errorf("a grid's shape decides its edges: leave out edges = %d", r.Edges)
	case r.Edges > graph.MaxEdges:
		return fmt.Errorf("%d edges: the limit is %d", r.Edges, graph.MaxEdges)
	case r.Kind != Grid && (r.Edges < r.Nodes-1 || int64(r.Edges) > pairs):
		return fmt.Errorf("a connected graph of %d nodes has from %d to %d edges, not %d", r.Nodes, r.Nodes-1, pairs, r.Edges)
	}
	return nil
}

// String returns the call that makes the graph.
func (r Recipe) String() string {
	edges := ""
	if r.Kind != Grid {
		edges = fmt.Sprintf(", edges = %d", r.Edges)
	}
	return fmt.Sprintf("generate(%q, nodes = %d%s, terminals = %d, seed = %d)", r.Kind, r.Nodes, edges, r.Terminals, r.Seed)
}

// Build makes the graph, which is connected and has exactly the sizes asked for.
func (r Recipe) Build(ctx context.Context) (*graph.Graph, error) {
	if err := r.Check(); err != nil {
		return nil, err
	}
	rng := random.New(uint64(r.Seed))
	terminals := slices.Clone(rng.Choose(r.Terminals, r.Nodes))
	slices.Sort(terminals)
	var b graph.Builder
	if r.Kind == Grid {
		points := addGrid(&b, &rng, r.Nodes)
		return b.Build(r.Nodes, terminals, points)
	}
	weigh := func(int, int) int { return rng.Between(1, 10) }
	if r.Kind == Incidence {
		weigh = incidenceWeights(&rng, r.Nodes, terminals)
	}
	if err := addRandomEdges(ctx, &b, &rng, r.Nodes, r.Edges, weigh); err != nil {
		return nil, err
	}
	return b.Build(r.Nodes, terminals, nil)
}

// incidenceWeights are near 100, 200 or 300 for an edge with no, one or two
// terminals as ends. The noise is a sum of dice, with a deviation of about 7.
func incidenceWeights(rng *random.Source, n int, terminals []int) func(u, v int) int {
	extra := make([]int, n)
	for _, t := range terminals {
		extra[t] = 100
	}
	return func(u, v int) int {
		weight := 100 + extra[u] + extra[v]
		for range 4 {
			weight += rng.Between(-6, 6)
		}
		return weight
	}
}

// addRandomEdges adds a random spanning tree, in which each vertex of a random
// order joins an earlier one, and then uniform random edges up to m.
func addRandomEdges(ctx context.Context, b *graph.Builder, rng *random.Source, n, m int, weigh func(u, v int) int) error {
	b.Grow(m)
	order := rng.Choose(n, n)
	taken := make(pairSet, m+m/3+1)
	for added, tries := 0, 0; added < m; tries++ {
		if tries%(1<<16) == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		var u, v int
		if added < n-1 {
			u, v = order[rng.Intn(added+1)], order[added+1]
		} else {
			u, v = rng.Intn(n), rng.Intn(n)
		}
		if u != v && taken.add(u, v) {
			b.AddEdge(u, v, float64(weigh(u, v)))
			added++
		}
	}
	return nil
}

// pairSet is a hash table that must never fill. It takes a third of a map's memory.
type pairSet []uint64

// add reports whether the pair of different vertices is new.
func (s pairSet) add(u, v int) bool {
	key := uint64(min(u, v))<<32 | uint64(max(u, v))
	i := int(random.Hash(key) % uint64(len(s)))
	for ; s[i] != 0; i = (i + 1) % len(s) {
		if s[i] == key {
			return false
		}
	}
	s[i] = key
	return true
}
