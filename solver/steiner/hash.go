package steiner

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"

	"github.com/steinerbook/steinerbook/solver/graph"
)

// Hash writes all that decides the solutions and their costs. It is the same in every release.
func (p Problem) Hash(w io.Writer) {
	for r := range p.rules() {
		if name := r.name(p); name == hopLimit.name(p) {
			fmt.Fprintln(w, name, p.Hops)
		} else {
			fmt.Fprintln(w, name)
		}
	}
	hashGraph(p.Graph, w)
	for r := range p.rules() {
		if r.hash != nil {
			r.hash(p, w)
		}
	}
}

func hashGraph(g *graph.Graph, w io.Writer) {
	buffer := make([]byte, 0, 4096)
	put := func(a, b uint64) {
		if len(buffer) == cap(buffer) {
			_, _ = w.Write(buffer)
			buffer = buffer[:0]
		}
		buffer = binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(buffer, a), b)
	}
	put(uint64(g.NumVertices()), uint64(g.NumEdges()))
	put(uint64(len(g.Terminals())), uint64(len(g.Points())))
	for e := range g.NumEdges() {
		edge := g.Edge(e)
		put(uint64(edge.U)<<32|uint64(edge.V), math.Float64bits(edge.Weight))
	}
	for _, t := range g.Terminals() {
		put(uint64(t), 0)
	}
	for _, at := range g.Points() {
		put(math.Float64bits(at.X), math.Float64bits(at.Y))
	}
	_, _ = w.Write(buffer)
}

// hashNumbers writes a list of numbers after its length.
func hashNumbers[N int | float64](w io.Writer, numbers ...N) {
	values := []float64{float64(len(numbers))}
	for _, x := range numbers {
		values = append(values, float64(x))
	}
	_ = binary.Write(w, binary.LittleEndian, values)
}
