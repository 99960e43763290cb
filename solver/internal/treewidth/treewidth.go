// Package treewidth solves the Steiner tree problem by dynamic programming over a decomposition of the graph.
//
// A node's table says, for each way to join its boundary, the cheapest forest
// that does so among its edges. Tables shrink by a test of dominance and by the
// rank-based reduction, so the time is linear in the size of the graph and
// singly exponential in its width.
//
// Where a table grows past a limit, the finished tables below it still settle
// the edges that all their states have, or none. So whatever lies behind a
// small separator is solved, however wide the rest of the graph is.
package treewidth

import (
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/work"
)

// MaxLooseness leaves costs 50 bits.
const MaxLooseness = 1 << 10

// Options are the limits of a run, and what it knows of the problem.
type Options struct {
	// Cutoff is the most that a tree of interest costs. It is finite. Weights are rounded to 2⁻⁶⁰ of it,
	// so unless their sums are exact, it may be at most MaxLooseness times the cost that is to be proven.
	Cutoff float64
	// Distance is at least the bottleneck Steiner distance of two vertices.
	Distance func(u, v int32) float64
	// JoinWork limits the work for one table.
	JoinWork int64
	// Memory limits the bytes of all tables.
	Memory int64
}

// Result is what a run found out. Unless Tree is optimal or no tree is within
// the cutoff, some optimal tree has all the Needed edges and none of the Useless.
type Result struct {
	Tree            graph.Tree // or nil
	Finished        bool       // no tree within the cutoff is better than Tree
	Needed, Useless []int
	Starved         bool // more JoinWork would have filled more tables
}

type table struct {
	states    []state    // sorted by cost; dropped once the parent has its own
	parts     [][2]int32 // of each state
	forgotten int        // terminals
	closed    *state     // the best tree that ends here, with no boundary left
	done      bool
	starved   bool
}

// run is one pass up a decomposition.
type run struct {
	*Decomposition
	Options
	tables []table
	scale  float64 // costs are whole multiples of its inverse, so that their sums are exact
	held   int64   // bytes
	margin int64   // the most that rounding the weights adds to a path
}

// Solve fills the tables that the limits allow. The graph has at least two edges,
// and at least two terminals, which can be joined.
func (d *Decomposition) Solve(meter *work.Meter, options Options) Result {
	g := d.graph
	_, exponent := math.Frexp(options.Cutoff)
	r := run{Decomposition: d, Options: options, tables: make([]table, len(d.nodes)), scale: math.Ldexp(1, min(1000, 60-exponent))}
	r.margin = int64(g.NumVertices()) << 9 // for each edge, a unit of ours and a few in the last place of a float64
	for e := range g.NumEdges() {
		r.tables[e] = r.leaf(e)
	}
	for _, level := range d.levels() {
		for len(level) > 0 && r.held < r.Memory/2 && meter.Spend(1) {
			batch := level[:r.fitting(level)]
			for _, n := range batch {
				r.held -= r.bytes(n)
			}
			meter.Each(len(batch), func(i int, meter *work.Meter) { r.fill(meter.Part(options.JoinWork), batch[i]) })
			for _, n := range batch {
				r.held += r.bytes(n)
			}
			level = level[len(batch):]
		}
	}
	return r.result()
}

// The bytes of a state in a table, of what stays of it, and of a candidate or a side during a join, with room to grow.
const stateBytes, partBytes, candidateBytes = 32, 8, 200

// maxCandidates gives one join half of the memory.
func (r *run) maxCandidates() int { return int(min(r.Memory/2/candidateBytes, 1<<28)) }

// fitting returns how many of the nodes can be filled at once, which must not depend on the workers.
func (r *run) fitting(nodes []int32) int {
	room := int64(r.maxCandidates())
	for i, n := range nodes {
		a, b := int64(len(r.tables[r.nodes[n].children[0]].states)), int64(len(r.tables[r.nodes[n].children[1]].states))
		if room -= min(a*b+a+b, r.JoinWork/4); room < 0 {
			return max(1, i)
		}
	}
	return len(nodes)
}

// bytes returns what a join changes: the memory of a node's table, and of its children's states.
func (r *run) bytes(n int32) int64 {
	t, children := &r.tables[n], r.nodes[n].children
	return int64(partBytes*len(t.parts) + stateBytes*(len(t.states)+len(r.tables[children[0]].states)+len(r.tables[children[1]].states)))
}

// levels returns the nodes that are no leaves, by their height.
func (d *Decomposition) levels() (levels [][]int32) {
	order := slices.Clone(d.roots)
	for i := 0; i < len(order); i++ {
		for _, child := range d.nodes[order[i]].children {
			if !d.isLeaf(child) {
				order = append(order, child)
			}
		}
	}
	heights := make([]int, len(d.nodes))
	for _, n := range slices.Backward(order) {
		below := max(heights[d.nodes[n].children[0]], heights[d.nodes[n].children[1]])
		if heights[n] = below + 1; below == len(levels) {
			levels = append(levels, nil)
		}
		levels[below] = append(levels[below], n)
	}
	return levels
}

func (r *run) whole(cost float64) int64 { return int64(min(far, math.Ceil(cost*r.scale))) }

// leaf returns the table of an edge: without it, and with it. A weight of 0 counts as the least above that.
func (r *run) leaf(e int) table {
	var without key
	for i, end := range r.nodes[e].boundary {
		if r.graph.IsTerminal(int(end.vertex)) {
			without = without.with(1 << i)
		}
	}
	return table{states: []state{{key: without}, {key: key{}.with(3), cost: max(1, r.whole(r.graph.Weight(e)))}}, done: true}
}

// fill makes the table of a node, if its children have theirs and the limits allow.
func (r *run) fill(meter *work.Meter, n int32) {
	here, t := r.nodes[n], &r.tables[n]
	left, right := &r.tables[here.children[0]], &r.tables[here.children[1]]
	if !left.done || !right.done || len(here.boundary) > MaxWidth {
		return
	}
	boundaries := [2][]end{r.nodes[here.children[0]].boundary, r.nodes[here.children[1]].boundary}
	j := join{cutoff: r.whole(r.Cutoff) + r.margin}
	places := j.places(here.boundary, boundaries)
	var terminals set
	for i, boundary := range boundaries {
		for at, end := range boundary {
			if r.graph.IsTerminal(int(end.vertex)) {
				terminals |= places[i][at]
			}
		}
	}
	t.forgotten = left.forgotten + right.forgotten + (terminals &^ j.kept).size()
	j.mayClose = t.forgotten+(terminals&j.kept).size() == len(r.graph.Terminals())
	sides := len(left.states) + len(right.states)
	if sides > r.maxCandidates() || !meter.Spend(100+12*sides) ||
		!j.run(meter, j.sides(left.states, places[0]), j.sides(right.states, places[1]), r.maxCandidates()-sides) {
		t.starved = !meter.Spend(0)
		return
	}
	d := newDominance(len(here.boundary), func(u, v int) int64 {
		return min(far, r.whole(r.Distance(here.boundary[u].vertex, here.boundary[v].vertex))+r.margin)
	})
	states := representatives(meter, d.filter(meter, &j.found), len(here.boundary))
	if t.starved = !meter.Spend(4 * len(here.boundary) * len(here.boundary)); t.starved {
		return
	}
	t.states, t.closed, t.done, left.states, right.states = slices.Clone(states), j.closed, true, nil, nil
	t.parts = make([][2]int32, len(states))
	for i, s := range states {
		t.parts[i] = s.parts
	}
}
