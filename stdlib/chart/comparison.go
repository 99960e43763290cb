package chart

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/steinerbook/steinerbook/internal/base/words"
	"github.com/steinerbook/steinerbook/stdlib/chart/internal/figure"
	"github.com/steinerbook/steinerbook/stdlib/results"
)

// Bars draws a comparison: for each method, the shares of the instances on which it is better
// than the baseline, equal and worse, and beside them the mean difference with its interval.
func Bars(c *results.Comparison, page Page) (*Chart, error) {
	if err := page.check(); err != nil {
		return nil, err
	}
	if c == nil || len(c.Contrasts) == 0 {
		return nil, errors.New("nothing to draw: the comparison is empty")
	}
	rows := c.Contrasts[0].Results
	var methods dimension
	for _, name := range c.Columns {
		methods.columns = append(methods.columns, column(rows, name))
	}
	for _, contrast := range c.Contrasts {
		methods.keys = append(methods.keys, contrast.Key)
	}
	if err := methods.atMost(maxCategories, "bars"); err != nil {
		return nil, err
	}

	baseline := baselineName(c, rows)
	name, unit := splitUnit(c.Value)
	shares := figure.Panel{Title: "share of instances (%)"}
	differences := figure.Panel{Title: "mean difference in " + name + unit, Marks: []figure.Mark{figure.Rule{}}}
	f := figure.Figure{
		X:           figure.Axis{Sideways: true},
		Y:           figure.Axis{Free: true},
		Description: fmt.Sprintf("Bars: %s against that of %s, by %s", name, baseline, words.List(methods.names())),
		Notes: append([]string{
			"Numbers on the bars count instances. Whiskers: 95% bootstrap interval of the method's " + name + " less that of " + baseline + ".",
		}, c.Notes...),
	}
	styles := figure.Outcomes()
	outcomes := []string{"better than ", "equal to ", "worse than "}
	if c.Value.Better == 0 {
		outcomes = []string{"lower than ", "equal to ", "higher than "}
	}
	for i, label := range outcomes {
		f.Legend.Entries = append(f.Legend.Entries, figure.Entry{Label: label + baseline, Style: styles[i], Key: figure.KeyFill})
	}
	for i, contrast := range c.Contrasts {
		f.X.Categories = append(f.X.Categories, methods.label(i, false))
		total, from := contrast.Better+contrast.Equal+contrast.Worse, 0.0
		for outcome, count := range []int{contrast.Better, contrast.Equal, contrast.Worse} {
			if count > 0 {
				to := from + 100*float64(count)/float64(total)
				shares.Marks = append(shares.Marks, figure.Bar{
					Style: styles[outcome], Slot: figure.Slot{Category: i}, From: from, Point: figure.At(0, to), Inside: strconv.Itoa(count),
				})
				from = to
			}
		}
		mean := figure.Point{X: float64(i), Y: contrast.Mean, Low: contrast.Low, High: contrast.High}
		differences.Marks = append(differences.Marks, figure.Dots{Style: figure.Plain(), Points: []figure.Point{mean}})
	}
	f.Panels = []figure.Panel{shares, differences}
	if c.Value.Timed {
		return page.chart(f, []float64{}), nil
	}
	return page.chart(f, nil), nil
}
