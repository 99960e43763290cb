package relax

import "github.com/steinerbook/steinerbook/solver/internal/work"

// supplier finds the cuts that the program lacks. In the program a terminal draws its
// flow from anywhere outside its region. The supplier tries to bring that flow
// from the terminals ranked before it, within each arc's level.
//
// It is the push-relabel method on deficits, with all labels made anew for each wave of pushes.
type supplier struct {
	*network
	firstLink         []int32 // by vertex
	links             []link
	linkOf            []int32 // by arc of the program
	sites             []site  // by vertex
	stamp             int32
	short             []int32 // the vertices that have had a deficit
	changed           []int32 // the links that have had flow
	reached, labelled []int32
}

// link is a residual arc into a vertex. Each arc with a level has one at both of its ends.
type link struct {
	from, reverse int32
	room, level   float64
}

type site struct {
	deficit        float64
	reached, label int32 // a stamp, and its place among the labelled if it was reached
}

const (
	negligible = 1e-5
	unlabelled = 1 << 30
)

// cutOff appends the vertices that carry flow of terminal k but cannot be supplied. They may repeat.
func (s *supplier) cutOff(meter *work.Meter, m *program, k int32, vertices []int32) []int32 {
	s.load(meter, m, m.regions[k])
	if s.supply(meter, k) {
		for _, i := range s.changed {
			if v := s.links[i].from; s.sites[v].reached == s.stamp {
				vertices = append(vertices, v)
			}
		}
	}
	s.unload()
	return vertices
}

// connect makes the links of the arcs that have a level.
func (s *supplier) connect(m *program) {
	first := s.firstLink
	clear(first)
	for _, a := range m.arcs {
		if a.level > negligible {
			first[a.head+2]++
			first[s.tail[a.id]+2]++
		}
	}
	for v := 2; v < len(first); v++ {
		first[v] += first[v-1]
	}
	s.links, s.linkOf = make([]link, first[len(first)-1]), make([]int32, len(m.arcs))
	for i, a := range m.arcs {
		if a.level > negligible {
			u := s.tail[a.id]
			in, out := first[a.head+1], first[u+1]
			first[a.head+1]++
			first[u+1]++
			s.links[in], s.links[out], s.linkOf[i] = link{u, out, a.level, a.level}, link{from: a.head, reverse: in}, in
		}
	}
	s.stamp = 0
	clear(s.sites)
}

// load starts from the program's flow, which leaves a deficit at each vertex outside the region that it comes from.
func (s *supplier) load(meter *work.Meter, m *program, region []member) {
	for _, at := range region {
		for i := m.firstArc[at.vertex]; i < m.firstArc[at.vertex+1]; i++ {
			a := &m.arcs[i]
			if p := m.pair(a, at.node); a.level > negligible && p.flow > negligible {
				if s.send(s.linkOf[i], p.flow); p.tail == outside {
					s.owe(s.tail[a.id], p.flow)
				}
			}
		}
		meter.Spend(4 + 2*int(m.firstArc[at.vertex+1]-m.firstArc[at.vertex]))
	}
}

func (s *supplier) send(i int32, flow float64) {
	l := &s.links[i]
	l.room -= flow
	s.links[l.reverse].room += flow
	s.changed = append(s.changed, i)
}

func (s *supplier) owe(v int32, flow float64) {
	if s.sites[v].deficit == 0 {
		s.short = append(s.short, v)
	}
	s.sites[v].deficit += flow
}

func (s *supplier) unload() {
	for _, i := range s.changed {
		l := &s.links[i]
		l.room, s.links[l.reverse].room = l.level, s.links[l.reverse].level
	}
	for _, v := range s.short {
		s.sites[v].deficit = 0
	}
	s.changed, s.short = s.changed[:0], s.short[:0]
}

// supply moves the deficits toward the terminals ranked before k. It reports whether some
// are stuck. The vertices that are cut off with them then have the current stamp.
func (s *supplier) supply(meter *work.Meter, k int32) bool {
	const tolerance, waves = 0.01, 20
	for wave := 0; wave < waves && meter.Spend(1); wave++ {
		deficit := s.gather(k)
		if deficit < tolerance {
			break
		}
		whole := s.explore(meter, k, float64(int(2)<<wave)*deficit)
		s.label()
		stuck := 0.0
		for _, v := range s.short {
			if s.sites[v].label == unlabelled {
				stuck += s.sites[v].deficit
			}
		}
		if whole && stuck >= tolerance && (stuck > 0.9*deficit || wave >= 8) {
			s.stamp++
			s.reached = s.reached[:0]
			for _, v := range s.short {
				if at := &s.sites[v]; at.label == unlabelled && at.deficit > stuck/float64(4*len(s.short)) {
					at.reached, s.reached = s.stamp, append(s.reached, v)
				}
			}
			s.explore(meter, k, 1)
			return true
		}
		s.push(k)
	}
	return false
}

// gather starts a search at the vertices with a deficit, and returns their total.
func (s *supplier) gather(k int32) (deficit float64) {
	s.stamp++
	s.reached = s.reached[:0]
	for _, v := range s.short {
		if at := &s.sites[v]; at.deficit <= negligible || s.rank[v] < k {
			at.deficit = 0
		} else if at.reached != s.stamp {
			at.reached, at.label, s.reached = s.stamp, unlabelled, append(s.reached, v)
			deficit += at.deficit
		}
	}
	s.short = append(s.short[:0], s.reached...)
	return deficit
}

// explore searches backward until it has seen so much room on links from terminals ranked
// before k. It labels the heads of those, and reports whether it ran out of vertices.
func (s *supplier) explore(meter *work.Meter, k int32, enough float64) bool {
	s.labelled = s.labelled[:0]
	i, scanned := 0, 0
	for ; i < len(s.reached) && (enough > 0 || i < len(s.short)); i++ {
		v := s.reached[i]
		links := s.links[s.firstLink[v]:s.firstLink[v+1]]
		for _, l := range links {
			switch from := &s.sites[l.from]; {
			case l.room <= negligible || from.reached == s.stamp:
			case s.rank[l.from] < k:
				enough -= l.room
				s.mark(v)
			default:
				from.reached, from.label, s.reached = s.stamp, unlabelled, append(s.reached, l.from)
			}
		}
		scanned += 4 + len(links)
	}
	meter.Spend(3 * scanned) // with the labels and pushes
	return i == len(s.reached)
}

func (s *supplier) mark(v int32) {
	if at := &s.sites[v]; at.label == unlabelled {
		at.label, s.labelled = int32(len(s.labelled)), append(s.labelled, v)
	}
}

// label goes forward again, through the vertices that were reached.
func (s *supplier) label() {
	for i := 0; i < len(s.labelled); i++ {
		v := s.labelled[i]
		for _, l := range s.links[s.firstLink[v]:s.firstLink[v+1]] {
			if to := &s.sites[l.from]; to.reached == s.stamp && to.label == unlabelled && s.links[l.reverse].room > negligible {
				s.mark(l.from)
			}
		}
	}
}

// push passes each deficit on to vertices that were labelled earlier.
func (s *supplier) push(k int32) {
	for i := len(s.labelled) - 1; i >= 0; i-- {
		v := s.labelled[i]
		at := &s.sites[v]
		for j := s.firstLink[v]; j < s.firstLink[v+1] && at.deficit > 0; j++ {
			l := s.links[j]
			if from := &s.sites[l.from]; l.room > negligible && (s.rank[l.from] < k || from.reached == s.stamp && from.label < at.label) {
				flow := min(at.deficit, l.room)
				at.deficit -= flow
				s.send(j, flow)
				s.owe(l.from, flow)
			}
		}
	}
}
