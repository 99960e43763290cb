package relax

import (
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/solver/internal/work"
)

// member is a vertex of a terminal's region. The terminal itself comes first.
type member struct {
	vertex    int32
	node      int32 // in the program, or outside if it is not there yet
	idle      int32 // the rounds since it had a potential or was wanted
	potential float64
}

// patience is the number of rounds for which an idle member or arc stays in the program.
const patience = 3

// readPotentials brings the regions up to date with the nodes. Steps leave a little potential
// nearly everywhere, so one counts only if it is large beside the distance from the bound.
func (m *program) readPotentials(bound float64) {
	var primal, dual float64
	for _, a := range m.arcs {
		primal += float64(a.cost * a.level)
	}
	for _, region := range m.regions[1:] {
		dual += m.nodes[region[0].node].potential
	}
	noise := m.typical * min(0.05, max(math.Abs(primal/bound-1), math.Abs(dual/bound-1)))
	for _, region := range m.regions {
		for i := range region {
			at := &region[i]
			if at.potential, at.idle = m.nodes[at.node].potential, at.idle+1; at.potential > noise || i == 0 {
				at.idle = 0
			}
		}
	}
}

// extender changes the regions between rounds.
type extender struct {
	supplier
	searched int32   // the rank at which the last search for cuts stopped
	wanted   []int32 // by one region
	isWanted []bool  // by vertex
}

func newExtender(net *network) extender {
	n := len(net.rank)
	return extender{supplier: supplier{network: net, firstLink: make([]int32, n+2), sites: make([]site, n)}, isWanted: make([]bool, n)}
}

// extend lets every region grow by one layer where it has flow, which finds most cuts.
// For the others it spends so much work on maximum flows, taking the terminals in turn.
func (e *extender) extend(meter *work.Meter, m *program, searchWork int64) {
	if searchWork > 0 {
		e.connect(m)
	}
	search, start, others := meter.Part(searchWork), e.searched, int32(len(m.regions)-1)
	for i := int32(0); i < others && meter.Spend(1); i++ {
		k := 1 + (start+i)%others
		e.wanted = e.wanted[:0]
		e.wantTails(meter, m, k)
		if search.Spend(1) {
			e.wanted, e.searched = e.cutOff(meter, m, k, e.wanted), k
		}
		m.regions[k] = e.admit(m.regions[k])
	}
}

// wantTails wants each vertex that sends flow to one with a potential.
func (e *extender) wantTails(meter *work.Meter, m *program, k int32) {
	const least = 0.001
	for _, at := range m.regions[k] {
		if at.idle > 0 {
			continue
		}
		arcs := m.into(at.vertex)
		for i := range arcs {
			if a := &arcs[i]; a.level > least && m.pair(a, at.node).flow > least && e.rank[e.tail[a.id]] > k {
				e.wanted = append(e.wanted, e.tail[a.id])
			}
		}
		meter.Spend(2 + len(arcs))
	}
}

// admit adds the wanted vertices to a region, and drops the members that have long been idle.
func (e *extender) admit(region []member) []member {
	for _, v := range e.wanted {
		e.isWanted[v] = true
	}
	for i, at := range region {
		if e.isWanted[at.vertex] {
			region[i].idle, e.isWanted[at.vertex] = 0, false
		}
	}
	region = slices.DeleteFunc(region, func(at member) bool { return at.idle > patience })
	for _, v := range e.wanted {
		if e.isWanted[v] {
			region, e.isWanted[v] = append(region, member{vertex: v}), false
		}
	}
	return region
}
