package chart

import (
	"cmp"
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/stdlib/chart/internal/figure"
	"github.com/steinerbook/steinerbook/stdlib/results"
)

// Plot draws the mean of Y, by default the gap, against X: as lines if X is a
// column of numbers, and as bars if it is one of names. A method that lacks X,
// such as one without reweighting, is a level line.
//
// X is by default α, or else another axis of numbers. Without one it is the
// time, if the rows have the history of a search, and otherwise a column of names.
func Plot(r *results.Results, o Options) (*Chart, error) {
	o, err := prepare(r, o)
	if err != nil {
		return nil, err
	}
	o.X = cmp.Or(o.X, numericAxis(r, o))
	all := r
	r = labelled(r, o)
	if slices.Contains([]string{"", "seconds", "total_seconds"}, o.X) && o.Against == "" && changesWithTime(o.Y) && hasHistory(r) {
		return plotHistory(r, o)
	}
	o.X = cmp.Or(o.X, categoricalColumn(r, o, true))
	if isMeasurement(r, o.X) {
		return Scatter(all, o) // no two rows share a time or a cost, so there is nothing to join
	}
	a, err := arrange(r, o, []string{o.X}, o.Against != "")
	if err != nil {
		return nil, err
	}
	if x := column(r, o.X); x.Numeric && len(r.Values(x)) > 0 {
		return a.lines()
	}
	return a.bars()
}

// numericAxis returns α, or else another unnamed axis that has several numbers, or "".
func numericAxis(r *results.Results, o Options) string {
	open := r.Axes(slices.Concat(o.By, o.Facet)...)
	if slices.Contains(r.Axes(), "alpha") && !slices.Contains(o.By, "alpha") && !slices.Contains(o.Facet, "alpha") {
		open = slices.Insert(open, 0, "alpha")
	}
	for _, name := range open {
		groups, _ := r.Group(name)
		groups = slices.DeleteFunc(groups, func(g results.Group) bool { return math.IsNaN(g.Key[0].Number) })
		if len(groups) > 1 {
			return name
		}
	}
	return ""
}

// categoricalColumn chooses the names to go along X. They are those of single
// instances only as a last resort, and if that is allowed.
func categoricalColumn(r *results.Results, o Options, instances bool) string {
	named := slices.Concat(o.By, o.Facet)
	open := r.Axes(named...)
	switch {
	case distinct(r, "set") > 1 && !slices.Contains(named, "set") && !slices.Contains(named, "instance"):
		return "set"
	case slices.Contains(open, "centrality"):
		return "centrality"
	case len(open) > 0:
		return open[0]
	case instances && !slices.Contains(named, "instance") && len(r.Instances()) <= maxCategories:
		return "instance"
	}
	return "set"
}

// isMeasurement reports whether a column holds what a run gave.
func isMeasurement(r *results.Results, name string) bool {
	return column(r, name).Better != 0
}

func (a *arrangement) lines() (*Chart, error) {
	curved := make([]bool, len(a.styles))
	a.figure.X.Label, a.figure.X.Whole = a.places.columns[0].Label, true
	a.eachSeries(func(panel, series int, groups []group) {
		line := a.line(series)
		for _, g := range groups {
			point := a.estimate(a.places.keys[g.place][0].Number, a.sample(g), a.Bands.or(len(a.styles) <= plainSeries))
			switch {
			case math.IsNaN(point.Y):
			case math.IsNaN(point.X):
				a.add(panel, figure.Level{Line: a.line(series), Point: point})
			default:
				line.Points = append(line.Points, point)
				a.figure.X.Whole = a.figure.X.Whole && point.X == math.Trunc(point.X)
			}
		}
		if len(line.Points) > 0 {
			a.add(panel, line)
			curved[series] = true
		}
	})
	for i := range a.figure.Legend.Entries {
		if entry := &a.figure.Legend.Entries[i]; !curved[i] {
			entry.Style, entry.Key = entry.Style.Dashed(), figure.KeyLine
		}
	}
	return a.finish("Plot", a.lineIntervalNote())
}

// line returns a series' line, as yet with no points.
func (a *arrangement) line(series int) figure.Line {
	return figure.Line{Style: a.styles[series], Phase: float64(series) / float64(len(a.styles)), Whiskers: len(a.styles) > maxBands}
}

// maxBands is the most lines whose intervals are bands. More would blend into one colour.
const maxBands = 2

// lineIntervalNote is intervalNote for a chart of lines.
func (a *arrangement) lineIntervalNote() string {
	if len(a.styles) > maxBands {
		return a.intervalNote("Whiskers")
	}
	return a.intervalNote("Bands")
}

func (a *arrangement) bars() (*Chart, error) {
	slots, err := a.categories("bars")
	if err != nil {
		return nil, err
	}
	for i, g := range a.groups {
		if point := a.estimate(0, a.sample(g), a.Bands.or(true)); !math.IsNaN(point.Y) {
			a.add(g.panel, figure.Bar{Style: a.styles[g.series], Slot: slots[i], Point: point})
		}
	}
	a.figure.Legend.SetKey(figure.KeyFill)
	return a.finish("Bars", a.intervalNote("Whiskers"))
}

// categories makes X an axis of names, and returns each group's slot on it.
// Groups that share a name stand side by side, in lanes of one width.
func (a *arrangement) categories(marks string) ([]figure.Slot, error) {
	if err := a.places.atMost(maxCategories, marks); err != nil {
		return nil, err
	}
	x := &a.figure.X
	*x = figure.Axis{Label: a.places.columns[0].Label, Ordinal: a.places.columns[0].Numeric}
	for i := range a.places.keys {
		x.Categories = append(x.Categories, a.places.label(i, true)+a.ifAllFailed(func(g group) bool { return g.place == i }))
	}
	sharing, most := map[[2]int]int{}, 0
	slots := make([]figure.Slot, len(a.groups))
	for i, g := range a.groups {
		at := [2]int{g.panel, g.place}
		slots[i] = figure.Slot{Category: g.place, Lane: float64(sharing[at])}
		sharing[at]++
		most = max(most, sharing[at])
	}
	for i, g := range a.groups {
		slots[i].Lanes = most
		slots[i].Lane += float64(most-sharing[[2]int{g.panel, g.place}]) / 2
	}
	return slots, nil
}
