package format

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/steinerbook/steinerbook/solver/graph"
)

// stpPoints is STP with coordinates alone, as in the DIMACS challenge. Of a graph, it takes the terminals.
var stpPoints = &Format{
	names: []string{"stp"}, HasTerminals: true,
	recognise: func(f *File) bool { return slices.ContainsFunc(f.rows, startsSTP) },
	read:      single(readSTPPoints),
}

func readSTPPoints(f *File) (*parsed, error) {
	r, err := scanSTP(f)
	if err != nil {
		return nil, err
	}
	if r.offPlane > 0 {
		return nil, f.errorAt(r.offPlane, "the point does not have two coordinates: only points in the plane are supported")
	}
	list, places := newPointList(), make(map[int]graph.Point, len(r.placed))
	for _, p := range r.placed {
		if earlier, placed := places[p.vertex]; placed && earlier != p.at {
			return nil, fmt.Errorf("%s: vertex %d has two different DD lines", f.name, p.vertex+1)
		}
		places[p.vertex] = p.at
	}
	if r.edges > 0 {
		list.notef("with a metric, the terminals are the points and the edges are left out")
	}
	count, vertex := len(r.terminals), func(i int) int { return r.terminals[i] }
	if count == 0 {
		count, vertex = r.nodes, func(i int) int { return i }
	}
	for i := range count {
		at, placed := places[vertex(i)]
		if !placed {
			return nil, r.lines.Errorf("the coordinates of vertex %d are missing", vertex(i)+1)
		}
		if err := list.add(at, strconv.Itoa(vertex(i)+1)); err != nil {
			return nil, r.lines.Errorf("%w", err)
		}
	}
	return list.finish(), nil
}
