package plane

import (
	"context"
	"fmt"

	"github.com/steinerbook/steinerbook/solver/bound"
	"github.com/steinerbook/steinerbook/solver/exact"
	"github.com/steinerbook/steinerbook/solver/internal/limits"
	"github.com/steinerbook/steinerbook/solver/internal/work"
	"github.com/steinerbook/steinerbook/solver/plane/internal/fst"
	"github.com/steinerbook/steinerbook/solver/plane/internal/geometry"
	"github.com/steinerbook/steinerbook/solver/rounding"
)

// maxListed is the most points whose full Steiner trees are all listed.
const maxListed = 300

// Exact returns a shortest tree, as package rounding has it, or an error that wraps
// exact.ErrLimit. It refuses more than 300 points.
func (p *Problem) Exact(ctx context.Context, within exact.Limits) (Tree, error) {
	return limits.Within(ctx, limits.Proof(within), func(ctx context.Context, within limits.Proof) (Tree, error) {
		if len(p.points) > maxListed {
			return nil, fmt.Errorf("%w: there are %d points, and the limit is %d", exact.ErrLimit, len(p.points), maxListed)
		}
		c := p.list(work.New(ctx, 0), fst.Scope{})
		if !c.complete {
			return nil, fmt.Errorf("%w: the points have too many full Steiner trees to list", exact.ErrLimit)
		}
		tree, err := exact.Solve(ctx, c.graph, exact.Limits(within))
		if err != nil {
			return nil, err
		}
		traced := p.Trace(c.graph, tree)
		return traced, p.Check(traced)
	})
}

// boundWork limits the listing for a bound: a few seconds.
const boundWork = 200e6

// Bound returns a length that no tree is shorter than. It is that of dual ascent
// where all full Steiner trees can be listed, and otherwise far weaker.
// If ctx ends, its error comes with the bound so far.
func (p *Problem) Bound(ctx context.Context) (float64, error) {
	if _, minimal := p.firstTree(ctx); !minimal {
		return 0, ctx.Err()
	}
	if len(p.points) <= maxListed {
		if c := p.list(work.New(ctx, boundWork), fst.Scope{}); c.complete {
			lower, err := bound.DualAscent(ctx, c.graph)
			return max(p.lowered(lower), p.ratioBound()), err
		}
	}
	return p.ratioBound(), ctx.Err()
}

// lowered turns a bound on the candidates into one in the plane. Far from the origin, a Euclidean
// Steiner point has to be rounded to the coordinates that there are, which moves its three edges.
func (p *Problem) lowered(bound float64) float64 {
	if p.metric == geometry.Euclidean {
		box := geometry.Bounds(p.points...)
		bound -= float64(3 * float64(len(p.points)) * 0x1p-52 * max(-box.Low.X, -box.Low.Y, box.High.X, box.High.Y))
	}
	return rounding.Lowered(false, bound)
}

// ratioBound is the share of the minimum spanning tree that every tree is proven to
// reach: by Hwang (1976) if it is rectilinear, and otherwise by Chung and Graham (1985).
func (p *Problem) ratioBound() float64 {
	ratio := 0.824
	if p.metric == geometry.Rectilinear {
		ratio = 2.0 / 3
	}
	return rounding.Lowered(false, ratio*p.Cost(p.spanningTree()))
}
