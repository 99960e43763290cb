package table

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/words"
	"github.com/steinerbook/steinerbook/stdlib/internal/grid"
	"github.com/steinerbook/steinerbook/stdlib/results"
)

func (p *pivot) grid() *grid.Grid {
	g := &grid.Grid{Title: cmp.Or(p.Title, p.title()), Notes: p.results.Notes(p.values...)}
	if p.paper != nil {
		g.Notes = append(g.Notes, p.paper.credit)
	}
	timedLayout := slices.ContainsFunc(slices.Concat(p.rows, p.columns), func(c results.Column) bool { return c.Timed })
	for _, c := range p.rows {
		g.Columns = append(g.Columns, grid.Column{Name: c.Name, Heads: []string{c.Label}, Label: true, Timed: timedLayout})
	}
	for _, s := range p.series {
		g.Columns = append(g.Columns, grid.Column{Name: p.name(s), Heads: p.heads(s), Left: !s.column.Numeric, Timed: timedLayout || s.column.Timed && !s.published})
	}
	anyFailed := p.results.Failed() > 0
	if anyFailed {
		g.Columns = append(g.Columns, grid.Column{Name: "failed", Only: grid.ForPrograms})
	}
	decimals, compared := p.decimals(), p.compared()
	rows := make([][]grid.Field, len(p.lines))
	for i, line := range p.lines {
		rows[i] = labels(line.Key)
		for _, s := range p.series {
			rows[i] = append(rows[i], s.entries[i].field(decimals[s.scale()]))
		}
		for _, places := range compared {
			p.markBest(i, places, rows[i][len(line.Key):])
		}
		if anyFailed {
			rows[i] = append(rows[i], grid.Number(float64(line.Failed()), 0))
		}
	}
	g.SetRows(rows)
	return g
}

func labels(key []results.Value) (fields []grid.Field) {
	for _, v := range key {
		fields = append(fields, grid.Label(v.Text))
	}
	return fields
}

// publishedTime is the scale of a paper's times. They keep its few decimals, so many tie.
const publishedTime = "published"

// scale names the kind of number, for choosing its decimals.
func (s *series) scale() string {
	switch {
	case s.stat == "count":
		return s.stat
	case s.published && s.column.Timed:
		return publishedTime
	}
	return s.column.Name
}

// decimals gives all figures of one kind the same number of decimals.
func (p *pivot) decimals() map[string]int {
	numbers, units, decimals := map[string][]float64{}, map[string]string{}, map[string]int{}
	for _, s := range p.series {
		if s.scale() == s.column.Name {
			units[s.scale()] = s.column.Unit
		}
		for _, e := range s.entries {
			numbers[s.scale()] = append(numbers[s.scale()], e.number)
		}
	}
	for scale, values := range numbers {
		decimals[scale] = grid.Decimals(units[scale], values)
		if p.Digits != nil && decimals[scale] > 0 {
			decimals[scale] = *p.Digits
		}
	}
	return decimals
}

// compared returns the places of the series of which the best is marked: those of one
// statistic and source, and on the same instances if the columns name methods too.
func (p *pivot) compared() map[string][]int {
	compared := map[string][]int{}
	for i, s := range p.series {
		if s.sign() == 0 || s.scale() == publishedTime {
			continue
		}
		group := fmt.Sprint(s.column.Name, s.stat, s.published)
		for j, v := range s.key {
			if p.namesMethods() && p.columns[j].OfInstance {
				group += "\x00" + v.Text
			}
		}
		compared[group] = append(compared[group], i)
	}
	return compared
}

func (p *pivot) namesMethods() bool {
	return slices.ContainsFunc(p.columns, func(c results.Column) bool { return !c.OfInstance })
}

// markBest marks the best of some cells of a line, and those that look the same.
// A cell with more failed rows than another is of easier rows, and does not compete.
// Methods on different instances do not compete at all.
func (p *pivot) markBest(line int, places []int, fields []grid.Field) {
	at := func(i int) entry { return p.series[i].entries[line] }
	places = slices.DeleteFunc(slices.Clone(places), func(i int) bool { return math.IsNaN(at(i).number) })
	if len(places) < 2 || p.namesMethods() && slices.ContainsFunc(places, func(i int) bool { return at(i).instances != at(places[0]).instances }) {
		return
	}
	best := slices.MinFunc(places, func(i, j int) int {
		sign := p.series[i].sign()
		return cmp.Or(at(i).failed-at(j).failed, cmp.Compare(sign*at(i).number, sign*at(j).number))
	})
	for _, i := range places {
		fields[i].Best = fields[i].Text == fields[best].Text && at(i).failed == at(best).failed
	}
}

func (p *pivot) title() string {
	list := func(columns []results.Column) string {
		var names []string
		for _, c := range columns {
			names = append(names, c.Label)
		}
		return words.List(names)
	}
	values := p.values
	if len(values) > 1 {
		values = slices.DeleteFunc(slices.Clone(values), ofInstance)
	}
	title := cmp.Or(list(values), "size")
	if p.sumsUp() {
		title = words.List(p.Stats) + " " + title
	}
	if len(p.columns) > 0 {
		title += " by " + list(p.columns)
	}
	if 'a' <= title[0] && title[0] <= 'z' {
		title = strings.ToUpper(title[:1]) + title[1:]
	}
	return title + ": " + p.results.Scope()
}

// sumsUp reports whether the title should name the statistic.
func (p *pivot) sumsUp() bool {
	return slices.ContainsFunc(p.series, func(s *series) bool {
		return s.column.Numeric && (s.stat != "mean" || slices.ContainsFunc(s.entries, func(e entry) bool { return e.rows > 1 }))
	})
}

func (p *pivot) heads(s *series) []string {
	var heads []string
	for i, v := range s.key {
		switch c := p.columns[i]; {
		case v.Text == "" && i > 0:
			heads = append(heads, "")
		case v.Text == "":
			heads = append(heads, "no "+c.Label)
		case c.Numeric && len(p.columns) > 1:
			heads = append(heads, c.Label+" = "+v.Text)
		default:
			heads = append(heads, v.Text)
		}
	}
	if len(p.values) > 1 || len(heads) == 0 {
		heads = append(heads, s.column.Label)
	}
	if len(p.Stats) > 1 && s.stat != "" {
		heads = append(heads, s.stat)
	}
	if s.published {
		heads = append(heads, "paper")
	} else if p.paper != nil && !s.column.OfInstance {
		heads = append(heads, "ours")
	}
	return heads
}

// name returns the series' heading in CSV, such as "degree" or "degree_cost_max".
func (p *pivot) name(s *series) string {
	var parts []string
	for i, v := range s.key {
		if v.Text != "" || i == 0 {
			parts = append(parts, cmp.Or(v.Text, "no_"+p.columns[i].Name))
		}
	}
	if len(p.values) > 1 || len(parts) == 0 {
		parts = append(parts, s.column.Name)
	}
	if len(p.Stats) > 1 && s.stat != "" {
		parts = append(parts, s.stat)
	}
	if s.published {
		parts = append(parts, "paper")
	}
	return strings.Join(parts, "_")
}
