package plane

import (
	"math"
	"math/bits"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/random"
)

// places numbers distinct points in the order in which they come. Every tree is checked through
// one, and Go's map is several times slower with floats as keys.
type places struct {
	points []graph.Point
	slots  []int32 // with open addressing: a number from 1, or 0
}

// newPlaces has room for so many points.
func newPlaces(room int) *places {
	return &places{points: make([]graph.Point, 0, room), slots: make([]int32, 2<<bits.Len(uint(room)))}
}

// number returns the number of a point, which it adds if need be.
func (p *places) number(at graph.Point) int {
	if 2*len(p.points) >= len(p.slots) {
		*p = *p.withRoom(len(p.points))
	}
	// The absolute value makes -0 the same as 0.
	hash, mask := random.Hash(random.Hash(math.Float64bits(math.Abs(at.X)))^math.Float64bits(math.Abs(at.Y))), uint64(len(p.slots)-1)
	for i := hash & mask; ; i = (i + 1) & mask {
		if p.slots[i] == 0 {
			p.points = append(p.points, at)
			p.slots[i] = int32(len(p.points))
		} else if p.points[p.slots[i]-1] != at {
			continue
		}
		return int(p.slots[i] - 1)
	}
}

// withRoom returns a copy with room for so many more points.
func (p *places) withRoom(more int) *places {
	larger := newPlaces(len(p.points) + more)
	for _, at := range p.points {
		larger.number(at)
	}
	return larger
}
