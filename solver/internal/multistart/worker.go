package multistart

import (
	"context"
	"math/rand/v2"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/anneal"
	"github.com/steinerbook/steinerbook/solver/internal/ascent"
	"github.com/steinerbook/steinerbook/solver/internal/gw"
	"github.com/steinerbook/steinerbook/solver/internal/local"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/work"
)

// worker holds the scratch space for one task at a time. Once its context is cancelled its methods
// return soon, with anything or nil, since the task's outcome is then thrown away.
type worker struct {
	ctx      context.Context
	random   *rand.Rand
	local    local.Searcher
	annealer anneal.Annealer
	checker  graph.Checker
	meter    *work.Meter // counts the rest of a task's work
}

func (w *worker) do(t *task) outcome {
	w.local.Work, w.annealer.Work, w.meter = 0, 0, work.New(w.ctx, 0)
	w.random = rand.New(rand.NewPCG(t.seed[0], t.seed[1]))
	o := t.run(w)
	o.work = w.used() + overhead
	return o
}

// meterUnit is the work of one of the meter's units, which take about twice as long as the others.
const meterUnit = 2

// used returns the work of the task so far.
func (w *worker) used() int64 { return w.local.Work + w.annealer.Work + meterUnit*w.meter.Used() }

// overhead is the work that any task takes.
const overhead = 2000

func (w *worker) canceled() bool { return w.ctx.Err() != nil }

// pick returns one of the vertices at random, or ascent.NoRoot if there is none.
func (w *worker) pick(vertices []int) int {
	if len(vertices) == 0 {
		return ascent.NoRoot
	}
	return vertices[w.random.IntN(len(vertices))]
}

// pickRoot returns a root for a dual ascent.
func (w *worker) pickRoot(g model.Model) int {
	if g.Directed() {
		return g.Root()
	}
	return w.pick(g.Terminals())
}

func (w *worker) build(g model.Model) graph.Tree {
	switch {
	case g.Symmetric() && g.Prizes() != nil && w.random.IntN(2) == 0:
		return gw.Run(w.meter, g.Graph, nil)
	case g.FreeRoot:
		return w.local.Build(w.ctx, g, int(oneOf(g.Arcs(g.Root()), w.random).To))
	case len(g.Terminals()) == 0 || g.Directed():
		return w.local.Build(w.ctx, g, w.pick(model.Leaves(g.Graph)))
	}
	return w.local.Build(w.ctx, g, w.pick(g.Terminals()))
}

func (w *worker) descend(g model.Model, tree graph.Tree, rounds int) graph.Tree {
	if w.canceled() {
		return nil
	}
	return w.local.Descend(w.ctx, g, tree, rounds)
}

// maxRounds is far more than a descent takes in practice.
const maxRounds = 100

func (w *worker) improve(g model.Model, tree graph.Tree) graph.Tree {
	return w.descend(g, tree, maxRounds)
}
