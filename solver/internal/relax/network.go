package relax

import (
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/solver/internal/ascent"
	"github.com/steinerbook/steinerbook/solver/internal/model"
)

// network is the graph as arcs, with weights in whole units so that sums are exact.
type network struct {
	problem model.Model
	// The arcs into v are first[v]:first[v+1], in the order of graph.Into(v).
	first, tail []int32
	cost        []int64
	shift       int     // a unit is 2^-shift
	terminals   []int32 // by rank
	rank        []int32 // by vertex; unranked for a non-terminal
}

const unranked = math.MaxInt32

// The first bound is about 2^boundBits units. Weights are rounded down, and cut off at maxCost.
const (
	boundBits = 42
	maxCost   = 1 << (boundBits + 4)
)

func newNetwork(g model.Model, terminals []int32, dual *ascent.Dual) *network {
	n := g.NumVertices()
	_, exponent := math.Frexp(dual.Raw + dual.Toll)
	net := &network{
		problem: g, shift: boundBits - exponent, terminals: terminals, rank: slices.Repeat([]int32{unranked}, n),
		first: make([]int32, n+1), tail: make([]int32, 0, 2*g.NumEdges()), cost: make([]int64, 0, 2*g.NumEdges()),
	}
	for v := range n {
		for _, arc := range g.Into(v) {
			net.tail, net.cost = append(net.tail, arc.To), append(net.cost, int64(net.units(dual.Tolled(arc))))
		}
		net.first[v+1] = int32(len(net.tail))
	}
	for k, t := range terminals {
		net.rank[t] = int32(k)
	}
	return net
}

func (n *network) units(weight float64) float64 { return min(math.Ldexp(weight, n.shift), maxCost) }

func (n *network) weight(units int64) float64 { return math.Ldexp(float64(units), -n.shift) }
