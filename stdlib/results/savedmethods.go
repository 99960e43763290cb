package results

import (
	"slices"
	"strings"
)

// savedMethod is what a file says of a method in the columns method and method_order.
type savedMethod struct{ label, standing string }

// findLabels takes the column of labels out of the axes. Without method_order, a column named method is a user's.
func (f *reader) findLabels() {
	_, ordered := f.places[methodOrder]
	_, renamed := f.places[methodLabel]
	if i := slices.IndexFunc(f.axes, func(place int) bool { return f.csv.Header[place] == methodName }); i >= 0 && ordered && !renamed {
		f.places[methodLabel] = f.axes[i]
		f.axes = slices.Delete(f.axes, i, i+1)
	}
}

func (f *reader) readLabel(m *Method) {
	saved := savedMethod{f.text(methodLabel), f.text(methodOrder)}
	switch earlier, seen := f.saved[m]; {
	case !seen:
		f.saved[m] = savedMethod{strings.Clone(saved.label), strings.Clone(saved.standing)}
	case earlier.label != saved.label:
		f.saved[m] = savedMethod{} // files were joined, or some rows were edited
	}
}

// standings returns the order that the file records, or nil unless all its rows are of one experiment.
func (f *reader) standings() (standings map[*Method]standing, experiment string) {
	standings = map[*Method]standing{}
	for m, saved := range f.saved {
		at, of := parseStanding(saved.standing)
		if of == "" || experiment != "" && of != experiment {
			return nil, ""
		}
		standings[m], experiment = at, of
	}
	return standings, experiment
}

// withLabels gives r the labels in the file. Those of another experiment, or those that were edited
// so that they hide a pipeline, would mislead: it then words them anew.
func (f *reader) withLabels(r *Results) *Results {
	labels, owners := map[*Method]string{}, map[string]string{}
	for m, saved := range f.saved {
		owner, taken := owners[saved.label]
		if r.all.experiment == "" || saved.label == "" || taken && owner != m.Pipeline && len(r.choices) == 0 {
			return r.mergedAgain()
		}
		labels[m], owners[saved.label] = saved.label, m.Pipeline
	}
	return r.withMethod(r.all.methodColumn(r.method().Name, func() map[*Method]string { return labels }))
}

// mergedAgain labels the methods as Best would have, as far as the winners show its contests.
func (r *Results) mergedAgain() *Results {
	choices := r.choices
	r = r.with(r.spans)
	r.choices = nil
	for _, c := range choices {
		if axis := r.column(c.axis); axis.declared.Axis {
			var names []string
			for _, open := range r.openAxes() {
				names = append(names, open.Name)
			}
			others := slices.DeleteFunc(r.openAxes(), func(other Column) bool { return other.Name == axis.Name })
			contests := r.group(others...)
			if axis.Numeric || slices.ContainsFunc(contests, Group.hasSeveralWinners) {
				contests = r.group(append(others, r.remainder(names))...)
			}
			r = r.merged(axis, contests)
		}
		r = r.with(r.spans)
		r.choices = append(slices.Clip(r.choices), c)
	}
	return r
}

func (g Group) hasSeveralWinners() bool {
	for _, of := range g.byInstance() {
		pipeline := of.firstRow().Method.Pipeline
		if slices.ContainsFunc(of.spans, func(s span) bool { return of.all.methods[s.method].Pipeline != pipeline }) {
			return true
		}
	}
	return false
}
