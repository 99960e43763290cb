// Package centrality scores vertices and edges by how central they are, and
// mixes such scores into edge weights as Fujita et al. (2016, 2024) do.
//
// Scores are the same with any number of workers and on any machine. They are
// defined on every graph:
//
//   - A pair of vertices with no path between them counts for nothing.
//   - An edge of weight 0 is infinitely short rather than free: of the shortest
//     paths, those with the fewest such edges count.
//   - Lengths that are not whole numbers are equal if they differ by less than
//     one part in 10¹², so 0.1 + 0.2 ties with 0.3.
//   - In a directed graph, each arc counts as an edge, and two opposite arcs as
//     the lighter one. Both get that edge's score.
package centrality

import (
	"fmt"
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/random"
)

// Degree returns the number of neighbours of each vertex.
func Degree(g *graph.Graph) graph.VertexScores {
	g = undirected(g)
	scores := make(graph.VertexScores, g.NumVertices())
	for v := range scores {
		scores[v] = float64(g.Degree(v))
	}
	return scores
}

// Shuffled returns scores in a random order. It is the control that tells the
// information in a centrality from the effect of mere noise in the weights.
func Shuffled[S ~[]float64](scores S, seed uint64) S {
	shuffled, source := slices.Clone(scores), random.New(seed)
	random.Shuffle(&source, shuffled)
	return shuffled
}

// OnEdges gives each edge the mean of the scores of its ends.
func OnEdges(g *graph.Graph, scores graph.VertexScores) graph.EdgeScores {
	means := make(graph.EdgeScores, g.NumEdges())
	for e := range means {
		edge := g.Edge(e)
		u, v := scores[edge.U], scores[edge.V]
		if means[e] = (u + v) / 2; math.IsInf(means[e], 0) {
			means[e] = u/2 + v/2
		}
	}
	return means
}

// Reweight returns g with central edges made lighter. With r(e) = 1/scores[e],
// or 1 where the score is 0, the new weight of e is
//
//	alpha·w(e)/max w + (1 − alpha)·r(e)/max r.
//
// At alpha = 1 it returns g itself, so that rounding breaks no ties.
func Reweight(g *graph.Graph, scores graph.EdgeScores, alpha float64) (*graph.Graph, error) {
	if !(alpha >= 0 && alpha <= 1) {
		return nil, fmt.Errorf("α is %v: it must be from 0 to 1", alpha)
	}
	if len(scores) != g.NumEdges() {
		return nil, fmt.Errorf("got %d scores for %d edges", len(scores), g.NumEdges())
	}
	least := math.MaxFloat64
	for _, score := range scores {
		if !(score >= 0 && score <= math.MaxFloat64) {
			return nil, fmt.Errorf("an edge has centrality %v: scores must be finite and not negative", score)
		}
		if score = zeroAsOne(score); score < least {
			least = score
		}
	}
	if alpha == 1 {
		return g, nil
	}
	weights, heaviest := make(graph.EdgeScores, len(scores)), zeroAsOne(g.MaxWeight())
	for e, score := range scores {
		// least/score is r/max r, and cannot overflow.
		weights[e] = float64(alpha*(g.Weight(e)/heaviest)) + float64((1-alpha)*(least/zeroAsOne(score)))
	}
	return g.WithWeights(weights)
}

func zeroAsOne(x float64) float64 {
	if x == 0 {
		return 1
	}
	return x
}
