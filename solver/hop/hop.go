// Package hop is the Steiner tree problem with a hop limit (Voß, 1999): find the
// lightest Steiner tree in which no terminal is more than so many edges from a root.
//
// Package steiner has the same methods, and combines the limit with other rules.
package hop

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/steinerbook/steinerbook/solver/bound"
	"github.com/steinerbook/steinerbook/solver/exact"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/hops"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/search"
	"github.com/steinerbook/steinerbook/solver/steiner"
	"github.com/steinerbook/steinerbook/solver/toolkit"
)

// Problem is a graph with a root, which is one of its terminals, and a limit.
type Problem struct {
	Graph      *graph.Graph
	Root, Hops int
}

func (p Problem) general() (steiner.Problem, error) {
	if !slices.Contains(p.Graph.Terminals(), p.Root) {
		return steiner.Problem{}, errors.New("the root must be a terminal")
	}
	if p.Unreachable() != nil {
		return steiner.Problem{}, p.noTree()
	}
	return p.rooted()
}

// rooted deals with a limit below 1, which package steiner would take for none.
func (p Problem) rooted() (steiner.Problem, error) {
	if p.Hops < 1 && p.Unreachable() != nil {
		return steiner.Problem{}, p.noTree()
	}
	return steiner.Problem{Graph: p.Graph, Hops: max(1, p.Hops)}.Rooted(p.Root)
}

func (p Problem) noTree() error { return fmt.Errorf("there is no tree within %d hops", p.Hops) }

// Check returns an error unless t is a Steiner tree that keeps the limit.
func (p Problem) Check(t graph.Tree, checker *graph.Checker) (err error) {
	general := steiner.Problem{Graph: p.Graph}
	if len(p.Graph.Terminals()) > 0 { // else no path is limited
		general, err = p.rooted()
	}
	if err != nil {
		return err
	}
	return general.Check(general.Complete(t), checker)
}

// Unreachable returns the terminals that no path within the limit joins to the
// root. There is a solution exactly when there are none.
func (p Problem) Unreachable() []int {
	depths := hops.From(p.Graph, nil, p.Root)
	var missed []int
	for _, t := range model.Required(p.Graph) {
		if depths[t] == hops.Far || int(depths[t]) > p.Hops {
			missed = append(missed, t)
		}
	}
	return missed
}

// SPH is the shortest path heuristic. From the root, it keeps adding the lightest
// path to a terminal that keeps the limit. It fails only if there is no solution, or if ctx ends.
func (p Problem) SPH(ctx context.Context) (graph.Tree, error) {
	general, err := p.general()
	if err != nil {
		return nil, err
	}
	return general.SPH(ctx, toolkit.New(), false)
}

// Improve returns a solution that costs no more than tree. If ctx ends, it returns the
// best tree so far. If tree is no solution, the result is a copy of it.
func (p Problem) Improve(ctx context.Context, tree graph.Tree) graph.Tree {
	general, err := p.general()
	if err != nil {
		return slices.Clone(tree)
	}
	return general.Improve(ctx, tree)
}

// Search looks for a light tree within the limits of options, as search.Run does, but on one core.
func (p Problem) Search(ctx context.Context, options search.Options) (search.Result, error) {
	general, err := p.general()
	if err != nil {
		return search.Result{}, err
	}
	return general.Search(ctx, options)
}

// Exact returns an optimal tree, or an error and no tree.
func (p Problem) Exact(ctx context.Context, limits exact.Limits) (graph.Tree, error) {
	general, err := p.general()
	if err != nil {
		return nil, err
	}
	return general.Exact(ctx, limits)
}

// Bound returns a number that no solution costs less than.
func (p Problem) Bound(ctx context.Context) (float64, error) {
	general, err := p.general()
	if err != nil {
		return 0, err
	}
	result, err := general.Bound(ctx, bound.Options{})
	return result.Bound, err
}
