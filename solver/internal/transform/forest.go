package transform

import (
	"math"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/model"
)

// Forest hangs the trees of a forest from one new root, by arcs that cost what a tree does. Each tree
// begins at one of the tops. If they are exclusive, a tree is charged for each of them that it has.
func Forest(s Step, tops []int, treeCost float64, exclusive bool) Step {
	exclusive = exclusive && treeCost > 0 // for free, a tree can be cut in two afterwards
	r, isTop := s.rewrite(s.Directed() || exclusive), model.Marked(s.NumVertices(), tops)
	r.copyEdges(func(arc graph.Edge) float64 {
		if exclusive && isTop[arc.V] {
			return math.Inf(1)
		}
		return arc.Weight
	})
	r.newRoot(tops, treeCost)
	return r.finish()
}
