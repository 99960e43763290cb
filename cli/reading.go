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

// readingOptions are load's arguments, and what hop_limit and terminals_as_leaves make of a dataset.
type readingOptions struct {
	dataset.Options
	hops   int
	root   string
	leaves bool
}

// addReadingFlags adds load's arguments to a command that reads one instance.
func addReadingFlags(cmd *cobra.Command, o *readingOptions) {
	flags := cmd.Flags()
	flags.StringSliceVar(&o.Terminals, "terminals", nil, "the `vertices` to join, by the file's names or numbers")
	flags.StringVar(&o.TerminalsFile, "terminals-file", "", "a `FILE` that lists them: a name on each line, or in the first column of a table")
	flags.StringSliceVar(&o.Ends, "ends", nil, "the two columns `A,B` that hold an edge's ends, by name or by position from 1")
	flags.StringVar(&o.Weight, "weight", "", "the `column` or attribute that holds the weights, a formula, or none for 1 on every edge")
	flags.StringVar(&o.Format, "format", "", "the file's `format`, in place of the guess: "+strings.Join(format.Names(), ", "))
	flags.StringVar(&o.Metric, "metric", "", "the `metric`, rectilinear or euclidean, if the file is a list of points")
	flags.StringVar(&o.Prizes, "prizes", "", "a `FILE` with a table of vertices and their prizes")
	flags.IntVar(&o.hops, "hops", 0, "the most `edges` between the root and a terminal")
	flags.StringVar(&o.root, "root", "", "the `vertex` that a tree with prizes must have; with --hops, where they count from, by default the first terminal")
	flags.BoolVar(&o.leaves, "terminals-as-leaves", false, "make every terminal a leaf of the tree")
}

func (o readingOptions) constrain(d *dataset.Dataset) (_ *dataset.Dataset, err error) {
	if o.hops != 0 {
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
	if options.hops == 0 {
		options.Root = options.root
	}
	if path == "-" {
		var instances []*dataset.Instance
		path = "standard input"
		instances, err = dataset.ReadWith(ctx, options.Options, stdin, path)
		d = dataset.Of(instances...)
	} else {
		d, err = dataset.LoadWith(ctx, options.Options, path)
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
