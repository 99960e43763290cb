package chart

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/atomicfile"
	"github.com/steinerbook/steinerbook/internal/engine/explorer"
	"github.com/steinerbook/steinerbook/stdlib/display"
	"github.com/steinerbook/steinerbook/stdlib/results"
)

// ExploreOptions say what Explore shows. The zero value is a sensible choice.
type ExploreOptions struct {
	X     string // the axis on the slider: by default α, or else another axis of numbers
	Title string
}

// Explorer is the gap curve beside the tree, with controls to choose the row.
// It holds all that it shows, and so needs no kernel or network.
type Explorer struct {
	fragment, document string
	still              *Chart
}

// Explore makes a view in which a slider sets α, and a control each other axis and the instance.
// Of several runs it shows the lightest tree, and the mean gap on the curve.
func Explore(ctx context.Context, r *results.Results, o ExploreOptions) (*Explorer, error) {
	options, err := prepare(r, Options{X: o.X})
	if err != nil {
		return nil, err
	}
	x := cmp.Or(options.X, numericAxis(r, options))
	if o.X != "" && len(r.Axes(x)) == len(r.Axes()) && !slices.Contains(r.Axes(), x) && x != "alpha" {
		return nil, explorer.NoAxis(o.X)
	}
	r = r.Labelled(x)
	e := newExploration(r, x)
	e.view.Title = o.Title
	instances, _ := r.Group("set", "instance", "nodes", "edges", "terminals")
	instances = slices.DeleteFunc(instances, func(g results.Group) bool { return g.Failed() == g.Len() })
	if err := e.checkSize(instances); err != nil {
		return nil, err
	}
	for _, instance := range instances {
		if err := e.add(ctx, instance.Results); err != nil {
			return nil, err
		}
	}

	var stills []explorer.Still
	if curve, err := Plot(instances[0].Results, Options{X: x, Bands: Off, Page: stillPage}); err == nil && x != "" {
		stills = append(stills, explorer.Still{SVG: curve.SVG(), Description: curve.figure.Description})
	}
	stills = append(stills, explorer.Still{SVG: e.still.SVG(), Description: e.still.figure.Description})
	fragment, document, err := e.view.HTML(stills...)
	return &Explorer{fragment, document, e.still}, err
}

// stillPage is half of a notebook's width, so that the text of the two still pictures keeps its size.
var stillPage = Page{Width: 4, Height: 4.4}

// exploration is a view in the making.
type exploration struct {
	all   *results.Results
	names []string         // of the instances
	axes  []string         // those of the controls, and then that of the slider, if there is one
	stops map[string]int   // the place of each value on the slider
	place []map[string]int // and on each control
	view  explorer.View
	bytes int    // about the size of the view so far
	still *Chart // the tree that the view opens with
}

func newExploration(r *results.Results, x string) *exploration {
	e := &exploration{all: r, axes: r.Axes(x), view: explorer.View{Controls: []explorer.Axis{}, Notes: r.Notes(column(r, "gap"))}}
	for _, in := range r.Instances() {
		e.names = append(e.names, in.Name)
	}
	if i := slices.Index(e.axes, "centrality"); i > 0 {
		e.axes = slices.Insert(slices.Delete(e.axes, i, i+1), 0, "centrality")
	}
	if slices.Contains(e.axes, "variant") && !slices.Contains(r.Axes("variant"), "heuristic") { // the variant's name says it
		e.axes = slices.DeleteFunc(e.axes, func(name string) bool { return name == "heuristic" })
	}
	for _, name := range e.axes {
		axis, place := axisOf(r, name, true)
		e.view.Controls, e.place = append(e.view.Controls, axis), append(e.place, place)
	}
	e.view.Slider.Values = []string{""}
	if x != "" {
		e.view.Slider, e.stops = axisOf(r, x, false)
		e.axes = append(e.axes, x)
	}
	return e
}

// axisOf lists a column's values, and the place of each. The lack of a value is one, if that is wanted.
func axisOf(r *results.Results, name string, withLack bool) (explorer.Axis, map[string]int) {
	axis, place := explorer.Axis{Name: nameOf(column(r, name))}, map[string]int{"": explorer.None}
	groups, _ := r.Group(name)
	for _, g := range groups {
		if text := g.Key[0].Text; text != "" || withLack {
			place[text] = len(axis.Values)
			axis.Values = append(axis.Values, cmp.Or(text, "no "+axis.Name))
		}
	}
	return axis, place
}

// checkSize refuses what it can before any tree is built again.
func (e *exploration) checkSize(instances []results.Group) error {
	trees := 0
	for _, g := range instances {
		in := g.Instances()[0]
		if err := explorer.CheckGraph(in.Name, in.Nodes, in.Edges); err != nil {
			return err
		}
		trees += distinct(g.Results, e.axes...)
	}
	return explorer.CheckTrees(trees, e.names)
}

// opensBefore reports whether the view should open with one method rather than another. One that the slider moves comes first.
func opensBefore(a, b explorer.Method) bool {
	if (a.Stop == explorer.None) != (b.Stop == explorer.None) {
		return b.Stop == explorer.None
	}
	return a.MeanGap < b.MeanGap
}

// plainest finds the method with which the best is first compared: the one that is most like it, without reweighting.
func plainest(methods []explorer.Method, rows []results.Row, best int) int {
	plain, least := best, math.MaxInt
	for i, method := range methods {
		differences := 0
		for control, choice := range method.Choices {
			if choice != methods[best].Choices[control] {
				differences++
			}
		}
		if m := rows[i].Method; i != best && method.Tree != explorer.None && (m.Centrality == "none" || m.Alpha == 1) && differences < least {
			plain, least = i, differences
		}
	}
	return plain
}

// Render returns the view for a notebook, with a picture of the tree for front ends that show no HTML.
func (e *Explorer) Render() display.Data {
	data := e.still.Render()
	delete(data.Data, display.MIMETypeSVG)
	data.Data[display.MIMETypeHTML] = e.fragment
	return data
}

// Document returns the view as a web page.
func (e *Explorer) Document() string { return e.document }

// Save writes the view to a file whose name ends in .html.
func (e *Explorer) Save(path string) error {
	if !slices.Contains([]string{".html", ".htm"}, strings.ToLower(filepath.Ext(path))) {
		return fmt.Errorf("cannot save explore's view as %s: the name must end in .html; plot and draw save as pictures", path)
	}
	return atomicfile.WriteBytes(path, []byte(e.document))
}
