// Package ascent is Wong's dual ascent for the directed cut relaxation.
//
// Every tree, directed away from a root terminal, enters each vertex set that
// holds a terminal but not the root. The ascent charges such sets as much as
// the weights of the arcs into them allow. The total is a lower bound, and what is left of
// an arc's weight is its reduced cost: a tree costs at least the bound plus
// the reduced costs of its arcs.
//
// As in Pajor, Uchoa and Werneck (arXiv:1412.2787), the set with the fewest
// entering arcs goes first. Here a run of charges to one terminal's set is one
// Dijkstra search, which ends once the set has grown by a fixed factor. So a
// terminal takes a logarithmic number of turns, and not one for each arc.
package ascent

import (
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/queue"
	"github.com/steinerbook/steinerbook/solver/internal/work"
)

// Options choose among the many dual solutions.
type Options struct {
	// Root is the root, any terminal of a symmetric model, or NoRoot if there is no terminal.
	Root int
	// Upper is the cost of some tree. It is needed with NoRoot, and with a free root.
	Upper float64
	// Guide is a good tree, or nil. Sets that it enters more than once are put
	// off, since an optimal dual solution would not charge them.
	Guide graph.Tree
	// Record asks for Dual.Charged, which takes vertices × terminals numbers.
	Record bool
	// Observe, if not nil, is told after each turn what the terminal charged to the sets that hold each vertex.
	Observe func(terminal int32, vertices []int32, charge func(v int32) float64)
}

// growth returns the factor by which a set may outgrow the other sets in one turn.
// Short turns give slightly better bounds, so they lengthen only as the work adds up.
func growth(g *graph.Graph, used int64) float64 {
	return 1.1 + float64(used)/float64(250*(g.NumEdges()+4000))
}

const unknown = -1

// NoRoot asks for a bound on the trees from any root.
const NoRoot = -1

// ending says why a turn ended.
type ending int

const (
	outgrown ending = iota // the set is still open, and another is smaller
	reached                // it holds the root or another active terminal, or the ascent is over
	spent                  // its prizes are used up
)

type ascender struct {
	*Dual
	meter   *work.Meter
	waiting queue.Heap // active terminals, by their numbers among the leaves
	budgets *budgets   // nil without prizes
	// source[v] is a vertex that reaches v over saturated arcs, or unknown. The chain ends at
	// an active terminal, its own source: the root, or one whose set is still open.
	source   []int32
	guide    []int8 // by arc position: 1 for a guide arc that enters, -1 for one that leaves; if directed, by edge
	turn     int32
	visits   []visit
	members  []int32
	ready    []int32 // vertices reached over arcs of reduced cost 0
	frontier queue.Heap
}

// visit is a vertex's state in one turn.
type visit struct {
	at           float64 // the charge at which it joins the set
	seen, joined int32   // turn numbers
	toward       int32   // the next vertex on its way to the terminal
}

// Run returns a dual solution of g, which has a terminal or prizes. If the
// meter stops, the solution is weaker but still valid. If the terminals cannot
// be joined, the bound is infinite.
func Run(meter *work.Meter, m model.Model, options Options) *Dual {
	g := m.Graph
	a := ascender{
		Dual:   newDual(m, options),
		meter:  meter,
		source: slices.Repeat([]int32{unknown}, g.NumVertices()),
		visits: make([]visit, g.NumVertices()),
	}
	meter.Spend(g.NumVertices() + g.NumEdges())
	if g.Prizes() != nil {
		a.budgets = a.newBudgets(options)
	}
	if options.Guide != nil && options.Root != NoRoot {
		a.orient(options.Guide)
	}
	start := meter.Used()
	waiting := &a.waiting
	for i, t := range a.leaves {
		a.source[t] = int32(t)
		if t != options.Root {
			waiting.Push(int32(i), float64(len(g.Into(t))))
		}
	}
	for waiting.Len() > 0 && meter.Spend(1) && !math.IsInf(a.Raw, 1) {
		i, _ := waiting.Pop()
		t := int32(a.leaves[i])
		charge, score, end := a.grow(t, waiting.Min()*growth(g, meter.Used()-start))
		a.reduceCosts(int(i), charge)
		if options.Observe != nil {
			options.Observe(t, a.members, func(v int32) float64 { return charge - a.visits[v].at })
		}
		if end == outgrown {
			waiting.Push(i, score)
		}
		if a.budgets != nil {
			a.spend(t, charge, end)
		}
	}
	total := a.Raw
	if a.budgets != nil {
		a.finish()
	}
	a.refundToll()
	a.Bound = a.roundedDown(total+a.Toll, int(a.turn))
	return a.Dual
}

// grow charges the set of vertices that reach terminal t over saturated arcs, and goes
// on as the set grows, until its score passes the limit.
func (a *ascender) grow(t int32, limit float64) (charge, score float64, end ending) {
	a.turn++
	a.members, a.ready = a.members[:0], append(a.ready[:0], t)
	a.frontier.Reset()
	visits, turn := a.visits, a.turn
	visits[t] = visit{seen: turn}
	entering, guided := 0, 0
	for {
		for i, checked := 0, 0; i < len(a.ready); i++ {
			for ; checked < len(a.ready); checked++ {
				if v := a.ready[checked]; a.source[v] != unknown && a.closes(t, v) {
					return charge, 0, reached
				}
			}
			v := a.ready[i]
			visits[v].joined = turn
			a.members = append(a.members, v)
			entering += a.scan(v, charge)
			if a.budgets != nil {
				a.pool(t, v, charge)
			}
			if a.guide != nil {
				guided += a.guideArcsGained(v)
			}
			if !a.meter.Spend(2 + 2*len(a.into(int(v)))) {
				return charge, 0, reached
			}
		}
		budget := math.Inf(1)
		if a.budgets != nil {
			budget = a.budgets.left(t)
		}
		if entering == 0 && math.IsInf(budget, 1) {
			a.Raw = budget
			return charge, 0, reached
		}
		if score = float64(entering * max(guided, 1)); score > limit {
			return charge, score, outgrown
		}
		for a.ready = a.ready[:0]; len(a.ready) == 0 || a.frontier.Min() == charge; {
			if a.frontier.Min() > budget {
				return budget, 0, spent
			}
			if v, at := a.frontier.Pop(); visits[v].joined != turn && visits[v].at == at {
				a.ready, charge = append(a.ready, v), at
			}
		}
	}
}

// closes reports whether another active terminal reaches v, and so t. It then
// notes that on the whole path, so that other sets close as soon as they touch it.
func (a *ascender) closes(t, v int32) bool {
	active := a.activeSource(v)
	if active == t || a.budgets != nil && a.budgets.isSpent(active) {
		return false
	}
	for ; v != t; v = a.visits[v].toward {
		a.source[v] = active
	}
	a.source[t] = active
	return true
}

// activeSource returns the end of the chain of sources from v.
func (a *ascender) activeSource(v int32) int32 {
	for a.source[v] != v {
		a.source[v] = a.source[a.source[v]]
		v = a.source[v]
	}
	return v
}

// scan looks at the arcs into v, which has just joined the set, and returns
// the change in the number of arcs that enter the set.
func (a *ascender) scan(v int32, charge float64) (gained int) {
	reduced, turn := a.into(int(v)), a.turn
	for i, arc := range a.graph.Into(int(v)) {
		u := &a.visits[arc.To]
		if u.joined == turn {
			gained--
			continue
		}
		gained++
		if at := charge + reduced[i]; u.seen != turn || at < u.at {
			u.at, u.seen, u.toward = at, turn, v
			if at == charge {
				reduced[i] = 0 // what rounding has swallowed must not hide that the arc is saturated
				a.ready = append(a.ready, arc.To)
			} else {
				a.frontier.Push(arc.To, at)
			}
		}
	}
	if a.graph.Directed() {
		return a.arcsGained(v, func(int32) bool { return true })
	}
	return gained
}

// arcsGained returns the change in the number of some arcs that enter the set, as v joins it.
// It is for a directed graph, where the arcs into v do not tell of those out of it.
func (a *ascender) arcsGained(v int32, counts func(edge int32) bool) (gained int) {
	for _, arc := range a.graph.Into(int(v)) {
		if a.visits[arc.To].joined != a.turn && counts(arc.Edge) {
			gained++
		}
	}
	for _, arc := range a.graph.Arcs(int(v)) {
		if a.visits[arc.To].joined == a.turn && counts(arc.Edge) {
			gained--
		}
	}
	return gained
}

// reduceCosts subtracts a turn's charge from the arcs: from each, for as long as its head
// was in the set and its tail was not.
func (a *ascender) reduceCosts(terminal int, charge float64) {
	if charge == 0 {
		return
	}
	a.Raw += charge
	for _, v := range a.members {
		since := a.visits[v].at
		if since == charge {
			break
		}
		reduced := a.into(int(v))
		for i, arc := range a.graph.Into(int(v)) {
			until := charge
			if u := &a.visits[arc.To]; u.joined == a.turn {
				until = u.at
			}
			// The sum is the one that scan made, so a saturated arc is left with exactly 0.
			if since+reduced[i] <= until {
				reduced[i] = 0
			} else if until > since {
				reduced[i] = max(0, reduced[i]-(until-since))
			}
		}
	}
	if a.Charged != nil {
		k := len(a.Totals)
		for _, v := range a.members {
			before := &a.Charged[int(v)*k+terminal]
			*before = min(*before, a.Totals[terminal]+a.visits[v].at)
		}
		a.Totals[terminal] += charge
	}
}

// orient directs the guide away from the root.
func (a *ascender) orient(tree graph.Tree) {
	if a.graph.Directed() {
		a.guide = make([]int8, a.graph.NumEdges())
		for _, e := range tree {
			a.guide[e] = 1
		}
		return
	}
	const unseen, seen = 1, 2
	state := make([]uint8, a.graph.NumEdges())
	for _, e := range tree {
		state[e] = unseen
	}
	a.guide = make([]int8, len(a.reduced))
	for stack := []int{a.Root}; len(stack) > 0; {
		v := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for i, arc := range a.graph.Arcs(v) {
			switch state[arc.Edge] {
			case unseen:
				state[arc.Edge] = seen
				a.guide[int(a.first[v])+i] = -1
				stack = append(stack, int(arc.To))
			case seen:
				a.guide[int(a.first[v])+i] = 1
			}
		}
	}
}

// guideArcsGained returns the change in the number of guide arcs that enter the set, as v joins it.
func (a *ascender) guideArcsGained(v int32) (gained int) {
	if a.graph.Directed() {
		return a.arcsGained(v, func(edge int32) bool { return a.guide[edge] != 0 })
	}
	arcs := a.graph.Arcs(int(v))
	for i, direction := range a.guide[a.first[v]:a.first[v+1]] {
		if direction != 0 && (a.visits[arcs[i].To].joined == a.turn) == (direction < 0) {
			gained += int(direction)
		}
	}
	return gained
}
