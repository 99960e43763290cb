package results

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/words"
	"github.com/steinerbook/steinerbook/stdlib/display"
	"github.com/steinerbook/steinerbook/stdlib/internal/grid"
)

// The most that a summary lists.
const (
	summaryRows    = 30
	summaryMethods = 12
	summaryCauses  = 5
)

// String returns a short summary: the rows themselves if they are few, or else
// the mean gap and time of the best methods; and why rows failed.
func (r *Results) String() string { return r.summary().String() }

// Render returns the summary for a notebook.
func (r *Results) Render() display.Data { return r.summary().Render() }

func (r *Results) summary() *grid.Grid {
	if r.Len() == 0 {
		g := &grid.Grid{Title: "No rows."}
		g.SetRows(nil)
		return g
	}
	r = r.Labelled()
	axes, _ := r.columnsNamed(r.Axes())
	methods := r.group(axes...)
	g := &grid.Grid{Title: fmt.Sprintf("%s: %s on %s", words.Count(r.Len(), "row"), words.Count(len(methods), "method"), r.Scope())}
	if r.Len() <= summaryRows {
		r.listRows(g)
	} else {
		r.listMethods(g, axes, methods)
	}
	g.Notes = slices.Concat(g.Notes, r.Notes(r.column("gap")), r.causes())
	return g
}

func (r *Results) listRows(g *grid.Grid) {
	names := slices.Concat([]string{"instance"}, r.Axes("instance"))
	for _, c := range r.choices {
		names = append(names, c.axis)
	}
	if len(r.group(r.column("run"))) > 1 && !r.chosen("run") {
		names = append(names, "run")
	}
	labels := len(names)
	for _, name := range []string{"cost", "best_known", "gap", "lower_bound", "certified_gap", iterations, iterationsDone, "seconds"} {
		if c, err := r.Column(name); err == nil && !c.declared.Axis && (name == "cost" || len(r.Values(c)) > 0) {
			names = append(names, name)
		}
	}
	for _, c := range r.columns {
		if c.added {
			names = append(names, c.Name)
		}
	}
	columns, _ := r.columnsNamed(names)
	rows := make([][]grid.Field, r.Len())
	for i, c := range columns {
		g.Columns = append(g.Columns, grid.Column{Heads: []string{c.Label}, Label: i < labels, Timed: c.Timed})
		decimals := grid.Decimals(c.Unit, r.Values(c))
		for j, row := range r.Rows() {
			field := grid.Number(c.measure(&row), decimals)
			if i < labels {
				field = grid.Label(c.Text(&row))
			} else if c.Name == "cost" && row.Error != "" {
				field = grid.Plain("failed")
			}
			rows[j] = append(rows[j], field)
		}
	}
	g.SetRows(rows)
}

func (r *Results) listMethods(g *grid.Grid, axes []Column, methods []Group) {
	gap, seconds := r.column("gap"), r.column("seconds")
	type line struct {
		key          []Value
		gap, seconds float64
		failed       int
	}
	lines := make([]line, len(methods))
	for i, m := range methods {
		lines[i] = line{m.Key, m.mean(gap), m.mean(seconds), m.Failed()}
	}
	if len(lines) > summaryMethods {
		slices.SortStableFunc(lines, func(a, b line) int { return cmp.Or(a.failed-b.failed, cmp.Compare(a.gap, b.gap)) })
		lines = lines[:summaryMethods]
		order := "least mean gap"
		if r.Failed() > 0 {
			order = "fewest failures and " + order
		}
		g.Notes = append(g.Notes, fmt.Sprintf("These are the %d methods of %s: table and plot show them all.", summaryMethods, order))
	}
	if len(axes) == 0 {
		axes, lines[0].key = []Column{r.column("heuristic")}, []Value{{r.all.rows[r.spans[0].from].Method.Heuristic, math.NaN()}}
	}
	for _, c := range axes {
		g.Columns = append(g.Columns, grid.Column{Heads: []string{c.Label}, Left: true})
	}
	g.Columns = append(g.Columns, grid.Column{Heads: []string{"mean " + gap.Label}}, grid.Column{Heads: []string{"mean " + seconds.Label}, Timed: true})
	var gaps, times []float64
	for _, l := range lines {
		gaps, times = append(gaps, l.gap), append(times, l.seconds)
	}
	if added := slices.DeleteFunc(r.Columns(), func(name string) bool { return !r.column(name).added }); len(added) > 0 {
		g.Notes = append(g.Notes, "The rows also have "+words.Some(added, 12)+".")
	}
	var rows [][]grid.Field
	for _, l := range lines {
		mean := grid.Number(l.gap, grid.Decimals(gap.Unit, gaps))
		if l.failed > 0 {
			mean.Remark = words.Thousands(l.failed) + " failed"
		}
		rows = append(rows, append(labelFields(l.key), mean, grid.Number(l.seconds, grid.Decimals(seconds.Unit, times))))
	}
	g.SetRows(rows)
}

func labelFields(key []Value) []grid.Field {
	fields := make([]grid.Field, len(key))
	for i, v := range key {
		fields[i] = grid.Label(v.Text)
	}
	return fields
}

// causes says why rows failed, starting with the commonest cause.
func (r *Results) causes() []string {
	failed, _ := r.Where("status", "failed")
	groups := failed.group(r.column("error"))
	slices.SortStableFunc(groups, func(a, b Group) int { return b.Len() - a.Len() })
	var causes []string
	for _, g := range groups[:min(len(groups), summaryCauses)] {
		var names []string
		for in := range g.byInstance() {
			names = append(names, in.Name)
		}
		cause, _, _ := strings.Cut(g.Key[0].Text, "\n")
		causes = append(causes, fmt.Sprintf("%s of %s: %s", words.Count(g.Len(), "row"), words.Some(names, 3), cause))
	}
	if more := len(groups) - summaryCauses; more > 0 {
		causes = append(causes, fmt.Sprintf("And %s: the error column of the saved rows has them all.", words.Count(more, "other cause")))
	}
	return causes
}
