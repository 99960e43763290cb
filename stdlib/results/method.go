package results

import (
	"slices"
	"sync"

	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/internal/engine/rows"
	"github.com/steinerbook/steinerbook/stdlib/results/internal/label"
)

// The names of the column that tells methods apart: the second is used when a user's column has the first.
const methodName, methodLabel = "method", "method_label"

func takesMethodsName(name string) bool { return textfile.Key(name) == methodName }

// methodColumn returns a column of labels, which are worded when they are first needed.
func (s *allRows) methodColumn(name string, word func() map[*Method]string) Column {
	labels := sync.OnceValue(word)
	c := s.newColumn(rows.Column{Name: name, Level: rows.OfMethod, Saved: true, Text: func(row *Row) string { return labels()[row.Method] }})
	c.isMethod = true
	return c
}

func (r *Results) method() Column {
	return r.columns[slices.IndexFunc(r.columns, func(c Column) bool { return c.isMethod })]
}

// reworded returns the column method with other labels, which keep the order of those that they replace.
func (r *Results) reworded(name string, word func() map[*Method]string) Column {
	old, labels := r.method(), sync.OnceValue(word)
	c := r.all.methodColumn(name, labels)
	c.places = sync.OnceValue(func() map[string]int {
		places := map[string]int{}
		for m, text := range labels() {
			keepLeast(places, text, old.places()[old.Text(&Row{Method: m})])
		}
		return places
	})
	c.order = sync.OnceValue(func() map[string]int { return r.all.order(c) })
	return c
}

// withMethod returns r with another column of labels.
func (r *Results) withMethod(method Column) *Results {
	with, old := r.with(r.spans), r.method().Name
	with.columns, with.choices = slices.Clone(r.columns), slices.Clone(r.choices)
	with.columns[slices.Index(r.Columns(), old)] = method
	for i, c := range with.choices {
		if c.axis == old {
			with.choices[i].axis = method.Name
		}
	}
	return with
}

// vacateMethod gives the name method up to a user's column.
func (r *Results) vacateMethod() *Results {
	return r.unlabelled().withMethod(r.reworded(methodLabel, func() map[*Method]string {
		labels, old := map[*Method]string{}, r.method()
		for _, m := range r.all.methods {
			labels[m] = old.Text(&Row{Method: m})
		}
		return labels
	}))
}

func shortestLabels(methods []*Method, columns []Column) map[*Method]string {
	return byMethod(methods, label.Shortest(describeMethods(methods, columns, func(row *Row) string { return row.Method.Pipeline })))
}

func byMethod(methods []*Method, texts []string) map[*Method]string {
	all := make(map[*Method]string, len(methods))
	for i, m := range methods {
		all[m] = texts[i]
	}
	return all
}

func describeMethods(methods []*Method, columns []Column, text func(*Row) string) []label.Method {
	described := make([]label.Method, len(methods))
	for i, m := range methods {
		row := &Row{Method: m}
		described[i] = label.Method{Text: text(row), Heuristic: m.Heuristic, Centrality: m.Centrality}
		for _, c := range columns {
			if c.declared.Axis && c.Name != "heuristic" && c.Name != "centrality" && c.Text(row) != "" {
				described[i].Axes = append(described[i].Axes, Axis{Name: c.Name, Value: c.Text(row)})
			}
		}
	}
	return described
}

// methods returns the methods that have rows, in the order of the experiment.
func (r *Results) methods() []*Method {
	var methods []*Method
	for _, s := range r.oneSpanOfEachMethod().spans {
		methods = append(methods, r.all.methods[s.method])
	}
	slices.SortStableFunc(methods, func(a, b *Method) int { return r.all.standings[a].place - r.all.standings[b].place })
	return methods
}

// beside returns the methods, and what their labels say beyond the named columns and those that Best has chosen.
func (r *Results) beside(named []string) ([]*Method, label.Rest) {
	for _, c := range r.choices {
		named = append(slices.Clip(named), c.axis)
	}
	methods := r.methods()
	return methods, label.Beside(describeMethods(methods, r.columns, r.method().Text), named)
}

// remainder is a column in which methods agree if they differ only in the named columns.
func (r *Results) remainder(named []string) Column {
	return r.reworded(r.method().Name, func() map[*Method]string {
		methods, rest := r.beside(named)
		return byMethod(methods, rest.Keys)
	})
}

// heldEqual returns the columns that must agree when methods are set against each other along an axis.
func (r *Results) heldEqual(axis string, named ...string) []Column {
	named = append(slices.Clip(named), axis)
	names := r.Axes(named...)
	columns, _ := r.columnsNamed(names)
	if i := slices.IndexFunc(columns, func(c Column) bool { return c.isMethod }); i >= 0 {
		columns[i] = r.remainder(append(named, names...))
	}
	return columns
}

// merged returns r with one label for the methods of each contest that have a value of the chosen axis.
func (r *Results) merged(axis Column, contests []Group) *Results {
	if axis.isMethod {
		return r
	}
	return r.withMethod(r.reworded(r.method().Name, func() map[*Method]string {
		methods, places := r.methods(), map[*Method]int{}
		for i, m := range methods {
			places[m] = i
		}
		var rivals [][]int
		for _, contest := range contests {
			var entered []int
			for _, m := range contest.methods() {
				if axis.Text(&Row{Method: m}) != "" {
					entered = append(entered, places[m])
				}
			}
			if entered != nil {
				rivals = append(rivals, entered)
			}
		}
		return byMethod(methods, label.Chosen(describeMethods(methods, r.columns, r.method().Text), axis.Name, rivals))
	}))
}

// valueOf lets a method be named by its whole pipeline too.
func (r *Results) valueOf(c Column, text string) string {
	if c.isMethod && c.order()[text] == 0 && len(r.choices) == 0 {
		if i := slices.IndexFunc(r.all.methods, func(m *Method) bool { return m.Pipeline == text }); i >= 0 {
			return c.Text(&Row{Method: r.all.methods[i]})
		}
	}
	return text
}
