package problem

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
	"time"

	"github.com/steinerbook/steinerbook/solver/bound"
	"github.com/steinerbook/steinerbook/solver/exact"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/heuristic"
	"github.com/steinerbook/steinerbook/solver/improve"
	"github.com/steinerbook/steinerbook/solver/reduce"
	"github.com/steinerbook/steinerbook/solver/search"
	"github.com/steinerbook/steinerbook/solver/toolkit"
)

// Steiner is the Steiner tree problem in graphs.
const Steiner Kind = "steiner"

// It has no list of stages, since the stages themselves declare it.
var steinerDefinition = Definition{Kind: Steiner, Title: "the plain Steiner problem"}

// NewSteiner returns the problem of joining a graph's terminals by the lightest tree.
func NewSteiner(g *graph.Graph) Problem { return steiner{g} }

// OrSteiner returns p, or the plain problem in g if p is nil.
func OrSteiner(p Problem, g *graph.Graph) Problem {
	if p == nil {
		return steiner{g}
	}
	return p
}

type steiner struct{ g *graph.Graph }

func (steiner) Kind() Kind { return Steiner }

func (p steiner) Graph() *graph.Graph { return p.g }

func (steiner) Check(s Solution, checker *graph.Checker) error { return checker.Check(s.Graph, s.Tree) }

func (steiner) Cost(s Solution) float64 { return s.Graph.Cost(s.Tree) }

func (p steiner) Infeasible(label func(int) string) error {
	missed := p.g.Unreachable()
	if len(missed) == 0 {
		return nil
	}
	return fmt.Errorf("no path joins terminal %s to %s", label(p.g.Terminals()[0]), listTerminals(missed, label))
}

func listTerminals(terminals []int, label func(int) string) string {
	const shown = 10
	var labels []string
	for _, t := range terminals[:min(len(terminals), shown)] {
		labels = append(labels, label(t))
	}
	list := "terminal " + labels[0]
	if len(terminals) > 1 {
		list = "terminals " + strings.Join(labels, ", ")
	}
	if len(terminals) > shown {
		list += fmt.Sprintf(" and %d more", len(terminals)-shown)
	}
	return list
}

func (p steiner) Hash(w io.Writer) {
	g, buffer := p.g, make([]byte, 0, 4096)
	put := func(a, b uint64) {
		if len(buffer) == cap(buffer) {
			_, _ = w.Write(buffer)
			buffer = buffer[:0]
		}
		buffer = binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(buffer, a), b)
	}
	put(uint64(g.NumVertices()), uint64(g.NumEdges()))
	put(uint64(len(g.Terminals())), uint64(len(g.Points())))
	for e := range g.NumEdges() {
		edge := g.Edge(e)
		put(uint64(edge.U)<<32|uint64(edge.V), math.Float64bits(edge.Weight))
	}
	for _, t := range g.Terminals() {
		put(uint64(t), 0)
	}
	for _, at := range g.Points() {
		put(math.Float64bits(at.X), math.Float64bits(at.Y))
	}
	_, _ = w.Write(buffer)
}

func (steiner) Reduce(ctx context.Context, g *graph.Graph) (*reduce.Reduction, error) {
	return reduce.Reduce(ctx, g)
}

func (steiner) SPH(_ context.Context, g *graph.Graph, kit *toolkit.Kit, span bool) (graph.Tree, error) {
	return heuristic.SPH(g, kit, span), nil
}

func (steiner) Search(ctx context.Context, g *graph.Graph, options search.Options) (*graph.Graph, search.Result, error) {
	found, err := search.Run(ctx, g, options)
	return g, found, err
}

func (steiner) Exact(ctx context.Context, g *graph.Graph, limits exact.Limits) (Solution, error) {
	tree, err := exact.Solve(ctx, g, limits)
	return Solution{g, tree}, err
}

func (steiner) Prune(s Solution, kit *toolkit.Kit) graph.Tree {
	return heuristic.Prune(s.Graph, s.Tree, kit)
}

func (steiner) Improve(ctx context.Context, s Solution, improver *improve.Improver) (Solution, error) {
	return Solution{s.Graph, improver.Tree(ctx, s.Graph, s.Tree)}, nil
}

func (steiner) Bound(ctx context.Context, g *graph.Graph, options bound.Options) (bound.Result, error) {
	return bound.Run(ctx, g, options)
}

// boundWithin takes the bound that a method has reached when its time is up, if it has a time.
func boundWithin(ctx context.Context, limit time.Duration, method func(context.Context) (float64, error)) (bound.Result, error) {
	timed, cancel := context.WithTimeout(ctx, cmp.Or(limit, math.MaxInt64))
	defer cancel()
	lower, err := method(timed)
	if errors.Is(err, timed.Err()) {
		err = ctx.Err()
	}
	return bound.Result{Bound: lower}, err
}
