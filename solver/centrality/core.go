package centrality

import "github.com/steinerbook/steinerbook/solver/graph"

// Core returns each vertex's core number: the greatest k such that the vertex is in a subgraph
// whose degrees are all at least k. It removes vertices in order of their remaining degree,
// in linear time, as Batagelj and Zaversnik (2003) do.
func Core(g *graph.Graph) graph.VertexScores {
	g = undirected(g)
	degree := Degree(g)
	buckets := make([][]int32, len(degree)) // a vertex enters another each time that its degree falls
	for v, d := range degree {
		buckets[int(d)] = append(buckets[int(d)], int32(v))
	}
	for k := range buckets {
		for i := 0; i < len(buckets[k]); i++ {
			v := int(buckets[k][i])
			if int(degree[v]) != k {
				continue
			}
			for _, arc := range g.Arcs(v) {
				if d := int(degree[arc.To]); d > k {
					degree[arc.To]--
					buckets[d-1] = append(buckets[d-1], arc.To)
				}
			}
		}
	}
	return degree
}
