package chart

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/steinerbook/steinerbook/stdlib/chart/internal/figure"
	"github.com/steinerbook/steinerbook/stdlib/results"
)

// Profile draws Dolan and Moré's performance profiles: for each method, the share
// of the instances on which its mean Y is at most τ times that of the best method
// in the panel. Y is by default the cost; "seconds" is the other usual choice.
// A method never reaches an instance on which it failed, or for which it has no rows.
func Profile(r *results.Results, o Options) (*Chart, error) {
	o, err := prepare(r, o)
	if err != nil {
		return nil, err
	}
	if o.X != "" || o.Against != "" {
		return nil, errors.New("a profile takes no x and no baseline: it sets each method against the best")
	}
	if o.Y == "" || o.Y == "gap" {
		o.Y = "cost" // a ratio to a gap of zero would mean nothing
	}
	a, err := arrange(labelled(r, o), o, nil, false)
	if err != nil {
		return nil, err
	}
	if values := r.Values(a.y); len(values) > 0 && slices.Min(values) < 0 && a.y.Better > 0 {
		return nil, fmt.Errorf("a profile shows ratios, and a %s is negative: use cost", a.y.Name)
	}
	ratios := a.ratiosToBest()
	end := 1.0
	for _, ratio := range slices.Concat(ratios...) {
		if !math.IsInf(ratio, 1) {
			end = max(end, ratio)
		}
	}
	end += max(0.04*(end-1), 1e-3) // room for the last step to show
	for i, g := range a.groups {
		if line := a.line(g.series); len(ratios[i]) > 0 {
			line.Points, line.Steps = cumulative(ratios[i], end), true
			a.add(g.panel, line, figure.Span{Low: 0, High: 100})
		}
	}
	name, _ := splitUnit(a.y)
	a.figure.X = figure.Axis{Label: "τ (" + name + " ÷ that of the best method)", Log: o.LogX.or(a.y.Timed)}
	a.figure.Y.Label = "instances within τ (%)"
	method := "Performance profile: higher is better."
	if a.y.Better == 0 {
		method += " The best method is taken to be that of the lowest " + name + "."
	}
	return a.finish("Performance profile", method)
}

// ratiosToBest returns, for each group, a ratio for each instance that it or a rival has rows for.
// It is infinite where the group has no value. A panel with no values at all has no ratios.
func (a *arrangement) ratiosToBest() [][]float64 {
	means := make([]map[*results.Instance]float64, len(a.groups))
	best := make([]map[*results.Instance]float64, len(a.panels.keys))
	for i, g := range a.groups {
		means[i] = meansByInstance(g.Results, a.y)
		if best[g.panel] == nil {
			best[g.panel] = map[*results.Instance]float64{}
		}
		for in, mean := range means[i] {
			if a.y.Timed {
				mean = max(mean, shortestTime)
			} else if a.y.Better > 0 {
				mean = 1 / mean
			}
			means[i][in] = mean
			if least, ok := best[g.panel][in]; !ok || mean < least {
				best[g.panel][in] = mean
			}
		}
	}
	instances := map[string]map[*results.Instance]bool{}
	for _, g := range a.groups {
		rivals := a.rivalry(g)
		if instances[rivals] == nil {
			instances[rivals] = map[*results.Instance]bool{}
		}
		for _, in := range g.Instances() {
			instances[rivals][in] = true
		}
	}
	ratios := make([][]float64, len(a.groups))
	for i, g := range a.groups {
		if len(best[g.panel]) == 0 {
			continue
		}
		for in := range instances[a.rivalry(g)] {
			switch mean, ok := means[i][in]; {
			case !ok:
				ratios[i] = append(ratios[i], math.Inf(1))
			case mean == best[g.panel][in]:
				ratios[i] = append(ratios[i], 1)
			default:
				ratios[i] = append(ratios[i], math.Abs(mean/best[g.panel][in]))
			}
		}
	}
	return ratios
}

// rivalry is equal for the groups that are meant to have the same instances.
func (a *arrangement) rivalry(g group) string {
	key := strconv.Itoa(g.panel)
	for i, c := range a.series.columns {
		if c.OfInstance {
			key += "\x00" + a.series.keys[g.series][i].Text
		}
	}
	return key
}

// cumulative returns the percentage of the ratios that are at most τ, from 1 to end.
func cumulative(ratios []float64, end float64) []figure.Point {
	points := []figure.Point{figure.At(1, 0)}
	for i, ratio := range slices.Sorted(slices.Values(ratios)) {
		if ratio > end {
			break
		}
		if ratio > points[len(points)-1].X {
			points = append(points, figure.At(ratio, 0))
		}
		points[len(points)-1].Y = 100 * float64(i+1) / float64(len(ratios))
	}
	return append(points, figure.At(end, points[len(points)-1].Y))
}
