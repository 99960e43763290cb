package results

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/steinerbook/steinerbook/internal/base/stats"
	"github.com/steinerbook/steinerbook/internal/base/words"
	"github.com/steinerbook/steinerbook/internal/engine/rows"
)

// CompareOptions say what Compare compares. The zero value is a sensible choice.
type CompareOptions struct {
	By      string   // the axis; by default centrality if it varies, else the first that does
	Against string   // its baseline value; by default "none", α = 1, or else the first
	Value   string   // the column that is compared; "gap" by default
	Per     []string // columns, such as set, whose values are compared apart
}

// Comparison is a family of paired tests against a baseline.
type Comparison struct {
	Columns   []string // those in each contrast's key
	By        string
	Against   string
	Value     Column
	Contrasts []Contrast
	Notes     []string
}

// Contrast compares a method's mean on each instance with its baseline's.
type Contrast struct {
	Pair
	Better, Equal, Worse int     // numbers of instances; if the column does not say which way is better, lower counts as Better
	Mean                 float64 // of the method's value less the baseline's
	Low, High            float64 // its 95% percentile bootstrap interval; NaN with one instance
	P                    float64 // of Wilcoxon's two-sided signed-rank test
	HolmP                float64 // P, corrected for all the contrasts of the comparison
}

// Compare sets each value of an axis against the baseline, wherever the other
// axes agree, and tests each pair. An axis that one side lacks, such as α without
// reweighting, agrees with any value. The unit is the instance: its runs are
// averaged first, since they say nothing about other instances.
func (r *Results) Compare(options CompareOptions) (*Comparison, error) {
	value, err := r.Column(cmp.Or(options.Value, "gap"))
	if err != nil {
		return nil, err
	}
	if !value.Numeric || value.declared.Level != rows.OfRow {
		return nil, fmt.Errorf("compare needs a measurement as its value, such as gap, cost or seconds, and %s is none", value.Name)
	}
	plain := r.unlabelled()
	by, err := plain.Column(cmp.Or(options.By, plain.likelyAxis(options.Against)))
	if err != nil {
		return nil, err
	}
	p, err := plain.pair(by.Name, options.Against, options.Per, value)
	if err != nil && p != nil && p.dropped == 0 && options.By == "" { // the methods are a list, and no grid
		by = r.method()
		p, err = plain.pair(by.Name, by.Text(&Row{Method: p.baselines[0].methods()[0]}), options.Per, value)
	}
	if err != nil {
		return nil, err
	}
	c := &Comparison{Columns: p.columns, By: by.Name, Against: cmp.Or(p.against, "none"), Value: value}
	labelled := plain.labelPairs(c, p, options.By != "")
	plain.tellPairsApart(c, p)
	if r.view != nil {
		labelled = r
	}
	c.Notes = append(c.Notes, labelled.notes(value)...)
	if p.dropped > 0 {
		c.Notes = append(c.Notes, fmt.Sprintf("Left out: %s in which one side has no result.", words.Count(p.dropped, "pair")))
	}
	if p.unmatched > 0 {
		c.Notes = append(c.Notes, fmt.Sprintf("Left out: %s with no baseline.", words.Count(p.unmatched, "method")))
	}
	if p.unused > 0 {
		c.Notes = append(c.Notes, fmt.Sprintf("Left out: %s that no method agrees with on the other axes.", words.Count(p.unused, "baseline")))
	}
	raw := make([]float64, len(p.pairs))
	for i, pair := range p.pairs {
		pair.Results, pair.Baseline = r.with(pair.Results.spans), r.with(pair.Baseline.spans)
		c.Contrasts = append(c.Contrasts, contrast(pair, value))
		raw[i] = c.Contrasts[i].P
	}
	for i, adjusted := range stats.Holm(raw) {
		c.Contrasts[i].HolmP = adjusted
	}
	return c, nil
}

// WithBetter returns r with a column for which "lower" or "higher" is better.
// It is for those that do not say so themselves, as derived and measured ones do not.
func (r *Results) WithBetter(name, better string) (*Results, error) {
	c, err := r.Column(name)
	way := map[string]int{"lower": rows.Lower, "higher": rows.Higher}[better]
	switch {
	case err != nil:
		return nil, err
	case way == 0:
		return nil, fmt.Errorf(`better is "lower" or "higher", not %q`, better)
	case !c.Numeric:
		return nil, fmt.Errorf("better is for a column of numbers, and %s is none", c.Name)
	case c.Better == -way && (!c.added || c.Yields):
		return nil, fmt.Errorf("a %s %s is worse, not better: leave out better", better, c.Name)
	}
	c.Better, c.declared.Better = way, way
	with := r.with(r.spans)
	with.columns = slices.Clone(r.columns)
	with.columns[slices.Index(r.Columns(), c.Name)] = c
	return with, nil
}

// likelyAxis returns the axis that has the value against, or else that a user
// who names none probably means.
func (r *Results) likelyAxis(against string) string {
	methods := r.oneSpanOfEachMethod()
	for _, c := range slices.Concat([]Column{r.column("centrality")}, r.openAxes(), []Column{r.method()}) {
		if _, err := methods.baseline(c, against); err == nil && !r.chosen(c.Name) {
			return c.Name
		}
	}
	return append(r.Axes(), "centrality")[0]
}

func contrast(pair Pair, value Column) Contrast {
	c := Contrast{Pair: pair}
	offset := 0.0
	if value.Name == "gap" {
		offset = 100 // a gap's rounding error is relative to the cost
	}
	differences := pair.Results.InstanceMeans(value)
	bases := pair.Baseline.InstanceMeans(value)
	equal := func(i int) bool { return nearlyEqual(offset+differences[i], offset+bases[i]) }
	if (value.Name == "gap" || value.Name == "cost") && pair.Results.hasExactCosts() && pair.Baseline.hasExactCosts() {
		cost := pair.Results.column("cost")
		ours, theirs := pair.Results.InstanceMeans(cost), pair.Baseline.InstanceMeans(cost)
		equal = func(i int) bool { return ours[i] == theirs[i] }
	}
	for i, base := range bases {
		ours, same := differences[i], equal(i)
		differences[i] = ours - base
		switch {
		case same:
			differences[i] = 0
			c.Equal++
		case (ours < base) != (value.Better == rows.Higher):
			c.Better++
		default:
			c.Worse++
		}
	}
	c.Mean, c.P = stats.Mean(differences), stats.Wilcoxon(differences)
	c.Low, c.High = stats.Bootstrap(differences)
	return c
}
