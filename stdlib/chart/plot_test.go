package chart

import (
	"fmt"
	"testing"

	"github.com/steinerbook/steinerbook/internal/testkit/expect"
	"github.com/steinerbook/steinerbook/solver/search"
	"github.com/steinerbook/steinerbook/stdlib/chart/internal/figure"
	"github.com/steinerbook/steinerbook/stdlib/results"
)

func TestPlotDrawsMeanGapAgainstAlpha(t *testing.T) {
	c := must(t)(Plot(sweep(), Options{}))
	check(t, "legend", legendOf(c), []string{"none", "degree", "betweenness"})
	check(t, "axes", []string{c.figure.X.Label, c.figure.Y.Label}, []string{"α", "mean gap (%)"})
	lines := marksOf[figure.Line](c, 0)
	// The intervals are scipy.stats.t.interval's. The second one's low end, −19.78, stops at zero.
	check(t, "degree at 0", lines[0].Points[0], figure.Point{X: 0, Y: 33, Low: 24.0433141, High: 41.9566859})
	check(t, "betweenness", lines[1].Points, []figure.Point{{X: 0, Y: 25, Low: 0, High: 69.7834295}, figure.At(0.5, 2)})
	check(t, "the baseline's level", marksOf[figure.Level](c, 0)[0].Point.Y, 10)
	checkNote(t, c, "sph on 3 instances of S. Whiskers: 95% confidence interval of the mean over instances.")

	check(t, "three series have whiskers", lines[0].Whiskers, true)
	two := must(t)(Plot(sweep(), Options{Against: "none"}))
	check(t, "two have bands", marksOf[figure.Line](two, 0)[0].Whiskers, false)
	checkNote(t, two, "Bands: 95%")

	plain := must(t)(Plot(sweep(), Options{Bands: Off}))
	check(t, "without bands", marksOf[figure.Line](plain, 0)[0].Points[0], figure.At(0, 33))
}

func TestNoMeanCrossesAnUnnamedAxis(t *testing.T) {
	var trials []trial
	for h, heuristic := range []string{"dnh", "sph", "adh"} {
		for c, centrality := range []string{"degree", "closeness", "betweenness"} {
			for a, alpha := range []float64{0, 0.5} {
				trials = append(trials, trial{heuristic, centrality, alpha, []float64{float64(100*h + 10*c + a)}})
			}
		}
	}
	heuristics, centralities := []string{"dnh", "sph", "adh"}, []string{"degree", "closeness", "betweenness"}
	for _, test := range []struct {
		options        Options
		panels, legend []string
	}{
		{Options{}, heuristics, centralities},
		{Options{By: []string{"heuristic"}}, centralities, heuristics},
		{Options{Facet: []string{"centrality"}}, centralities, heuristics},
		{Options{X: "heuristic", By: []string{"centrality"}}, []string{"α = 0", "α = 0.5"}, centralities},
		{Options{X: "heuristic", By: []string{"α"}}, centralities, []string{"0", "0.5"}},
	} {
		c := must(t)(Plot(resultsOf(trials...), test.options))
		check(t, "panels", panelsOf(c), test.panels)
		check(t, "legend", legendOf(c), test.legend)
		seen := map[float64]bool{}
		for panel := range c.figure.Panels {
			for _, line := range marksOf[figure.Line](c, panel) {
				seen[line.Points[0].Y], seen[line.Points[1].Y] = true, true
			}
			for _, bar := range marksOf[figure.Bar](c, panel) {
				seen[bar.Point.Y] = true
			}
		}
		for _, trial := range trials {
			if !seen[trial.gaps[0]] {
				t.Errorf("%+v: no mark shows %v", test.options, trial)
			}
		}
	}
}

func TestPlotWithoutAlphaDrawsBars(t *testing.T) {
	c := must(t)(Plot(resultsOf(trial{"dnh", "none", nan, []float64{4, 6}}, trial{"sph", "none", nan, []float64{1, 3}}), Options{}))
	check(t, "categories", c.figure.X.Categories, []string{"dnh", "sph"})
	bars := marksOf[figure.Bar](c, 0)
	check(t, "heights", []float64{bars[0].Point.Y, bars[1].Point.Y}, []float64{5, 2})

	rows := rowsOf(trial{"dnh", "none", nan, []float64{4}}, trial{"sph", "none", nan, []float64{1}})
	rows[0].Method.Pipeline, rows[1].Method.Pipeline = "dnh", "sph |> improve"
	check(t, "unlike pipelines", must(t)(Plot(results.New(rows, nil), Options{})).figure.X.Categories, []string{"dnh", "sph |> improve"})

	alone := must(t)(Plot(resultsOf(trial{"dnh", "none", nan, []float64{4, nan}}), Options{}))
	check(t, "one method", alone.figure.X.Categories, []string{"s1", "s2 (failed)"})
}

func TestNotesSayWhatAReaderMustKnow(t *testing.T) {
	best, err := sweep().Best("alpha", 0)
	if err != nil {
		t.Fatal(err)
	}
	checkNote(t, must(t)(Plot(best, Options{})), "hindsight")

	rows := rowsOf(trial{"sph", "degree", 0, []float64{4, nan}}, trial{"sph", "degree", 1, []float64{2, 3}})
	rows[0].Instance.BestKnown = nan
	for _, draw := range []func(*results.Results, Options) (*Chart, error){Plot, Boxplot} {
		c := must(t)(draw(results.New(rows, nil), Options{}))
		checkNote(t, c, "1 of 4 rows failed")
		checkNote(t, c, "best cost found")
	}
}

func TestGapAgainstTime(t *testing.T) {
	rows := rowsOf(trial{"search", "none", nan, []float64{0, 2}}, trial{"sph", "none", nan, []float64{10, 20}})
	rows[0].Detail = &results.Detail{History: []search.Step{{Seconds: 0.1, Cost: 120}, {Seconds: 0.5, Cost: 100}}}
	rows[2].Detail = &results.Detail{History: []search.Step{{Seconds: 0.2, Cost: 110}, {Seconds: 0.7, Cost: 102}}}
	c := must(t)(Plot(results.New(rows, nil), Options{}))
	lines := marksOf[figure.Line](c, 0)
	check(t, "search", lines[0].Points, []figure.Point{figure.At(0.2, 15), figure.At(0.5, 5), figure.At(0.7, 1), figure.At(1, 1), figure.At(2, 1)})
	check(t, "sph, from when it ends", lines[1].Points, []figure.Point{figure.At(2, 15)})
	check(t, "log scale", c.figure.X.Log, true)

	rows[1].CentralitySeconds = 3
	check(t, "with a centrality", marksOf[figure.Line](must(t)(Plot(results.New(rows, nil), Options{})), 0)[1].Points[0].X, 5)

	rows[0].Detail.History[0].Seconds = 0.3
	check(t, "digest with other times", must(t)(Plot(results.New(rows, nil), Options{})).digest(), c.digest())
	rows[1].Cost++
	if must(t)(Plot(results.New(rows, nil), Options{})).digest() == c.digest() {
		t.Error("the digest missed a changed cost")
	}
}

func TestBoxplot(t *testing.T) {
	c := must(t)(Boxplot(resultsOf(trial{"sph", "none", nan, []float64{7, 1, 2, 40, 3, 4, 5, 6}}), Options{}))
	b := marksOf[figure.Box](c, 0)[0]
	// The quartiles are numpy.percentile's.
	check(t, "box", []float64{b.Low, b.Lower, b.Median, b.Upper, b.High, b.Mean}, []float64{1, 2.75, 4.5, 6.25, 7, 8.5})
	check(t, "outliers", b.Outliers, []float64{40})

	gains := must(t)(Boxplot(sweep(), Options{Against: "none"}))
	check(t, "label", gains.figure.Y.Label, "gap gained over none (percentage points)")
	check(t, "legend", legendOf(gains), []string{"degree", "betweenness"})
	b = marksOf[figure.Box](gains, 0)[3] // betweenness at 0.5 gains 6, 8 and 10
	check(t, "gains", []float64{b.Low, b.Median, b.High}, []float64{6, 8, 10})
}

func TestScatterSetsTimeRatioAgainstGain(t *testing.T) {
	rows := rowsOf(trial{"sph", "none", nan, []float64{8, 10}}, trial{"sph", "degree", 0.5, []float64{5, 11}})
	rows[1].CentralitySeconds = 3
	c := must(t)(Scatter(results.New(rows, nil), Options{}))
	check(t, "points", marksOf[figure.Dots](c, 0)[0].Points, []figure.Point{figure.At(5, 3), figure.At(2, -1)})
	if c.Render().Metadata["steinerbook"] == nil {
		t.Error("a chart of times has no digest")
	}

	plain := must(t)(Scatter(results.New(rows, nil), Options{X: "nodes", Y: "cost"}))
	check(t, "named columns", marksOf[figure.Dots](plain, 0)[1].Points, []figure.Point{figure.At(10, 105), figure.At(20, 111)})
}

func TestProfile(t *testing.T) {
	c := must(t)(Profile(resultsOf(
		trial{"dnh", "none", nan, []float64{0, 50, 25, 0}},
		trial{"sph", "none", nan, []float64{10, 0, nan, 0}},
	), Options{}))
	lines := marksOf[figure.Line](c, 0)
	check(t, "dnh", lines[0].Points, []figure.Point{figure.At(1, 75), figure.At(1.5, 100), figure.At(1.52, 100)})
	check(t, "sph never reaches its failure", lines[1].Points, []figure.Point{figure.At(1, 50), figure.At(1.1, 75), figure.At(1.52, 75)})
}

func TestAProfileCountsTheInstancesThatWhereDropped(t *testing.T) {
	r, err := resultsOf(
		trial{"dnh", "none", nan, []float64{0, 50, 50, 50}},
		trial{"sph", "none", nan, []float64{0, 0, 0, 0}},
	).Filter("gap < 8")
	if err != nil {
		t.Fatal(err)
	}
	check(t, "dnh is the best on one of four", marksOf[figure.Line](must(t)(Profile(r, Options{})), 0)[0].Points[0], figure.At(1, 25))
}

func TestBarsOfAComparison(t *testing.T) {
	comparison, err := resultsOf(
		trial{"sph", "none", nan, []float64{5, 5, 5, 5}},
		trial{"sph", "degree", 0.5, []float64{1, 3, 5, 7}},
	).Compare(results.CompareOptions{})
	if err != nil {
		t.Fatal(err)
	}
	c := must(t)(Bars(comparison, Page{}))
	var bars []string
	for _, bar := range marksOf[figure.Bar](c, 0) {
		bars = append(bars, fmt.Sprint(bar.From, " to ", bar.Point.Y, ": ", bar.Inside))
	}
	check(t, "shares", bars, []string{"0 to 50: 2", "50 to 75: 1", "75 to 100: 1"})
	check(t, "mean difference", marksOf[figure.Dots](c, 1)[0].Points[0].Y, -1)
}

func TestBadOptionsAreExplained(t *testing.T) {
	for message, o := range map[string]Options{
		`did you mean "centrality"`:          {By: []string{"centralty"}},
		"y must be a column of numbers":      {Y: "heuristic"},
		"no row has a value for lower_bound": {Y: "lower_bound"},
		"width is in inches":                 {Page: Page{Width: 800}},
		"baseline is missing":                {Against: "closeness"},
	} {
		_, err := Plot(sweep(), o)
		expect.Error(t, err, message)
	}
	_, err := Plot(results.New(nil, nil), Options{})
	expect.Error(t, err, "no rows")
	_, err = Plot(resultsOf(trial{"sph", "none", nan, []float64{nan}}), Options{})
	expect.Error(t, err, "every row failed; on s1: out of memory")
	_, err = Plot(resultsOf(trial{"sph", "none", nan, make([]float64, 200)}), Options{Facet: []string{"instance"}})
	expect.Error(t, err, "200 panels")
}

// Any column may be named anywhere: the answer is a picture or an error, never a panic.
func TestEveryColumnInEveryRole(t *testing.T) {
	rows := rowsOf(trial{"sph", "none", nan, []float64{0, nan}}, trial{"dnh", "degree", 0, []float64{0, 3}}, trial{"dnh", "degree", 1, []float64{0, 0}})
	rows[1].Detail = &results.Detail{Iterations: 3, History: []search.Step{{Seconds: 0, Cost: 100}}}
	r, drawn := results.New(rows, nil), 0
	for _, name := range r.Columns() {
		for _, o := range []Options{{X: name}, {Y: name, LogY: On}, {By: []string{name}}, {Facet: []string{name}}, {X: name, Y: name, LogX: On, Against: "none"}} {
			for _, draw := range []func(*results.Results, Options) (*Chart, error){Plot, Boxplot, Scatter, Profile} {
				if c, err := draw(r, o); err == nil {
					drawn++
					checkSVG(t, c.SVG())
				}
			}
		}
	}
	if drawn < 5*len(r.Columns()) {
		t.Errorf("only %d combinations gave a picture", drawn)
	}
}
