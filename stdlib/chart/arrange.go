package chart

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/words"
	"github.com/steinerbook/steinerbook/stdlib/chart/internal/figure"
	"github.com/steinerbook/steinerbook/stdlib/results"
)

// Limits past which a picture could not be read.
const (
	maxSeries     = 120
	maxPanels     = 120
	maxCategories = 400
	// plainSeries is the most series that unnamed axes make before some become panels.
	plainSeries = 8
)

// arrangement is a chart in the making. arrange splits the rows into groups and gives
// each its panel, series and place. A kind of chart adds marks for them, and calls finish.
type arrangement struct {
	Options
	all            *results.Results
	y              results.Column
	comparison     *results.Comparison // if there is a baseline
	panels, series dimension
	places         dimension // along X, or the points of a scatter plot
	groups         []group   // in order of panel, series and place
	styles         []figure.Style
	figure         figure.Figure
	hasIntervals   bool      // whether estimate has given any
	untimed        []float64 // see Chart
}

// group is the rows of one series, at one place in one panel.
type group struct {
	results.Group
	panel, series, place int
	// The baseline's mean Y and mean total time on each instance, if there is a baseline.
	baseline, baselineSeconds map[*results.Instance]float64
}

// column returns a column that is known to exist.
func column(r *results.Results, name string) results.Column {
	c, _ := r.Column(name)
	return c
}

// distinct counts the combinations of the columns' values.
func distinct(r *results.Results, names ...string) int {
	groups, _ := r.Group(names...)
	return len(groups)
}

// arrange splits r by the options' panels and series, and by the columns places.
func arrange(r *results.Results, o Options, places []string, paired bool) (*arrangement, error) {
	a := &arrangement{Options: withUnnamedAxes(r, o, places), all: r, y: column(r, cmp.Or(o.Y, "gap"))}
	if !a.y.Numeric {
		return nil, fmt.Errorf("y must be a column of numbers, such as gap, cost or seconds, and %s is none", a.y.Name)
	}
	if err := a.split(slices.Concat(a.Facet, a.By, places), paired); err != nil {
		return nil, err
	}
	a.panels = a.dimension(a.Facet, 0, func(g *group) *int { return &g.panel })
	a.series = a.dimension(a.By, len(a.Facet), func(g *group) *int { return &g.series })
	a.places = a.dimension(places, len(a.Facet)+len(a.By), func(g *group) *int { return &g.place })
	if err := cmp.Or(a.panels.atMost(maxPanels, "panels"), a.series.atMost(maxSeries, "series")); err != nil {
		return nil, err
	}
	slices.SortStableFunc(a.groups, func(g, h group) int { return cmp.Or(g.panel-h.panel, g.series-h.series, g.place-h.place) })

	a.styles = a.series.styles()
	a.figure = figure.Figure{X: figure.Axis{Log: o.LogX == On}, Y: figure.Axis{Label: a.yLabel(true), Log: o.LogY == On, Free: o.FreeY}}
	for i := range a.panels.keys {
		a.figure.Panels = append(a.figure.Panels, figure.Panel{Title: a.panels.label(i, false) + a.ifAllFailed(func(g group) bool { return g.panel == i })})
	}
	if len(a.By) > 0 {
		a.figure.Legend.Title = a.series.title()
		for i, style := range a.styles {
			label := a.series.label(i, true) + a.ifAllFailed(func(g group) bool { return g.series == i })
			a.figure.Legend.Entries = append(a.figure.Legend.Entries, figure.Entry{Label: label, Style: style})
		}
	}
	if a.y.Timed {
		a.untimed = []float64{}
	}
	return a, nil
}

// split makes a group for each combination of the named columns' values.
func (a *arrangement) split(names []string, paired bool) (err error) {
	contrasts := []results.Contrast{{Pair: results.Pair{Results: a.all}}}
	if paired {
		if a.comparison, err = a.all.Compare(results.CompareOptions{Against: a.Against, Value: a.y.Name}); err != nil {
			return err
		}
		contrasts = a.comparison.Contrasts
	}
	var keys [][]results.Value // of each group's contrast
	for _, contrast := range contrasts {
		var g group
		if paired {
			g.baseline, g.baselineSeconds = meansByInstance(contrast.Baseline, a.y), meansByInstance(contrast.Baseline, column(a.all, "total_seconds"))
		}
		groups, _ := contrast.Results.Group(names...)
		for _, g.Group = range groups {
			// A method that lacks an axis takes its baseline's value there.
			for i, value := range contrast.Key {
				if at := slices.Index(names, a.comparison.Columns[i]); at >= 0 && g.Key[at].Text == "" {
					g.Key[at] = value
				}
			}
			a.groups, keys = append(a.groups, g), append(keys, contrast.Key)
		}
	}
	if paired {
		return a.tellBaselinesApart(names, keys)
	}
	return nil
}

// tellBaselinesApart gives the comparison's labels to a method that several baselines would put in one place.
func (a *arrangement) tellBaselinesApart(names []string, keys [][]results.Value) error {
	places := map[string][]int{}
	for i, g := range a.groups {
		place := fmt.Sprint(g.Key)
		places[place] = append(places[place], i)
	}
	method := cmp.Or(column(a.all, "method_label").Name, "method")
	from, to := slices.Index(a.comparison.Columns, method), slices.Index(names, method)
	for _, g := range a.groups {
		place := fmt.Sprint(g.Key)
		shared := places[place]
		if delete(places, place); len(shared) < 2 || from < 0 {
			continue
		}
		if to < 0 {
			return fmt.Errorf("several pairs of a method and its baseline would be drawn in one place: tell them apart with by = %s", method)
		}
		for _, i := range shared {
			a.groups[i].Key[to] = keys[i][from]
		}
	}
	return nil
}

// ifAllFailed explains a name that has nothing to show, because every row of its groups failed.
func (a *arrangement) ifAllFailed(belongs func(group) bool) string {
	if slices.ContainsFunc(a.groups, func(g group) bool { return belongs(g) && g.Failed() < g.Len() }) {
		return ""
	}
	return " (failed)"
}

// eachSeries calls visit with the groups of each series in each panel.
func (a *arrangement) eachSeries(visit func(panel, series int, groups []group)) {
	for rest := a.groups; len(rest) > 0; {
		n := 1
		for n < len(rest) && rest[n].panel == rest[0].panel && rest[n].series == rest[0].series {
			n++
		}
		visit(rest[0].panel, rest[0].series, rest[:n])
		rest = rest[n:]
	}
}

// add puts marks in a panel, over a line at zero if they are gains.
func (a *arrangement) add(panel int, marks ...figure.Mark) {
	p := &a.figure.Panels[panel]
	if a.comparison != nil && len(p.Marks) == 0 {
		p.Marks = []figure.Mark{figure.Rule{}}
	}
	p.Marks = append(p.Marks, marks...)
}

// finish gives the figure its words and makes it a chart. It fails if there is nothing to see.
// method, the first note, says how the picture was made from the rows.
func (a *arrangement) finish(kind, method string, lastNotes ...string) (*Chart, error) {
	f := a.figure
	if !slices.ContainsFunc(f.Panels, func(p figure.Panel) bool { return len(p.Marks) > 0 }) {
		return nil, fmt.Errorf("nothing to draw: no row has a value for %s", a.y.Name)
	}
	subject, notes := a.all.Scope(), a.all.Notes(a.y)
	if heuristics, _ := a.all.Group("heuristic"); len(heuristics) == 1 {
		subject = heuristics[0].Key[0].Text + " on " + subject
	}
	if a.comparison != nil {
		notes = a.comparison.Notes
	}
	f.Notes = slices.Concat([]string{strings.TrimSpace(subject + ". " + method)}, notes, lastNotes)
	f.Description = fmt.Sprintf("%s: %s against %s", kind, f.Y.Label, f.X.Label)
	if len(a.By) > 0 {
		f.Description += ", by " + words.List(a.series.names())
	}
	if len(a.Facet) > 0 {
		f.Description += ", with a panel for each " + words.List(a.panels.names())
	}
	a.Columns = cmp.Or(a.Columns, a.panels.gridColumns())
	return a.chart(f, a.untimed), nil
}
