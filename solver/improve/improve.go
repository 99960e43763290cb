// Package improve makes Steiner trees lighter by local search, after Uchoa and
// Werneck, "Fast local search for Steiner trees in graphs".
//
// It makes three kinds of move until none helps. A key vertex is a non-terminal
// of degree three or more in the tree, and a key path runs between two vertices
// that are key vertices or terminals, with none in between.
//
//   - Vertex insertion adds one vertex and takes the minimum spanning tree.
//   - Key-path exchange replaces a key path by the shortest path that joins the two halves.
//   - Key-vertex elimination removes a key vertex with its key paths, and joins
//     the pieces by a spanning tree of shortest paths.
//
// One pass tries every move of its kind in O(m log n) time, plus the length of
// the new paths that it finds. The number of passes has no such bound.
//
// The neighbourhoods are the paper's, but the passes differ in three ways.
// Insertion sweeps the tree in the order of Prim's algorithm, and needs no dynamic
// trees. Exchange and elimination share one pass and one Voronoi diagram. And a
// pass does not move as it goes: it rates all moves on the same tree, and then
// makes those that do not interfere, the best first.
package improve

import (
	"context"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/solve"
)

// Tree returns a Steiner tree of g that costs no more than tree and that no move
// improves. If ctx is cancelled, it returns the best tree so far. tree is not
// changed; if it is not a Steiner tree of g, the result is a copy of it.
func Tree(ctx context.Context, g *graph.Graph, tree graph.Tree) graph.Tree {
	return new(Improver).Tree(ctx, g, tree)
}

// Improver improves many trees, of any graphs, in the same scratch space.
// The zero value is ready to use, by one goroutine at a time.
type Improver struct{ scratch solve.Scratch }

// Tree is like the function Tree.
func (im *Improver) Tree(ctx context.Context, g *graph.Graph, tree graph.Tree) graph.Tree {
	return solve.Model{Model: model.Of(g)}.Improve(ctx, tree, &im.scratch)
}
