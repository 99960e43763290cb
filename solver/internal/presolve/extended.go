package presolve

import (
	"math"
	"math/bits"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/switches"
	"github.com/steinerbook/steinerbook/solver/internal/work"
	"github.com/steinerbook/steinerbook/solver/rounding"
)

// The limits of the extended test: how far it grows a subtree from an edge, how
// many ways on from a leaf it combines, and the work for one edge.
const (
	maxExtensions = 4
	maxBranches   = 3
	maxSubtree    = 2 + maxExtensions*maxBranches
	extensionWork = 3000
)

// extender is the extended test of Polzin and Vahdati Daneshmand, in the form of Rehfeldt and Koch.
// It supposes that an optimal tree has an edge, and looks at each way in which the tree could go on.
//
// Lemma. Let an optimal tree without Steiner leaves contain a subtree, with no other
// edges at the subtree's inner vertices, none of which is a terminal. Then at each
// leaf of the subtree that is no terminal, the tree has one or more further edges.
// So if every such extension at one leaf is ruled out, the subtree is too.
type extender struct {
	graph    *graph.Graph
	deleted  []bool
	costs    *costTest
	distance func(u, v int32) float64
	subtree  []member // the first two are the ends of the edge
	work     int
}

// member is a vertex of the subtree. Its edge leads to its parent, and the first has none.
type member struct {
	vertex, parent int32
	weight         float64
	down, up       float64 // the edge's reduced costs
	degree         int
	inner          bool // all its edges in the tree are known
}

// deleteByExtension runs the bound-based test with a new dual ascent, and then the extended test.
func (p *Problem) deleteByExtension(meter *work.Meter, ed *edit) {
	tree := p.Incumbent()
	p.extend(meter, ed, p.deleteByDual(meter, ed, p.nextDual(meter, tree), tree))
}

// extend needs costs and symmetric weights. It does nothing with prizes, since a tree may then end anywhere.
func (p *Problem) extend(meter *work.Meter, ed *edit, costs *costTest) {
	if costs == nil || !p.Model.Plain() || !switches.On(meter.Context(), extendedTest) {
		return
	}
	if distance := p.SteinerDistances(meter, walkArcs); distance != nil {
		newExtender(ed, costs, distance).run(meter, ed)
	}
}

func newExtender(ed *edit, costs *costTest, distance func(u, v int32) float64) *extender {
	return &extender{graph: ed.model.Graph, deleted: ed.deleted, costs: costs, distance: distance, subtree: make([]member, 0, maxSubtree+1)}
}

func (x *extender) run(meter *work.Meter, ed *edit) {
	g := x.graph
	for e := range g.NumEdges() {
		if x.costs.kept[e] || ed.deleted[e] {
			continue
		}
		edge := g.Edge(e)
		x.subtree, x.work = append(x.subtree[:0], member{vertex: int32(edge.U), parent: -1}), 0
		x.add(0, graph.Arc{To: int32(edge.V), Edge: int32(e), Weight: edge.Weight})
		if x.rulesOutBeyond(0, maxExtensions) {
			ed.deleteEdge(int32(e))
		}
		if !meter.Spend(x.work) {
			return
		}
	}
}

func (x *extender) add(parent int, arc graph.Arc) {
	from, e, to := int(x.subtree[parent].vertex), int(arc.Edge), int(arc.To)
	x.subtree[parent].degree++
	x.subtree = append(x.subtree, member{arc.To, int32(parent), arc.Weight, x.costs.dual.Reduced(e, from, to), x.costs.dual.Reduced(e, to, from), 1, false})
}

// cutBack removes all members but the first few.
func (x *extender) cutBack(members int) {
	for _, m := range x.subtree[members:] {
		x.subtree[m.parent].degree--
	}
	x.subtree = x.subtree[:members]
}

// rulesOutBeyond tries each leaf from the given member on.
func (x *extender) rulesOutBeyond(first, extensions int) bool {
	for i := first; i < len(x.subtree) && extensions > 0 && x.work < extensionWork; i++ {
		if m := x.subtree[i]; !m.inner && !x.graph.IsTerminal(int(m.vertex)) && x.rulesOutAt(i, extensions) {
			return true
		}
	}
	return false
}

// rulesOutAt tries each set of further edges at a leaf, after each edge alone has been tried with any others.
func (x *extender) rulesOutAt(leaf, extensions int) bool {
	members := len(x.subtree)
	var room [maxBranches]graph.Arc
	possible := room[:0]
	for _, arc := range x.graph.Arcs(int(x.subtree[leaf].vertex)) {
		if x.work++; x.deleted[arc.Edge] || x.has(arc.To) {
			continue
		}
		x.add(leaf, arc)
		ruledOut := x.costsTooMuch() || x.hasShortcut(members)
		if x.cutBack(members); !ruledOut {
			if len(possible) == maxBranches {
				return false
			}
			possible = append(possible, arc)
		}
	}
	x.subtree[leaf].inner = true
	ruledOut := true
	for chosen := uint(1); chosen < 1<<len(possible) && ruledOut; chosen++ {
		for rest := chosen; rest != 0; rest &= rest - 1 {
			x.add(leaf, possible[bits.TrailingZeros(rest)])
		}
		ruledOut = x.costsTooMuch() || x.hasShortcut(members) || x.leavesJoinForLess() || x.rulesOutBeyond(members, extensions-1)
		x.cutBack(members)
	}
	x.subtree[leaf].inner = false
	return ruledOut
}

func (x *extender) has(v int32) bool {
	for i := range x.subtree {
		if x.subtree[i].vertex == v {
			return true
		}
	}
	return false
}

// costsTooMuch is the bound-based test.
//
// Lemma. Directed from the root, a tree reaches the subtree at a vertex that is not
// inner, and goes on from each other leaf to a terminal. These paths share no arc,
// so it costs at least the dual bound plus their reduced costs and the subtree's.
func (x *extender) costsTooMuch() bool {
	for entry := range x.subtree {
		if x.subtree[entry].inner {
			continue
		}
		x.work += len(x.subtree) / 2
		sum, above := x.costs.fromRoot[x.subtree[entry].vertex], entry
		for i := len(x.subtree) - 1; i >= 0; i-- { // a parent comes before its children
			m := &x.subtree[i]
			if i == above {
				sum, above = sum+m.up, int(m.parent)
			} else {
				sum += m.down
			}
			if m.degree == 1 && i != entry {
				sum += x.costs.toTerminals[m.vertex]
			}
		}
		if sum <= x.costs.budget {
			return false
		}
	}
	return true
}

// shorter keeps rounding from taking a tie for a gain.
const shorter = 1 - rounding.Tolerance

// hasShortcut is the bottleneck test, for the members from the given one on.
//
// Lemma. If a path of the tree passes only non-terminals of degree 2, then the tree falls into
// two without it, and any walk between the halves has a stretch that joins them again. So
// no such path between two vertices is longer than their bottleneck Steiner distance.
func (x *extender) hasShortcut(first int) bool {
	for from := first; from < len(x.subtree); from++ {
		// By member: the longest such path on the way from it, and the one that is still going on.
		var longest, current [maxSubtree + 1]float64
		var onTheWayUp uint
		step := func(from, to int, weight float64) {
			if m := &x.subtree[from]; m.inner && m.degree == 2 {
				weight += current[from]
			}
			longest[to], current[to] = max(longest[from], weight), weight
		}
		for i := from; i >= 0; i = int(x.subtree[i].parent) {
			if onTheWayUp |= 1 << i; i > 0 {
				step(i, int(x.subtree[i].parent), x.subtree[i].weight)
			}
		}
		for i, m := range x.subtree[:from] {
			if onTheWayUp>>i&1 == 0 {
				step(int(m.parent), i, m.weight)
			}
			if x.work += distanceWork; x.distance(x.subtree[from].vertex, m.vertex) < shorter*longest[i] {
				return true
			}
		}
	}
	return false
}

// distanceWork is the work of looking up a bottleneck Steiner distance.
const distanceWork = 6

// leavesJoinForLess is the spanning tree test.
//
// Lemma. Without the subtree's edges and inner vertices, a tree falls into one piece for each leaf.
// A minimum spanning tree of the leaves under bottleneck Steiner distances costs enough to join
// the pieces again, so in an optimal tree the subtree costs no more than that.
func (x *extender) leavesJoinForLess() bool {
	type leaf struct {
		vertex   int32
		distance float64
	}
	var room [maxSubtree]leaf
	leaves, spare := room[:0], 0.0
	for _, m := range x.subtree {
		if spare += m.weight; !m.inner {
			leaves = append(leaves, leaf{m.vertex, math.Inf(1)})
		}
	}
	if len(leaves) < 3 {
		return false
	}
	for spanning := 0.0; len(leaves) > 1; { // Prim's algorithm, with the leaf that was joined last in front
		joined := leaves[0].vertex
		leaves = leaves[1:]
		for i := range leaves {
			if leaves[i].distance = min(leaves[i].distance, x.distance(joined, leaves[i].vertex)); leaves[i].distance < leaves[0].distance {
				leaves[0], leaves[i] = leaves[i], leaves[0]
			}
		}
		x.work += distanceWork * len(leaves)
		if spanning += leaves[0].distance; spanning >= shorter*spare {
			return false
		}
	}
	return true
}
