package chart

import (
	"cmp"

	"github.com/steinerbook/steinerbook/internal/base/stats"
	"github.com/steinerbook/steinerbook/stdlib/chart/internal/figure"
	"github.com/steinerbook/steinerbook/stdlib/results"
)

// Boxplot draws how Y, by default the gap, is spread over the instances at each value
// of X, or over the runs if there is one instance. X is chosen as in Plot. With
// Against "none" it shows the improvement that each α brings.
func Boxplot(r *results.Results, o Options) (*Chart, error) {
	o, err := prepare(r, o)
	if err != nil {
		return nil, err
	}
	o.X = cmp.Or(o.X, numericAxis(r, o))
	r = labelled(r, o)
	o.X = cmp.Or(o.X, categoricalColumn(r, o, len(r.Instances()) == 1))
	// Several boxes at each of many places are too thin to read: give each series a panel.
	if open := r.Axes(o.X); len(o.By)+len(o.Facet) == 0 && distinct(r, append(open, o.X)...) > 24 {
		o.Facet = open
	}
	a, err := arrange(r, o, []string{o.X}, o.Against != "")
	if err != nil {
		return nil, err
	}
	slots, err := a.categories("boxes")
	if err != nil {
		return nil, err
	}
	for i, g := range a.groups {
		if values := a.sample(g); len(values) > 0 {
			a.add(g.panel, tukeyBox(values, a.styles[g.series], slots[i]))
		}
	}
	a.figure.Y.Label = a.yLabel(false)
	a.figure.Legend.SetKey(figure.KeyBox)
	return a.finish("Box plot", "Boxes: quartiles over "+a.unit()+", with the mean marked. Whiskers: up to 1.5 box lengths.")
}

func tukeyBox(values []float64, style figure.Style, slot figure.Slot) figure.Box {
	b := figure.Box{
		Lower: stats.Quantile(values, 0.25), Median: stats.Quantile(values, 0.5), Upper: stats.Quantile(values, 0.75),
		Mean: stats.Mean(values), Style: style, Slot: slot,
	}
	b.Low, b.High = b.Lower, b.Upper
	reach := 1.5 * (b.Upper - b.Lower)
	for _, v := range values {
		if v < b.Lower-reach || v > b.Upper+reach {
			b.Outliers = append(b.Outliers, v)
		} else {
			b.Low, b.High = min(b.Low, v), max(b.High, v)
		}
	}
	return b
}
