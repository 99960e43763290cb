package prize

import (
	"context"

	"github.com/steinerbook/steinerbook/solver/bound"
	"github.com/steinerbook/steinerbook/solver/exact"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/improve"
	"github.com/steinerbook/steinerbook/solver/internal/gw"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/solve"
	"github.com/steinerbook/steinerbook/solver/internal/work"
	"github.com/steinerbook/steinerbook/solver/reduce"
	"github.com/steinerbook/steinerbook/solver/search"
	"github.com/steinerbook/steinerbook/solver/toolkit"
)

// GW is the method of Goemans and Williamson, in the unrooted form of Johnson,
// Minkoff and Phillips (2000) and the near-linear time of Hegde, Indyk and
// Schmidt (2014). It is within twice the optimum. It returns nil if ctx ends,
// if the roots cannot be joined, or if g is directed.
func GW(ctx context.Context, g *graph.Graph) graph.Tree {
	if g.Directed() {
		return nil
	}
	return checked(g, gw.Run(work.New(ctx, 0), model.Of(g).Graph, nil))
}

func checked(g *graph.Graph, tree graph.Tree) graph.Tree {
	if Check(g, tree, nil) != nil {
		return nil
	}
	return tree
}

// SPH is the shortest path heuristic. From the root, or from a random vertex
// with a prize, it keeps adding the shortest path to the nearest prize outside
// the tree. It joins all that it can reach, and leaves the choice to Prune.
//
// Without a root it starts in the component whose prizes add up to the most.
func SPH(g *graph.Graph, kit *toolkit.Kit) graph.Tree { return checked(g, solve.GrowToPrizes(g, kit)) }

// Prune is strong pruning: it returns the subtree of least cost, or the empty tree if that is as good.
func Prune(g *graph.Graph, tree graph.Tree) graph.Tree { return model.Of(g).Prune(tree) }

// Improve is like improve.Tree. It also prunes, and adds the branches that are worth their prizes.
func Improve(ctx context.Context, g *graph.Graph, tree graph.Tree) graph.Tree {
	if Check(g, tree, nil) == nil { // local search starts with a spanning tree, whose best subtree may be worse
		tree = Prune(g, tree)
	}
	return improve.Tree(ctx, g, tree)
}

// Search is like search.Run.
func Search(ctx context.Context, g *graph.Graph, options search.Options) (search.Result, error) {
	return search.Run(ctx, g, options)
}

// Reduce is like reduce.Reduce. The smaller graph has prizes too, and may have several roots.
func Reduce(ctx context.Context, g *graph.Graph) (*reduce.Reduction, error) {
	if g.Prizes() == nil {
		g = model.Outer(g, nil, g.Terminals())
	}
	return reduce.Reduce(ctx, g)
}

// Bound is like bound.DualAscent.
func Bound(ctx context.Context, g *graph.Graph) (float64, error) {
	return bound.DualAscent(ctx, g)
}

// Exact is like exact.Solve, by branch and bound on dual ascent as in Leitner,
// Ljubić, Luipersbeck and Sinnl (2018). It has no limit on the number of terminals.
func Exact(ctx context.Context, g *graph.Graph, limits exact.Limits) (graph.Tree, error) {
	return exact.Solve(ctx, g, limits)
}
