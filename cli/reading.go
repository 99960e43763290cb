package cli

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/steinerbook/steinerbook/internal/engine/instance/format"
	"github.com/steinerbook/steinerbook/stdlib/dataset"
)

// readingOptions are load's arguments, and what forest, hop_limit and terminals_as_leaves make of a dataset.
type readingOptions struct {
	dataset.ProblemOptions
	roots    []string
	treeCost float64
	given    func(flag string) bool
	hops     int
	root     string
	leaves   bool
}

// addReadingFlags adds load's arguments to a command that reads one instance.
func addReadingFlags(cmd *cobra.Command, o *readingOptions) {
	flags := cmd.Flags()
	o.given = flags.Changed
	flags.StringSliceVar(&o.Terminals, "terminals", nil, "the `vertices` to join, by the file's names or numbers")
	flags.StringVar(&o.TerminalsFile, "terminals-file", "", "a `FILE` that lists them: a name on each line, or in the first column of a table")
	flags.StringSliceVar(&o.Ends, "ends", nil, "the two columns `A,B` that hold an edge's ends, by name or by position from 1")
	flags.StringVar(&o.Weight, "weight", "", "the `column` or attribute that holds the weights, a formula, none for 1 on every edge, or 0")
	flags.StringVar(&o.Format, "format", "", "the file's `format`, in place of the guess: "+strings.Join(format.Names(), ", "))
	flags.StringVar(&o.Metric, "metric", "", "the `metric`, rectilinear or euclidean, if the file is a list of points")
	flags.StringVar(&o.Prizes, "prizes", "", "a `FILE` with a table of vertices and their prizes")
	flags.BoolVar(&o.Directed, "directed", false, "read each edge as an arc from its first end to its second, unless the file marks it as going both ways")
	flags.StringVar(&o.VertexCosts, "vertex-costs", "", "a `FILE` with a table of vertices and their costs")
	flags.StringVar(&o.Groups, "groups", "", "a `FILE` with a table of vertices and their groups, of each of which the tree must have one")
	flags.StringSliceVar(&o.roots, "roots", nil, "allow a forest, in which each tree has one of these `vertices`")
	flags.Float64Var(&o.treeCost, "tree-cost", 0, "allow a forest, in which each tree has this `cost`")
	flags.IntVar(&o.hops, "hops", 0, "the most `edges` between the root and a terminal")
	flags.StringVar(&o.root, "root", "", "the `vertex` that a directed tree starts at, or that a tree with prizes or groups must have; with --hops, where they count from; by default the first terminal")
	flags.BoolVar(&o.leaves, "terminals-as-leaves", false, "make every terminal a leaf of the tree")
}

func (o readingOptions) isForest() bool { return len(o.roots) > 0 || o.given("tree-cost") }

func (o readingOptions) constrain(d *dataset.Dataset) (_ *dataset.Dataset, err error) {
	if o.isForest() {
		d, err = dataset.Forest(d, o.roots, o.treeCost)
	}
	if err == nil && o.hops != 0 {
		d, err = dataset.HopLimit(d, o.root, o.hops)
	}
	if err == nil && o.leaves {
		return dataset.TerminalsAsLeaves(d)
	}
	return d, err
}

// loadOne reads the one instance that a file, a name, or - for standard input stands for.
func loadOne(ctx context.Context, path string, stdin io.Reader, options readingOptions) (*dataset.Instance, error) {
	var d *dataset.Dataset
	var err error
	if options.isForest() && options.root != "" {
		return nil, usagef("--root is for one tree: give the roots of a forest as --roots")
	} else if options.hops == 0 || options.Directed || options.Prizes != "" || options.Groups != "" {
		options.Root = options.root
	}
	if path == "-" {
		var instances []*dataset.Instance
		path = "standard input"
		instances, err = dataset.ReadProblem(ctx, options.ProblemOptions, stdin, path)
		d = dataset.Of(instances...)
	} else {
		d, err = dataset.LoadProblem(ctx, options.ProblemOptions, path)
	}
	if err == nil {
		d, err = options.constrain(d)
	}
	if err != nil {
		return nil, err
	}
	if d.Len() != 1 {
		return nil, fmt.Errorf("%s holds %d instances: name one of them", path, d.Len())
	}
	return d.Entries()[0].Load(ctx)
}
