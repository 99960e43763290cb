package pipeline

import (
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/internal/engine/signature"
	"github.com/steinerbook/steinerbook/internal/engine/value"
	"github.com/steinerbook/steinerbook/solver/centrality"
	"github.com/steinerbook/steinerbook/solver/exact"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/heuristic"
	"github.com/steinerbook/steinerbook/solver/reduce"
	"github.com/steinerbook/steinerbook/solver/search"
	"github.com/steinerbook/steinerbook/solver/toolkit"
)

// DefaultSearchTime is how long search runs with neither a time nor iterations.
const DefaultSearchTime = 10 * time.Second

var plainOnly = []problem.Kind{problem.Steiner}

func beforeTree() []*Spec {
	return []*Spec{{
		Signature: declare("reweight", "Blends each weight with the inverse of a centrality. Only the tree builder sees the new weights.",
			signature.Param{Name: "centrality", Type: signature.Centrality, Required: true, Help: "what makes an edge attractive"},
			signature.Param{Name: "alpha", Type: signature.Number, Required: true, Max: 1, Help: "the share of the true weight: 0 is the centrality alone, 1 the plain heuristic"}),
		Identity: "1",
		Kind:     Weighting,
		weigh:    reweight,
	}, {
		Signature: declare("reduce", "Shrinks the graph by tests that keep an optimal tree. Trees come back in the original edges."),
		Identity:  "2",
		evolves:   true,
		Kind:      Reduction,
		Serves:    plainOnly,
		reduce: func(t *trial, _ signature.Args) (*reduce.Reduction, error) {
			return t.work.problem.Reduce(t.ctx, t.graph)
		},
	}}
}

func builders() []*Spec {
	return withKind(Builder, plainOnly, []*Spec{
		builder("dnh", "1", heuristic.DNH, "The distance network heuristic: kmb with random ties, then the induced spanning tree."),
		builder("kmb", "1", heuristic.KMB, "The spanning tree of the terminals' metric closure, with each edge replaced by a shortest path."),
		{
			Signature: declare("sph", "The shortest path heuristic: from a random terminal, keeps adding the path to the nearest one outside the tree.",
				signature.Param{Name: "span", Type: signature.Bool, Default: value.Bool(true), Help: "whether to end with the induced spanning tree"}),
			Identity: "1",
			tree: func(t *trial, args signature.Args) (graph.Tree, error) {
				return t.work.problem.SPH(t.ctx, t.weighted, t.kit, args.Bool("span"))
			},
		},
		builder("adh", "1", heuristic.ADH, "The average distance heuristic: keeps joining two trees through the most central vertex."),
		builder("mst_steiner", "1", heuristic.MSTSteiner, "As kmb, but adds one path at a time and skips the parts that would close a cycle."),
		builder("ispt", "1", heuristic.ISPT, "The lightest pruned shortest-path tree, over every vertex as root."),
		builder("ipd", "1", heuristic.IPD, "From the first terminal, keeps adding the shortest path from a terminal to the tree."),
		gwStage(),
		{
			Signature: declare("exact", "An optimal tree. Past its time or memory limit the row fails.",
				signature.Param{Name: "time", Type: signature.Duration, Help: "the time limit for an instance"},
				signature.Param{Name: "memory", Type: signature.Integer, Min: 1, Max: 1 << 30, Help: "the memory limit for an instance, in MB"}),
			Identity: "2",
			evolves:  true,
			costly:   true,
			direct:   true,
			tree:     solveExactly,
		},
		{
			Signature: declare("search", "The best tree that multistart local search and recombination find. It stops at its time, its iterations or a proof.",
				signature.Param{Name: "time", Type: signature.Duration, Help: "the time for a row, reading included; 10s if there are no iterations either"},
				signature.Param{Name: "iterations", Type: signature.Integer, Min: 1, Max: math.Inf(1), Help: "a count in place of the time, which gives the same tree everywhere"}),
			Identity: "2",
			evolves:  true,
			seeded:   true,
			costly:   true,
			anytime:  true,
			direct:   true,
			tree:     runSearch,
		},
	})
}

func afterTree() []*Spec {
	return withKind(AfterTree, plainOnly, []*Spec{
		{
			Signature: declare("prune", "Removes leaves that are not terminals, until none is left. With prizes, it keeps the best subtree."),
			Identity:  "1",
			tree: func(t *trial, _ signature.Args) (graph.Tree, error) {
				return t.work.problem.Prune(problem.Solution{Graph: t.graph, Tree: t.tree}, t.kit), nil
			},
		},
		{
			Signature: declare("span", "The minimum spanning tree of the subgraph that the tree's vertices induce."),
			Identity:  "1",
			tree: func(t *trial, _ signature.Args) (graph.Tree, error) {
				return heuristic.Span(t.graph, t.tree, t.kit), nil
			},
		},
		{
			Signature: declare("improve", "Local search by vertex insertion, key-path exchange and key-vertex elimination, until none helps."),
			Identity:  "1",
			evolves:   true,
			tree: func(t *trial, _ signature.Args) (graph.Tree, error) {
				better, err := t.work.problem.Improve(t.ctx, problem.Solution{Graph: t.graph, Tree: t.tree}, t.improver)
				return t.adopt(better), err
			},
		},
		{
			Signature: declare("bound", "Fills lower_bound by dual ascent, which certifies a gap where no optimum is published. Given time or rounds, it goes on to a stronger bound.",
				signature.Param{Name: "time", Type: signature.Duration, Help: "the time for the bound of an instance"},
				signature.Param{Name: "rounds", Type: signature.Integer, Max: math.Inf(1), Help: "a count in place of the time, which gives the same bound everywhere"}),
			Identity: "1",
			evolves:  true,
			ownTime:  true,
			tree:     lowerBound,
		},
	})
}

func builder(name, version string, build func(*graph.Graph, *toolkit.Kit) graph.Tree, help string) *Spec {
	return &Spec{Signature: declare(name, help), Identity: version, tree: func(t *trial, _ signature.Args) (graph.Tree, error) {
		return build(t.weighted, t.kit), nil
	}}
}

func reweight(t *trial, args signature.Args) (*graph.Graph, error) {
	before := t.elapsed()
	scores, err := t.scores(args.Value("centrality").(Call))
	t.centralitySeconds = t.elapsed() - before
	switch {
	case err != nil:
		return nil, err
	case scores.Vertex != nil:
		scores.Edge = centrality.OnEdges(t.graph, scores.Vertex)
	case scores.Edge == nil:
		return t.graph, nil
	}
	blended, err := centrality.Reweight(t.graph, scores.Edge, args.Number("alpha"))
	if err != nil {
		return nil, err
	}
	return onScaleOfPrizes(blended, t.graph)
}

// costedError is an error of exact that names costs in the graph that it was given.
type costedError interface {
	error
	AddCost(fixed float64)
}

func solveExactly(t *trial, args signature.Args) (graph.Tree, error) {
	limits := exact.Limits{Time: args.Duration("time"), Memory: int64(args.Int("memory")) << 20, Workers: t.cores.Row}
	best, err := t.work.problem.Exact(t.ctx, t.weighted, limits)
	if unproven, ok := errors.AsType[costedError](err); ok && t.reweighted {
		err = fmt.Errorf("%w, in the new weights", err)
	} else if ok {
		unproven.AddCost(t.fixedCost())
	}
	t.optimal = err == nil && !t.reweighted
	t.reportsBound = t.optimal
	return t.adopt(best), err
}

// searchTime is the time limit of a call of search, or 0 if only iterations stop it.
func searchTime(args signature.Args) time.Duration {
	if !args.Has("time") && !args.Has("iterations") {
		return DefaultSearchTime
	}
	return args.Duration("time")
}

func runSearch(t *trial, args signature.Args) (graph.Tree, error) {
	options := search.Options{Iterations: args.Int("iterations"), Seed: t.seed, Workers: t.cores.Row}
	before := t.elapsed()
	if limit := searchTime(args); limit > 0 {
		options.Time = max(time.Nanosecond, limit-t.work.ReadingTime-time.Duration(before*float64(time.Second)))
	}
	g, found, err := t.work.problem.Search(t.ctx, t.weighted, options)
	t.adopt(problem.Solution{Graph: g})
	t.detail.Iterations = found.Iterations
	if t.reweighted { // the search's costs and proofs are then not about the true weights
		return found.Tree, err
	}
	t.optimal = found.Proven
	for _, step := range found.History {
		t.detail.History = append(t.detail.History, search.Step{Seconds: before + step.Seconds, Cost: t.fixedCost() + step.Cost})
	}
	return found.Tree, err
}
