package presolve

import (
	"cmp"
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/bottleneck"
	"github.com/steinerbook/steinerbook/solver/internal/unionfind"
	"github.com/steinerbook/steinerbook/solver/internal/work"
)

// bottlenecks knows, for two terminals, the longest step on the way between
// them in the minimum spanning tree of the terminals' distance network.
type bottlenecks struct {
	*regions
	bridges []int32 // the edges on which the spanning tree crosses between regions
	longest float64
	table   *bottleneck.Table
}

func newBottlenecks(meter *work.Meter, g *graph.Graph, depth int) *bottlenecks {
	r := newRegions(meter, g, depth)
	if r == nil {
		return nil
	}
	k := len(g.Terminals())
	b := &bottlenecks{regions: r}
	if k == 0 {
		return b
	}
	parts, tree := unionfind.New(k), make([]graph.Edge, 0, k)
	crossings := r.crossings()
	for _, l := range crossings {
		if parts.Union(l.u, l.v) {
			tree = append(tree, graph.Edge{U: int(l.u), V: int(l.v), Weight: l.weight})
			b.bridges, b.longest = append(b.bridges, l.piece), l.weight
		}
	}
	if !meter.Spend(g.NumEdges()+10*len(crossings)) || len(b.bridges) < k-1 {
		return nil
	}
	b.table = bottleneck.New(tree)
	return b
}

// crossings returns the shortest way between each two adjacent regions, shortest first.
func (r *regions) crossings() []link {
	var links []link
	for e := range r.graph.NumEdges() {
		edge := r.graph.Edge(e)
		if a, b := r.ranks[0][edge.U], r.ranks[0][edge.V]; a.terminal != b.terminal && min(a.terminal, b.terminal) != noBase {
			links = append(links, link{a.terminal, b.terminal, int32(e), a.distance + edge.Weight + b.distance})
		}
	}
	links = simplify(links, len(r.graph.Terminals()))
	slices.SortFunc(links, func(a, b link) int {
		if a.weight != b.weight {
			return cmp.Compare(a.weight, b.weight)
		}
		return int(a.piece - b.piece)
	})
	return links
}

// steinerDistance returns an upper bound on the bottleneck Steiner distance of
// u and v, from walks by way of their nearest terminals, or the limit if that is less.
func (b *bottlenecks) steinerDistance(u, v int32, limit float64) float64 {
	for _, fromU := range b.ranks {
		if fromU[u].distance >= limit {
			break
		}
		for _, fromV := range b.ranks {
			if fromV[v].distance >= limit {
				break
			}
			limit = min(limit, max(fromU[u].distance, fromV[v].distance, b.table.Between(fromU[u].terminal, fromV[v].terminal)))
		}
	}
	return limit
}
