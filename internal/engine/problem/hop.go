package problem

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/steinerbook/steinerbook/internal/base/words"
	"github.com/steinerbook/steinerbook/solver/bound"
	"github.com/steinerbook/steinerbook/solver/exact"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/hop"
	"github.com/steinerbook/steinerbook/solver/improve"
	"github.com/steinerbook/steinerbook/solver/search"
	"github.com/steinerbook/steinerbook/solver/toolkit"
)

// Hop is the problem in which no terminal is more than so many edges from a root.
const Hop Kind = "hop"

var hopDefinition = Definition{
	Kind: Hop, Title: "a hop limit",
	Stages: []string{"sph", "search", "exact", "prune", "improve", "bound"},
}

// NewHop returns the problem with a hop limit. The root becomes the first terminal of its graph; -1 stands for the one that is.
func NewHop(g *graph.Graph, root, hops int) (Problem, error) {
	if root < 0 && len(g.Terminals()) == 0 {
		return nil, errors.New("a hop limit needs a root, and there are no terminals")
	} else if root < 0 {
		root = g.Terminals()[0]
	}
	g, err := g.WithTerminals(append([]int{root}, g.Terminals()...))
	return hopLimited{steiner{g}, hops}, err
}

// Hops returns the limit of a problem that has one, and else 0.
func Hops(p Problem) int {
	limited, _ := p.(hopLimited)
	return limited.hops
}

type hopLimited struct {
	steiner
	hops int
}

func (hopLimited) Kind() Kind { return Hop }

func (p hopLimited) in(g *graph.Graph) hop.Problem {
	return hop.Problem{Graph: g, Root: p.g.Terminals()[0], Hops: p.hops}
}

func (p hopLimited) Check(s Solution, checker *graph.Checker) error {
	return p.in(s.Graph).Check(s.Tree, checker)
}

func (p hopLimited) Infeasible(label func(int) string) error {
	missed := p.in(p.g).Unreachable()
	if len(missed) == 0 {
		return nil
	}
	return fmt.Errorf("the hop limit is proven infeasible, as no path of at most %s joins the root %s to %s",
		words.Count(p.hops, "edge"), label(p.g.Terminals()[0]), listTerminals(missed, label))
}

func (p hopLimited) Hash(w io.Writer) {
	fmt.Fprintln(w, Hop, p.hops)
	p.steiner.Hash(w)
}

// SPH never spans, since a spanning tree may break the limit.
func (p hopLimited) SPH(ctx context.Context, g *graph.Graph, _ *toolkit.Kit, _ bool) (graph.Tree, error) {
	return p.in(g).SPH(ctx)
}

func (p hopLimited) Search(ctx context.Context, g *graph.Graph, options search.Options) (*graph.Graph, search.Result, error) {
	found, err := p.in(g).Search(ctx, options)
	return g, found, err
}

func (p hopLimited) Exact(ctx context.Context, g *graph.Graph, limits exact.Limits) (Solution, error) {
	tree, err := p.in(g).Exact(ctx, limits)
	return Solution{g, tree}, err
}

func (p hopLimited) Improve(ctx context.Context, s Solution, _ *improve.Improver) (Solution, error) {
	return Solution{s.Graph, p.in(s.Graph).Improve(ctx, s.Tree)}, nil
}

func (p hopLimited) Bound(ctx context.Context, g *graph.Graph, options bound.Options) (bound.Result, error) {
	return boundWithin(ctx, options.Time, p.in(g).Bound)
}
