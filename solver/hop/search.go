package hop

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/steinerbook/steinerbook/internal/base/random"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/proof"
	"github.com/steinerbook/steinerbook/solver/search"
)

// Search looks for a light tree within the limits of options, as search.Run does,
// but on one core. Most iterations run SPH under random weights, and improve its
// tree. Some solve the union of the latest trees, and a few try for a proof.
func (p Problem) Search(ctx context.Context, options search.Options) (_ search.Result, err error) {
	defer proof.Recover(&err)
	start := time.Now()
	if options.Time < 0 || options.Iterations < 0 || options.Workers < 0 {
		return search.Result{}, errors.New("the time, iterations and workers of a search must not be negative")
	}
	if err := p.solvable(); err != nil {
		return search.Result{}, err
	}
	if options.Time > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, start.Add(options.Time-options.Time/100))
		defer cancel()
	}
	s := searcher{prover: p.newProver(ctx, innerMemory), random: random.New(options.Seed), union: make([]bool, p.Graph.NumEdges())}
	var r search.Result
	// Only what a whole iteration has found counts, so that their number fixes the tree.
	for {
		if r.History == nil || s.upper < r.History[len(r.History)-1].Cost {
			r.Tree, r.History = s.best, append(r.History, search.Step{Seconds: time.Since(start).Seconds(), Cost: s.upper})
		}
		if r.LowerBound, r.Proven = s.lower, s.proven(); r.Proven || options.Iterations > 0 && r.Iterations == options.Iterations {
			return r, nil
		}
		if s.iterate(r.Iterations + 1); ctx.Err() != nil {
			return r, nil
		}
		r.Iterations++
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
		_ = s.attempt(firstBudget + s.total.Used()/4)
	case i%recombineEvery == recombineEvery-1:
		s.add(s.best)
		_ = s.solve(firstBudget+(s.total.Used()-s.recombined)/2, s.union)
		clear(s.union)
		s.recombined = s.total.Used()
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
	noise, weights := make([]float64, g.NumVertices()), s.weights()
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
