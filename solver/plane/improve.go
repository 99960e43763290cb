package plane

import (
	"context"
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/improve"
	"github.com/steinerbook/steinerbook/solver/internal/work"
	"github.com/steinerbook/steinerbook/solver/plane/internal/geometry"
	"github.com/steinerbook/steinerbook/solver/rounding"
)

// Improve returns a tree that is no longer than t, which has passed Check. It runs
// the local search for graphs among the candidates, and then adds, moves and
// removes Steiner points freely. If ctx ends, it returns the best tree so far.
func (p *Problem) Improve(ctx context.Context, t Tree) Tree {
	candidates, err := p.Candidates(ctx)
	if err != nil {
		return t
	}
	n := p.newNetwork()
	n.add(t...) // first, so that its segments keep their numbers
	n.add(segments(candidates, count(candidates.NumEdges()))...)
	g := n.graph()
	if better := p.polish(ctx, segments(g, improve.Tree(ctx, g, count(len(t))))); p.Cost(better) < p.Cost(t) && p.Check(better) == nil {
		return better
	}
	return t
}

const (
	// leastGain is the share of its edges' length that a move must save.
	leastGain = 10 * rounding.Tolerance
	// polishWork is the limit for each vertex. Long chains of Steiner points settle slowly.
	polishWork = 1000
)

// polisher changes a tree at one vertex at a time.
type polisher struct {
	metric    geometry.Metric
	terminals int // the first vertices, which stay where they are
	points    []graph.Point
	neighbors [][]int
	waiting   []int
	isWaiting []bool
}

// polish puts a Steiner point wherever that shortens two edges that meet, and
// moves each Steiner point to the best place between its neighbours.
func (p *Problem) polish(ctx context.Context, t Tree) Tree {
	g := p.Embed(t)
	n := g.NumVertices()
	po := polisher{p.metric, len(p.points), slices.Clone(g.Points()), make([][]int, n), count(n), slices.Repeat([]bool{true}, n)}
	for v := range n {
		po.neighbors[v] = g.Neighbors(v)
	}
	for meter := work.New(ctx, polishWork*int64(n+100)); len(po.waiting) > 0; {
		v := po.waiting[0]
		if degree := len(po.neighbors[v]); !meter.Spend(1 + degree*degree) {
			break
		}
		po.waiting, po.isWaiting[v] = po.waiting[1:], false
		if v < po.terminals || len(po.neighbors[v]) > 3 {
			po.split(v)
		} else {
			po.settle(v)
		}
	}
	var polished Tree
	for u, neighbors := range po.neighbors {
		for _, v := range neighbors {
			if u < v {
				polished = append(polished, Segment{po.points[u], po.points[v]})
			}
		}
	}
	return p.finish(polished)
}

// split gives the pair of v's edges that gains most a Steiner point.
func (po *polisher) split(v int) {
	var pair [2]int
	var place graph.Point
	best := 0.0
	for i, a := range po.neighbors[v] {
		for _, b := range po.neighbors[v][:i] {
			if junction, gain := po.junction(po.points[v], v, a, b); gain > best {
				pair, place, best = [2]int{a, b}, junction, gain
			}
		}
	}
	if best == 0 {
		return
	}
	s := len(po.points)
	po.points, po.neighbors, po.isWaiting = append(po.points, place), append(po.neighbors, nil), append(po.isWaiting, false)
	for _, u := range pair {
		po.unlink(u, v)
		po.link(u, s)
	}
	po.link(v, s)
}

// settle moves a Steiner point of degree 3 or less, or removes it if it serves nothing.
func (po *polisher) settle(s int) {
	around := slices.Clone(po.neighbors[s])
	heir := 0 // the neighbour that takes over its edges
	if len(around) == 3 {
		junction, gain := po.junction(po.points[s], around[0], around[1], around[2])
		if heir = slices.IndexFunc(around, func(v int) bool { return po.points[v] == junction }); heir < 0 {
			if gain > 0 {
				po.points[s] = junction
				po.wake(around...)
			}
			return
		}
	}
	for i, v := range around {
		if po.unlink(s, v); i != heir {
			po.link(around[heir], v)
		}
	}
}

// junction returns the best place to join three vertices, and its gain over the present one, or 0 if that is slight.
func (po *polisher) junction(present graph.Point, a, b, c int) (place graph.Point, gain float64) {
	star := func(center graph.Point) float64 {
		return po.metric.Distance(center, po.points[a]) + po.metric.Distance(center, po.points[b]) + po.metric.Distance(center, po.points[c])
	}
	place = po.metric.Junction(po.points[a], po.points[b], po.points[c])
	before := star(present)
	if gain = before - star(place); gain > leastGain*before {
		return place, gain
	}
	return place, 0
}

func (po *polisher) link(u, v int) {
	po.neighbors[u], po.neighbors[v] = append(po.neighbors[u], v), append(po.neighbors[v], u)
	po.wake(u, v)
}

func (po *polisher) unlink(u, v int) {
	po.neighbors[u] = slices.DeleteFunc(po.neighbors[u], func(w int) bool { return w == v })
	po.neighbors[v] = slices.DeleteFunc(po.neighbors[v], func(w int) bool { return w == u })
	po.wake(u, v)
}

func (po *polisher) wake(vertices ...int) {
	for _, v := range vertices {
		if !po.isWaiting[v] {
			po.isWaiting[v], po.waiting = true, append(po.waiting, v)
		}
	}
}
