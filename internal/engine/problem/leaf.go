package problem

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/steinerbook/steinerbook/solver/bound"
	"github.com/steinerbook/steinerbook/solver/exact"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/improve"
	"github.com/steinerbook/steinerbook/solver/leaf"
	"github.com/steinerbook/steinerbook/solver/rounding"
	"github.com/steinerbook/steinerbook/solver/search"
	"github.com/steinerbook/steinerbook/solver/toolkit"
)

// Terminal is the problem in which every terminal is a leaf.
const Terminal Kind = "terminal"

var leafDefinition = Definition{
	Kind: Terminal, Title: "terminals as leaves",
	Stages: []string{"sph", "search", "exact", "prune", "improve", "bound"},
}

// NewTerminal returns the problem of the lightest tree whose terminals are leaves.
func NewTerminal(g *graph.Graph) Problem { return leaves{steiner{g}} }

// leaves runs the plain problem's methods in the graph of leaf.Penalize.
type leaves struct{ steiner }

func (leaves) Kind() Kind { return Terminal }

func (leaves) Check(s Solution, checker *graph.Checker) error {
	return leaf.Check(s.Graph, s.Tree, checker)
}

func (p leaves) Infeasible(label func(int) string) error {
	missed := leaf.Unreachable(p.g)
	if len(missed) == 0 {
		return nil
	}
	return fmt.Errorf("terminals as leaves are proven infeasible, as no connected set of other vertices has an edge to every terminal: the best lacks %s",
		listTerminals(missed, label))
}

func (p leaves) Hash(w io.Writer) {
	fmt.Fprintln(w, Terminal)
	p.steiner.Hash(w)
}

func (p leaves) SPH(ctx context.Context, g *graph.Graph, kit *toolkit.Kit, span bool) (graph.Tree, error) {
	penalized, _, err := leaf.Penalize(g)
	if err != nil {
		return nil, err
	}
	return p.steiner.SPH(ctx, penalized, kit, span)
}

func (p leaves) Search(ctx context.Context, g *graph.Graph, options search.Options) (*graph.Graph, search.Result, error) {
	penalized, offset, err := leaf.Penalize(g)
	if err != nil {
		return g, search.Result{}, err
	}
	_, found, err := p.steiner.Search(ctx, penalized, options)
	found.Proven = found.Proven && isExact(penalized, found.Tree)
	found.LowerBound = lessPenalty(g, found.LowerBound, offset)
	for i := range found.History {
		found.History[i].Cost -= offset
	}
	return g, found, err
}

func (p leaves) Exact(ctx context.Context, g *graph.Graph, limits exact.Limits) (Solution, error) {
	penalized, _, err := leaf.Penalize(g)
	if err != nil {
		return Solution{}, err
	}
	s, err := p.steiner.Exact(ctx, penalized, limits)
	if limit := errors.Unwrap(err); errors.Is(limit, exact.ErrLimit) && limit != exact.ErrLimit { //nolint:errorlint // it must say which limit
		err = limit // without the costs so far, which hold the penalties
	}
	if err == nil && g == p.g && !isExact(penalized, s.Tree) {
		return Solution{}, fmt.Errorf("%w: beside the penalties on the terminals' edges, these weights are rounded", exact.ErrLimit)
	}
	return Solution{g, s.Tree}, err
}

// isExact reports whether a proof in the penalized graph is one for the true weights.
func isExact(penalized *graph.Graph, tree graph.Tree) bool {
	return len(tree) == 0 || rounding.Exact(penalized.IntegerWeights(), penalized.Cost(tree))
}

func (leaves) Improve(ctx context.Context, s Solution, improver *improve.Improver) (Solution, error) {
	penalized, _, err := leaf.Penalize(s.Graph)
	if err != nil {
		return s, err
	}
	// Beside the penalties, a tree that is heavier by a rounding error can pass for as light.
	if better := improver.Tree(ctx, penalized, s.Tree); s.Graph.Cost(better) <= s.Graph.Cost(s.Tree) {
		s.Tree = better
	}
	return s, nil
}

func (p leaves) Bound(ctx context.Context, g *graph.Graph, options bound.Options) (bound.Result, error) {
	penalized, offset, err := leaf.Penalize(g)
	if err != nil {
		return bound.Result{}, err
	}
	result, err := p.steiner.Bound(ctx, penalized, options)
	result.Bound = lessPenalty(g, result.Bound, offset)
	return result, err
}

// lessPenalty turns a bound in the penalized graph into one in g, and allows for what adding the penalties has rounded.
func lessPenalty(g *graph.Graph, bound, offset float64) float64 {
	return max(0, rounding.Lowered(g.IntegerWeights(), bound)-offset)
}
