package results

import (
	"context"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/internal/engine/feature"
	"github.com/steinerbook/steinerbook/internal/engine/rows"
	"github.com/steinerbook/steinerbook/stdlib/dataset"
)

// Added columns are the numbers that derive, describe and measure give. A saved
// file lists them, so that Read does not take them for axes.
const addedColumns = "added_columns"

var columnName = regexp.MustCompile(`^[\pL\p{Nd}_]+$`)

// add returns r with one more column, or with a new version of an added one.
func (r *Results) add(declared rows.Column, steps int) (*Results, error) {
	if takesMethodsName(declared.Name) && r.method().Name == methodName {
		r = r.vacateMethod()
	}
	earlier, err := r.Column(declared.Name)
	switch {
	case !columnName.MatchString(declared.Name):
		return nil, fmt.Errorf("%q cannot name a column: use letters, digits and _", declared.Name)
	case err == nil && !earlier.added, misread(declared.Name):
		return nil, fmt.Errorf("the name %s is taken: give the new column another", declared.Name)
	}
	declared.Saved = true
	c := r.all.newColumn(declared)
	c.added, c.steps = true, steps
	with := r.with(r.spans)
	with.columns = slices.Clone(r.columns)
	if i := slices.Index(r.Columns(), c.Name); i >= 0 {
		with.columns[i] = c
	} else {
		with.columns = append(with.columns, c)
	}
	return with, nil
}

// misread reports whether Read would take a column of that name for another, or skip it.
func misread(name string) bool {
	key := textfile.Key(name)
	return reserved(key) || slices.Contains([]string{"", "α", iterations}, key) || strings.HasPrefix(key, "unnamed_")
}

// metricColumn is the column of a metric. If its name is taken, it gets "metric_" in front.
func (s *allRows) metricColumn(name string, axes []string) Column {
	declared := rows.MeasureColumn(name)
	if !columnName.MatchString(name) || misread(name) || slices.Contains(axes, name) {
		declared.Name = "metric_" + textfile.Key(name)
	}
	c := s.newColumn(declared)
	c.added = true
	return c
}

// instanceColumn reads a column from the values that each instance has at a place.
func instanceColumn(name string, values map[*Instance][]float64, place int) rows.Column {
	return rows.Column{Name: name, Level: rows.OfInstance, Number: func(row *Row) float64 {
		if all := values[row.Instance]; all != nil {
			return all[place]
		}
		return math.NaN()
	}}
}

// Describe adds the features of each row's instance as columns: density, terminal_share,
// mean_degree, degree_spread, weight_spread and reduced_share.
func (r *Results) Describe(ctx context.Context) (*Results, error) {
	if r.Source() == nil {
		return nil, errors.New("saved results hold no graphs: put describe before save, and its columns are kept")
	}
	var firsts []Row
	for _, of := range r.byInstance() {
		firsts = append(firsts, r.all.rows[of.spans[0].from])
	}
	features, err := feature.OfAll(ctx, len(firsts), func(i int) (*dataset.Instance, error) {
		if firsts[i].Instance.Checksum == "" {
			return nil, nil // its file could not be read, as its rows say
		}
		return r.Source().Instance(ctx, firsts[i])
	})
	values := map[*Instance][]float64{}
	for i, row := range firsts {
		values[row.Instance] = features[i]
	}
	for place, name := range feature.Names {
		if err == nil {
			r, err = r.add(instanceColumn(name, values, place), 0)
		}
	}
	if err != nil {
		return nil, err
	}
	return r, nil
}

// formatAdded gives text such as "leaves density:instance rate:timed".
func formatAdded(columns []Column) string {
	var words []string
	for _, c := range columns {
		switch {
		case !c.added:
		case c.Yields:
			words = append(words, c.Name+":"+ofPrizes)
		case c.OfInstance:
			words = append(words, c.Name+":instance")
		case c.Timed:
			words = append(words, c.Name+":timed")
		default:
			words = append(words, c.Name)
		}
	}
	return strings.Join(words, " ")
}

// addedReader collects the added columns of a file.
type addedReader struct {
	columns    []rows.Column
	places     []int
	ofInstance map[*Instance][]float64
}

// findAdded takes the columns that the first row lists out of the axes. A user may have deleted some.
func (f *reader) findAdded() {
	f.added.ofInstance = map[*Instance][]float64{}
	for word := range strings.FieldsSeq(f.optional(addedColumns)) {
		name, kind, _ := strings.Cut(word, ":")
		i := slices.IndexFunc(f.axes, func(place int) bool { return f.csv.Titles[place] == name })
		if i < 0 {
			continue
		}
		c := rows.MeasureColumn(name)
		if c.Timed = kind == "timed"; kind == "instance" {
			c = instanceColumn(name, f.added.ofInstance, len(f.added.columns))
		} else if kind == ofPrizes {
			c.Better, c.Yields = rows.Higher, true
		}
		f.added.columns, f.added.places = append(f.added.columns, c), append(f.added.places, f.axes[i])
		f.axes = slices.Delete(f.axes, i, i+1)
	}
}

func (f *reader) readAdded(row *Row) {
	first, seen := f.added.ofInstance[row.Instance]
	for i, c := range f.added.columns {
		x := f.parse(c.Name, f.fields[f.added.places[i]])
		switch {
		case c.Level == rows.OfInstance && seen && formatNumber(x) != formatNumber(first[i]):
			f.fail("%s: an earlier row of %s has another value", c.Name, textfile.Quote(row.Instance.Name))
		case c.Level == rows.OfRow && !math.IsNaN(x):
			rows.AddMeasure(row, c.Name, x)
		}
		if !seen {
			first = append(first, x)
			f.added.ofInstance[row.Instance] = first
		}
	}
}
