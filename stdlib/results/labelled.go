package results

import (
	"slices"

	"github.com/steinerbook/steinerbook/internal/engine/rows"
	"github.com/steinerbook/steinerbook/stdlib/results/internal/label"
)

// view is how one table or chart tells methods apart.
type view struct {
	named  []string // the columns of methods that its user asked for
	axes   []string // those that it must show too
	method Column
	notes  []string
}

// Labelled returns the rows as a table or a chart of the named columns should show them. Axes then
// returns what the view must show besides, so that no label hides a difference between two methods.
// That includes "method" if the other columns would. Where it stands beside an axis that the methods
// are crossed with, it leaves that axis out: along α, one label is "reweight(degree, α) |> sph".
// Unknown names are ignored.
func (r *Results) Labelled(named ...string) *Results {
	r = r.unlabelled()
	v, labelled := &view{method: r.method()}, r.with(r.spans)
	labelled.view = v
	v.named = r.ofMethods(named)
	others := slices.DeleteFunc(slices.Clone(v.named), func(name string) bool { return name == v.method.Name })
	asked := len(others) < len(v.named)
	open := slices.DeleteFunc(r.ofMethods(r.Axes(others...)), func(name string) bool { return name == v.method.Name })
	if r.chosen(v.method.Name) || slices.Contains(v.named, "pipeline") {
		v.axes = r.ofMethods(r.Axes(v.named...))
		return labelled
	}

	methods, rest := r.beside(slices.Concat(others, open))
	if !asked && !rest.Differs && !slices.ContainsFunc(rest.Arguments, func(a label.Arguments) bool {
		return a.Column == "heuristic" && slices.Contains(open, a.Column)
	}) {
		v.axes = open
		for _, a := range rest.Arguments {
			v.notes = append(v.notes, a.Note)
		}
		return labelled
	}

	crossed := r.crossed(r.reworded(v.method.Name, func() map[*Method]string { return byMethod(methods, rest.Keys) }))
	apart := slices.DeleteFunc(others, func(name string) bool { return !crossed[name] && !r.column(name).Numeric })
	for _, name := range open {
		switch {
		case asked:
		case crossed[name] && name != "heuristic" && !label.IsVariant(name):
			v.axes, apart = append(v.axes, name), append(apart, name)
		case !slices.Contains(v.axes, v.method.Name):
			v.axes = append(v.axes, v.method.Name)
		}
	}
	if !asked && !slices.Contains(v.axes, v.method.Name) {
		v.axes = append(v.axes, v.method.Name)
	}
	if len(apart) > 0 {
		_, rest = r.beside(apart)
		v.method = r.reworded(v.method.Name, func() map[*Method]string { return byMethod(methods, rest.Labels) })
	}
	// A file may have an axis that no pipeline tells of, such as the machine.
	fixed, _ := labelled.columnsNamed(slices.Concat(v.named, v.axes))
	v.axes = append(v.axes, r.splitting(fixed, r.openAxes())...)
	return labelled
}

func (r *Results) unlabelled() *Results {
	plain := r.with(r.spans)
	plain.view = nil
	return plain
}

// ofMethods returns those of the names that are columns of methods.
func (r *Results) ofMethods(names []string) (kept []string) {
	for _, name := range names {
		if c, err := r.Column(name); err == nil && c.declared.Level == rows.OfMethod {
			kept = append(kept, c.Name)
		}
	}
	return kept
}

// crossed finds the axes that multiply the number of methods, as those of a grid do and those of a list do not.
func (r *Results) crossed(remainder Column) map[string]bool {
	axes, methods, crossed := r.openAxes(), r.oneSpanOfEachMethod(), map[string]bool{}
	count := len(methods.group(append(slices.Clip(axes), remainder)...))
	for i, c := range axes {
		crossed[c.Name] = 2*count > 3*len(methods.group(slices.Concat(axes[:i], axes[i+1:], []Column{remainder})...))
	}
	return crossed
}
