package pipeline

import (
	"context"
	"errors"
	"math"

	"github.com/steinerbook/steinerbook/internal/base/report"
	"github.com/steinerbook/steinerbook/internal/engine/signature"
	"github.com/steinerbook/steinerbook/internal/engine/value"
	"github.com/steinerbook/steinerbook/solver/centrality"
	"github.com/steinerbook/steinerbook/solver/graph"
)

const none = "none"

func centralities() []*Spec {
	damping := signature.Param{Name: "damping", Type: signature.Number, Default: value.Number(0.85), Max: 0.999, Help: "the chance that the walk goes on, and does not restart"}
	ignoresWeights := signature.Param{Name: "weighted", Type: signature.Bool, Default: value.Bool(false), Help: "whether a heavier edge counts for more"}
	specs := []*Spec{{
		Signature: declare(none, "No centrality: the plain heuristic. In a list of stages, it is the choice to do nothing."),
		Identity:  "1",
		cheap:     true,
		score:     func(*trial, *state, signature.Args) (Scores, error) { return Scores{}, nil },
	}, {
		Signature: declare("degree", "The number of neighbours."),
		Identity:  "1",
		score: ofReading(func(t reader, _ signature.Args) (Scores, error) {
			return Scores{Vertex: centrality.Degree(t.graph)}, nil
		}),
	}, {
		Signature: declare("eigenvector", "The leading eigenvector of the adjacency matrix, with largest entry 1.",
			signature.Param{Name: "weighted", Type: signature.Bool, Default: value.Bool(true), Help: "whether the matrix holds the weights, or 0 and 1"}),
		Identity: "1",
		score: ofReading(func(t reader, args signature.Args) (Scores, error) {
			return ofVertices(centrality.Eigenvector(t.ctx, t.graph, args.Bool("weighted")))
		}),
	}, {
		Signature: declare("closeness", "1 / the sum of the distances to the other vertices."),
		Identity:  "1",
		score:     ofReading(parallel(centrality.Closeness)),
	}, {
		Signature: declare("betweenness", "The shortest paths through a vertex, over all pairs of vertices."),
		Identity:  "1",
		score: ofReading(func(t reader, _ signature.Args) (Scores, error) {
			paths, err := allPaths(t)
			return Scores{Vertex: paths.Vertex}, err
		}),
	}, {
		Signature: declare("edge_betweenness", "The shortest paths along an edge, over all pairs of vertices."),
		Identity:  "1",
		score: ofReading(func(t reader, _ signature.Args) (Scores, error) {
			paths, err := allPaths(t)
			return Scores{Edge: paths.Edge}, err
		}),
	}, {
		Signature: declare("limited_betweenness", "Betweenness inside the terminals' bounding box, and 0 outside. It needs coordinates."),
		Identity:  "1",
		score:     ofReading(countingPaths(parallel(centrality.LimitedBetweenness))),
	}, {
		Signature: declare("terminal_betweenness", "Betweenness over pairs of terminals only: one search for each terminal."),
		Identity:  "1",
		score:     ofReading(countingPaths(parallel(centrality.TerminalBetweenness))),
	}, {
		Signature: declare("sampled_betweenness", "Betweenness estimated from random sources, drawn anew for each run.",
			signature.Param{Name: "sources", Type: signature.Integer, Default: value.Number(32), Min: 1, Max: math.Inf(1), Help: "how many sources"}),
		Identity: "1",
		seeded:   true,
		score: ofReading(func(t reader, args signature.Args) (Scores, error) {
			noteNegligibleWeight(t)
			return ofVertices(centrality.SampledBetweenness(t.ctx, t.graph, args.Int("sources"), t.stream(sampling), t.cores.Shared))
		}),
	}, {
		Signature: declare("pagerank", "The share of its time that a random walk with restarts spends at a vertex.", damping, ignoresWeights),
		Identity:  "1",
		score: ofReading(func(t reader, args signature.Args) (Scores, error) {
			return ofVertices(centrality.PageRank(t.ctx, t.graph, args.Number("damping"), args.Bool("weighted")))
		}),
	}, {
		Signature: declare("terminal_pagerank", "PageRank whose walk restarts at the terminals only.", damping),
		Identity:  "1",
		score: ofReading(func(t reader, args signature.Args) (Scores, error) {
			return ofVertices(centrality.TerminalPageRank(t.ctx, t.graph, args.Number("damping")))
		}),
	}, {
		Signature: declare("katz", "The walks that end at a vertex, where longer ones count for less.",
			signature.Param{Name: "attenuation", Type: signature.Number, Min: 0, Max: math.Inf(1), Help: "the factor for each edge of a walk; by default 0.1, or 0.9 / the leading eigenvalue if that is less"},
			ignoresWeights),
		Identity: "1",
		score: ofReading(func(t reader, args signature.Args) (Scores, error) {
			if args.Has("attenuation") && args.Number("attenuation") == 0 {
				return Scores{}, errors.New("attenuation must be above 0")
			}
			return ofVertices(centrality.Katz(t.ctx, t.graph, args.Number("attenuation"), args.Bool("weighted")))
		}),
	}, {
		Signature: declare("harmonic", "The sum of 1 / the distance to each other vertex."),
		Identity:  "1",
		score:     ofReading(parallel(centrality.Harmonic)),
	}, {
		Signature: declare("terminal_closeness", "1 / the sum of the distances to the terminals: one search for each terminal."),
		Identity:  "1",
		score:     ofReading(parallel(centrality.TerminalCloseness)),
	}, {
		Signature: declare("core", "The greatest k for which a vertex is in a subgraph whose degrees are all k or more."),
		Identity:  "1",
		score: ofReading(func(t reader, _ signature.Args) (Scores, error) {
			return Scores{Vertex: centrality.Core(t.graph)}, nil
		}),
	}, {
		Signature: declare("shuffled", "The values of a centrality, permuted anew for each run: the control that tells information from noise.",
			signature.Param{Name: "c", Type: signature.Centrality, Required: true, Help: "the centrality to permute"}),
		Identity: "1",
		seeded:   true,
		cheap:    true, // and large to hold for each seed
		score:    shuffled,
	}}
	for _, spec := range specs {
		spec.Kind = Centrality
	}
	return specs
}

// reader is a trial with the graph that the built-in centralities read.
type reader struct {
	*trial
	graph  *graph.Graph
	shared *problemWork
}

func ofReading(score func(reader, signature.Args) (Scores, error)) func(*trial, *state, signature.Args) (Scores, error) {
	return func(t *trial, s *state, args signature.Args) (Scores, error) {
		n, err := s.network(t)
		if err != nil {
			return Scores{}, err
		}
		reading, err := s.shared.reading.get(t, n.Reading)
		if err != nil {
			return Scores{}, err
		}
		if n.Graph().Directed() {
			t.work.arcNote.Do(func() {
				report.Notef(t.ctx, "%s: centralities read each arc as an edge, and two opposite arcs as the lighter one", t.work.instance.Name)
			})
		}
		return score(reader{t, reading, s.shared}, args)
	}
}

func ofVertices(scores graph.VertexScores, err error) (Scores, error) {
	return Scores{Vertex: scores}, err
}

func parallel(compute func(context.Context, *graph.Graph, int) (graph.VertexScores, error)) func(reader, signature.Args) (Scores, error) {
	return func(t reader, _ signature.Args) (Scores, error) {
		return ofVertices(compute(t.ctx, t.graph, t.cores.Shared))
	}
}

// countingPaths makes a kind of betweenness give its note on weights.
func countingPaths(score func(reader, signature.Args) (Scores, error)) func(reader, signature.Args) (Scores, error) {
	return func(t reader, args signature.Args) (Scores, error) {
		noteNegligibleWeight(t)
		return score(t, args)
	}
}

// noteNegligibleWeight says, once for a graph, if it has a weight that betweenness takes for 0.
func noteNegligibleWeight(t reader) {
	t.shared.weightNote.Do(func() {
		if edge, length := centrality.NegligibleEdge(t.graph); edge >= 0 {
			report.Notef(t.ctx, "%s: the weight %v is too small for betweenness to tell from 0 beside a path of length %.3g, so paths that differ by so little tie",
				t.work.instance.Name, t.graph.Weight(edge), length)
		}
	})
}

// allPaths is the one pass that gives both betweennesses.
func allPaths(t reader) (centrality.Paths, error) {
	noteNegligibleWeight(t)
	return t.shared.paths.get(t.trial, func() (centrality.Paths, error) {
		return centrality.Betweenness(t.ctx, t.graph, t.cores.Shared)
	})
}

func shuffled(t *trial, s *state, args signature.Args) (Scores, error) {
	scores, err := s.scores(t, args.Value("c").(Call))
	if scores.Vertex != nil {
		scores.Vertex = centrality.Shuffled(scores.Vertex, t.stream(shuffling))
	}
	if scores.Edge != nil {
		scores.Edge = centrality.Shuffled(scores.Edge, t.stream(shuffling))
	}
	return scores, err
}
