package results

import (
	"fmt"
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/internal/base/spelling"
	"github.com/steinerbook/steinerbook/internal/base/words"
	"github.com/steinerbook/steinerbook/internal/engine/rows"
)

// Where keeps the rows that have one of the values in the named column. Numbers
// and durations match by amount, and "" matches the unknown. A value that no row
// of the experiment has in a column of instances or methods is taken for a slip,
// and is an error.
func (r *Results) Where(name string, values ...string) (*Results, error) {
	c, err := r.Column(name)
	if err != nil {
		return nil, err
	}
	values, numbers := slices.Clone(values), make([]float64, len(values))
	for i, value := range values {
		values[i], numbers[i] = r.valueOf(c, value), parseNumber(value)
		if err := c.checkValue(values[i]); err != nil {
			return nil, err
		}
	}
	// A seed may have more digits than a float64 holds.
	byAmount, unknown := c.Numeric && c.Name != "seed", slices.Contains(values, "")
	return r.keep(func(row *Row) bool {
		if !byAmount {
			return slices.Contains(values, c.Text(row))
		}
		x := c.Number(row)
		return slices.Contains(numbers, x) || unknown && math.IsNaN(x)
	}, c.declared.Level == rows.OfRow), nil
}

// keep selects rows. Unless byRow is set, one row answers for all of its instance and method.
func (r *Results) keep(keep func(*Row) bool, byRow bool) *Results {
	var spans []span
	for _, s := range r.spans {
		if !byRow {
			if keep(&r.all.rows[s.from]) {
				spans = append(spans, s)
			}
			continue
		}
		for i := s.from; i < s.to; i++ {
			if keep(&r.all.rows[i]) {
				spans = appendRow(spans, s, i)
			}
		}
	}
	return r.selected(spans)
}

// same reports whether two texts stand for one value of the column.
func (c Column) same(a, b string) bool {
	return a == b || c.Numeric && parseNumber(a) == parseNumber(b)
}

func (c Column) checkValue(value string) error {
	var known []string
	switch {
	case c.Numeric && value != "" && math.IsNaN(parseNumber(value)):
		return fmt.Errorf("%s is a column of numbers, and %q is none", c.Name, value)
	case c.Name == "status":
		known = []string{"ok", "failed"}
	case c.Name == "proven":
		known = []string{"true", "false", ""}
	case c.declared.Level == rows.OfRow || c.declared.Level == rows.OfInstance && c.Numeric:
		return nil
	default:
		known = make([]string, len(c.order()))
		for text, rank := range c.order() {
			known[rank-1] = text
		}
	}
	if slices.ContainsFunc(known, func(text string) bool { return c.same(text, value) }) {
		return nil
	}
	return c.noSuchValue(value, known)
}

func (c Column) noSuchValue(value string, known []string) error {
	known = slices.DeleteFunc(slices.Clone(known), func(text string) bool { return text == "" })
	hint := spelling.Hint(value, known)
	switch {
	case len(known) == 0:
		hint = "; the column is empty"
	case hint == "" || c.Numeric:
		hint = "; there are " + words.Some(known, 12)
	}
	return fmt.Errorf("no row has %s %q%s", c.Name, value, hint)
}
