package steiner

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/transform"
)

// With prizes, a tree pays for each vertex that it leaves out.
var prizes = rule{
	name:  func(p Problem) string { return when(p.Graph.Prizes() != nil, cmp.Or(negativePrizesName(p), "prize")) },
	title: "prizes",
	check: func(p Problem, l *layout) error {
		if l.trees == 0 && p.Forest == nil && p.Graph.NumVertices() > 0 {
			return errors.New("the tree has no vertex")
		}
		return nil
	},
	cost: func(p Problem, l *layout) iter.Seq[float64] { return l.chosen(p.Graph.Prizes(), false) },
	hash: func(p Problem, w io.Writer) { _ = binary.Write(w, binary.LittleEndian, []float64(p.Graph.Prizes())) },
}

// A negative prize is a cost for taking its vertex. If no edge has a weight, the problem is that of the maximum-weight connected subgraph.
var negativePrizes = rule{
	name:     negativePrizesName,
	title:    "negative prizes",
	validate: func(p Problem) error { return checkCosts(p.penalties()) },
	cost:     func(p Problem, l *layout) iter.Seq[float64] { return l.chosen(p.penalties(), true) },
	hash:     func(p Problem, w io.Writer) { hashNumbers(w, p.penalties()...) },
	step: func(p Problem, s transform.Step) transform.Step {
		if p.VertexCosts != nil { // their step has taken these costs too
			return s
		}
		return chargeVertices(p, s)
	},
}

func negativePrizesName(p Problem) string {
	switch {
	case !slices.ContainsFunc(p.Prizes, func(prize float64) bool { return prize < 0 }):
		return ""
	case p.Graph.MaxWeight() == 0:
		return "connected_subgraph"
	}
	return "prize"
}

func (p Problem) penalties() []float64 {
	penalties := make([]float64, len(p.Prizes))
	for v, prize := range p.Prizes {
		penalties[v] = max(0, -prize)
	}
	return penalties
}

// WithPrizes returns p with a prize of either sign for each vertex, in place of its terminals.
// A tree must have the required vertices, of which the first is the root. It keeps the slice.
func (p Problem) WithPrizes(prizes graph.VertexScores, required ...int) (Problem, error) {
	n, sizes := p.Graph.NumVertices(), make(graph.VertexScores, len(prizes))
	if n == 0 {
		return Problem{}, errors.New("a graph with prizes needs a vertex")
	}
	for v, prize := range prizes {
		if sizes[v] = math.Abs(prize); math.IsInf(prize, 0) {
			return Problem{}, fmt.Errorf("vertex %d has prize %v: prizes must be finite", v, prize)
		}
	}
	if _, err := p.Graph.WithPrizes(sizes); err != nil {
		return Problem{}, err
	}
	if i := slices.IndexFunc(required, func(v int) bool { return v < 0 || v >= n }); i >= 0 {
		return Problem{}, fmt.Errorf("root %d is not one of the %d vertices", required[i], n)
	}
	p.Graph, p.Prizes = model.Outer(p.Graph, prizes, required), prizes
	return p, nil
}
