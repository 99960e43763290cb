package worker

import (
	"math"

	"github.com/steinerbook/steinerbook/solver/graph"
)

const prime = 1<<40 + 1<<8 + 0xb3 // that of FNV-1

// Fingerprint changes when a stage writes to the arcs, points or prizes of g, as by sorting g.Arcs(v). The next row then needs a fresh graph.
func Fingerprint(g *graph.Graph) (hash uint64) {
	for v := range g.NumVertices() {
		hash = withArcs(hash, g.Arcs(v))
		if g.Directed() {
			hash = withArcs(hash, g.Into(v))
		}
	}
	for _, point := range g.Points() {
		hash = (hash*prime+fold(point.X))*prime + fold(point.Y)
	}
	for _, prize := range g.Prizes() {
		hash = hash*prime + fold(prize)
	}
	return hash
}

func withArcs(hash uint64, arcs []graph.Arc) uint64 {
	for _, arc := range arcs {
		hash = hash*prime + (uint64(arc.To)<<20 ^ uint64(arc.Edge) ^ fold(arc.Weight))
	}
	return hash
}

// fold brings down the high bits, which are all that a round number has, and which a product would lose.
func fold(x float64) uint64 { return math.Float64bits(x) ^ math.Float64bits(x)>>32 }
