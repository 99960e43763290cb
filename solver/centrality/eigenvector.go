package centrality

import (
	"context"
	"slices"

	"github.com/steinerbook/steinerbook/solver/centrality/internal/perron"
	"github.com/steinerbook/steinerbook/solver/graph"
)

// Eigenvector returns the leading eigenvector of the adjacency matrix, whose
// entries are the edge weights if weighted is set and 1 otherwise. Each
// component is scored by itself, with largest entry 1; one that has no edge of
// positive weight scores 0.
//
// The text of Fujita et al. (2024) says unweighted, and their numbers are the
// weighted ones.
func Eigenvector(ctx context.Context, g *graph.Graph, weighted bool) (graph.VertexScores, error) {
	g = undirected(g)
	scores := make(graph.VertexScores, g.NumVertices())
	place := slices.Repeat([]int32{-1}, len(scores)) // in its component
	var members []int32
	for start := range scores {
		if place[start] >= 0 || g.Degree(start) == 0 {
			continue
		}
		place[start], members = 0, append(members[:0], int32(start))
		m := perron.Matrix{First: []int32{0}}
		for i := 0; i < len(members); i++ {
			if i%1024 == 0 && ctx.Err() != nil {
				return nil, ctx.Err()
			}
			for _, arc := range g.Arcs(int(members[i])) {
				if place[arc.To] < 0 {
					place[arc.To] = int32(len(members))
					members = append(members, arc.To)
				}
				if !weighted {
					arc.Weight = 1
				}
				m.Column, m.Value = append(m.Column, place[arc.To]), append(m.Value, arc.Weight)
			}
			m.First = append(m.First, int32(len(m.Column)))
		}
		vector, err := perron.Vector(ctx, m)
		if err != nil {
			return nil, err
		}
		for i, v := range members {
			scores[v] = vector[i]
		}
	}
	return scores, nil
}
