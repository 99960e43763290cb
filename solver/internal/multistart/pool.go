package multistart

import (
	"math/rand/v2"
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/presolve"
)

// solution is a tree of a reduced problem. It never changes.
type solution struct {
	problem *presolve.Problem
	tree    graph.Tree // sorted
	cost    float64    // with the problem's fixed cost
}

func newSolution(problem *presolve.Problem, tree graph.Tree) *solution {
	slices.Sort(tree)
	return &solution{problem, tree, problem.Fixed + problem.Model.Cost(tree)}
}

// distance returns the number of edges that only one of two trees has.
func distance(a, b graph.Tree) int {
	shared := 0
	for i, j := 0, 0; i < len(a) && j < len(b); {
		switch {
		case a[i] < b[j]:
			i++
		case a[i] > b[j]:
			j++
		default:
			i, j, shared = i+1, j+1, shared+1
		}
	}
	return len(a) + len(b) - 2*shared
}

// pool holds good trees of one problem, the best first.
type pool []*solution

const (
	poolSize = 16
	// Two trees are near if their distance is at most the edges of one over this.
	nearness = 10
)

// with returns a new pool that has s, if it deserves a place. To keep the trees apart,
// s replaces the nearest of those that are no better, and is refused near a better one.
func (p pool) with(s *solution) (_ pool, admitted bool) {
	nearest, least := -1, 0
	near := len(s.tree) / nearness
	for i, other := range p {
		d := distance(s.tree, other.tree)
		if d == 0 || other.cost < s.cost && d <= near {
			return p, false
		}
		if other.cost >= s.cost && (nearest < 0 || d < least) {
			nearest, least = i, d
		}
	}
	if nearest < 0 && len(p) == poolSize {
		return p, false
	}
	next := slices.Clone(p)
	if len(p) == poolSize || nearest >= 0 && least <= near {
		next = slices.Delete(next, nearest, nearest+1)
	}
	rank := 0
	for rank < len(next) && next[rank].cost < s.cost {
		rank++
	}
	return slices.Insert(next, rank, s), true
}

func (p pool) has(s *solution) bool {
	return slices.ContainsFunc(p, func(other *solution) bool { return slices.Equal(other.tree, s.tree) })
}

// ranksHigh reports whether a cost is new to a full pool and would be in its best quarter.
func (p pool) ranksHigh(cost float64) bool {
	return len(p) == poolSize && cost < p[poolSize/4].cost &&
		!slices.ContainsFunc(p, func(other *solution) bool { return other.cost == cost })
}

// pick returns a random tree, more often a better one.
func (p pool) pick(random *rand.Rand) *solution {
	return p[min(random.IntN(len(p)), random.IntN(len(p)))]
}

// steinerVertices returns the vertices other than terminals that some tree has.
func (p pool) steinerVertices() []int32 {
	g := p[0].problem.Model
	var vertices []int32
	listed := make([]bool, g.NumVertices())
	for _, s := range p {
		for _, e := range s.tree {
			for _, v := range [...]int{g.Edge(e).U, g.Edge(e).V} {
				if !listed[v] && !g.IsTerminal(v) {
					listed[v], vertices = true, append(vertices, int32(v))
				}
			}
		}
	}
	return vertices
}
