package verb

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/internal/engine/explorer"
	"github.com/steinerbook/steinerbook/internal/engine/pipeline"
	"github.com/steinerbook/steinerbook/internal/engine/signature"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/stdlib/chart"
	"github.com/steinerbook/steinerbook/stdlib/dataset"
	"github.com/steinerbook/steinerbook/stdlib/experiment"
	"github.com/steinerbook/steinerbook/stdlib/results"
)

func init() { declare(plotVerb(), boxplotVerb, scatterVerb, profileVerb, drawVerb, exploreVerb) }

var (
	seriesParams = []signature.Param{
		{Name: "by", Type: signature.Column, List: true, Help: "the columns whose values are the series"},
		{Name: "facet", Type: signature.Column, List: true, Help: "the columns whose values are the panels"},
	}
	pageParams = []signature.Param{
		{Name: "title", Type: signature.Text, Help: "the title"},
		{Name: "width", Type: signature.Number, Min: 2, Max: 40, Unit: "inches", Help: "the picture's width in inches"},
		{Name: "height", Type: signature.Number, Min: 2, Max: 40, Unit: "inches", Help: "the picture's height in inches"},
		{Name: "columns", Type: signature.Integer, Min: 1, Max: math.Inf(1), Help: "the number of panels in a row"},
	}
	yParam       = signature.Param{Name: "y", Type: signature.Column, Help: "the column that is measured; by default gap"}
	againstParam = signature.Param{Name: "against", Type: signature.Label, Help: "a baseline, such as none; y becomes the gain over it"}
	bandsParam   = signature.Param{Name: "bands", Type: signature.Bool, Help: "whether to show 95% confidence intervals"}
	logXParam    = signature.Param{Name: "log_x", Type: signature.Bool, Help: "whether x has a log scale"}
	logYParam    = signature.Param{Name: "log_y", Type: signature.Bool, Help: "whether y has a log scale"}
	freeYParam   = signature.Param{Name: "free_y", Type: signature.Bool, Help: "whether each panel has its own range of y"}
)

func xParam(byDefault string) signature.Param {
	return signature.Param{Name: "x", Type: signature.Column, Help: "the column along the bottom; by default " + byDefault}
}

// chartVerb declares a chart of results. Its parameters are axes, then by and facet, then options, then those of the page.
func chartVerb(name, help string, draw func(*results.Results, chart.Options) (*chart.Chart, error), axes []signature.Param, options ...signature.Param) *Verb {
	return &Verb{
		Signature: signature.Signature{Name: name, Help: help, Params: slices.Concat(axes, seriesParams, options, pageParams)},
		Group:     OfViews,
		Takes:     Results,
		Gives:     View,
		Run: func(_ context.Context, in Thing, args signature.Args) (Thing, error) {
			return chartView(draw(in.Results, chart.Options{
				X: args.Text("x"), Y: args.Text("y"), By: args.Texts("by"), Facet: args.Texts("facet"), Against: args.Text("against"),
				LogX: switchOf(args, "log_x"), LogY: switchOf(args, "log_y"), Bands: switchOf(args, "bands"), FreeY: args.Bool("free_y"),
				Page: pageOf(args),
			}))
		},
	}
}

// plotVerb is a chart of results that takes a comparison too.
func plotVerb() *Verb {
	v := chartVerb("plot", "A chart of the mean of y against x, as lines or bars, or of a comparison. An axis that is not named becomes series or panels.",
		chart.Plot, []signature.Param{xParam("α, another axis, or the time of a search"), yParam}, againstParam, bandsParam, logXParam, logYParam, freeYParam)
	ofResults := v.Run
	v.Takes |= Comparison
	v.Check = func(in Kind, args signature.Args) error {
		for _, arg := range args {
			if in == Comparison && !slices.ContainsFunc(pageParams, func(p signature.Param) bool { return p.Name == arg.Name }) {
				return fmt.Errorf("the plot of a comparison takes title, width, height and columns, and not %s", arg.Name)
			}
		}
		return nil
	}
	v.Run = func(ctx context.Context, in Thing, args signature.Args) (Thing, error) {
		if in.Comparison != nil {
			return chartView(chart.Bars(in.Comparison, pageOf(args)))
		}
		return ofResults(ctx, in, args)
	}
	return v
}

var (
	boxplotVerb = chartVerb("boxplot", "Box plots of y over the instances, at each value of x.",
		chart.Boxplot, []signature.Param{xParam("α or another axis"), yParam}, againstParam, logYParam, freeYParam)
	scatterVerb = chartVerb("scatter", "A scatter plot of the time ratio against the gap gained over a baseline, or of any two columns.",
		chart.Scatter, []signature.Param{xParam("the time ratio"), yParam}, againstParam, bandsParam, logXParam, logYParam, freeYParam)
	profileVerb = chartVerb("profile", "Performance profiles: the share of the instances on which each method is within a factor of the best.",
		chart.Profile, []signature.Param{{Name: "y", Type: signature.Column, Help: "the column that is compared; by default cost"}}, logXParam)
)

var drawVerb = &Verb{
	Signature: signature.Signature{
		Name: "draw",
		Help: "A drawing of each instance with its tree, side by side, or of a dataset's graphs alone.",
		Params: append([]signature.Param{
			{Name: "shade", Type: signature.Centrality, Help: "a centrality that colours the graph"},
			{Name: "box", Type: signature.Bool, Help: "whether to show the terminals' bounding box"},
			{Name: "names", Type: signature.Bool, Help: "whether to write the vertices' names; by default on small graphs"},
			{Name: "weights", Type: signature.Bool, Help: "whether to write the edges' weights; by default on very small graphs"},
		}, pageParams...),
	},
	Group: OfViews,
	Takes: Dataset | Results,
	Gives: View,
	Run: func(ctx context.Context, in Thing, args signature.Args) (Thing, error) {
		options := chart.DrawOptions{Box: args.Bool("box"), Names: switchOf(args, "names"), Weights: switchOf(args, "weights"), Page: pageOf(args)}
		if shade, ok := args.Value("shade").(pipeline.Pipeline); ok {
			options.ShadeName = shade.String()
			options.Shade = func(ctx context.Context, instance *dataset.Instance) (graph.VertexScores, graph.EdgeScores, error) {
				scores, err := pipeline.ScoresOf(ctx, shade, instance)
				return scores.Vertex, scores.Edge, err
			}
		}
		if in.Dataset != nil {
			return chartView(chart.DrawDataset(ctx, in.Dataset, options))
		}
		return chartView(chart.Draw(ctx, in.Results, options))
	},
}

var exploreVerb = &Verb{
	Signature: signature.Signature{
		Name: "explore",
		Help: "The gap curve beside the tree, with a slider for α and a control for each other axis. It saves as .html.",
		Params: []signature.Param{
			{Name: "x", Type: signature.Column, Help: "the axis on the slider; by default α, or another axis of numbers"},
			pageParams[0],
		},
	},
	Group: OfViews,
	Takes: Results,
	Gives: View,
	Admit: func(ctx context.Context, plan *experiment.Plan, args signature.Args) error {
		return explorer.CheckPlan(ctx, plan.Data.Entries(), len(pipeline.Pipeline(plan.Pipeline).Methods()), args.Text("x"))
	},
	Run: func(ctx context.Context, in Thing, args signature.Args) (Thing, error) {
		view, err := chart.Explore(ctx, in.Results, chart.ExploreOptions{X: args.Text("x"), Title: args.Text("title")})
		if err != nil {
			return Thing{}, err
		}
		return Thing{View: view}, nil
	},
}

func pageOf(args signature.Args) chart.Page {
	return chart.Page{Title: args.Text("title"), Width: args.Number("width"), Height: args.Number("height"), Columns: args.Int("columns")}
}

func switchOf(args signature.Args, name string) chart.Switch {
	switch {
	case !args.Has(name):
		return chart.Auto
	case args.Bool(name):
		return chart.On
	}
	return chart.Off
}

func chartView(c *chart.Chart, err error) (Thing, error) {
	if err != nil {
		return Thing{}, err
	}
	return Thing{View: c}, nil
}
