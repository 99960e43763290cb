package table

import (
	"errors"
	"fmt"
	"slices"

	"github.com/steinerbook/steinerbook/internal/base/spelling"
	"github.com/steinerbook/steinerbook/internal/base/stats"
	"github.com/steinerbook/steinerbook/internal/base/words"
	"github.com/steinerbook/steinerbook/stdlib/results"
)

// Options lay out a table. The zero value is a sensible choice.
type Options struct {
	Rows, Columns []string // columns of the results
	Values        []string // the columns to sum up; "gap" by default
	Stats         []string // "mean" (the default), "median", "min", "max", "sd", "sum" or "count"
	Digits        *int     // decimals; by default, as many as suit the values
	Title         string
	Beside        string // a paper whose figures stand beside ours: "fujita2024", "fujita2016" or "tran2022"
}

// maxCells bounds the memory that a table takes.
const maxCells = 5_000_000

// New returns a table with a cell for each combination of Rows and Columns.
// An axis that is in neither is added to the rows, or splits the columns that
// alone have it, so that no statistic runs across it.
// The best cell of each row is marked, and failed rows are counted
// in the cells that lack them.
func New(r *results.Results, options Options) (*Table, error) {
	if r.Len() == 0 {
		return nil, errors.New("there are no rows to make a table of")
	}
	if d := options.Digits; d != nil && (*d < 0 || *d > 15) {
		return nil, fmt.Errorf("digits must be from 0 to 15, not %d", *d)
	}
	r = labelled(r, options)
	p, err := newPivot(r, withDefaults(r, options))
	if err != nil {
		return nil, err
	}
	if err := p.fill(); err != nil {
		return nil, err
	}
	return &Table{grid: p.grid()}, nil
}

// labelled keeps the column method whole beside other columns on its own side of the table.
func labelled(r *results.Results, o Options) *results.Results {
	switch {
	case slices.Contains(o.Rows, "method"):
		return r.Labelled(append(slices.Clip(o.Columns), "method")...)
	case slices.Contains(o.Columns, "method"):
		return r.Labelled(append(slices.Clip(o.Rows), "method")...)
	}
	return r.Labelled(slices.Concat(o.Rows, o.Columns)...)
}

// fewInstances is the most instances that get a row each without being asked for.
const fewInstances = 30

func withDefaults(r *results.Results, o Options) Options {
	if axes := r.Axes(); len(o.Rows)+len(o.Columns) == 0 && len(axes) > 0 {
		o.Columns = axes[:1]
		if slices.Contains(axes, "centrality") {
			o.Columns = []string{"centrality"}
		}
	}
	named := slices.Concat(o.Rows, o.Columns)
	if len(o.Rows) == 0 && !slices.Contains(named, "instance") {
		n := len(r.Instances())
		if n == 1 || n <= fewInstances && len(r.Axes(named...)) == 0 && !slices.Contains(named, "set") {
			o.Rows = []string{"instance"}
		} else if !slices.Contains(named, "set") {
			o.Rows = []string{"set"}
		}
	}
	if len(o.Values) == 0 {
		o.Values = []string{"gap"}
		if len(named)+len(o.Stats) == 0 && o.Rows[0] == "instance" {
			o.Values = []string{"best_known", "cost", "gap", "seconds"}
		}
	}
	if len(o.Stats) == 0 {
		o.Stats = []string{"mean"}
	}
	for _, axis := range r.Axes(slices.Concat(o.Rows, o.Columns)...) {
		if axis != "alpha" && belongsToSomeColumns(r, axis, o.Columns) || followsFrom(r, axis, o.Columns) {
			o.Columns = append(slices.Clip(o.Columns), axis)
		} else {
			o.Rows = append(slices.Clip(o.Rows), axis)
		}
	}
	return o
}

// belongsToSomeColumns reports whether an axis is a parameter of some of a
// table's columns only, as sources is of sampled_betweenness. As rows, it would
// part them from the others.
func belongsToSomeColumns(r *results.Results, axis string, columns []string) bool {
	heads, _ := r.Group(columns...)
	lacking := 0
	for _, head := range heads {
		values, _ := head.Group(axis)
		if slices.ContainsFunc(values, func(g results.Group) bool { return g.Key[0].Text == "" }) {
			if lacking++; len(values) > 1 {
				return false
			}
		}
	}
	return lacking > 0
}

// followsFrom reports whether an axis has one value under each heading, and so only says more of it.
func followsFrom(r *results.Results, axis string, columns []string) bool {
	heads, _ := r.Group(columns...)
	finer, _ := r.Group(append(slices.Clip(columns), axis)...)
	return len(finer) == len(heads)
}

// pivot is a table on its way from results to a grid.
type pivot struct {
	Options
	results       *results.Results
	rows, columns []results.Column
	values        []results.Column
	statistics    []statistic
	paper         *paper // nil without Beside

	lines  []results.Group
	series []*series
}

// series is one column of figures.
type series struct {
	statistic
	key       []results.Value // nil for a fact about instances, which is shown once
	published bool
	entries   []entry // one for each line
}

func newPivot(r *results.Results, o Options) (*pivot, error) {
	p := &pivot{Options: o, results: r}
	var named []results.Column
	for _, name := range slices.Concat(o.Rows, o.Columns) {
		c, err := r.Column(name)
		if err != nil {
			return nil, err
		}
		if slices.ContainsFunc(named, func(d results.Column) bool { return d.Name == c.Name }) {
			return nil, fmt.Errorf("%s is named twice among the rows and columns", c.Name)
		}
		named = append(named, c)
	}
	p.rows, p.columns = named[:len(o.Rows)], named[len(o.Rows):]
	for _, name := range o.Values {
		c, err := r.Column(name)
		if err != nil {
			return nil, err
		}
		p.values = append(p.values, c)
		for _, stat := range o.Stats {
			if stats.Named[stat] == nil {
				return nil, fmt.Errorf("unknown stat %q%s", stat, spelling.HintOrList(stat, stats.Names))
			} else if c.Numeric {
				p.statistics = append(p.statistics, statistic{c, stat})
			}
		}
		if !c.Numeric {
			p.statistics = append(p.statistics, statistic{column: c})
		}
	}
	var err error
	if o.Beside != "" {
		p.paper, err = paperNamed(o.Beside)
	}
	return p, err
}

// keyText identifies a key among those of the same columns.
func keyText(key []results.Value) (text string) {
	for _, v := range key {
		text += v.Text + "\x00"
	}
	return text
}

func (p *pivot) fill() error {
	p.lines, _ = p.results.Group(p.Rows...)
	heads, _ := p.results.Group(p.Columns...)
	if len(p.lines)*len(heads)*len(p.statistics) > maxCells {
		return fmt.Errorf("a table of %s and %s is past the limit of %s: name fewer columns, or save the results",
			words.Count(len(p.lines), "row"), words.Count(len(heads)*len(p.statistics), "column"), words.Count(maxCells, "cell"))
	}
	under := map[string][]*series{}
	var once, repeated []*series
	splitsInstances := slices.ContainsFunc(p.columns, ofInstance)
	for i, head := range heads {
		for _, m := range p.statistics {
			if len(p.values) > 1 && m.column.OfInstance && !splitsInstances {
				if i == 0 {
					once = append(once, &series{statistic: m})
				}
				continue
			}
			group := []*series{{statistic: m, key: head.Key}}
			if p.paper != nil {
				group = append(group, &series{statistic: m, key: head.Key, published: true})
			}
			under[keyText(head.Key)], repeated = append(under[keyText(head.Key)], group...), append(repeated, group...)
		}
	}
	p.series = slices.Concat(once, repeated)
	for _, s := range p.series {
		s.entries = slices.Repeat([]entry{noEntry}, len(p.lines))
	}
	for i, line := range p.lines {
		for _, s := range once {
			s.entries[i] = s.of(line.Results)
		}
		cells, _ := line.Group(p.Columns...)
		for _, cell := range cells {
			for _, s := range under[keyText(cell.Key)] {
				if s.published {
					s.entries[i].number = p.paper.figure(cell.Results, s.statistic)
				} else {
					s.entries[i] = s.of(cell.Results)
				}
			}
		}
	}
	return p.dropEmptySeries()
}

// dropEmptySeries leaves out columns such as the α of a method without one.
func (p *pivot) dropEmptySeries() error {
	filled := slices.DeleteFunc(slices.Clone(p.series), func(s *series) bool {
		return !slices.ContainsFunc(s.entries, entry.known) && (s.published || len(p.values) > 1)
	})
	if p.paper != nil && !slices.ContainsFunc(filled, func(s *series) bool { return s.published }) {
		return fmt.Errorf("%s has no figure for any cell of this table: it has %s", p.Beside, p.paper.holds)
	}
	if len(filled) > 0 {
		p.series = filled
	}
	return nil
}

func ofInstance(c results.Column) bool { return c.OfInstance }
