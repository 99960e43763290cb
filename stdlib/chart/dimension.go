package chart

import (
	"fmt"
	"slices"
	"strings"

	"github.com/steinerbook/steinerbook/stdlib/chart/internal/figure"
	"github.com/steinerbook/steinerbook/stdlib/results"
)

// dimension is some columns and the combinations of their values that occur, in order.
type dimension struct {
	columns []results.Column
	keys    [][]results.Value
}

// dimension makes one of the named columns, whose values start at from in each
// group's key. It writes the number of each group's combination to its field.
func (a *arrangement) dimension(names []string, from int, field func(*group) *int) (d dimension) {
	var ranks []map[string]int
	for _, name := range names {
		d.columns = append(d.columns, column(a.all, name))
		groups, _ := a.all.Group(name)
		rank := make(map[string]int, len(groups))
		for i, group := range groups {
			rank[group.Key[0].Text] = i
		}
		for _, g := range a.groups { // a label that names a baseline is no value of the column
			text := g.Key[from+len(ranks)].Text
			if _, known := rank[text]; !known {
				rank[text] = len(rank)
			}
		}
		ranks = append(ranks, rank)
	}
	compare := func(a, b []results.Value) int {
		for i, rank := range ranks {
			if order := rank[a[i].Text] - rank[b[i].Text]; order != 0 {
				return order
			}
		}
		return 0
	}
	for _, g := range a.groups {
		d.keys = append(d.keys, g.Key[from:from+len(names)])
	}
	slices.SortFunc(d.keys, compare)
	d.keys = slices.CompactFunc(d.keys, func(a, b []results.Value) bool { return compare(a, b) == 0 })
	for i, g := range a.groups {
		*field(&a.groups[i]), _ = slices.BinarySearchFunc(d.keys, g.Key[from:], compare)
	}
	return d
}

// styles gives series their colours in order. The one without reweighting is grey, if it is the only such.
func (d dimension) styles() (styles []figure.Style) {
	next := 0
	for _, key := range d.keys {
		if d.title() == "centrality" && len(d.keys) > 1 && key[0].Text == "none" {
			styles = append(styles, figure.Baseline())
		} else {
			styles, next = append(styles, figure.Series(next)), next+1
		}
	}
	return styles
}

func (d dimension) atMost(limit int, what string) error {
	if len(d.keys) <= limit {
		return nil
	}
	return fmt.Errorf("the values of %s would make %d %s, and the limit is %d: keep fewer with where or best", d.title(), len(d.keys), what, limit)
}

// gridColumns lines panels up by their last column, if every row then has all its values. Otherwise it is 0.
func (d dimension) gridColumns() int {
	if len(d.columns) < 2 {
		return 0
	}
	last := func(key []results.Value) string { return key[len(key)-1].Text }
	n := 1 + slices.IndexFunc(d.keys[1:], func(key []results.Value) bool { return last(key) == last(d.keys[0]) })
	for i, key := range d.keys {
		if n < 2 || n > 6 || last(key) != last(d.keys[i%n]) {
			return 0
		}
	}
	return n
}

// nameOf is what a column is called in a sentence.
func nameOf(c results.Column) string {
	if c.Name == "alpha" {
		return "α"
	}
	return c.Name
}

func (d dimension) names() (names []string) {
	for _, c := range d.columns {
		names = append(names, nameOf(c))
	}
	return names
}

func (d dimension) title() string { return strings.Join(d.names(), ", ") }

// label names combination number i. If it is titled, the reader is told the columns already.
func (d dimension) label(i int, titled bool) string {
	var parts []string
	for j, value := range d.keys[i] {
		speaksForItself := !d.columns[j].Numeric && value.Text != "true" && value.Text != "false"
		switch {
		case value.Text == "":
		case speaksForItself || titled && len(d.columns) == 1:
			parts = append(parts, value.Text)
		default:
			parts = append(parts, nameOf(d.columns[j])+" = "+value.Text)
		}
	}
	if len(parts) == 0 && len(d.columns) > 0 {
		return "no " + d.title()
	}
	return strings.Join(parts, ", ")
}
