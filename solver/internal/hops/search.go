package hops

import (
	"context"
	"math"
	"time"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/limits"
	"github.com/steinerbook/steinerbook/solver/internal/multistart"
	"github.com/steinerbook/steinerbook/solver/internal/work"
	"github.com/steinerbook/steinerbook/solver/random"
)

// Search returns the best tree when ctx ends, or after the iterations of the options. It uses one core. Most iterations run
// SPH under random weights, and improve its tree. Some solve the union of the latest trees, and a few try for a proof.
func (m Model) Search(ctx context.Context, options limits.Search) (r multistart.Result, err error) {
	defer limits.Recover(&err)
	start := time.Now()
	s := searcher{prover: m.newProver(work.New(ctx, 0), innerMemory), random: random.New(options.Seed), union: make([]bool, m.NumEdges())}
	// Only what a whole iteration has found counts, so that their number fixes the tree.
	for {
		if r.History == nil || s.upper < r.History[len(r.History)-1].Cost {
			r.Tree, r.History = s.best, append(r.History, multistart.Step{Seconds: time.Since(start).Seconds(), Cost: s.upper})
		}
		if r.LowerBound, r.Proven = min(s.lower, s.upper), s.proven(); r.Proven || options.Iterations > 0 && r.Iterations == options.Iterations {
			return r, nil
		}
		next := r.Iterations + 1
		if _, err := limits.Promptly(ctx, func() (bool, error) { s.iterate(next); return true, nil }); ctx.Err() != nil {
			return r, nil
		} else if err != nil {
			return r, err
		}
		r.Iterations = next
	}
}

type searcher struct {
	*prover
	random     random.Source
	union      []bool // the edges of the trees since the last recombination
	recombined int64  // the meter's reading after it
}

// recombineEvery is the number of iterations from one recombination to the next.
const recombineEvery = 8

func (s *searcher) iterate(i int) {
	switch {
	case i == 1:
		s.consider(s.improve(s.best))
	case i&(i-1) == 0:
		// Proofs take up to half of the work. Their best trees count even if they fail.
		_ = s.attempt(firstBudget + s.meter.Used()/4)
	case i%recombineEvery == recombineEvery-1:
		s.add(s.best)
		_ = s.solve(firstBudget+(s.meter.Used()-s.recombined)/2, s.union)
		clear(s.union)
		s.recombined = s.meter.Used()
	default:
		if tree, ok := s.grow(s.perturbed(i%2 == 0), math.Inf(1)); ok {
			tree = s.improve(tree)
			s.consider(tree)
			s.add(tree)
		}
	}
}

func (s *searcher) add(tree graph.Tree) {
	for _, e := range tree {
		s.union[e] = true
	}
}

// perturbed returns weights with noise by vertex and by edge, and with a toll on each edge, which
// favours paths of few hops. With nearBest, most edges of the best tree are nearly free.
func (s *searcher) perturbed(nearBest bool) []float64 {
	const steps = 1 << 20
	uniform := func() float64 { return float64(s.random.Intn(steps)) / steps }
	g, strength := s.Graph, uniform()
	toll := float64(uniform()*uniform()) * s.upper / float64(max(1, len(s.best)))
	noise, weights := make([]float64, g.NumVertices()), s.Weights()
	for v := range noise {
		noise[v] = uniform()
	}
	for e := range weights {
		edge := g.Edge(e)
		weights[e] = (edge.Weight + toll) * (1 + float64(strength*(noise[edge.U]+noise[edge.V]+uniform())))
	}
	if nearBest {
		for _, e := range s.best {
			if edge := g.Edge(e); min(noise[edge.U], noise[edge.V]) > 0.1 {
				weights[e] /= 16
			}
		}
	}
	s.meter.Spend(len(weights))
	return weights
}
