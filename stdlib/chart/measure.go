package chart

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/steinerbook/steinerbook/internal/base/stats"
	"github.com/steinerbook/steinerbook/internal/engine/rows"
	"github.com/steinerbook/steinerbook/stdlib/chart/internal/figure"
	"github.com/steinerbook/steinerbook/stdlib/results"
)

// sample returns the independent values of Y in a group: one for each instance, or for
// each run if it has one instance. With a baseline they are the gains over its mean.
func (a *arrangement) sample(g group) (values []float64) {
	instances := g.Instances()
	switch {
	case len(instances) == 1:
		values = g.Values(a.y)
		for i := 0; i < len(values) && g.baseline != nil; i++ {
			values[i] = a.gain(g.baseline[instances[0]], values[i])
		}
	case g.baseline == nil:
		values = g.InstanceMeans(a.y)
	default:
		means := meansByInstance(g.Results, a.y)
		for _, in := range instances {
			if mean, ok := means[in]; ok {
				values = append(values, a.gain(g.baseline[in], mean))
			}
		}
	}
	return values
}

func (a *arrangement) gain(baseline, value float64) float64 {
	if a.y.Better > 0 {
		return value - baseline
	}
	return baseline - value
}

// meansByInstance has an entry for each instance on which the column has a value.
func meansByInstance(r *results.Results, c results.Column) map[*results.Instance]float64 {
	byInstance := map[*results.Instance]float64{}
	groups, _ := r.Group("set", "instance", "nodes", "edges", "terminals")
	for _, group := range groups {
		if instances, means := group.Instances(), group.InstanceMeans(c); len(means) == len(instances) {
			for i, in := range instances {
				byInstance[in] = means[i]
			}
		}
	}
	return byInstance
}

// estimate returns the mean of the values at x, with Student's 95% interval if it
// is wanted. The interval of values that are never negative stops at zero.
func (a *arrangement) estimate(x float64, values []float64, interval bool) figure.Point {
	p := figure.At(x, stats.Mean(values))
	if n := float64(len(values)); interval && n > 1 && slices.Min(values) < slices.Max(values) {
		half := distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(0.975) * stat.StdDev(values, nil) / math.Sqrt(n)
		p.Low, p.High, a.hasIntervals = p.Y-half, p.Y+half, true
		if slices.Min(values) >= 0 {
			p.Low = max(p.Low, 0)
		}
	}
	return p
}

// intervalNote explains the intervals, if there are any. shape is what they are drawn as.
func (a *arrangement) intervalNote(shape string) string {
	if !a.hasIntervals {
		return ""
	}
	return shape + ": 95% confidence interval of the mean over " + a.unit() + "."
}

// unit is what the values of a sample are.
func (a *arrangement) unit() string {
	if slices.ContainsFunc(a.groups, func(g group) bool { return len(g.Instances()) > 1 }) {
		return "instances"
	}
	return "runs"
}

// averages reports whether any group has more than one row.
func (a *arrangement) averages() bool {
	return slices.ContainsFunc(a.groups, func(g group) bool { return g.Len() > 1 })
}

// baselineName is "none", "sph" or "α = 1".
func baselineName(c *results.Comparison, r *results.Results) string {
	if by := column(r, c.By); by.Numeric && c.Against != "none" {
		return nameOf(by) + " = " + c.Against
	}
	return c.Against
}

// splitUnit splits "gap (%)" into "gap" and the unit of a difference of two gaps.
func splitUnit(c results.Column) (name, differenceUnit string) {
	name = strings.TrimSuffix(c.Label, " ("+c.Unit+")")
	if c.Unit == rows.Percent {
		return name, " (percentage points)"
	}
	return name, c.Label[len(name):]
}

// yLabel names the values of sample, or their mean.
func (a *arrangement) yLabel(mean bool) string {
	label := a.y.Label
	if a.comparison != nil {
		name, unit := splitUnit(a.y)
		gain := " gained over "
		if a.y.Better == 0 {
			gain = " below that of "
		}
		label = name + gain + baselineName(a.comparison, a.all) + unit
	}
	if mean && a.averages() {
		return "mean " + label
	}
	return label
}
