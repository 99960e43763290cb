package labels

import (
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/work"
	"github.com/steinerbook/steinerbook/solver/rounding"
	"github.com/steinerbook/steinerbook/solver/toolkit"
)

// dominance is the pruning rule of "Dijkstra meets Steiner". If a subgraph joins
// each terminal of a set to some terminal outside it, then no optimal tree has
// a heavier subtree for that set: the subgraph could replace it.
type dominance struct {
	terminals []int
	all       set
	distance  []float64 // [v*len(terminals)+i], the cost of connecting v to terminal number i
	limits    map[set]limit
}

// limit describes the cheapest such subgraph known.
type limit struct {
	cost float64
	uses set // the outside terminals that it uses
	// The outside terminal nearest to the set, and its distance.
	nearest set
	gap     float64
}

// slack keeps rounding from pruning a tie.
const slack = 1 + rounding.Tolerance

func newDominance(meter *work.Meter, g *graph.Graph) *dominance {
	k := len(g.Terminals())
	d := &dominance{
		terminals: g.Terminals(),
		all:       ^set(0) >> (MaxTerminals - k),
		distance:  slices.Repeat([]float64{math.Inf(1)}, g.NumVertices()*k),
		limits:    map[set]limit{},
	}
	kit := toolkit.New()
	for i, t := range d.terminals {
		if meter.Context().Err() != nil {
			break // distances left infinite only prune less
		}
		for v, distance := range connectionCosts(meter, kit, g, t) {
			d.distance[v*k+i] = distance
		}
	}
	return d
}

// connectionCosts returns, for each vertex, a cost for which it can be joined to any tree
// that has terminal t and an edge. That is its distance to t, or to the farthest
// of t's neighbours, which is far less where t stands for a group of vertices.
func connectionCosts(meter *work.Meter, kit *toolkit.Kit, g *graph.Graph, t int) []float64 {
	const maxGroup = 64
	arcs, toTerminal := g.Arcs(t), distancesFrom(meter, kit, g, t)
	if len(arcs) > maxGroup {
		return toTerminal
	}
	farthest := make([]float64, g.NumVertices())
	for _, arc := range arcs {
		distance := distancesFrom(meter, kit, g, int(arc.To))
		if meter.Context().Err() != nil || slices.ContainsFunc(arcs, func(other graph.Arc) bool { return distance[other.To] > other.Weight }) {
			return toTerminal
		}
		for v := range farthest {
			farthest[v] = max(farthest[v], distance[v])
		}
	}
	for v := range farthest {
		farthest[v] = min(farthest[v], toTerminal[v])
	}
	return farthest
}

func distancesFrom(meter *work.Meter, kit *toolkit.Kit, g *graph.Graph, source int) []float64 {
	distance, paths := make([]float64, g.NumVertices()), kit.ShortestPaths(g, source)
	for v := range distance {
		distance[v] = paths.Distance(v)
	}
	meter.Spend(4*g.NumVertices() + g.NumEdges()/2)
	return distance
}

// nearestOutside returns the terminal outside s that is nearest to v, and its distance.
func (d *dominance) nearestOutside(s set, v int) (nearest set, gap float64) {
	distance := d.distance[v*len(d.terminals):]
	gap = math.Inf(1)
	for rest := d.all &^ s; rest != 0; rest &= rest - 1 {
		if to := distance[rest.first()]; to < gap {
			nearest, gap = rest&-rest, to
		}
	}
	return nearest, gap
}

// visit learns from a settled label, and returns the limit of its set.
func (d *dominance) visit(l label) limit {
	// With one terminal outside, the rest of the tree may have no edge.
	if outside := d.all &^ l.set; outside&(outside-1) == 0 {
		return limit{cost: math.Inf(1)}
	}
	known, ok := d.limits[l.set]
	if !ok {
		known.cost = math.Inf(1)
	}
	if l.cost > known.cost {
		return known
	}
	before := known
	if known.nearest == 0 {
		known.gap = math.Inf(1)
		for rest := l.set; rest != 0; rest &= rest - 1 {
			if nearest, gap := d.nearestOutside(l.set, d.terminals[rest.first()]); gap < known.gap {
				known.nearest, known.gap = nearest, gap
			}
		}
	}
	used, gap := d.nearestOutside(l.set, int(l.vertex))
	if known.gap < gap {
		used, gap = known.nearest, known.gap
	}
	if cost := (l.cost + gap) * slack; cost < known.cost {
		known.cost, known.uses = cost, used
	}
	if known != before {
		d.limits[l.set] = known
	}
	return known
}

// join returns the limit on the cost of the union of two disjoint sets that
// were visited. Their subgraphs serve together unless each uses a terminal of the other.
func (d *dominance) join(a set, ofA limit, b set) float64 {
	known, ok := d.limits[a|b]
	if !ok {
		known.cost = math.Inf(1)
	}
	ofB := d.limits[b]
	if cost := ofA.cost + ofB.cost; cost < known.cost && (ofA.uses&b == 0 || ofB.uses&a == 0) {
		known.cost, known.uses = cost, (ofA.uses|ofB.uses)&^(a|b)
		d.limits[a|b] = known
	}
	return known.cost
}
