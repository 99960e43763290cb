package chart

import (
	"fmt"
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/internal/base/stats"
	"github.com/steinerbook/steinerbook/internal/base/words"
	"github.com/steinerbook/steinerbook/stdlib/chart/internal/figure"
	"github.com/steinerbook/steinerbook/stdlib/results"
)

// maxNamedPoints is the most points in a panel that have their names beside them.
const maxNamedPoints = 48

// Scatter draws what methods cost against what they gain. X is their total
// time as a multiple of the baseline's, and Y the gap that they gain over it.
// With X named, it draws the mean of Y against the mean of that column.
//
// There is a point for each set and each value of an unnamed axis of numbers,
// such as α. With one set and no such axis, there is one for each instance.
func Scatter(r *results.Results, o Options) (*Chart, error) {
	o, err := prepare(r, o)
	if err != nil {
		return nil, err
	}
	x, ratio := column(r, o.X), o.X == ""
	if ratio {
		x = column(r, "total_seconds")
	}
	if !x.Numeric {
		return nil, fmt.Errorf("x must be a column of numbers, such as seconds or terminals, and %s is none; plot and boxplot take names", x.Name)
	}
	points := pointColumns(r, o)
	a, err := arrange(labelled(r, o, points...), o, points, ratio || o.Against != "")
	if err != nil {
		return nil, err
	}
	labels := make([]figure.Labels, len(a.panels.keys))
	untimed, unplaced := []float64{}, 0
	a.eachSeries(func(panel, series int, groups []group) {
		dots := figure.Dots{Style: a.styles[series]}
		for _, g := range groups {
			point := a.estimate(stats.Mean(g.InstanceMeans(x)), a.sample(g), o.Bands == On)
			if ratio {
				point.X /= g.meanBaselineSeconds()
			}
			if !x.Timed {
				untimed = append(untimed, point.X)
			}
			if !a.y.Timed {
				untimed = append(untimed, point.Y)
			}
			if math.IsNaN(point.X) || math.IsInf(point.X, 0) {
				unplaced++
			} else if !math.IsNaN(point.Y) {
				dots.Points = append(dots.Points, point)
				labels[panel] = append(labels[panel], figure.Label{Point: point, Text: a.places.label(g.place, true)})
			}
		}
		if len(dots.Points) > 0 {
			a.add(panel, dots)
		}
	})
	if unplaced == len(a.groups) {
		return nil, fmt.Errorf("nothing to draw: no row has a value for %s", x.Name)
	}
	for panel, names := range labels {
		if 0 < len(names) && len(names) <= maxNamedPoints && len(a.places.keys) > 1 {
			a.add(panel, names)
		}
		if p := &a.figure.Panels[panel]; ratio {
			p.Marks = slices.Insert(p.Marks, 0, figure.Mark(figure.Rule{Value: 1, Vertical: true}))
		}
	}
	a.figure.X = figure.Axis{Label: x.Label, Log: o.LogX.or(x.Timed)}
	if ratio {
		a.figure.X.Label = "time ratio (total time ÷ that of " + baselineName(a.comparison, r) + ")"
	}
	if x.Timed || a.y.Timed {
		a.untimed = untimed
	}
	var leftOut []string
	if unplaced > 0 {
		leftOut = append(leftOut, fmt.Sprintf("Left out: %d of %d points, which have no %s.", unplaced, len(a.groups), x.Name))
	}
	a.figure.Legend.SetKey(figure.KeyMarker)
	return a.finish("Scatter plot", "A point for each "+words.List(a.places.names())+". "+a.intervalNote("Whiskers"), leftOut...)
}

// pointColumns returns the columns whose values tell the points of a series apart.
func pointColumns(r *results.Results, o Options) (names []string) {
	for _, name := range r.Axes(slices.Concat(o.By, o.Facet)...) {
		if column(r, name).Numeric {
			names = append(names, name)
		}
	}
	if column(r, o.X).OfInstance || len(names) == 0 && distinct(r, "set") == 1 {
		if distinct(r, "instance") < distinct(r, "set", "instance") {
			names = append(names, "set")
		}
		return append(names, "instance")
	}
	return append(names, "set")
}

// meanBaselineSeconds is the baseline's mean total time on the group's instances.
func (g group) meanBaselineSeconds() float64 {
	var seconds []float64
	for _, in := range g.Instances() {
		seconds = append(seconds, g.baselineSeconds[in])
	}
	return stats.Mean(seconds)
}
