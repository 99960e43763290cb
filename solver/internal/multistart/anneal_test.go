package multistart

import (
	"context"
	"math/rand/v2"
	"testing"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/model"
)

// lattice returns the product of some paths, each of so many vertices, with every third vertex a terminal.
func lattice(side, dimensions int) *graph.Graph {
	n := 1
	for range dimensions {
		n *= side
	}
	var edges []graph.Edge
	var terminals []int
	for v := range n {
		for stride := 1; stride < n; stride *= side {
			if v/stride%side < side-1 {
				edges = append(edges, graph.Edge{U: v, V: v + stride, Weight: float64(20 + len(edges)%3)})
			}
		}
		if v%3 == 0 {
			terminals = append(terminals, v)
		}
	}
	return model.Must(graph.New(n, edges, terminals))
}

func TestAHypercubeIsShallowAndAGridIsNot(t *testing.T) {
	if cube, grid := isShallow(model.Of(lattice(2, 8))), isShallow(model.Of(lattice(16, 2))); !cube || grid {
		t.Errorf("shallow: the hypercube %v, the grid %v", cube, grid)
	}
}

func TestAnnealingAmongThePoolGivesTrees(t *testing.T) {
	g := lattice(2, 7)
	s, w := unreduced(g, 1), &worker{ctx: context.Background()}
	s.shallow = true
	for i := range uint64(40) {
		run := annealAfresh(s.problem, 1)
		if len(s.pool) >= poolSize/2 {
			run = planAnnealing(s, rand.New(rand.NewPCG(i, 0)), 1)
		}
		found := w.do(&task{run: run, seed: [2]uint64{2, i}}).solution
		if err := g.Check(found.tree); err != nil {
			t.Fatal(err)
		}
		s.admit(found)
	}
	if len(s.pool) < poolSize/2 {
		t.Errorf("the pool has only %d trees", len(s.pool))
	}
}
