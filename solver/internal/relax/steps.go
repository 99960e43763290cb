package relax

import (
	"math"

	"github.com/steinerbook/steinerbook/solver/internal/work"
)

// stepper runs the primal-dual hybrid gradient method, with a step size for each
// arc and node (Pock and Chambolle). Each step is reflected and then drawn back
// toward the anchor, where the round began (Halpern's iteration).
type stepper struct {
	*program
	balance        float64
	degree, anchor []float64 // by node: the conductance of its pairs, and its potential at the anchor
	stride         []float64 // by node
	wanted         []float64 // by pair of one arc
}

// advance takes so many steps, and returns how far the flows moved for each unit that the potentials did, or 0.
func (m *program) advance(meter *work.Meter, steps int, balance float64) float64 {
	s := stepper{
		program: m, balance: balance, wanted: make([]float64, len(m.regions)),
		degree: make([]float64, len(m.nodes)), anchor: make([]float64, len(m.nodes)), stride: make([]float64, len(m.nodes)),
	}
	for _, a := range m.arcs {
		for i, p := range m.pairs[a.pairs:][:a.count] {
			conductance := a.conductance
			if p.tail != outside {
				conductance *= 2
			}
			s.degree[int(a.nodes)+i] += conductance
			s.degree[p.tail] += conductance
		}
	}
	s.degree[outside] = 0
	for i, degree := range s.degree {
		if degree > 0 {
			s.stride[i] = 0.99 / (balance * degree)
		}
	}
	s.dropAnchor()
	for i := 1; i < steps; i++ {
		if !meter.Spend(m.size()) {
			return 0
		}
		s.step(float64(i) / float64(i+1))
	}
	moved := s.dropAnchor()
	s.step(0.5) // halfway to the reflection is the plain step, whose flows and potentials are not negative
	return moved
}

// dropAnchor moves the anchor to the current point, and returns the ratio of the distances, as advance does.
func (s *stepper) dropAnchor() float64 {
	var flows, potentials float64
	for _, a := range s.arcs {
		sum, pairs := 0.0, s.pairs[a.pairs:][:a.count]
		for i, p := range pairs {
			sum += float64((p.flow - p.anchor) * (p.flow - p.anchor))
			pairs[i].anchor = p.flow
		}
		flows += sum / a.conductance
	}
	for i, n := range s.nodes {
		change := n.potential - s.anchor[i]
		potentials += float64(change * change * s.degree[i])
		s.anchor[i] = n.potential
	}
	if potentials == 0 {
		return 0
	}
	return math.Sqrt(flows / potentials)
}

// step moves to the given share of the way from the anchor to the reflected point.
// Its products are converted so that no machine fuses them with a sum.
func (s *stepper) step(share float64) {
	nodes, back := s.nodes, 1-share
	for i := range s.arcs {
		a := &s.arcs[i]
		pairs := s.pairs[a.pairs:][:a.count]
		heads, wanted := nodes[a.nodes:][:len(pairs)], s.wanted[:len(pairs)]
		stride := s.balance * a.conductance
		for j := range pairs {
			wanted[j] = pairs[j].flow + float64(stride*(heads[j].potential-nodes[pairs[j].tail].potential))
		}
		level := waterLevel(wanted, float64(stride*a.cost), a.level)
		a.level = level
		for j := range pairs {
			p := &pairs[j]
			flow := lesser(positive(wanted[j]), level)
			reflected := flow + flow - p.flow
			p.flow = float64(share*reflected) + float64(back*p.anchor)
			heads[j].surplus += reflected
			nodes[p.tail].surplus -= reflected
		}
	}
	for _, region := range s.regions[1:] {
		nodes[region[0].node].surplus--
	}
	stride, anchor := s.stride[:len(nodes)], s.anchor[:len(nodes)]
	for i, n := range nodes {
		potential := positive(n.potential - float64(stride[i]*n.surplus))
		nodes[i] = node{potential: float64(share*(potential+potential-n.potential)) + float64(back*anchor[i])}
	}
}

// waterLevel returns the least level of 0 or more above which the values have at
// most the given volume. It is Newton's method, from a guess.
func waterLevel(values []float64, volume, level float64) float64 {
	if len(values) == 1 {
		return positive(values[0] - volume)
	}
	sum, count := above(values, level)
	if count == 0 {
		level = 0
		sum, count = above(values, level)
	}
	// After the first step the level only rises, so the count falls until it is right.
	for first := true; level > 0 || sum > volume; first = false {
		level = positive(level + (sum-volume)/float64(count))
		previous := count
		if sum, count = above(values, level); count == previous || count == 0 || count > previous && !first {
			break
		}
	}
	return level
}

// above returns by how much the values pass a level in all, and how many reach it.
func above(values []float64, level float64) (sum float64, count int) {
	for _, value := range values {
		excess := int64(math.Float64bits(value - level))
		below := excess >> 63
		sum += math.Float64frombits(uint64(excess &^ below))
		count += int(below)
	}
	return sum, count + len(values)
}

// positive is max(x, 0), and lesser is min for numbers that are not negative. They spare the care for NaN.
func positive(x float64) float64 {
	bits := int64(math.Float64bits(x))
	return math.Float64frombits(uint64(bits &^ (bits >> 63)))
}

func lesser(x, y float64) float64 {
	return math.Float64frombits(min(math.Float64bits(x), math.Float64bits(y)))
}
