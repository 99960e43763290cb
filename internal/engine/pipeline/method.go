package pipeline

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/steinerbook/steinerbook/internal/engine/rows"
)

// Method is a concrete pipeline: one value on each axis.
type Method struct {
	calls []Call
	axes  []axis
	// aliases has the names to print for each call and those among its arguments. It is nil unless stages share a name.
	aliases [][]string
}

// axis is a column that a list added, with one method's value in it.
type axis struct {
	spec        *Spec // nil for a list of stages
	name, value string
}

const variantColumn = "variant"

// String returns the method as text that can be pasted back.
func (m Method) String() string { return m.aliased().join(Call.String) }

// Pipeline returns the pipeline of m alone.
func (m Method) Pipeline() Pipeline { return Pipeline{methods: []Method{m}, text: m.String()} }

// Key names the method and the version of each of its stages.
func (m Method) Key() string { return m.join(Call.key) }

// variant is the method's text less what other columns hold.
func (m Method) variant() string {
	return m.join(func(c Call) string {
		if c.Spec == Lookup("reweight") {
			return c.Spec.Name
		}
		return c.text(m.hidden(c))
	})
}

func (m Method) join(text func(Call) string) string {
	if len(m.calls) == 0 {
		return none
	}
	texts := make([]string, len(m.calls))
	for i, c := range m.calls {
		texts[i] = text(c)
	}
	return strings.Join(texts, " |> ")
}

// hidden returns the parameters of c, and of the centralities in it, that have columns of their own.
func (m Method) hidden(c Call) []string {
	var names []string
	if c.Spec.setsAlpha("alpha") {
		names = append(names, "alpha")
	}
	for _, a := range m.axes {
		if c.uses(func(s *Spec) bool { return s == a.spec }) {
			names = append(names, a.name)
		}
	}
	return names
}

func (s *Spec) setsAlpha(param string) bool { return s.Kind == Weighting && param == "alpha" }

// Columns returns what the rows of m say about it.
func (m Method) Columns() rows.Method {
	m = m.aliased()
	columns := rows.Method{Pipeline: m.String(), Centrality: none, Alpha: math.NaN()}
	for _, c := range m.calls {
		switch c.Spec.Kind {
		case Builder:
			columns.Heuristic = c.heuristic()
		case Weighting:
			if c.Args.Has("alpha") {
				columns.Alpha = c.Args.Number("alpha")
			}
			if inner, ok := c.Args.Value("centrality").(Call); ok {
				c = inner
			}
			columns.Centrality = c.text(m.hidden(c))
		case Centrality:
			columns.Centrality = c.text(m.hidden(c))
		}
	}
	for _, a := range m.axes {
		columns.Axes = append(columns.Axes, rows.Axis{Name: a.freeName(columns.Axes), Value: a.value})
	}
	return columns
}

// freeName is the parameter's name, unless an earlier axis has it: then the stage's name goes in front, or a number after.
func (a axis) freeName(earlier []rows.Axis) string {
	taken := func(name string) bool {
		return slices.ContainsFunc(earlier, func(e rows.Axis) bool { return e.Name == name })
	}
	base := a.name
	if taken(base) && a.spec != nil {
		base = a.spec.Name + "_" + base
	}
	name := base
	for n := 2; taken(name); n++ {
		name = base + strconv.Itoa(n)
	}
	return name
}

// identity is equal for two methods whose rows only the pipeline column tells apart.
func (m Method) identity() string {
	c := m.Columns()
	return fmt.Sprint(c.Heuristic, "|", c.Centrality, "|", c.Alpha, c.Axes)
}

func (m Method) isCentrality() bool { return len(m.calls) == 1 && m.calls[0].Spec.Kind == Centrality }

// find returns the first stage or centrality of m that passes the test, or nil.
func (m Method) find(test func(*Spec) bool) (found *Spec) {
	for _, c := range m.calls {
		if c.uses(func(s *Spec) bool { found = s; return test(s) }) {
			return found
		}
	}
	return nil
}

// Unstored returns the name of a stage of m that has no identity, or "" if its rows can be stored.
func (m Method) Unstored() string {
	if spec := m.find(func(s *Spec) bool { return s.Identity == "" }); spec != nil {
		return spec.Name
	}
	return ""
}
