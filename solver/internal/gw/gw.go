// Package gw is the primal-dual method of Goemans and Williamson. It needs symmetric weights.
package gw

import (
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/queue"
	"github.com/steinerbook/steinerbook/solver/internal/work"
	"github.com/steinerbook/steinerbook/solver/rounding"
)

// growth is the first phase of Goemans and Williamson's method. Each cluster
// of vertices grows a moat until its moats add up to its prizes, and then is
// inactive. An edge joins two clusters once the moats around its ends cover it.
//
// As in Hegde, Indyk and Schmidt (2014), what is left of an edge is split
// between its ends, and looked at again when one end has covered its part. That
// halves it or finds the other end inactive, so an edge has few events.
type growth struct {
	g        *graph.Graph
	now      float64
	vertices []member
	clusters []cluster // by the number of one member
	active   int
	due      queue.Heap // active clusters, by the time of their next event
	events   events
	latest   []int32 // by half of an edge: its event that is not out of date
	merges   []merge
}

type member struct {
	offset        float64 // the moats around it add up to this plus its cluster's clock
	cluster, next int32   // next leads round the cluster's members
	scanned       bool    // its edges have events; until then it is alone and inactive
}

// A cluster's clock runs while it is active. Its events and its end are times on that clock.
type cluster struct {
	clock, since float64 // what the clock showed at the time since
	end, due     float64
	events, size int32
	set          int32 // its number in the family of all clusters that there have been
	active       bool
}

// merge number i makes the set NumVertices() + i.
type merge struct {
	edge     int32
	sets     [2]int32
	inactive bool // sets[1] was
}

// Run returns the tree of Goemans and Williamson's method, with their pruning, or
// nil if the meter stops. As in Johnson, Minkoff and Phillips (2000) there is no
// root: terminals have infinite prizes, and the last active cluster is the tree.
// The result contains start, which is empty or a tree that joins the terminals.
func Run(meter *work.Meter, g *graph.Graph, start graph.Tree) graph.Tree {
	s := newGrowth(g, start)
	meter.Spend(g.NumVertices() + g.NumEdges())
	for s.active > 1 && s.due.Len() > 0 {
		id, time := s.due.Pop()
		c := &s.clusters[id]
		if !c.active || c.due != time {
			continue
		}
		s.now = time
		// The cluster keeps its turn for all that is due at once.
		for c.due = time; c.active && s.active > 1 && s.nextEvent(c) <= time; c = &s.clusters[id] {
			if id = s.step(id); !meter.Spend(8) {
				return nil
			}
		}
		c.due = math.Inf(1)
		s.enqueue(id)
	}
	return s.prune()
}

func newGrowth(g *graph.Graph, start graph.Tree) *growth {
	n := g.NumVertices()
	s := &growth{
		g: g, vertices: make([]member, n), clusters: make([]cluster, n), latest: make([]int32, 2*g.NumEdges()),
		events: events{all: make([]event, 0, g.NumEdges()), free: none}, merges: make([]merge, 0, n),
	}
	for v := range int32(n) {
		prize := model.Prize(g, int(v))
		s.vertices[v] = member{cluster: v, next: v, scanned: prize > 0}
		s.clusters[v] = cluster{end: prize, events: none, size: 1, set: v, active: prize > 0}
		if prize > 0 {
			s.active++
		}
	}
	for _, e := range start {
		edge := g.Edge(e)
		id := s.merge(int32(e), s.vertices[edge.U].cluster, s.vertices[edge.V].cluster)
		s.vertices[edge.U].scanned, s.vertices[edge.V].scanned = true, true
		s.clusters[id].end, s.merges[len(s.merges)-1].inactive = math.Inf(1), false
	}
	for v, m := range s.vertices {
		if !m.scanned {
			continue
		}
		for _, arc := range g.Arcs(v) {
			if int(arc.To) > v || !s.vertices[arc.To].scanned {
				s.split(int32(v), arc)
			}
		}
	}
	for id := range int32(n) {
		s.clusters[id].due = math.Inf(1)
		s.enqueue(id)
	}
	return s
}

func (s *growth) clock(c *cluster) float64 {
	if c.active {
		return c.clock + (s.now - c.since)
	}
	return c.clock
}

// nextEvent returns the time of an active cluster's first event or of its end.
func (s *growth) nextEvent(c *cluster) float64 {
	next := c.end
	if c.events != none && s.events.all[c.events].key < next {
		next = s.events.all[c.events].key
	}
	return next - c.clock + c.since
}

// enqueue brings a cluster's turn forward, if it has an earlier event.
func (s *growth) enqueue(id int32) {
	if c := &s.clusters[id]; c.active && c.due > s.now {
		if time := max(s.now, s.nextEvent(c)); time < c.due {
			c.due = time
			s.due.Push(id, time)
		}
	}
}

// step takes the next event of a cluster, and returns the cluster that it is then part of.
func (s *growth) step(id int32) int32 {
	c := &s.clusters[id]
	first := c.events
	if first == none || s.events.all[first].key > c.end {
		c.clock, c.active = s.clock(c), false
		s.active--
		return id
	}
	half := s.events.all[first].half
	if c.events = s.events.pop(first); s.latest[half] != first {
		return id
	}
	edge := s.g.Edge(int(half / 2))
	u, v := int32(min(edge.U, edge.V)), int32(max(edge.U, edge.V))
	if half%2 == 1 {
		u, v = v, u
	}
	other := s.vertices[v].cluster
	if other == id {
		return id
	}
	if s.slack(u, v, edge.Weight) > rounding.Tolerance*(edge.Weight+s.now) {
		s.split(u, graph.Arc{To: v, Edge: half / 2, Weight: edge.Weight})
		return id
	}
	id = s.merge(half/2, id, other)
	s.clusters[id].due = s.now
	if !s.vertices[v].scanned {
		s.vertices[v].scanned = true
		for _, arc := range s.g.Arcs(int(v)) {
			s.split(v, arc)
		}
	}
	return id
}

// slack returns the part of an edge that no moat covers.
func (s *growth) slack(u, v int32, weight float64) float64 {
	a, b := &s.vertices[u], &s.vertices[v]
	return weight - (a.offset + s.clock(&s.clusters[a.cluster])) - (b.offset + s.clock(&s.clusters[b.cluster]))
}

// split divides the slack of an arc between its ends. u is in an active cluster.
func (s *growth) split(u int32, arc graph.Arc) {
	own, other := s.vertices[u].cluster, s.vertices[arc.To].cluster
	if own == other {
		return
	}
	half, slack, share := 2*arc.Edge, s.slack(u, arc.To, arc.Weight), 0.0
	if u > arc.To {
		half++
	}
	if s.clusters[other].active {
		share = slack / 2
	}
	s.schedule(own, half, slack-share)
	if s.vertices[arc.To].scanned {
		s.schedule(other, half^1, share)
		s.enqueue(other)
	}
}

func (s *growth) schedule(id, half int32, after float64) {
	c := &s.clusters[id]
	s.latest[half] = s.events.add(half, s.clock(c)+after)
	c.events = s.events.meld(c.events, s.latest[half])
}

// merge makes one active cluster of two, and returns it. The smaller takes the clock of the larger.
func (s *growth) merge(edge, a, b int32) int32 {
	s.merges = append(s.merges, merge{edge, [2]int32{s.clusters[a].set, s.clusters[b].set}, !s.clusters[b].active})
	if s.clusters[a].size < s.clusters[b].size {
		a, b = b, a
	}
	large, small := &s.clusters[a], &s.clusters[b]
	clock, smallClock := s.clock(large), s.clock(small)
	for v, left := b, small.size; left > 0; v, left = s.vertices[v].next, left-1 {
		s.vertices[v].cluster = a
		s.vertices[v].offset += smallClock - clock
	}
	s.vertices[a].next, s.vertices[b].next = s.vertices[b].next, s.vertices[a].next
	if small.events != none {
		s.events.all[small.events].key += clock - smallClock
	}
	if large.active && small.active {
		s.active--
	} else if !large.active && !small.active { // only in the tree that Run starts from
		s.active++
	}
	large.end += small.end - smallClock
	large.clock, large.since, large.active, small.active = clock, s.now, true, false
	large.events, large.size = s.events.meld(large.events, small.events), large.size+small.size
	large.set = int32(len(s.vertices) + len(s.merges) - 1)
	return a
}

// prune is the second phase. From the last edge to the first, it drops each
// cluster that was inactive when it was joined, unless a later edge needs it.
func (s *growth) prune() graph.Tree {
	tree, n := graph.Tree{}, int32(len(s.vertices))
	last := slices.IndexFunc(s.clusters, func(c cluster) bool { return c.active })
	if last < 0 {
		return tree
	}
	parent := slices.Repeat([]int32{none}, int(n)+len(s.merges))
	for i, m := range s.merges {
		parent[m.sets[0]], parent[m.sets[1]] = n+int32(i), n+int32(i)
	}
	kept, needed := make([]bool, len(parent)), make([]bool, len(parent))
	kept[s.clusters[last].set] = true
	for i, m := range slices.Backward(s.merges) {
		if !kept[int(n)+i] {
			continue
		}
		if kept[m.sets[0]] = true; m.inactive && !needed[m.sets[1]] {
			continue
		}
		kept[m.sets[1]], tree = true, append(tree, int(m.edge))
		edge := s.g.Edge(int(m.edge))
		for _, set := range [2]int32{int32(edge.U), int32(edge.V)} {
			for ; set != none && !needed[set]; set = parent[set] {
				needed[set] = true
			}
		}
	}
	return tree
}
