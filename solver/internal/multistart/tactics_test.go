package multistart

import (
	"context"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/steinerbook/steinerbook/internal/testkit/graphtest"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/presolve"
	"github.com/steinerbook/steinerbook/solver/internal/prooftest"
)

// unreduced returns a state with a few trees. Reductions would solve a small graph before any tactic ran.
func unreduced(g *graph.Graph, seed uint64) *state {
	s := newState(context.Background(), model.Of(g), nil, seed)
	s.problem = presolve.New(model.Of(g))
	w := &worker{ctx: context.Background()}
	for i := range uint64(3) {
		s.admit(w.do(&task{run: restart(s.problem), seed: [2]uint64{seed, i}}).solution)
	}
	return s
}

func TestEveryTacticGivesTreesAndTrueBounds(t *testing.T) {
	w := &worker{ctx: context.Background()}
	property := func(t *rapid.T, g *graph.Graph, optimum float64) {
		if presolve.New(model.Of(g)).Solved() {
			return
		}
		seed := rapid.Uint64().Draw(t, "seed")
		s := unreduced(g, seed)
		for _, k := range s.tactics {
			o := w.do(&task{run: k.plan(s, rand.New(rand.NewPCG(seed, 0)), k.estimate(s)), seed: [2]uint64{seed, 9}})
			if o.solution != nil {
				if err := g.Check(o.solution.tree); err != nil {
					t.Fatalf("%s: %v", k.name, err)
				}
			}
			if o.lower > optimum && !(o.proven && prooftest.Same(o.lower, optimum)) || o.proven && !prooftest.Same(model.Cost(g, o.tree), optimum) {
				t.Fatalf("%s: bound %v, proven %v, but the optimum is %v", k.name, o.lower, o.proven, optimum)
			}
		}
	}
	rapid.Check(t, func(t *rapid.T) {
		g := graphtest.Problem(14).Draw(t, "graph")
		property(t, g, graphtest.Optimum(g))
	})
	prooftest.CheckPrizes(t, property)
}

// countdown is a context that ends after it has been asked so many times.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestEveryTacticStopsAtAnyPoint(t *testing.T) {
	g := hardGraph(t)
	prizes := make([]float64, g.NumVertices())
	for _, v := range g.Terminals() {
		prizes[v] = 1.5
	}
	stopAtAnyPoint(t, unreduced(g, 1))
	stopAtAnyPoint(t, unreduced(model.Must(model.Must(g.WithPrizes(prizes)).WithTerminals(nil)), 1))
}

func stopAtAnyPoint(t *testing.T, s *state) {
	for _, k := range s.tactics {
		job := &task{run: k.plan(s, rand.New(rand.NewPCG(1, 0)), k.estimate(s))}
		want := (&worker{ctx: context.Background()}).do(job)
		w := new(worker)
		for polls := 0; ; polls += 1 + polls/8 {
			ctx := &countdown{context.Background(), polls}
			w.ctx = ctx
			if got := w.do(job); ctx.left >= 0 {
				if got.work != want.work {
					t.Errorf("%s: work %d after stops, and %d in fresh scratch space", k.name, got.work, want.work)
				}
				break
			}
		}
	}
}
