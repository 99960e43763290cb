package problem

import (
	"context"
	"errors"
	"io"
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/solver/bound"
	"github.com/steinerbook/steinerbook/solver/exact"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/heuristic"
	"github.com/steinerbook/steinerbook/solver/improve"
	"github.com/steinerbook/steinerbook/solver/prize"
	"github.com/steinerbook/steinerbook/solver/search"
	"github.com/steinerbook/steinerbook/solver/steiner"
	"github.com/steinerbook/steinerbook/solver/toolkit"
)

// Network is a problem in a graph.
type Network struct{ Rules steiner.Problem }

// In returns the problem that a graph poses by itself, with its arcs and its prizes.
func In(g *graph.Graph) Network { return Network{steiner.Problem{Graph: g}} }

// NewHop returns the problem with a hop limit. The root becomes the first terminal of its graph; -1 stands for the one that is.
func NewHop(g *graph.Graph, root, hops int) (_ Problem, err error) {
	rules := steiner.Problem{Graph: g, Hops: hops}
	if root >= 0 {
		rules, err = rules.Rooted(root)
	}
	if err != nil {
		return nil, err
	}
	return Network{rules}, rules.Validate()
}

// NewTerminal returns the problem of the lightest tree whose terminals are leaves.
func NewTerminal(g *graph.Graph) Problem { return Network{steiner.Problem{Graph: g, Leaves: true}} }

// Hops returns the limit of a problem that has one, and else 0.
func Hops(p Problem) int {
	n, _ := p.(Network)
	return n.Rules.Hops
}

// Vertices returns those of a tree in g, in order. The empty tree is one vertex, if g has prizes or a terminal.
func Vertices(g *graph.Graph, tree graph.Tree) []int {
	return append(g.Vertices(tree), In(g).Rules.Complete(tree).Lone...)
}

// Kind implements Problem.
func (n Network) Kind() Kind { return Kind(n.Rules.Kind()) }

// Graph implements Problem.
func (n Network) Graph() *graph.Graph { return n.Rules.Graph }

// Infeasible implements Problem.
func (n Network) Infeasible(label func(int) string) error { return n.Rules.Infeasible(label) }

// Check implements Problem.
func (n Network) Check(s Solution, checker *graph.Checker) error {
	return n.With(s.Graph).Rules.Check(n.complete(s), checker)
}

// Cost implements Problem.
func (n Network) Cost(s Solution) float64 { return n.With(s.Graph).Rules.Cost(n.complete(s)) }

func (n Network) complete(s Solution) steiner.Solution {
	if s.Lone == nil {
		return n.With(s.Graph).Rules.Complete(s.Tree)
	}
	return steiner.Solution{Tree: s.Tree, Lone: s.Lone}
}

// Hash implements Problem.
func (n Network) Hash(w io.Writer) { n.Rules.Hash(w) }

// Network implements Problem.
func (n Network) Network(context.Context) (Network, error) { return n, nil }

// Finish implements Problem.
func (Network) Finish(s Solution) (Solution, error) { return s, nil }

// With returns the same rules in a graph that has other weights.
func (n Network) With(g *graph.Graph) Network {
	n.Rules.Graph = g
	return n
}

// Prizes returns those of either sign, or nil. Where only the graph has them, as after a reduction, a required vertex has none.
func (n Network) Prizes() graph.VertexScores {
	if n.Rules.Prizes != nil {
		return n.Rules.Prizes
	}
	prizes := slices.Clone(n.Graph().Prizes())
	for v, prize := range prizes {
		if math.IsInf(prize, 1) {
			prizes[v] = 0
		}
	}
	return prizes
}

// Trivial reports whether no solution needs an edge.
func (n Network) Trivial() bool {
	return len(n.Graph().Terminals()) < 2 && len(n.Rules.Groups) == 0 && n.Rules.Forest == nil
}

// Search implements Problem.
func (n Network) Search(ctx context.Context, options search.Options) (*graph.Graph, search.Result, error) {
	found, err := n.Rules.Search(ctx, options)
	return n.Graph(), found, err
}

// Exact implements Problem.
func (n Network) Exact(ctx context.Context, limits exact.Limits) (Solution, error) {
	tree, err := n.Rules.Exact(ctx, limits)
	return Solution{Graph: n.Graph(), Tree: tree}, err
}

// Bound implements Problem.
func (n Network) Bound(ctx context.Context, options bound.Options) (bound.Result, error) {
	return n.Rules.Bound(ctx, options)
}

// The papers' heuristics are defined for the plain problem, and a sweep runs them millions
// of times. So there they are called as they are, in memory that the worker reuses.
func (n Network) isPlain() bool { return n.Kind() == Steiner }

// SPH is the shortest path heuristic.
func (n Network) SPH(ctx context.Context, kit *toolkit.Kit, span bool) (graph.Tree, error) {
	if n.isPlain() {
		return heuristic.SPH(n.Graph(), kit, span), nil
	}
	return n.Rules.SPH(ctx, kit, span)
}

// Prune returns the best part of a solution.
func (n Network) Prune(tree graph.Tree, kit *toolkit.Kit) graph.Tree {
	if n.isPlain() {
		return heuristic.Prune(n.Graph(), tree, kit)
	}
	return n.Rules.Prune(tree)
}

// Improve implements Problem.
func (n Network) Improve(ctx context.Context, s Solution, improver *improve.Improver) (Solution, error) {
	if n.isPlain() {
		return Solution{Graph: s.Graph, Tree: improver.Tree(ctx, s.Graph, s.Tree)}, nil
	}
	return Solution{Graph: s.Graph, Tree: n.Rules.Improve(ctx, s.Tree)}, nil
}

// GW is Goemans and Williamson's method.
func (n Network) GW(ctx context.Context) (graph.Tree, error) {
	if slices.ContainsFunc(n.Rules.Prizes, func(prize float64) bool { return prize < 0 }) {
		return nil, errors.New("gw has no meaning for negative prizes: in its place, sph, exact and search have one")
	}
	return prize.GW(ctx, n.Graph()), nil
}
