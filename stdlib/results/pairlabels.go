package results

import (
	"fmt"
	"slices"

	"github.com/steinerbook/steinerbook/internal/base/words"
	"github.com/steinerbook/steinerbook/internal/engine/rows"
)

// labelPairs puts the column method in the keys, if they would hide how methods differ from each other or from
// the baseline. It returns the rows as they are labelled. asked says that the user named the comparison's axis.
func (r *Results) labelPairs(c *Comparison, p *pairing, asked bool) *Results {
	method := r.method()
	baselines := p.baselineLabels(method)
	keepsBy := asked || len(baselines) > 1 || c.By == method.Name
	named := slices.DeleteFunc(slices.Clone(p.columns), func(name string) bool {
		return r.column(name).declared.Level == rows.OfMethod && !p.borrowed[name] && (name != c.By || !keepsBy)
	})
	labelled := r.Labelled(named...)
	axes := r.ofMethods(labelled.Axes(named...))
	if !slices.Contains(axes, method.Name) {
		// The default axis may have made another redundant, which then has to be told of too.
		if !slices.ContainsFunc(axes, func(name string) bool { return !slices.Contains(p.columns, name) }) {
			return labelled
		}
		labelled = r.Labelled(append(slices.Clip(named), method.Name)...)
		axes = append(r.ofMethods(labelled.Axes(named...)), method.Name)
	}
	c.Columns = slices.Concat(named, axes)
	columns, _ := labelled.columnsNamed(c.Columns)
	for i, pair := range p.pairs {
		row, key := pair.Results.firstRow(), make([]Value, len(columns))
		for k, column := range columns {
			if key[k] = (Value{column.Text(row), column.Number(row)}); p.borrowed[column.Name] && !column.isMethod {
				key[k] = pair.Key[slices.Index(p.columns, column.Name)]
			}
		}
		p.pairs[i].Key = key
	}
	if len(baselines) == 1 {
		c.By, c.Against = method.Name, baselines[0]
	} else if slices.ContainsFunc(p.pairs, func(pair Pair) bool { return r.confounds(pair, p.columns) }) {
		c.Notes = append(c.Notes, fmt.Sprintf("Methods differ from their baselines in more than %s. The baselines are %s.", r.column(c.By).Label, words.Some(baselines, 6)))
	}
	return labelled
}

// tellPairsApart writes the methods out in full if two pairs have one key. That happens where a
// method has borrowed its baseline's value of an axis, and so looks like one that has that value itself.
// Pairs that still have one key are those of a method with several baselines, which are then named too.
func (r *Results) tellPairsApart(c *Comparison, p *pairing) {
	if len(p.countKeys()) == len(p.pairs) {
		return
	}
	method := r.method()
	if !slices.Contains(c.Columns, method.Name) {
		c.Columns = append(slices.Clip(c.Columns), method.Name)
	}
	at := slices.Index(c.Columns, method.Name)
	for i, pair := range p.pairs {
		row := pair.Results.firstRow()
		p.pairs[i].Key = slices.Replace(slices.Clip(pair.Key), at, min(at+1, len(pair.Key)), Value{method.Text(row), method.Number(row)})
	}
	counts := p.countKeys()
	for _, pair := range p.pairs {
		if counts[fmt.Sprint(pair.Key)] > 1 {
			pair.Key[at].Text += " against " + method.Text(pair.Baseline.firstRow())
		}
	}
}

func (p *pairing) countKeys() map[string]int {
	counts := map[string]int{}
	for _, pair := range p.pairs {
		counts[fmt.Sprint(pair.Key)]++
	}
	return counts
}

func (r *Results) firstRow() *Row { return &r.all.rows[r.spans[0].from] }

func (p *pairing) baselineLabels(method Column) (labels []string) {
	seen := map[string]bool{}
	for _, pair := range p.pairs {
		if text := method.Text(pair.Baseline.firstRow()); !seen[text] {
			seen[text], labels = true, append(labels, text)
		}
	}
	return labels
}

// confounds reports whether a method differs from its baseline in more than the columns.
func (r *Results) confounds(pair Pair, columns []string) bool {
	_, rest := r.with([]span{pair.Results.spans[0], pair.Baseline.spans[0]}).beside(columns)
	return rest.Differs || rest.Arguments != nil
}
