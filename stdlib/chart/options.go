package chart

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/steinerbook/steinerbook/stdlib/results"
)

// Options say what a chart of results shows. The zero value is a sensible choice.
type Options struct {
	X, Y  string   // columns
	By    []string // columns whose values are the series
	Facet []string // columns whose values are the panels
	// Against is a baseline, such as "none". With it, Y becomes the gain over
	// that baseline on the same instance, as results.Compare pairs them.
	Against string

	LogX, LogY Switch
	Bands      Switch // 95% confidence intervals
	FreeY      bool   // gives each panel its own range of Y
	Page
}

// prepare checks the options, and returns them with each column under its own name.
func prepare(r *results.Results, o Options) (Options, error) {
	if err := cmp.Or(o.check(), checkRows(r)); err != nil {
		return o, err
	}
	o.By, o.Facet = slices.Clone(o.By), slices.Clone(o.Facet)
	names := []*string{&o.X, &o.Y}
	for _, list := range [][]string{o.By, o.Facet} {
		for i := range list {
			names = append(names, &list[i])
		}
	}
	for _, name := range names {
		if *name == "" {
			continue
		}
		if _, err := r.Column(*name); err != nil && *name == "time" {
			*name = "seconds"
		}
		c, err := r.Column(*name)
		if err != nil {
			return o, err
		}
		*name = c.Name
	}
	return o, nil
}

func checkRows(r *results.Results) error {
	switch {
	case r == nil || r.Len() == 0:
		return errors.New("nothing to draw: there are no rows")
	case r.Failed() == r.Len():
		first := r.Rows()[0]
		return fmt.Errorf("nothing to draw: every row failed; on %s: %s", first.Instance.Name, first.Error)
	}
	return nil
}

// labelled returns the rows as a chart of the options' columns and of some more should show them.
func labelled(r *results.Results, o Options, more ...string) *results.Results {
	return r.Labelled(slices.Concat([]string{o.X}, o.By, o.Facet, more)...)
}

// withUnnamedAxes makes series or panels of the axes that would otherwise be averaged.
func withUnnamedAxes(r *results.Results, o Options, places []string) Options {
	open := r.Axes(slices.Concat(places, o.By, o.Facet)...)
	switch {
	case len(o.Facet) > 0:
		o.By = append(o.By, open...)
	case len(o.By) > 0:
		o.Facet = open
	case len(open) < 2 || distinct(r, open...) <= plainSeries:
		o.By = open
	default:
		i := slices.Index(open, "centrality")
		if i < 0 {
			i = slices.Index(open, slices.MaxFunc(open, func(a, b string) int { return distinct(r, a) - distinct(r, b) }))
		}
		o.By = []string{open[i]}
		o.Facet = slices.Delete(open, i, i+1)
	}
	return o
}
