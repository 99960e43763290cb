package plane

import (
	"cmp"
	"context"
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/bottleneck"
	"github.com/steinerbook/steinerbook/solver/internal/work"
)

// tripleNeighbors is how many of a point's nearest may share a Steiner point with it.
const tripleNeighbors = 9

// triple is three points, joined at one Steiner point.
type triple struct {
	points       [3]int32
	length, gain float64
}

// withJunctionsOf returns the problem whose points are p's and those where t branches.
func (p *Problem) withJunctionsOf(t Tree) (*Problem, error) {
	g, points := p.Embed(t), p.points
	for v := len(p.points); v < g.NumVertices(); v++ {
		if g.Degree(v) > 2 {
			points = append(points, g.Points()[v])
		}
	}
	return New(Metric(p.metric), points)
}

// greedy is the batched greedy algorithm of Kahng, Măndoiu and Zelikovsky (2003). A triple
// takes the place of the two longest edges of the spanning tree that it makes needless. Each round
// adds triples in order of gain, and passes over those that would replace an edge a second time.
// If ctx ends, it returns the tree so far.
func (p *Problem) greedy(ctx context.Context) Tree {
	var tree Tree
	var contracted []graph.Edge // two of no length for each triple in the tree
	spanning := slices.Clone(p.spanning())
	for triples := p.triples(work.New(ctx, 0)); len(triples) > 0 && ctx.Err() == nil; {
		edges := slices.Concat(contracted, spanning)
		replaces, replaced := replacedBy(edges), make([]bool, len(edges))
		for i := range triples {
			t := &triples[i]
			e, f := replaces(t.points)
			if t.gain = 0; min(e, f) >= len(contracted) {
				t.gain = edges[e].Weight + edges[f].Weight - t.length
			}
		}
		triples = slices.DeleteFunc(triples, func(t triple) bool { return t.gain <= leastGain*t.length })
		slices.SortFunc(triples, func(a, b triple) int {
			if a.gain != b.gain {
				return cmp.Compare(b.gain, a.gain)
			}
			return slices.Compare(a.points[:], b.points[:])
		})
		triples = slices.Compact(triples)
		first := len(contracted)
		for _, t := range triples {
			if e, f := replaces(t.points); !replaced[e] && !replaced[f] {
				replaced[e], replaced[f] = true, true
				u, v, w := int(t.points[0]), int(t.points[1]), int(t.points[2])
				contracted = append(contracted, graph.Edge{U: u, V: v}, graph.Edge{U: v, V: w})
				junction := p.metric.Junction(p.points[u], p.points[v], p.points[w])
				tree = append(tree, Segment{junction, p.points[u]}, Segment{junction, p.points[v]}, Segment{junction, p.points[w]})
			}
		}
		spanning = spanning[:0]
		for e := first; e < len(edges); e++ {
			if !replaced[e] {
				spanning = append(spanning, edges[e])
			}
		}
	}
	for _, e := range spanning {
		tree = append(tree, Segment{p.points[e.U], p.points[e.V]})
	}
	return p.withoutCycles(tree)
}

// triples lists those of a point and two of its nearest that may be shorter than the edges which they replace.
func (p *Problem) triples(meter *work.Meter) (triples []triple) {
	index, bottlenecks := p.index(), bottleneck.New(p.spanning())
	for _, u := range index.Order {
		if !meter.Spend(10 * tripleNeighbors) {
			return nil
		}
		var longest [tripleNeighbors]float64
		nearest := index.Nearest(p.points[u], tripleNeighbors+1)[1:]
		for i, v := range nearest {
			longest[i] = bottlenecks.Between(u, v)
			for j, w := range nearest[:i] {
				saved := longest[i] + longest[j]
				if p.metric.Distance(p.points[v], p.points[w]) >= saved || p.metric.Distance(p.points[u], p.points[v]) >= saved {
					continue
				}
				t := triple{points: [3]int32{u, v, w}}
				slices.Sort(t.points[:]) // so that each of the three finds the same length
				a, b, c := p.points[t.points[0]], p.points[t.points[1]], p.points[t.points[2]]
				junction := p.metric.Junction(a, b, c)
				if t.length = p.metric.Distance(junction, a) + p.metric.Distance(junction, b) + p.metric.Distance(junction, c); t.length < saved {
					triples = append(triples, t)
				}
			}
		}
	}
	return triples
}

// replacedBy takes a spanning tree, the shortest edge first. Its result gives the
// two edges that come last on the paths between three points.
func replacedBy(tree []graph.Edge) func([3]int32) (e, f int) {
	ranked := slices.Clone(tree)
	for e := range ranked {
		ranked[e].Weight = float64(e)
	}
	ranks := bottleneck.New(ranked)
	return func(t [3]int32) (e, f int) {
		// Two of the three paths share their last edge.
		a, b, c := ranks.Between(t[0], t[1]), ranks.Between(t[1], t[2]), ranks.Between(t[0], t[2])
		return int(max(a, b, c)), int(min(a, b, c))
	}
}
