package presolve

import (
	"math"
	"math/bits"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/work"
)

// walkArcs is the number of arcs scanned in one search for walks.
const walkArcs = 120

// deleteLongEdges runs the long-edge and bottleneck Steiner distance tests.
// If an edge is taken out of a tree, any walk between its ends has a stretch
// that joins the two halves again. So the edge is not needed if no stretch of
// some other walk is longer.
func deleteLongEdges(meter *work.Meter, ed *edit) {
	g := ed.model.Graph
	b := newBottlenecks(meter, g, 2)
	if b == nil || len(g.Terminals()) == 0 {
		return
	}
	if g.Prizes() != nil { // an edge may then lead to no terminal at all
		b.longest = math.Inf(1)
	}
	// A tie is enough where the walk runs on these edges and the edge is not one of them.
	onWalks := make([]bool, g.NumEdges())
	for _, e := range b.bridges {
		onWalks[e] = true
	}
	for _, base := range b.ranks[0] {
		if base.edge >= 0 {
			onWalks[base.edge] = true
		}
	}
	for e := range g.NumEdges() {
		edge := g.Edge(e)
		u, v := b.ranks[0][edge.U], b.ranks[0][edge.V]
		if u.terminal == noBase || v.terminal == noBase || edge.Weight > b.longest ||
			!onWalks[e] && max(u.distance, v.distance) <= edge.Weight && b.table.Between(u.terminal, v.terminal) <= edge.Weight ||
			b.steinerDistance(int32(edge.U), int32(edge.V), edge.Weight) < edge.Weight {
			ed.deleteEdge(int32(e))
		}
	}
	meter.Spend(2 * g.NumEdges())
}

// deleteEdgesWithDetours is the same test with walks near each vertex. Among arcs, only paths count.
func deleteEdgesWithDetours(meter *work.Meter, ed *edit) {
	g, w := ed.model.Graph, newWalker(ed)
	for v := range g.NumVertices() {
		// The way to a start must stay, or a tree could not begin there.
		if ed.model.FreeRoot && v == ed.model.Root() || !ed.isDue(v, testedForDetours) {
			continue
		}
		// An edge to a terminal is often a very long one, so it is left to the search from that end.
		radius := -1.0
		for _, arc := range g.Arcs(v) {
			if arc.Weight > radius && !ed.deleted[arc.Edge] && (g.Directed() || g.IsTerminal(v) || !g.IsTerminal(int(arc.To))) {
				radius = arc.Weight
			}
		}
		if radius < 0 {
			continue
		}
		scanned := w.explore(int32(v), -1, radius, walkArcs+2*g.Degree(v))
		for _, arc := range g.Arcs(v) {
			if !ed.deleted[arc.Edge] && w.detour(arc) {
				ed.deleteEdge(arc.Edge)
			}
		}
		if !meter.Spend(scanned) {
			return
		}
	}
}

// maxBypassDegree is the largest degree of a vertex that bypassVertices tries.
const maxBypassDegree = 5

type distances [maxBypassDegree][maxBypassDegree]float64

// bypassVertices is the bottleneck degree test (NTDk). If any three or more
// neighbours of a non-terminal can be joined as cheaply without it, it has
// degree 2 or 0 in some optimal tree, and edges between its neighbours replace it.
func bypassVertices(meter *work.Meter, ed *edit) {
	g := ed.model.Graph
	b := newBottlenecks(meter, g, 1)
	if b == nil {
		return
	}
	w := newWalker(ed)
	beside := make([]bool, g.NumVertices()) // a neighbour was bypassed, so the arcs are out of date
	for v := range g.NumVertices() {
		arcs := g.Arcs(v)
		if model.Prize(g, v) > 0 || beside[v] || len(arcs) < 3 || len(arcs) > maxBypassDegree || !ed.isDue(v, testedForBypass) {
			continue
		}
		if !meter.Spend(10) {
			return
		}
		before := len(ed.bypasses)
		if !planBypass(meter, ed, b, w, int32(v)) {
			ed.bypasses = ed.bypasses[:before]
			continue
		}
		ed.deleteVertex(v)
		for _, arc := range arcs {
			beside[arc.To] = true
		}
	}
}

// planBypass adds the edges that would replace v, and reports whether they can, with no more edges than before.
func planBypass(meter *work.Meter, ed *edit, b *bottlenecks, w *walker, v int32) bool {
	arcs := ed.model.Arcs(int(v))
	heaviest := 0.0
	for _, arc := range arcs {
		heaviest = max(heaviest, arc.Weight)
	}
	var between distances
	room := len(arcs)
	// Each neighbour in turn is tested with those before it, so most vertices fail early.
	for i := 1; i < len(arcs); i++ {
		meter.Spend(w.explore(arcs[i].To, v, arcs[i].Weight+heaviest, walkArcs))
		for j := range i {
			through, around := arcs[i].Weight+arcs[j].Weight, w.length(arcs[j].To)
			distance := b.steinerDistance(arcs[i].To, arcs[j].To, min(through, around))
			between[i][j], between[j][i] = distance, distance
			if distance == through && around > through {
				ed.bypasses = append(ed.bypasses, [2]graph.Arc{arcs[i], arcs[j]})
				room--
			}
		}
		for subset := uint(1) << i; subset < 2<<i; subset++ {
			if room < 0 || bits.OnesCount(subset) >= 3 && starIsCheaper(arcs, &between, subset) {
				return false
			}
		}
	}
	return true
}

// starIsCheaper compares a subset of the arcs with a minimum spanning tree of their far ends.
func starIsCheaper(arcs []graph.Arc, between *distances, subset uint) bool {
	star, spanning := 0.0, 0.0
	for rest := subset; rest != 0; rest &= rest - 1 {
		star += arcs[bits.TrailingZeros(rest)].Weight
	}
	for joined := subset & -subset; joined != subset; {
		least, next := math.Inf(1), subset
		for from := joined; from != 0; from &= from - 1 {
			for to := subset &^ joined; to != 0; to &= to - 1 {
				if d := between[bits.TrailingZeros(from)][bits.TrailingZeros(to)]; d < least {
					least, next = d, to&-to
				}
			}
		}
		spanning, joined = spanning+least, joined|next
	}
	return star < spanning
}
