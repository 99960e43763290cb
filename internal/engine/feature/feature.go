// Package feature describes instances by numbers that may explain where a method does well.
package feature

import (
	"context"
	"math"
	"slices"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/stat"

	"github.com/steinerbook/steinerbook/internal/base/report"
	"github.com/steinerbook/steinerbook/internal/base/settings"
	"github.com/steinerbook/steinerbook/internal/engine/instance"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
)

// Names are the features, in the order of Of's values.
var Names = []string{"density", "terminal_share", "mean_degree", "degree_spread", "weight_spread", "reduced_share"}

// Of returns the features of an instance. Those without a meaning for it are NaN.
// They are of the graph that stages see, which has no loops or repeated edges.
func Of(ctx context.Context, in *instance.Instance) ([]float64, error) {
	p := instance.ProblemOf(in)
	if p.Kind().Lacking(problem.OwnGraph) != "" {
		return slices.Repeat([]float64{math.NaN()}, len(Names)), nil
	}
	g := in.Graph
	degrees, weights := make([]float64, g.NumVertices()), make([]float64, g.NumEdges())
	for e := range weights {
		edge := g.Edge(e)
		weights[e] = edge.Weight
		degrees[edge.U]++
		degrees[edge.V]++
	}
	n, m, reduced := float64(len(degrees)), float64(len(weights)), math.NaN()
	if in.Joinable() == nil {
		var err error
		if reduced, err = reducedShare(ctx, p); err != nil {
			return nil, err
		}
	}
	pairs, terminals := n*(n-1), 0.0
	if !g.Directed() {
		pairs /= 2
	}
	for _, wanted := range problem.OutlineOf(p, g).Wanted() {
		if wanted {
			terminals++
		}
	}
	return []float64{m / pairs, terminals / n, 2 * m / n, spread(degrees), spread(weights), reduced}, nil
}

// Notes say how Of reads an instance, where that is not plain.
func Notes(in *instance.Instance) (notes []string) {
	if in.Graph.Directed() {
		notes = append(notes, "In a directed graph, the edges are arcs, the density is of ordered pairs, and a degree counts arcs in and out.")
	}
	if o := problem.OutlineOf(instance.ProblemOf(in), in.Graph); len(o.Groups) > 0 || o.Several && len(o.Roots) > 0 {
		notes = append(notes, "The terminal share also counts roots and members of groups.")
	}
	return notes
}

// spread is the coefficient of variation.
func spread(values []float64) float64 {
	if len(values) > 0 && slices.Min(values) == slices.Max(values) {
		return 0
	}
	mean, deviation := stat.PopMeanStdDev(values, nil)
	return deviation / mean
}

func reducedShare(ctx context.Context, p problem.Problem) (float64, error) {
	n, err := p.Network(ctx)
	if err != nil {
		return 0, err
	}
	g := n.Graph()
	r, err := n.Rules.Reduce(ctx)
	if err != nil {
		return 0, err
	}
	return float64(g.NumEdges()-r.Problem.Graph.NumEdges()) / float64(g.NumEdges()), nil
}

// OfAll returns the features of the instances that load gives for 0 to count-1, on all cores.
// Where load gives neither an instance nor an error, they are all NaN.
func OfAll(ctx context.Context, count int, load func(i int) (*instance.Instance, error)) ([][]float64, error) {
	bar := report.Start(ctx, "Describing", int64(count), report.Rows)
	defer bar.Finish()
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(settings.From(ctx).Workers)
	all := make([][]float64, count)
	for i := range all {
		group.Go(func() error {
			defer bar.Add(1)
			if err := ctx.Err(); err != nil {
				return err
			}
			in, err := load(i)
			if all[i] = slices.Repeat([]float64{math.NaN()}, len(Names)); in != nil {
				all[i], err = Of(ctx, in)
			}
			return err
		})
	}
	return all, group.Wait()
}
