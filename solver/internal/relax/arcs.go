package relax

import "slices"

// arc is an arc that may have flow. It has a pair for each node of its head, in their order.
type arc struct {
	id, head     int32
	nodes, count int32 // the first node of its head, and their number
	pairs        int32 // its first pair
	idle         int32 // the rounds since it had flow or was charged too much
	cost         float64
	conductance  float64 // its steps are in proportion to this
	level        float64 // the largest of its flows
}

// Of the arcs into a vertex that have no flow, the program takes the one with the least slack. It takes more,
// up to newArcs and those that tie with the last, if their slack is at most nearlyTight of their cost.
const (
	newArcs     = 10
	nearlyTight = 0.05
)

// chooseArcs takes the arcs that have had flow lately, or have little slack. It returns
// which of the former arcs each one is, or nil, and the number of pairs.
func (m *program) chooseArcs(net *network, former []arc, slack []int64) (kept []*arc, pairs int64) {
	m.arcs, m.firstArc = make([]arc, 0, len(former)), make([]int32, len(net.first))
	var was []*arc
	var least []int64
	for v := range int32(len(net.rank)) {
		first, end := net.first[v], net.first[v+1]
		was = slices.Grow(was[:0], int(end-first))[:end-first]
		for clear(was); len(former) > 0 && former[0].head == v; former = former[1:] {
			was[former[0].id-first] = &former[0]
		}
		least = leastSlacks(least[:0], slack[first:end], was)
		count := m.firstNode[v+1] - m.firstNode[v]
		for id := first; id < end && count > 0; id++ {
			a := arc{id: id, head: v, nodes: m.firstNode[v], count: count, pairs: int32(pairs), idle: patience + 1, cost: float64(net.cost[id])}
			old := was[id-first]
			if old != nil {
				a.level, a.idle = old.level, old.idle+1
			}
			if a.level > 0 || slack[id] < 0 {
				a.idle = 0
			}
			if old != nil && a.idle <= patience || slack[id] <= least[0] || slack[id] <= least[len(least)-1] && float64(slack[id]) <= nearlyTight*a.cost {
				m.arcs, kept, pairs = append(m.arcs, a), append(kept, old), pairs+int64(count)
			}
		}
		m.firstArc[v+1] = int32(len(m.arcs))
	}
	return kept, pairs
}

// leastSlacks appends, in order, up to newArcs of the least slacks of arcs without flow.
func leastSlacks(least, slacks []int64, was []*arc) []int64 {
	for i, slack := range slacks {
		if (was[i] == nil || was[i].level == 0) && (len(least) < newArcs || slack < least[newArcs-1]) {
			at, _ := slices.BinarySearch(least, slack)
			least = slices.Insert(least[:min(len(least), newArcs-1)], at, slack)
		}
	}
	return least
}

// setConductances gives light arcs longer steps than heavy ones, within a factor of five.
func (m *program) setConductances() {
	var costs []float64
	for _, a := range m.arcs {
		if a.cost > 0 {
			costs = append(costs, a.cost)
		}
	}
	if m.typical = 1; len(costs) > 0 {
		slices.Sort(costs)
		m.typical = costs[len(costs)/2]
	}
	for i := range m.arcs {
		m.arcs[i].conductance = 1 / (min(m.arcs[i].cost, float64(4*m.typical)) + m.typical)
	}
}
