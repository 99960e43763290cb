package verb

import (
	"context"
	"fmt"
	"iter"
	"math"
	"os"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/report"
	"github.com/steinerbook/steinerbook/internal/engine/instance/format"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/internal/engine/signature"
	"github.com/steinerbook/steinerbook/internal/engine/value"
	"github.com/steinerbook/steinerbook/stdlib/dataset"
)

func init() {
	declare(&Verb{
		Signature: signature.Signature{
			Name: "load",
			Help: "A dataset: a set, an instance, a file, a folder, a glob, or a list of these.",
			Params: []signature.Param{
				{Name: "what", Type: signature.Text, Required: true, List: true, Help: `such as "B", "b01", "sample" or "graphs/*.stp"`},
				{Name: "terminals", Type: signature.Label, List: true, Help: "the vertices to join, by the file's names or numbers"},
				{Name: "terminals_file", Type: signature.Text, Help: "a file that lists them: a name on each line, or in the first column of a table"},
				{Name: "ends", Type: signature.Label, List: true, Help: "the two columns that hold an edge's ends, by name or by position from 1"},
				{Name: "weight", Type: signature.LabelOrFormula, Help: "the column or attribute that holds the weights, a formula such as -log(score), none for 1 on every edge, or 0"},
				{Name: "format", Type: signature.Label, Help: "the files' format, in place of the guess: " + strings.Join(format.Names(), ", ")},
				{Name: "metric", Type: signature.Label, List: true, Choices: format.Metrics, Help: "how lengths are measured, if the files are lists of points"},
				{Name: "prizes", Type: signature.Text, List: true, Help: "a table of vertices and their prizes, of either sign, which makes the problem prize-collecting"},
				{Name: "root", Type: signature.Label, List: true, Help: "where a directed tree starts, or a vertex that a tree with prizes or groups must have"},
				{Name: "directed", Type: signature.Bool, Help: "true makes an arc of each edge, from its first end to its second, unless the file marks it as going both ways"},
				{Name: "vertex_costs", Type: signature.Text, List: true, Help: "a table of vertices and what a tree pays for having each"},
				{Name: "groups", Type: signature.Text, List: true, Help: "a table of vertices and their groups; a tree must have a vertex of each group"},
			},
		},
		Group: OfData,
		Gives: Dataset,
		Check: func(_ Kind, args signature.Args) error {
			for o := range loadOptions(args) {
				if err := withoutFiles(o).Check(); err != nil {
					return err
				}
			}
			return nil
		},
		Problem: func(args signature.Args) (kind problem.Kind) {
			for o := range loadOptions(args) {
				return withoutFiles(o).Problem()
			}
			return kind
		},
		Run: load,
	}, &Verb{
		Signature: signature.Signature{
			Name: "pick_terminals",
			Help: "The same graphs with so many terminals, drawn at random from the largest component.",
			Params: []signature.Param{
				{Name: "count", Type: signature.Integer, Required: true, List: true, Min: 1, Max: math.Inf(1), Help: "how many terminals"},
				{Name: "seed", Type: signature.Integer, Default: value.Number(1), List: true, Help: "which draw"},
			},
		},
		Group: OfData,
		Takes: Dataset,
		Gives: Dataset,
		Run:   pickTerminals,
	}, &Verb{
		Signature: signature.Signature{
			Name: "generate",
			Help: "A dataset of random connected graphs, one for each combination of the arguments, the same on any machine.",
			Params: []signature.Param{
				{Name: "kind", Type: signature.Label, Required: true, List: true, Choices: []string{"sparse", "incidence", "grid"}, Help: "the kind of graph"},
				{Name: "nodes", Type: signature.Integer, Default: value.Number(100), List: true, Min: 1, Max: math.Inf(1), Help: "how many vertices"},
				{Name: "edges", Type: signature.Integer, List: true, Min: 1, Max: math.Inf(1), Help: "how many edges; by default twice the nodes. A grid's shape decides its own"},
				{Name: "terminals", Type: signature.Integer, List: true, Min: 1, Max: math.Inf(1), Help: "how many terminals; by default a tenth of the nodes"},
				{Name: "seed", Type: signature.Integer, Default: value.Number(1), List: true, Help: "which of the graphs of that size"},
			},
		},
		Group: OfData,
		Gives: Dataset,
		Check: func(_ Kind, args signature.Args) error {
			_, err := generate(args)
			return err
		},
		Run: func(_ context.Context, _ Thing, args signature.Args) (Thing, error) {
			d, err := generate(args)
			return Thing{Dataset: d}, err
		},
	})
}

// quickToRead is the size in bytes up to which reading a file twice goes unnoticed.
const quickToRead = 4 << 20

func load(ctx context.Context, _ Thing, args signature.Args) (Thing, error) {
	what := args.Texts("what")
	var parts []*dataset.Dataset
	for options := range loadOptions(args) {
		more, err := dataset.LoadProblem(ctx, options, what...)
		if err != nil {
			return Thing{}, err
		}
		parts = append(parts, more)
	}
	d := dataset.Join(parts...)
	var err error
	// Among others, a bad file fails only its own rows. Alone, there is nothing to go on with.
	if info, statErr := os.Stat(what[0]); statErr == nil && d.Len() == 1 && info.Mode().IsRegular() && info.Size() < quickToRead {
		_, err = d.Entries()[0].Load(report.To(ctx, nil))
	}
	return Thing{Dataset: d}, err
}

// axisOf returns the values of an argument, or one that is empty.
func axisOf(args signature.Args, name string) []string {
	if values := args.Texts(name); len(values) > 0 {
		return values
	}
	return []string{""}
}

// loadOptions yields each combination of load's arguments.
func loadOptions(args signature.Args) iter.Seq[dataset.ProblemOptions] {
	o := dataset.ProblemOptions{Directed: args.Bool("directed"), Options: dataset.Options{
		Terminals: args.Texts("terminals"), TerminalsFile: args.Text("terminals_file"),
		Ends: args.Texts("ends"), Weight: args.Text("weight"), Format: args.Text("format"),
	}}
	axes := []struct {
		name  string
		field *string
	}{{"metric", &o.Metric}, {"prizes", &o.Prizes}, {"vertex_costs", &o.VertexCosts}, {"groups", &o.Groups}, {"root", &o.Root}}
	return func(yield func(dataset.ProblemOptions) bool) {
		var vary func(axis int) bool
		vary = func(axis int) bool {
			if axis == len(axes) {
				return yield(o)
			}
			for _, *axes[axis].field = range axisOf(args, axes[axis].name) {
				if !vary(axis + 1) {
					return false
				}
			}
			return true
		}
		vary(0)
	}
}

// withoutFiles returns the options that can be checked before any file is read.
func withoutFiles(o dataset.ProblemOptions) format.Options {
	return format.Options{
		Ends: o.Ends, Format: o.Format, Metric: problem.Kind(o.Metric),
		Prizes: o.Prizes, VertexCosts: o.VertexCosts, Groups: o.Groups, Directed: o.Directed,
	}
}

func pickTerminals(_ context.Context, in Thing, args signature.Args) (Thing, error) {
	counts := args.Ints("count")
	var seeds []int64
	for _, seed := range args.Ints("seed") {
		seeds = append(seeds, int64(seed))
	}
	if in.Dataset.Len()*len(counts)*len(seeds) > value.MaxList {
		return Thing{}, fmt.Errorf("that is more instances than the limit of %d", value.MaxList)
	}
	picked := make([]*dataset.Dataset, len(counts))
	for i, count := range counts {
		var err error
		if picked[i], err = dataset.PickTerminals(in.Dataset, count, seeds...); err != nil {
			return Thing{}, err
		}
	}
	return Thing{Dataset: dataset.Join(picked...)}, nil
}

func generate(args signature.Args) (*dataset.Dataset, error) {
	orDefault := func(name string) []int {
		if !args.Has(name) {
			return []int{0}
		}
		return args.Ints(name)
	}
	var recipes []dataset.Recipe
	kinds, seeds := args.Texts("kind"), args.Ints("seed")
	allNodes, allEdges, allTerminals := args.Ints("nodes"), orDefault("edges"), orDefault("terminals")
	for _, kind := range kinds {
		for _, nodes := range allNodes {
			for _, edges := range allEdges {
				if kind == "grid" && len(kinds) > 1 {
					edges = 0 // they are meant for the other kinds
				}
				for _, terminals := range allTerminals {
					if len(recipes)+len(seeds) > value.MaxList {
						return nil, fmt.Errorf("that is more graphs than the limit of %d", value.MaxList)
					}
					for _, seed := range seeds {
						recipes = append(recipes, dataset.Recipe{Kind: kind, Nodes: nodes, Edges: edges, Terminals: terminals, Seed: int64(seed)})
					}
				}
			}
		}
	}
	return dataset.Generate(recipes...)
}
