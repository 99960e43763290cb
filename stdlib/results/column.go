package results

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/steinerbook/steinerbook/internal/base/spelling"
	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/internal/engine/rows"
)

// Column reads one column of the rows. Get one from Results.Column.
type Column struct {
	Name    string
	Label   string // for a heading or an axis, with its unit
	Numeric bool
	Timed   bool   // measured, so that it differs between two runs of a program
	Unit    string // "%", "s" or none
	Better  int    // 1 if more is better, -1 if less is, and 0 if neither
	// OfInstance says that all rows of an instance have one value, as they have one number of nodes.
	OfInstance bool
	// Yields says that a user's own column or value of the same name hides this one, as it does score.
	Yields bool

	declared rows.Column
	isMethod bool // it is the column method, under whatever name
	added    bool // by derive, describe or measure
	steps    int  // how many derived values one of its values takes
	order    func() map[string]int
	places   func() map[string]int // in a column of methods, of the first that has each text
}

// Number returns the row's value, or NaN if it is unknown or no number.
// A duration is in seconds.
func (c Column) Number(row *Row) float64 {
	if c.declared.Number == nil {
		return math.NaN()
	}
	return c.declared.Number(row)
}

// Text returns the row's value in full, or "" if it is unknown.
func (c Column) Text(row *Row) string {
	if c.declared.Text != nil {
		return c.declared.Text(row)
	}
	x := c.Number(row)
	if size := math.Abs(x); c.added && (size >= 1e18 || 0 < size && size < 1e-12) {
		return strconv.FormatFloat(x, 'e', -1, 64) // pandas takes so long a row of digits for text, or for 0
	}
	return formatNumber(x)
}

func formatNumber(x float64) string {
	if math.IsNaN(x) {
		return ""
	}
	return textfile.FormatExact(x)
}

// parseNumber reads a number, or a duration as seconds. It gives NaN for other text.
func parseNumber(text string) float64 {
	if x, err := strconv.ParseFloat(text, 64); err == nil && !math.IsInf(x, 0) {
		return x
	}
	if d, err := time.ParseDuration(text); err == nil {
		return d.Seconds()
	}
	return math.NaN()
}

// Columns returns the names of the columns.
func (r *Results) Columns() []string {
	names := make([]string, len(r.columns))
	for i, c := range r.columns {
		names[i] = c.Name
	}
	return names
}

// Column returns the column of that name; "α" is "alpha". Where an instance has
// no best known cost, "gap" is measured against the best cost that any row of
// the experiment found, and Notes says so. Two columns are computed:
// "total_seconds" is seconds plus centrality_seconds, and "certified_gap" is
// the cost's excess over lower_bound in percent. "method" is the pipeline, less what
// all methods of the experiment share.
func (r *Results) Column(name string) (Column, error) {
	if name == "α" {
		name = "alpha"
	}
	if r.view != nil && r.view.method.Name == name {
		return r.view.method, nil
	}
	for _, c := range r.columns {
		if c.Name == name {
			return c, nil
		}
	}
	if name == rows.Score {
		return Column{}, errNoScore
	}
	return Column{}, fmt.Errorf("unknown column %q%s", name, spelling.HintOrList(name, r.Columns()))
}

// column is Column for names that all results have.
func (r *Results) column(name string) Column {
	c, _ := r.Column(name)
	return c
}

func (r *Results) columnsNamed(names []string) ([]Column, error) {
	columns := make([]Column, len(names))
	for i, name := range names {
		var err error
		if columns[i], err = r.Column(name); err != nil {
			return nil, err
		}
	}
	return columns, nil
}

func iterationsOf(row *Row) float64 {
	if row.Detail == nil || row.Detail.Iterations == 0 {
		return math.NaN()
	}
	return float64(row.Detail.Iterations)
}

// The names of the column that counts a search's iterations: the second is used
// when the first is an axis.
const iterations, iterationsDone = "iterations", "iterations_done"

// recordColumns end a saved file, and say how its rows came about.
var recordColumns = []string{"best_found", "chosen", addedColumns, methodOrder, "checksum", "version", "format"}

// newColumn is a column as scripts see it.
func (s *allRows) newColumn(declared rows.Column) Column {
	c := Column{
		Name: declared.Name, Label: cmp.Or(declared.Label, declared.Name), Unit: declared.Unit, Better: declared.Better,
		Numeric: declared.Number != nil, Timed: declared.Timed, OfInstance: declared.Level == rows.OfInstance, Yields: declared.Yields, declared: declared,
	}
	if c.Unit != "" {
		c.Label += " (" + c.Unit + ")"
	}
	c.places = sync.OnceValue(func() map[string]int { return s.firstPlaces(c) })
	c.order = sync.OnceValue(func() map[string]int { return s.order(c) })
	return c
}

// defineColumns puts the axes, the declared measures and the method after the standard columns that are saved, and other measures last.
func (s *allRows) defineColumns(axes, measures []string, counted bool) []Column {
	for _, method := range s.methods {
		for _, axis := range method.Axes {
			if !slices.Contains(axes, axis.Name) {
				axes = append(axes, axis.Name)
			}
		}
	}
	further := slices.Clone(s.parameters)
	for _, name := range axes {
		further = append(further, s.axisColumn(name))
	}
	switch {
	case slices.Contains(axes, iterations):
		further = append(further, rows.Column{Name: iterationsDone, Saved: true, Number: iterationsOf})
	case counted:
		further = append(further, rows.Column{Name: iterations, Saved: true, Number: iterationsOf})
	}
	var added []Column
	for _, name := range measures {
		if slices.ContainsFunc(rows.Measured, func(c rows.Column) bool { return c.Name == name }) {
			further = append(further, rows.MeasureColumn(name))
		} else if name != rows.ScoreMeasure {
			added = append(added, s.metricColumn(name, axes))
		}
	}
	standard := rows.Standard(s.reference)
	saved := slices.IndexFunc(standard, func(c rows.Column) bool { return !c.Saved })
	var columns []Column
	for _, declared := range slices.Insert(standard, saved, further...) {
		columns = append(columns, s.newColumn(declared))
	}
	if columns = append(columns, added...); slices.Contains(measures, rows.ScoreMeasure) {
		columns = s.withScore(columns)
	}
	name := methodName
	if slices.ContainsFunc(columns, func(c Column) bool { return takesMethodsName(c.Name) }) {
		name = methodLabel
	}
	return slices.Insert(slices.Clone(columns), saved+len(further), s.methodColumn(name, func() map[*Method]string { return shortestLabels(s.methods, columns) }))
}

// reserved reports whether a name is that of a column which is no further axis.
func reserved(name string) bool {
	return name == iterationsDone || name == methodLabel || slices.Contains(recordColumns, name) ||
		slices.ContainsFunc(append(rows.Standard(nil), rows.Measured...), func(c rows.Column) bool { return c.Name == name })
}

func (s *allRows) axisColumn(name string) rows.Column {
	c := rows.Column{Name: name, Level: rows.OfMethod, Axis: true, Saved: true}
	if reserved(name) || slices.ContainsFunc(s.parameters, func(p rows.Column) bool { return p.Name == name }) {
		c.Name += "_axis"
	}
	c.Text = func(row *Row) string {
		for _, axis := range row.Method.Axes {
			if axis.Name == name {
				return axis.Value
			}
		}
		return ""
	}
	numbers := map[string]float64{}
	for _, method := range s.methods {
		text := c.Text(&Row{Method: method})
		numbers[text] = parseNumber(text)
		if text != "" && math.IsNaN(numbers[text]) {
			return c
		}
		if strings.HasSuffix(text, "s") {
			c.Unit = rows.Seconds
		}
	}
	c.Number = func(row *Row) float64 { return numbers[c.Text(row)] }
	return c
}
