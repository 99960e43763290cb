package results

import "slices"

// Axes returns the axes that still vary among rows which agree in the named
// columns: those that a mean would silently run across. It leaves out an axis
// that follows from earlier ones, or that Best has chosen. Instances and runs
// are no axes, but if "instance" is named and one name is in several sets, it
// adds "set". It adds "problem" and "hops" where they tell instances of one
// name apart, and "method" where no axis tells two methods apart. Unknown names are ignored.
func (r *Results) Axes(named ...string) []string {
	var axes []string
	if slices.Contains(named, "instance") && !slices.Contains(named, "set") && r.namesRepeat() {
		axes = append(axes, "set")
	}
	for _, c := range r.problemAxes() {
		if !slices.Contains(named, c.Name) {
			axes = append(axes, c.Name)
		}
	}
	named = r.ofMethods(named)
	if r.view != nil {
		return append(axes, slices.DeleteFunc(slices.Clone(r.view.axes), func(name string) bool { return slices.Contains(named, name) })...)
	}
	if r.chosen(r.method().Name) {
		named = append(named, r.method().Name)
	}
	fixed, _ := r.columnsNamed(named)
	return append(axes, r.splitting(fixed, append(r.openAxes(), r.method()))...)
}

// splitting returns each candidate that splits methods which agree in the fixed columns and in the earlier candidates.
func (r *Results) splitting(fixed, candidates []Column) (names []string) {
	methods := r.oneSpanOfEachMethod()
	count := len(methods.group(fixed...))
	for _, c := range candidates {
		if count == len(methods.spans) {
			break
		}
		if finer := len(methods.group(append(slices.Clip(fixed), c)...)); finer > count {
			names, fixed, count = append(names, c.Name), append(slices.Clip(fixed), c), finer
		}
	}
	return names
}

// problemAxes returns the columns that tell instances of one name apart: problem, and the parameters of its rules.
func (r *Results) problemAxes() (axes []Column) {
	columns := []Column{r.column("problem")}
	for _, p := range r.all.parameters {
		columns = append(columns, r.column(p.Name))
	}
	for i, c := range columns {
		values := map[string]string{} // by the name and the earlier columns
		for in := range r.byInstance() {
			row, key := &Row{Instance: in}, in.Set+"\x00"+in.Name
			for _, earlier := range columns[:i] {
				key += "\x00" + earlier.Text(row)
			}
			if value, seen := values[key]; seen && value != c.Text(row) {
				axes = append(axes, c)
				break
			}
			values[key] = c.Text(row)
		}
	}
	return axes
}

// openAxes returns the axes that Best has not chosen.
func (r *Results) openAxes() []Column {
	var axes []Column
	for _, c := range r.columns {
		if c.declared.Axis && !r.chosen(c.Name) {
			axes = append(axes, c)
		}
	}
	return axes
}

func (r *Results) oneSpanOfEachMethod() *Results {
	var spans []span
	seen := map[int32]bool{}
	for _, s := range r.spans {
		if !seen[s.method] {
			seen[s.method], spans = true, append(spans, s)
		}
	}
	return r.with(spans)
}

func (r *Results) namesRepeat() bool {
	sets := map[string]string{}
	for in := range r.byInstance() {
		if set, ok := sets[in.Name]; ok && set != in.Set {
			return true
		}
		sets[in.Name] = in.Set
	}
	return false
}
