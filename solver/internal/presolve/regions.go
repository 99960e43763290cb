package presolve

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/queue"
	"github.com/steinerbook/steinerbook/solver/internal/unionfind"
	"github.com/steinerbook/steinerbook/solver/internal/work"
)

// base is a path from a vertex to a terminal.
type base struct {
	distance float64
	terminal int32 // its number among the terminals, or noBase
	edge     int32 // the path's first edge
}

const noBase = -1

// regions is the Voronoi diagram of the terminals, and for each vertex the
// next nearest terminals too. Paths do not pass through terminals.
type regions struct {
	graph *graph.Graph
	ranks [][]base // ranks[i][v] is the path to v's i-th nearest terminal
}

// newRegions finds so many nearest terminals. It returns nil if the meter stops.
func newRegions(meter *work.Meter, g *graph.Graph, depth int) *regions {
	r := &regions{graph: g}
	var heap queue.Heap
	for rank := range depth {
		bases := slices.Repeat([]base{{math.Inf(1), noBase, -1}}, g.NumVertices())
		if rank == 0 {
			for i, t := range g.Terminals() {
				bases[t] = base{0, int32(i), -1}
				heap.Push(int32(t), 0)
			}
		} else if !r.seed(meter, bases, &heap) {
			return nil
		}
		for heap.Len() > 0 {
			v, at := heap.Pop()
			from := bases[v]
			if at > from.distance {
				continue
			}
			for _, arc := range g.Arcs(int(v)) {
				if next := at + arc.Weight; next < bases[arc.To].distance && r.isNew(arc.To, from.terminal) {
					bases[arc.To] = base{next, from.terminal, arc.Edge}
					heap.Push(arc.To, next)
				}
			}
			if !meter.Spend(6 + g.Degree(int(v))/2) {
				return nil
			}
		}
		r.ranks = append(r.ranks, bases)
	}
	return r
}

// seed starts the next rank from the earlier ranks of each vertex's neighbours.
func (r *regions) seed(meter *work.Meter, bases []base, heap *queue.Heap) bool {
	for v := range bases {
		if r.graph.IsTerminal(v) {
			continue
		}
		for _, earlier := range r.ranks {
			for _, arc := range r.graph.Arcs(v) {
				from := earlier[arc.To]
				if next := from.distance + arc.Weight; next < bases[v].distance && r.isNew(int32(v), from.terminal) {
					bases[v] = base{next, from.terminal, arc.Edge}
				}
			}
		}
		if bases[v].terminal != noBase {
			heap.Push(int32(v), bases[v].distance)
		}
		if !meter.Spend(len(r.ranks) * r.graph.Degree(v) / 2) {
			return false
		}
	}
	return true
}

// isNew reports whether v is a non-terminal that does not have this base yet.
func (r *regions) isNew(v, terminal int32) bool {
	for _, bases := range r.ranks {
		if bases[v].terminal == terminal {
			return false
		}
	}
	return !r.graph.IsTerminal(int(v))
}

// bottlenecks knows, for two terminals, the longest step on the way between
// them in the minimum spanning tree of the terminals' distance network.
type bottlenecks struct {
	*regions
	bridges []int32 // the edges on which the spanning tree crosses between regions
	longest float64
	// Terminals are lined up so that a bottleneck is the largest gap between two places.
	place []int32
	gaps  [][]float64 // gaps[j][i] is the largest of the 2^j gaps after place i
}

func newBottlenecks(meter *work.Meter, g *graph.Graph, depth int) *bottlenecks {
	r := newRegions(meter, g, depth)
	if r == nil {
		return nil
	}
	k := len(g.Terminals())
	b := &bottlenecks{regions: r, place: make([]int32, k)}
	// Kruskal's algorithm keeps each part as a list, and puts two lists end to end.
	parts, next, gap := unionfind.New(k), make([]int32, k), make([]float64, k)
	lists := make([]struct{ first, last int32 }, k)
	for t := range lists {
		lists[t].first, lists[t].last = int32(t), int32(t)
	}
	crossings := r.crossings()
	for _, l := range crossings {
		if front, back := lists[parts.Find(l.u)], lists[parts.Find(l.v)]; parts.Union(l.u, l.v) {
			next[front.last], gap[front.last] = back.first, l.weight
			front.last = back.last
			lists[parts.Find(l.u)] = front
			b.bridges, b.longest = append(b.bridges, l.piece), l.weight
		}
	}
	if !meter.Spend(g.NumEdges()+10*len(crossings)) || len(b.bridges) < k-1 {
		return nil
	}
	row := make([]float64, k)
	for i, t := 0, lists[parts.Find(0)].first; i < k; i, t = i+1, next[t] {
		b.place[t], row[i] = int32(i), gap[t]
	}
	for width := 1; width < k; width *= 2 {
		b.gaps = append(b.gaps, row)
		wider := make([]float64, max(0, len(row)-width))
		for i := range wider {
			wider[i] = max(row[i], row[i+width])
		}
		row = wider
	}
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

func (b *bottlenecks) between(s, t int32) float64 {
	i, j := min(b.place[s], b.place[t]), max(b.place[s], b.place[t])
	if i == j {
		return 0
	}
	level := bits.Len32(uint32(j-i)) - 1
	return max(b.gaps[level][i], b.gaps[level][j-1<<level])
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
			limit = min(limit, max(fromU[u].distance, fromV[v].distance, b.between(fromU[u].terminal, fromV[v].terminal)))
		}
	}
	return limit
}
