package relax

import (
	"cmp"
	"slices"

	"github.com/steinerbook/steinerbook/solver/internal/ascent"
	"github.com/steinerbook/steinerbook/solver/internal/model"
)

// start collects the potentials of a dual ascent: what each terminal charged to the sets that hold a vertex.
type start struct {
	problem  model.Model
	regions  [][]member // by terminal's vertex
	lastTurn []int      // likewise
	turns    int
	sum      []float64 // by vertex; 0 between turns
	room     int64     // for members; negative once there are too many
}

func newStart(g model.Model, room int64) *start {
	n := g.NumVertices()
	return &start{problem: g, regions: make([][]member, n), lastTurn: make([]int, n), sum: make([]float64, n), room: room}
}

func (s *start) observe(terminal int32, vertices []int32, charge func(v int32) float64) {
	s.turns++
	s.lastTurn[terminal] = s.turns
	if s.room < 0 {
		return
	}
	for _, v := range vertices {
		s.sum[v] = charge(v)
	}
	region := s.regions[terminal]
	for i := range region {
		region[i].potential += s.sum[region[i].vertex]
		s.sum[region[i].vertex] = 0
	}
	for _, v := range vertices {
		if s.sum[v] > 0 || v == terminal && len(region) == 0 {
			region = append(region, member{vertex: v, potential: s.sum[v]})
			s.sum[v] = 0
			s.room--
		}
	}
	s.regions[terminal] = region
}

// finish ranks first the terminals that stayed active longest. No set was
// charged that held another active terminal, so no region holds one of an earlier rank.
func (s *start) finish(dual *ascent.Dual) (*network, [][]member) {
	s.lastTurn[dual.Root] = s.turns + 1
	terminals := make([]int32, len(s.problem.Terminals()))
	for i, t := range s.problem.Terminals() {
		terminals[i] = int32(t)
	}
	slices.SortFunc(terminals, func(a, b int32) int { return cmp.Compare(s.lastTurn[b], s.lastTurn[a]) })
	net, regions := newNetwork(s.problem, terminals, dual), make([][]member, len(terminals))
	for k := 1; k < len(terminals); k++ {
		regions[k] = s.regions[terminals[k]]
		if len(regions[k]) == 0 {
			regions[k] = []member{{vertex: terminals[k]}}
		}
		for i, m := range regions[k] {
			regions[k][i].potential = net.units(m.potential)
		}
	}
	return net, regions
}
