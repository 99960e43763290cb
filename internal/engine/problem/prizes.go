package problem

import (
	"context"
	"encoding/binary"
	"fmt"
	"io"

	"github.com/steinerbook/steinerbook/solver/exact"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/heuristic"
	"github.com/steinerbook/steinerbook/solver/improve"
	"github.com/steinerbook/steinerbook/solver/prize"
	"github.com/steinerbook/steinerbook/solver/reduce"
	"github.com/steinerbook/steinerbook/solver/search"
	"github.com/steinerbook/steinerbook/solver/toolkit"
)

// Prize is the problem in which a tree pays the prizes of the vertices that it leaves out.
const Prize Kind = "prize"

var prizeDefinition = Definition{
	Kind: Prize, Title: "prizes",
	Stages: []string{"reduce", "gw", "sph", "search", "exact", "prune", "span", "improve", "bound"},
}

// NewPrize returns the prize-collecting problem of a graph that prize.New made.
func NewPrize(g *graph.Graph) Problem { return prizes{steiner{g}} }

type prizes struct{ steiner }

func (prizes) Kind() Kind { return Prize }

func (prizes) Check(s Solution, checker *graph.Checker) error {
	return prize.Check(s.Graph, s.Tree, checker)
}

func (prizes) Cost(s Solution) float64 { return prize.Cost(s.Graph, s.Tree) }

func (p prizes) Infeasible(label func(int) string) error {
	required, err := p.g.WithTerminals(prize.Roots(p.g))
	if err != nil {
		return err
	}
	return steiner{required}.Infeasible(label)
}

func (p prizes) Hash(w io.Writer) {
	fmt.Fprintln(w, Prize)
	p.steiner.Hash(w)
	_ = binary.Write(w, binary.LittleEndian, []float64(p.g.Prizes()))
}

func (prizes) Reduce(ctx context.Context, g *graph.Graph) (*reduce.Reduction, error) {
	return prize.Reduce(ctx, g)
}

func (prizes) SPH(_ context.Context, g *graph.Graph, kit *toolkit.Kit, span bool) (graph.Tree, error) {
	tree := prize.SPH(g, kit)
	if span {
		tree = heuristic.Span(g, tree, kit)
	}
	return tree, nil
}

func (prizes) Search(ctx context.Context, g *graph.Graph, options search.Options) (*graph.Graph, search.Result, error) {
	found, err := prize.Search(ctx, g, options)
	return g, found, err
}

func (prizes) Exact(ctx context.Context, g *graph.Graph, limits exact.Limits) (Solution, error) {
	tree, err := prize.Exact(ctx, g, limits)
	return Solution{g, tree}, err
}

func (prizes) Prune(s Solution, _ *toolkit.Kit) graph.Tree { return prize.Prune(s.Graph, s.Tree) }

func (prizes) Improve(ctx context.Context, s Solution, _ *improve.Improver) (Solution, error) {
	return Solution{s.Graph, prize.Improve(ctx, s.Graph, s.Tree)}, nil
}

// Vertices returns those of a tree in g, in order. The empty tree is one vertex, if g has prizes or a terminal.
func Vertices(g *graph.Graph, tree graph.Tree) []int {
	switch {
	case len(tree) > 0:
		return g.Vertices(tree)
	case g.Prizes() != nil && g.NumVertices() > 0:
		return []int{prize.LoneVertex(g)}
	case len(g.Terminals()) > 0:
		return []int{g.Terminals()[0]}
	}
	return nil
}
