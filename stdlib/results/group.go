package results

import (
	"cmp"
	"slices"

	"github.com/steinerbook/steinerbook/internal/engine/rows"
)

// Value is the value of a column. If it is unknown, Text is empty.
// Number is NaN unless it is a number.
type Value struct {
	Text   string
	Number float64
}

// Group is the rows that agree in some columns.
type Group struct {
	Key []Value // one for each of the columns
	*Results
}

// Group splits the rows by the values of the named columns. The groups are
// sorted by each column in turn: numbers ascend from the unknown, and names
// keep the order of the experiment.
func (r *Results) Group(names ...string) ([]Group, error) {
	columns, err := r.columnsNamed(names)
	if err != nil {
		return nil, err
	}
	return r.group(columns...), nil
}

func (r *Results) group(columns ...Column) []Group {
	if len(r.spans) == 0 {
		return nil
	}
	groups := []Group{{Results: r}}
	for _, c := range columns {
		var finer []Group
		for _, g := range groups {
			for _, part := range g.partition(c) {
				finer = append(finer, Group{append(slices.Clip(g.Key), part.value), r.with(part.spans)})
			}
		}
		groups = finer
	}
	return groups
}

// part is the rows with one value in a column.
type part struct {
	value Value
	spans []span
}

func (r *Results) partition(c Column) []part {
	var parts []part
	byText := map[string]int{}
	place := func(row *Row) int {
		text := c.Text(row)
		i, ok := byText[text]
		if !ok {
			i, byText[text] = len(parts), len(parts)
			parts = append(parts, part{value: Value{text, c.Number(row)}})
		}
		return i
	}
	byOwner := map[int32]int{} // spares formatting a value again for each span
	for _, s := range r.spans {
		if c.declared.Level == rows.OfRow {
			for i := s.from; i < s.to; i++ {
				p := place(&r.all.rows[i])
				parts[p].spans = appendRow(parts[p].spans, s, i)
			}
			continue
		}
		owner := s.instance
		if c.declared.Level == rows.OfMethod {
			owner = s.method
		}
		p, ok := byOwner[owner]
		if !ok {
			p = place(&r.all.rows[s.from])
			byOwner[owner] = p
		}
		parts[p].spans = append(parts[p].spans, s)
	}
	if c.Numeric {
		slices.SortStableFunc(parts, func(a, b part) int { return cmp.Compare(a.value.Number, b.value.Number) })
	} else if len(parts) > 1 {
		ranks := r.orderOf(c)
		slices.SortStableFunc(parts, func(a, b part) int { return ranks[a.value.Text] - ranks[b.value.Text] })
	}
	return parts
}

// appendRow adds row i, which lies in s, to spans.
func appendRow(spans []span, s span, i int32) []span {
	if last := len(spans) - 1; last >= 0 && i > s.from && spans[last].to == i {
		spans[last].to++
		return spans
	}
	return append(spans, span{i, i + 1, s.instance, s.method})
}
