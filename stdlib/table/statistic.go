package table

import (
	"fmt"
	"hash/maphash"
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/internal/base/stats"
	"github.com/steinerbook/steinerbook/internal/base/words"
	"github.com/steinerbook/steinerbook/stdlib/internal/grid"
	"github.com/steinerbook/steinerbook/stdlib/results"
)

// statistic is a column and how to sum it up. A column of names has no stat.
type statistic struct {
	column results.Column
	stat   string
}

// sign is 1 if less is better, -1 if more is, and 0 if neither.
func (m statistic) sign() float64 {
	if m.stat == "count" || m.stat == "sd" {
		return 0
	}
	return float64(-m.column.Better)
}

// entry is what a statistic gives for the rows of one cell.
type entry struct {
	number       float64
	text         string // of a column of names
	rows, failed int
	agreeing     int    // rows that have the text
	instances    uint64 // a hash of those that have rows
}

var hashSeed = maphash.MakeSeed()

var noEntry = entry{number: math.NaN()}

func (e entry) known() bool { return !math.IsNaN(e.number) || e.text != "" || e.failed > 0 }

func (m statistic) of(r *results.Results) entry {
	e := entry{number: math.NaN(), rows: r.Len()}
	if !m.column.Numeric {
		groups, _ := r.Group(m.column.Name)
		commonest := slices.MaxFunc(groups, func(a, b results.Group) int { return a.Len() - b.Len() })
		e.text, e.agreeing = commonest.Key[0].Text, commonest.Len()
		return e
	}
	for _, in := range r.Instances() {
		e.instances += maphash.Comparable(hashSeed, in)
	}
	var values []float64
	switch {
	case m.column.OfInstance:
		values = r.InstanceMeans(m.column)
		e.rows = len(values)
	case m.column.Name == "alpha" && hasNoCentrality(r): // so α made no difference
	default:
		values, e.failed = r.Values(m.column), r.Failed()
	}
	if len(values) > 0 || m.stat == "count" {
		e.number = stats.Named[m.stat](values)
	}
	return e
}

func hasNoCentrality(r *results.Results) bool {
	groups, _ := r.Group("centrality")
	return len(groups) == 1 && groups[0].Key[0].Text == "none"
}

func (e entry) field(decimals int) grid.Field {
	if e.text != "" {
		field := grid.Plain(e.text)
		if e.agreeing < e.rows {
			field.Remark = fmt.Sprintf("%.0f%%", 100*float64(e.agreeing)/float64(e.rows))
		}
		return field
	}
	field := grid.Number(e.number, decimals)
	if e.failed > 0 {
		field.Remark = words.Thousands(e.failed) + " failed"
	}
	return field
}
