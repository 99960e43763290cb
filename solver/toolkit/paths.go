package toolkit

import (
	"math"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/queue"
	"github.com/steinerbook/steinerbook/solver/internal/scratch"
)

// step is the last edge of a path, and the vertex that it comes from.
type step struct{ from, edge int32 }

var noStep = step{none, none}

// Paths is Dijkstra's search from a set of sources. It goes only as far as the
// questions put to it need. Whole-number distances use Dial's buckets.
type Paths struct {
	kit   *Kit
	g     *graph.Graph
	dist  []float64
	last  []step
	queue queue.Queue
}

// ShortestPaths starts a search from the nearest of the sources. In a directed graph it follows the arcs.
func (k *Kit) ShortestPaths(g *graph.Graph, sources ...int) *Paths {
	p := &k.paths
	p.kit, p.g = k, g
	p.dist = scratch.Filled(p.dist, g.NumVertices(), math.Inf(1))
	p.last = scratch.Resized(p.last, g.NumVertices())
	p.queue.Reset(g.IntegerWeights())
	for _, v := range sources {
		if p.dist[v] != 0 {
			p.dist[v], p.last[v] = 0, noStep
			p.queue.Push(int32(v), 0)
		}
	}
	return p
}

// Distance returns the length of the shortest path to v, or +Inf if there is none.
func (p *Paths) Distance(v int) float64 {
	for p.queue.Min() < p.dist[v] {
		p.advance()
	}
	return p.dist[v]
}

// To returns the edges of a shortest path from v back to a source, in a new
// slice. It is empty if v is a source or cannot be reached.
func (p *Paths) To(v int) []int {
	if math.IsInf(p.Distance(v), 1) {
		return nil
	}
	var edges []int
	for s := p.last[v]; s != noStep; s = p.last[s.from] {
		edges = append(edges, int(s.edge))
	}
	return edges
}

// advance takes one entry from the queue, and returns the vertex that it settles, if any.
func (p *Paths) advance() int32 { return p.advanceWithin(nil, math.Inf(1)) }

// advanceWithin is advance without the arcs that lead beyond radius.
func (p *Paths) advanceWithin(sorted *sortedArcs, radius float64) int32 {
	v, d := p.queue.Pop()
	if p.kit.interrupted() {
		p.queue.Reset(false)
		return none
	}
	dist := p.dist
	if d > dist[v] {
		return none
	}
	arcs := p.g.Arcs(int(v))
	if !math.IsInf(radius, 1) {
		arcs = sorted.of(v)
	}
	for _, arc := range arcs {
		through := d + arc.Weight
		if through > radius {
			break
		}
		if through < dist[arc.To] {
			dist[arc.To], p.last[arc.To] = through, step{v, arc.Edge}
			p.queue.Push(arc.To, through)
		}
	}
	return v
}

// Closure returns the terminals' metric closure: the distance between each two,
// in the order of g.Terminals(), with +Inf where there is no path. It takes one
// search for each terminal; SpanClosure finds its spanning tree with one in all.
// In a directed graph, closure[i][j] is the distance from terminal i to terminal j.
func (k *Kit) Closure(g *graph.Graph) [][]float64 {
	terminals := g.Terminals()
	closure := make([][]float64, len(terminals))
	for i, source := range terminals {
		closure[i] = make([]float64, len(terminals))
		if k.Canceled() {
			continue
		}
		paths := k.ShortestPaths(g, source)
		for j, target := range terminals {
			if g.Directed() {
				closure[i][j] = paths.Distance(target)
			} else if j < i {
				closure[i][j] = paths.Distance(target)
				closure[j][i] = closure[i][j]
			}
		}
	}
	return closure
}
