package results

import (
	"fmt"
	"math"
	"strconv"

	"github.com/steinerbook/steinerbook/internal/base/words"
	"github.com/steinerbook/steinerbook/stdlib/display"
	"github.com/steinerbook/steinerbook/stdlib/internal/grid"
)

// String returns the comparison as an aligned table.
func (c *Comparison) String() string { return c.grid().String() }

// Render returns the comparison for a notebook.
func (c *Comparison) Render() display.Data { return c.grid().Render() }

// Save writes the comparison as .csv, .md, .tex, .html or .txt.
func (c *Comparison) Save(path string) error { return c.grid().Save(path) }

func (c *Comparison) grid() *grid.Grid {
	g := &grid.Grid{Title: fmt.Sprintf("Difference in %s from %s %s, paired by instance", c.Value.Label, c.By, c.Against)}
	method := "The interval is a percentile bootstrap. p is from Wilcoxon's two-sided signed-rank test"
	if len(c.Contrasts) > 1 {
		method += fmt.Sprintf(", and Holm's correction is for %s", words.Count(len(c.Contrasts), "test"))
	}
	g.Notes = append([]string{method + "."}, c.Notes...)
	for _, name := range c.Columns {
		head := name
		if name == "alpha" {
			head = "α"
		}
		g.Columns = append(g.Columns, grid.Column{Name: name, Heads: []string{head}, Label: true})
	}
	g.Columns = append(g.Columns, grid.Column{Name: "instances", Heads: []string{"instances"}})
	better, worse := "better", "worse"
	if c.Value.Better == 0 {
		better, worse = "lower", "higher"
	}
	for _, column := range []grid.Column{
		{Name: better + "_percent", Heads: []string{better}},
		{Name: "equal_percent", Heads: []string{"equal"}},
		{Name: worse + "_percent", Heads: []string{worse}},
		{Name: "mean_difference", Heads: []string{"mean"}},
		{Heads: []string{"95% interval"}, Only: grid.ForReaders},
		{Name: "low", Only: grid.ForPrograms},
		{Name: "high", Only: grid.ForPrograms},
		{Name: "p", Heads: []string{"p"}},
		{Name: "p_holm", Heads: []string{"p (Holm)"}},
	} {
		column.Timed = c.Value.Timed
		g.Columns = append(g.Columns, column)
	}
	means := make([]float64, len(c.Contrasts))
	for i, contrast := range c.Contrasts {
		means[i] = contrast.Mean
	}
	decimals := max(2, grid.Decimals(c.Value.Unit, means))
	rows := make([][]grid.Field, len(c.Contrasts))
	for i, contrast := range c.Contrasts {
		rows[i] = contrast.fields(decimals)
	}
	g.SetRows(rows)
	return g
}

func (c Contrast) fields(decimals int) []grid.Field {
	n := c.Better + c.Equal + c.Worse
	share := func(part int) grid.Field {
		field := grid.Number(100*float64(part)/float64(n), 1)
		field.Text += "%"
		return field
	}
	low, high := grid.Number(c.Low, decimals), grid.Number(c.High, decimals)
	interval := grid.Label("")
	if !math.IsNaN(c.Low) {
		interval.Text = fmt.Sprintf("[%s, %s]", low.Text, high.Text)
	}
	return append(labelFields(c.Key), grid.Plain(strconv.Itoa(n)), share(c.Better), share(c.Equal), share(c.Worse),
		grid.Number(c.Mean, decimals), interval, low, high, pCell(c.P), pCell(c.HolmP))
}

func pCell(p float64) grid.Field {
	field := grid.Field{Text: strconv.FormatFloat(p, 'f', 4, 64), Exact: strconv.FormatFloat(p, 'g', -1, 64)}
	if p < 0.0001 {
		field.Text = "<0.0001"
	}
	return field
}
