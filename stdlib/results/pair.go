package results

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/internal/engine/rows"
)

// Pair is a method and its baseline, on the instances that both solved. Their
// InstanceMeans line up.
type Pair struct {
	Key               []Value
	Results, Baseline *Results
}

type pairing struct {
	columns   []string
	against   string
	baselines []Group
	pairs     []Pair
	borrowed  map[string]bool // the columns in which a method has its baseline's value
	unmatched int             // methods without a baseline
	unused    int             // baselines without a method
	dropped   int             // pairings of an instance in which a side has no value
}

var errNoRows = errors.New("there are no rows")

// pair returns a pairing with its error, if all that is wrong is that it has no pairs.
func (r *Results) pair(byName, against string, per []string, value Column) (*pairing, error) {
	named, err := r.columnsNamed(append(slices.Clone(per), byName))
	if err != nil {
		return nil, err
	}
	by := named[len(per)]
	if by.declared.Level != rows.OfMethod {
		return nil, fmt.Errorf("methods are compared by an axis, such as centrality or heuristic, and %s is none", by.Name)
	}
	p := &pairing{borrowed: map[string]bool{}}
	if p.against, err = r.baseline(by, against); err != nil {
		return nil, err
	}
	for _, c := range named[:len(per)] {
		if c.declared.Level != rows.OfInstance {
			return nil, fmt.Errorf("per takes a column that describes instances, such as set or terminals, and %s is none", c.Name)
		}
		p.columns = append(p.columns, c.Name)
	}
	axes, keys := append(r.heldEqual(by.Name, per...), by), slices.Clone(named[:len(per)])
	for _, name := range r.Columns() {
		if i := slices.IndexFunc(axes, func(c Column) bool { return c.Name == name }); i >= 0 {
			p.columns, keys = append(p.columns, name), append(keys, axes[i])
		}
	}
	at := slices.Index(p.columns, by.Name)
	var methods, baselines []Group
	for _, g := range r.group(keys...) {
		if g.Key[at].Text == p.against {
			baselines = append(baselines, g)
		} else {
			methods = append(methods, g)
		}
	}
	p.baselines = baselines
	matched := map[*Results]bool{}
	for _, method := range methods {
		theirs := r.likeliest(method, matching(method, baselines, at), p.columns)
		for _, baseline := range theirs {
			matched[baseline.Results] = true
		}
		p.add(method, theirs, value)
	}
	p.unused = len(baselines) - len(matched)
	if len(p.pairs) == 0 {
		return p, fmt.Errorf("nothing to compare with %s %s: no other method solved the same instances with the same values on the other axes", by.Name, p.against)
	}
	return p, nil
}

// baseline returns the text of the value that the others are set against.
func (r *Results) baseline(by Column, against string) (string, error) {
	var known []string
	for _, g := range r.oneSpanOfEachMethod().group(by) {
		known = append(known, g.Key[0].Text)
	}
	if len(known) == 0 {
		return "", errNoRows
	}
	wanted := r.valueOf(by, cmp.Or(against, "none"))
	if against == "" && by.Name == "alpha" {
		wanted = "1"
	}
	i := slices.IndexFunc(known, func(text string) bool { return by.same(text, wanted) })
	if i < 0 && wanted == "none" {
		i = slices.Index(known, "") // the methods that lack the axis
	}
	switch {
	case i < 0 && against != "":
		return "", fmt.Errorf("the baseline is missing: %w", by.noSuchValue(against, known))
	case len(known) == 1:
		return "", fmt.Errorf("nothing to compare: every row has %s %s", by.Name, cmp.Or(known[0], "empty"))
	}
	return known[max(i, 0)], nil
}

// matching returns the baselines that agree with a method in all of its key but
// the place skip. Of those, it keeps the ones that agree in the most values.
func matching(method Group, baselines []Group, skip int) []Group {
	var best []Group
	most := 0
	for _, baseline := range baselines {
		equal := 0
		for i, v := range baseline.Key {
			if w := method.Key[i]; v.Text == w.Text {
				equal++
			} else if i != skip && v.Text != "" && w.Text != "" {
				equal = -1
				break
			}
		}
		if equal > most {
			most, best = equal, nil
		}
		if equal == most {
			best = append(best, baseline)
		}
	}
	return best
}

// likeliest returns those of a method's baselines that differ from it in nothing but the columns, or else all.
// The keys cannot tell: one baseline may lack α, and another a whole stage with its axis.
func (r *Results) likeliest(method Group, baselines []Group, columns []string) []Group {
	if len(baselines) < 2 {
		return baselines
	}
	alike := slices.DeleteFunc(slices.Clone(baselines), func(baseline Group) bool {
		_, rest := r.with([]span{method.spans[0], baseline.spans[0]}).beside(columns)
		return rest.Differs
	})
	if len(alike) == 0 {
		return baselines
	}
	return alike
}

func (p *pairing) add(method Group, baselines []Group, value Column) {
	if len(baselines) == 0 {
		p.unmatched++
	}
	for _, baseline := range baselines {
		theirs := map[*Instance]*Results{}
		for in, rows := range baseline.byInstance() {
			theirs[in] = rows
		}
		var ours, base []span
		for in, rows := range method.byInstance() {
			if other := theirs[in]; other == nil || math.IsNaN(rows.mean(value)+other.mean(value)) {
				p.dropped++
			} else {
				ours, base = append(ours, rows.spans...), append(base, other.spans...)
			}
			delete(theirs, in)
		}
		p.dropped += len(theirs)
		if len(ours) == 0 {
			continue
		}
		key := slices.Clone(method.Key)
		for i, v := range key {
			if v.Text == "" && len(baselines) > 1 {
				key[i], p.borrowed[p.columns[i]] = baseline.Key[i], p.borrowed[p.columns[i]] || baseline.Key[i].Text != ""
			}
		}
		p.pairs = append(p.pairs, Pair{key, method.with(ours), method.with(base)})
	}
}
