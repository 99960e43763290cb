package main

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"strconv"
	"time"

	"github.com/steinerbook/steinerbook/internal/engine/instance/generator"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/solver/bound"
	"github.com/steinerbook/steinerbook/solver/exact"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/prize"
	"github.com/steinerbook/steinerbook/solver/search"
	"github.com/steinerbook/steinerbook/solver/steiner"
)

const timeLimit = 2 * time.Second

// limits runs each stage that has a time to its end, and then interrupts it at three moments.
func (b *bench) limits() error {
	header("problem", "shape", "stage", "late by", "slowest stop")
	var latest, slowest time.Duration
	for _, recipe := range []generator.Recipe{
		{Kind: generator.Sparse, Nodes: 200_000, Edges: 1_000_000, Terminals: 5000, Seed: 1},
		{Kind: generator.Grid, Nodes: 600_000, Terminals: 500, Seed: 1},
	} {
		g, err := recipe.Build(b.ctx)
		if err != nil {
			return err
		}
		for _, pose := range largeProblems(g) {
			for _, stage := range []string{"search", "exact", "bound"} {
				var kind problem.Kind
				var over []time.Duration
				for _, stop := range []time.Duration{time.Hour, timeLimit / 20, timeLimit / 3} {
					p, err := pose() // anew, so that no run finds another's work done
					if err != nil {
						return err
					}
					took, err := b.timeStage(p, stage, stop)
					if err != nil {
						return fmt.Errorf("%s on %s: %w", stage, p.Kind(), err)
					}
					kind, over = p.Kind(), append(over, max(0, took-min(stop, timeLimit)))
				}
				latest, slowest = max(latest, over[0]), max(slowest, slices.Max(over[1:]))
				row(string(kind), recipe.Kind, stage, seconds(over[0].Seconds()), seconds(slices.Max(over[1:]).Seconds()))
			}
		}
	}
	fmt.Println()
	atMost("seconds past a limit of 2 s", latest.Seconds(), 0.3)
	atMost("seconds from an interrupt to the end", slowest.Seconds(), 1)
	return nil
}

func (b *bench) timeStage(p problem.Problem, stage string, stop time.Duration) (_ time.Duration, err error) {
	runtime.GC()
	ctx, cancel := context.WithCancel(b.ctx)
	defer cancel()
	defer time.AfterFunc(stop, cancel).Stop()
	start := time.Now()
	switch stage {
	case "search":
		_, _, err = p.Search(ctx, search.Options{Time: timeLimit})
	case "exact":
		_, err = p.Exact(ctx, exact.Limits{Time: timeLimit})
	default:
		_, err = p.Bound(ctx, bound.Options{Time: timeLimit})
	}
	if errors.Is(err, exact.ErrLimit) || errors.Is(err, context.Canceled) {
		err = b.ctx.Err()
	}
	return time.Since(start), err
}

// largeProblems poses each problem on g. In its place, 150,000 points have about a million edges among their candidates.
func largeProblems(g *graph.Graph) []func() (problem.Problem, error) {
	source, prizes := rand.New(rand.NewPCG(1, 1)), make(graph.VertexScores, g.NumVertices())
	for _, v := range g.Terminals() {
		prizes[v] = float64(source.IntN(100 * int(g.MaxWeight())))
	}
	costs := make(graph.VertexScores, g.NumVertices())
	for v := range costs {
		costs[v] = float64(source.IntN(int(g.MaxWeight())))
	}
	problems := []func() (problem.Problem, error){
		func() (problem.Problem, error) { return problem.In(g), nil },
		func() (problem.Problem, error) {
			h, err := prize.New(g, prizes)
			return problem.In(h), err
		},
		func() (problem.Problem, error) {
			for hops := 2; ; hops += 1 + hops/4 {
				if p, err := problem.NewHop(g, -1, hops); err != nil || p.Infeasible(strconv.Itoa) == nil {
					return p, err
				}
			}
		},
		func() (problem.Problem, error) {
			inner := slices.DeleteFunc(slices.Clone(g.Terminals()), func(t int) bool { return g.Degree(t) < 4 })
			h, err := g.WithTerminals(inner)
			return problem.NewTerminal(h), err
		},
		func() (problem.Problem, error) {
			var b graph.Builder
			for v := range g.NumVertices() {
				for _, arc := range g.Arcs(v) {
					b.AddEdge(v, int(arc.To), arc.Weight+float64(v%3)) // two million arcs
				}
			}
			h, err := b.BuildDirected(g.NumVertices(), g.Terminals(), nil)
			return problem.In(h), err
		},
		func() (problem.Problem, error) {
			return problem.Network{Rules: steiner.Problem{Graph: g, VertexCosts: costs}}, nil
		},
		func() (problem.Problem, error) {
			scores := make(graph.VertexScores, len(costs))
			for v := range scores {
				scores[v] = prizes[v] - costs[v]
			}
			h, err := g.WithWeights(make(graph.EdgeScores, g.NumEdges()))
			if err != nil {
				return nil, err
			}
			rules, err := steiner.Problem{Graph: h}.WithPrizes(scores)
			return problem.Network{Rules: rules}, err
		},
		func() (problem.Problem, error) {
			h, err := g.WithTerminals(nil)
			rules := steiner.Problem{Graph: h}
			for _, t := range g.Terminals() {
				rules.Groups = append(rules.Groups, steiner.Group{Vertices: g.Neighbors(t)})
			}
			return problem.Network{Rules: rules}, err
		},
		func() (problem.Problem, error) {
			return problem.Network{Rules: steiner.Problem{Graph: g, Forest: &steiner.Forest{TreeCost: 20 * g.MaxWeight()}}}, nil
		},
	}
	if g.Points() == nil {
		return problems
	}
	points := make([]graph.Point, 150_000)
	for i := range points {
		points[i] = graph.Point{X: source.Float64(), Y: source.Float64()}
	}
	for _, metric := range []problem.Kind{problem.Rectilinear, problem.Euclidean} {
		problems = append(problems, func() (problem.Problem, error) { return problem.NewPoints(metric, points) })
	}
	return problems
}
