package relax

import (
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/solver/internal/queue"
	"github.com/steinerbook/steinerbook/solver/internal/work"
)

// certifier turns potentials that charge some arcs too much into ones that do not. It counts in whole units.
type certifier struct {
	*network
	slack, reduced []int64 // by arc: what the program's potentials leave of its cost, and what the certified ones do
	potential      []int64 // by vertex; 0 between terminals
	distance       []int64 // by vertex; far between terminals
	region, seen   []int32
	heap           queue.Heap
}

const far = math.MaxInt64

func newCertifier(net *network) certifier {
	n, arcs := len(net.rank), len(net.cost)
	return certifier{
		network: net, slack: make([]int64, arcs), reduced: make([]int64, arcs),
		potential: make([]int64, n), distance: slices.Repeat([]int64{far}, n),
	}
}

// price sets the slacks, which may be negative.
func (c *certifier) price(meter *work.Meter, regions [][]member) {
	copy(c.slack, c.cost)
	for _, region := range regions {
		c.load(region)
		if !c.charge(meter, c.slack, 1) {
			return
		}
	}
}

func (c *certifier) load(region []member) {
	c.region = c.region[:0]
	for _, at := range region {
		if at.potential >= 1 {
			c.potential[at.vertex], c.region = int64(min(at.potential, maxCost)), append(c.region, at.vertex)
		}
	}
}

// charge takes the rise of the potential from each arc, or gives it back if sign is -1. It then clears the potential.
func (c *certifier) charge(meter *work.Meter, left []int64, sign int64) bool {
	scanned, potential := 0, c.potential
	for _, v := range c.region {
		tails := c.tail[c.first[v]:c.first[v+1]]
		own, left := potential[v], left[c.first[v]:][:len(tails)]
		for i, u := range tails {
			left[i] -= sign * max(own-potential[u], 0)
		}
		scanned += 2 + len(tails)/2
	}
	for _, v := range c.region {
		potential[v] = 0
	}
	return meter.Spend(scanned)
}

// certify returns a bound and its reduced costs, once the regions are priced. Each terminal in turn
// gives back its charges, and takes the best potential that fits in what the others
// leave. After that, an arc is either within its cost or not charged by this terminal.
func (c *certifier) certify(meter *work.Meter, regions [][]member) (bound int64, reduced []int64) {
	copy(c.reduced, c.slack)
	for k := len(regions) - 1; k > 0; k-- {
		c.load(regions[k])
		c.charge(meter, c.reduced, -1)
		bound += c.fit(meter, int32(k))
		if !c.charge(meter, c.reduced, 1) {
			return 0, nil
		}
	}
	if bound >= 1<<52 || slices.Min(c.reduced) < 0 { // past the range of exact sums
		return 0, nil
	}
	return bound, c.reduced
}

// fit returns a terminal's distance from those ranked before it, in reduced costs,
// and sets each vertex's potential to how much nearer it is.
func (c *certifier) fit(meter *work.Meter, k int32) int64 {
	distance, t := c.distance, c.terminals[k]
	c.heap.Reset()
	c.heap.Push(t, 0)
	c.region, c.seen, distance[t] = c.region[:0], append(c.seen[:0], t), 0
	reach, scanned := int64(maxCost), 0
	for c.heap.Min() < float64(reach) {
		v, at := c.heap.Pop()
		own := int64(at)
		if own > distance[v] {
			continue
		}
		c.region = append(c.region, v)
		tails := c.tail[c.first[v]:c.first[v+1]]
		reduced := c.reduced[c.first[v]:][:len(tails)]
		for i, u := range tails {
			next := own + max(reduced[i], 0)
			if next >= distance[u] || next >= reach {
				continue
			}
			if c.rank[u] < k {
				reach = next
				continue
			}
			if distance[u] == far {
				c.seen = append(c.seen, u)
			}
			distance[u] = next
			c.heap.Push(u, float64(next))
			scanned += 4
		}
		scanned += 8 + len(tails)/2
	}
	for _, v := range c.region {
		c.potential[v] = reach - distance[v]
	}
	for _, v := range c.seen {
		distance[v] = far
	}
	meter.Spend(scanned)
	return reach
}
