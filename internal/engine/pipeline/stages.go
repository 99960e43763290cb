package pipeline

import (
	"math"

	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/internal/engine/signature"
	"github.com/steinerbook/steinerbook/internal/engine/value"
	"github.com/steinerbook/steinerbook/solver/centrality"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/heuristic"
	"github.com/steinerbook/steinerbook/solver/toolkit"
)

func beforeTree() []*Spec {
	return []*Spec{weighting(&Spec{
		Signature: declare("reweight", "Blends each weight with the inverse of a centrality. Only the tree builder sees the new weights.",
			signature.Param{Name: "centrality", Type: signature.Centrality, Required: true, Help: "what makes an edge attractive"},
			signature.Param{Name: "alpha", Type: signature.Number, Required: true, Max: 1, Help: "the share of the true weight: 0 is the centrality alone, 1 the plain heuristic"}),
		Identity: "1",
	}, reweight), {
		Signature: declare("reduce", "Shrinks the graph by tests that keep an optimal tree. Trees come back in the original edges."),
		Identity:  "2",
		Kind:      Reduction,
		changes:   theProblem,
		traits:    problem.OwnGraph,
		evolves:   true,
		run:       reduceProblem,
	}}
}

func builders() []*Spec {
	return []*Spec{
		published("dnh", "1", heuristic.DNH, "The distance network heuristic: kmb with random ties, then the induced spanning tree."),
		published("kmb", "1", heuristic.KMB, "The spanning tree of the terminals' metric closure, with each edge replaced by a shortest path."),
		builder(&Spec{
			Signature: declare("sph", "The shortest path heuristic: from a random terminal, keeps adding the path to the nearest one outside the tree.",
				signature.Param{Name: "span", Type: signature.Bool, Default: value.Bool(true), Help: "whether to end with the induced spanning tree"}),
			Identity: "1",
		}, func(t *trial, _ *state, n problem.Network, args signature.Args) (graph.Tree, error) {
			return n.SPH(t.ctx, t.kit, args.Bool("span"))
		}),
		published("adh", "1", heuristic.ADH, "The average distance heuristic: keeps joining two trees through the most central vertex."),
		published("mst_steiner", "1", heuristic.MSTSteiner, "As kmb, but adds one path at a time and skips the parts that would close a cycle."),
		published("ispt", "1", heuristic.ISPT, "The lightest pruned shortest-path tree, over every vertex as root."),
		published("ipd", "1", heuristic.IPD, "From the first terminal, keeps adding the shortest path from a terminal to the tree."),
		builder(&Spec{
			Signature: declare("gw", "Goemans and Williamson's primal-dual method: grows moats around the prizes, or the terminals, until they meet."),
			Identity:  "1",
			traits:    problem.OnlyPrizes,
			evolves:   true,
		}, func(t *trial, _ *state, n problem.Network, _ signature.Args) (graph.Tree, error) { return n.GW(t.ctx) }),
		{
			Signature: declare("exact", "An optimal tree. Past its time or memory limit the row fails.",
				signature.Param{Name: "time", Type: signature.Duration, Help: "the time limit for an instance"},
				signature.Param{Name: "memory", Type: signature.Integer, Min: 1, Max: 1 << 30, Help: "the memory limit for an instance, in MB"}),
			Identity: "2",
			Kind:     Builder,
			changes:  theTree | theBound,
			evolves:  true,
			costly:   true,
			run:      solveExactly,
		},
		{
			Signature: declare("search", "The best tree that multistart local search and recombination find. It stops at its time, its iterations or a proof.",
				signature.Param{Name: "time", Type: signature.Duration, Help: "the time for a row, reading included; 10s if there are no iterations either"},
				signature.Param{Name: "iterations", Type: signature.Integer, Min: 1, Max: math.Inf(1), Help: "a count in place of the time, which gives the same tree everywhere"}),
			Identity: "2",
			Kind:     Builder,
			changes:  theTree,
			evolves:  true,
			seeded:   true,
			costly:   true,
			anytime:  true,
			run:      runSearch,
		},
	}
}

func afterTree() []*Spec {
	return []*Spec{
		improver(&Spec{
			Signature: declare("prune", "Removes leaves that are not terminals, until none is left. With prizes, it keeps the best subtree."),
			Identity:  "1",
		}, func(t *trial, s *state, _ signature.Args) (graph.Tree, error) {
			return s.aroundTree().Prune(s.tree.Tree, t.kit), nil
		}),
		improver(&Spec{
			Signature: declare("span", "The minimum spanning tree of the subgraph that the tree's vertices induce."),
			Identity:  "1",
			traits:    problem.AnySpanningTree,
		}, func(t *trial, s *state, _ signature.Args) (graph.Tree, error) {
			return heuristic.Span(s.tree.Graph, s.tree.Tree, t.kit), nil
		}),
		{
			Signature: declare("improve", "Local search by vertex insertion, key-path exchange and key-vertex elimination, until none helps."),
			Identity:  "1",
			Kind:      AfterTree,
			needs:     theTree,
			changes:   theTree,
			evolves:   true,
			run: func(t *trial, s *state, _ signature.Args) (err error) {
				s.tree, err = s.problem.Improve(t.ctx, s.tree, t.improver)
				return err
			},
		},
		{
			Signature: declare("bound", "Fills lower_bound by dual ascent, which certifies a gap where no optimum is published. Given time or rounds, it goes on to a stronger bound.",
				signature.Param{Name: "time", Type: signature.Duration, Help: "the time for the bound of an instance"},
				signature.Param{Name: "rounds", Type: signature.Integer, Max: math.Inf(1), Help: "a count in place of the time, which gives the same bound everywhere"}),
			Identity: "1",
			Kind:     AfterTree,
			needs:    theTree,
			changes:  theBound,
			evolves:  true,
			ownTime:  true,
			run:      lowerBound,
		},
	}
}

// weighting declares a stage that gives builders other weights. It is skipped where no tree needs an edge.
func weighting(spec *Spec, weigh func(*trial, *state, problem.Network, signature.Args) (*graph.Graph, error)) *Spec {
	spec.Kind, spec.changes = Weighting, theWeights
	spec.run = func(t *trial, s *state, args signature.Args) error {
		n, err := s.network(t)
		if err != nil || n.Trivial() {
			return err
		}
		if s.weights, err = weigh(t, s, n, args); s.weights == n.Graph() {
			s.weights = nil
		}
		return err
	}
	return spec
}

// builder declares a stage that makes a tree in the weights that builders see.
func builder(spec *Spec, build func(*trial, *state, problem.Network, signature.Args) (graph.Tree, error)) *Spec {
	spec.Kind, spec.changes = Builder, theTree
	spec.run = func(t *trial, s *state, args signature.Args) error {
		n, err := s.builderSees(t)
		if err != nil {
			return err
		}
		tree, err := build(t, s, n, args)
		s.adopt(t, problem.Solution{Graph: n.Graph(), Tree: tree})
		return err
	}
	return spec
}

// published declares one of the papers' heuristics for the plain problem.
func published(name, version string, build func(*graph.Graph, *toolkit.Kit) graph.Tree, help string) *Spec {
	spec := &Spec{Signature: declare(name, help), Identity: version, traits: problem.OnlyTerminals}
	return builder(spec, func(t *trial, _ *state, n problem.Network, _ signature.Args) (graph.Tree, error) {
		return build(n.Graph(), t.kit), nil
	})
}

// improver declares a stage that makes another tree of the tree, in the same graph.
func improver(spec *Spec, change func(*trial, *state, signature.Args) (graph.Tree, error)) *Spec {
	spec.Kind, spec.needs, spec.changes = AfterTree, theTree, theTree
	spec.run = func(t *trial, s *state, args signature.Args) error {
		tree, err := change(t, s, args)
		s.tree = problem.Solution{Graph: s.tree.Graph, Tree: tree}
		return err
	}
	return spec
}

func reweight(t *trial, s *state, n problem.Network, args signature.Args) (*graph.Graph, error) {
	before, g := t.elapsed(), n.Graph()
	scores, err := s.scores(t, args.Value("centrality").(Call))
	s.row.CentralitySeconds += t.elapsed() - before
	switch {
	case err != nil:
		return nil, err
	case scores.Vertex != nil:
		scores.Edge = centrality.OnEdges(g, scores.Vertex)
	case scores.Edge == nil:
		return g, nil
	}
	blended, err := centrality.Reweight(g, scores.Edge, args.Number("alpha"))
	if err != nil {
		return nil, err
	}
	return n.Rescaled(blended)
}
