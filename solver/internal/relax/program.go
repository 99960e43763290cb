package relax

import (
	"math"

	"github.com/steinerbook/steinerbook/solver/internal/work"
)

// program is the part of the linear program that is kept.
type program struct {
	regions             [][]member // by rank
	nodes               []node     // by vertex, and then by rank
	arcs                []arc      // by head
	firstNode, firstArc []int32    // by vertex
	pairs               []pair
	typical             float64 // the median cost of the arcs
}

// node is a member as the steps see it.
type node struct {
	potential float64
	surplus   float64 // the flow in, less the flow out and the demand; 0 between steps
}

// outside is the node for all vertices that are not in a region. Its potential stays 0.
const outside = 0

// pair is one terminal's flow on one arc.
type pair struct {
	flow, anchor float64
	tail         int32 // a node
}

// The memory of a node and of a pair, in the two programs that exist while one replaces the other.
const (
	bytesPerNode = 160
	bytesPerPair = 48
)

// size is the work of one step.
func (m *program) size() int { return len(m.pairs) + len(m.nodes) + 4*len(m.arcs) }

func (m *program) into(v int32) []arc { return m.arcs[m.firstArc[v]:m.firstArc[v+1]] }

// pair returns the pair of an arc with one node of its head.
func (m *program) pair(a *arc, head int32) *pair { return &m.pairs[a.pairs+head-a.nodes] }

// next returns a program of m's regions as they are now, with m's flows. It is nil if that would pass the memory limit.
func (m *program) next(meter *work.Meter, net *network, slack []int64, memory int64) *program {
	next := &program{regions: m.regions}
	owner, former := next.placeNodes(len(net.rank))
	kept, pairs := next.chooseArcs(net, m.arcs, slack)
	if int64(len(next.nodes))*bytesPerNode+pairs*bytesPerPair > memory || pairs > math.MaxInt32 {
		return nil
	}
	next.pairs = make([]pair, pairs)
	sent := make([]float64, len(next.nodes))
	atTail := make([]int32, len(m.regions)) // the nodes of one vertex, by rank
	for i := range next.arcs {
		a := &next.arcs[i]
		from, to := next.firstNode[net.tail[a.id]], next.firstNode[net.tail[a.id]+1]
		for j := from; j < to; j++ {
			atTail[owner[j]] = j
		}
		for j := a.nodes; j < a.nodes+a.count; j++ {
			p := next.pair(a, j)
			if p.tail = atTail[owner[j]]; kept[i] != nil && former[j] != outside {
				p.flow = m.pair(kept[i], former[j]).flow
				sent[p.tail] += p.flow
			}
		}
		for j := from; j < to; j++ {
			atTail[owner[j]] = outside
		}
	}
	next.feedNewNodes(former, sent)
	next.setConductances()
	meter.Spend(len(net.tail) + 4*next.size())
	return next
}

// placeNodes gives each member a node. It returns each node's rank, and its number in the former program.
func (m *program) placeNodes(vertices int) (owner, former []int32) {
	first := make([]int32, vertices+2)
	for _, region := range m.regions {
		for _, at := range region {
			first[at.vertex+2]++
		}
	}
	first[0], first[1] = outside+1, outside+1
	for v := range vertices {
		first[v+2] += first[v+1]
	}
	count := first[vertices+1]
	m.firstNode, m.nodes, owner, former = first, make([]node, count), make([]int32, count), make([]int32, count)
	for k, region := range m.regions {
		for i := range region {
			at := &region[i]
			j := first[at.vertex+1]
			first[at.vertex+1]++
			owner[j], former[j], m.nodes[j].potential, at.node = int32(k), at.node, at.potential, j
		}
	}
	return owner, former
}

// feedNewNodes brings each new node the flow that it sends on, as far as the levels
// allow. Otherwise its potential would rise only to attract that flow.
func (m *program) feedNewNodes(former []int32, sent []float64) {
	for v := range int32(len(m.firstArc) - 1) {
		arcs, room := m.into(v), 0.0
		for _, a := range arcs {
			room += a.level
		}
		for j := m.firstNode[v]; j < m.firstNode[v+1] && room > 0; j++ {
			if former[j] != outside {
				continue
			}
			for i := range arcs {
				m.pair(&arcs[i], j).flow = min(1, sent[j]/room) * arcs[i].level
			}
		}
	}
}
