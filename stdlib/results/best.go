package results

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/steinerbook/steinerbook/solver/rounding"
)

// choice records that Best has kept one value of an axis.
type choice struct {
	axis   string
	folds  int // 0 in hindsight
	runs   int // the most that the best run was chosen from
	failed int // failed rows among those that lost
}

func (r *Results) chosen(axis string) bool {
	return slices.ContainsFunc(r.choices, func(c choice) bool { return c.axis == axis })
}

// Best keeps one value of an axis for each instance and each combination of the
// other axes. Rows of a method that lacks the axis all stay, as a baseline.
//
// With folds = 0 the value is chosen in hindsight: it is the one of least mean
// cost on that very instance. Otherwise the instances of each set are dealt, in
// order of name, into so many folds, and an instance gets the value of least
// mean gap on the other folds.
//
// A value with fewer failed rows wins over any with more. Of values that tie,
// the smallest number or the first name wins.
//
// For "method", there is one choice among all methods. For "run", Best keeps the cheapest run of each instance and method.
func (r *Results) Best(axis string, folds int) (*Results, error) {
	r = r.unlabelled()
	c, err := r.Column(axis)
	switch {
	case err != nil:
		return nil, err
	case c.Name == "run" || c.Name == "seed":
		return r.bestRun(folds)
	case !c.declared.Axis && !c.isMethod:
		return nil, fmt.Errorf("best chooses the run, or a value of an axis such as α or centrality, and %s is none", c.Name)
	case r.chosen(c.Name) && r.Len() > 0: // a file with no row has no record of it
		return nil, fmt.Errorf("best has already chosen %s", c.Label)
	case folds < 0 || folds == 1:
		return nil, fmt.Errorf("folds must be 2 or more, not %d", folds)
	}
	others := r.heldEqual(c.Name)
	var kept []span
	contested := false
	for _, g := range r.group(append([]Column{r.column("set")}, others...)...) {
		candidates := g.group(c)
		if i := slices.IndexFunc(candidates, func(g Group) bool { return g.Key[0].Text == "" }); i >= 0 {
			kept = append(kept, candidates[i].spans...)
			candidates = slices.Delete(candidates, i, i+1)
		}
		contested = contested || len(candidates) > 1
		entries := enter(candidates)
		if folds > 0 && len(entries) == 1 && len(candidates) > 1 && entries[0].solved() {
			return nil, fmt.Errorf("folds choose %s on the other instances of a set, and %s is alone in its set", c.Label, entries[0].instance.Name)
		}
		kept = append(kept, winners(entries, folds)...)
	}
	if !contested {
		return r, nil
	}
	slices.SortFunc(kept, func(a, b span) int { return cmp.Compare(a.from, b.from) })
	best := r.merged(c, r.group(slices.DeleteFunc(others, func(c Column) bool { return c.OfInstance })...)).selected(kept)
	best.choices = append(slices.Clip(r.choices), choice{axis: c.Name, folds: folds, failed: r.Failed() - best.Failed()})
	return best, nil
}

// entry is how each candidate value did on one instance.
type entry struct {
	instance *Instance
	rows     []*Results // nil where a candidate has none
	scores   []score
}

type score struct {
	failed float64 // the share of rows
	ratio  float64 // of the mean cost to the instance's reference
	exact  bool    // the costs are whole numbers, on one instance
}

func (s score) beats(t score) bool {
	if !nearlyEqual(s.failed, t.failed) {
		return s.failed < t.failed
	}
	return s.ratio < t.ratio && (s.exact && t.exact || !nearlyEqual(s.ratio, t.ratio))
}

// nearlyEqual overlooks what summing in another order may change.
func nearlyEqual(a, b float64) bool {
	return math.Abs(a-b) <= rounding.Tolerance*max(math.Abs(a), math.Abs(b))
}

// hasExactCosts reports whether the costs add up without rounding, so that any difference between two means is real.
func (r *Results) hasExactCosts() bool {
	sum, whole := 0.0, true
	for _, s := range r.spans {
		for i := s.from; i < s.to; i++ {
			if row := &r.all.rows[i]; row.Error == "" {
				sum, whole = sum+row.Cost, whole && row.Cost == math.Trunc(row.Cost)
			}
		}
	}
	return rounding.Exact(whole, sum)
}

func (e entry) solved() bool {
	return slices.ContainsFunc(e.scores, func(s score) bool { return s.failed < 1 })
}

// enter scores the candidates on each instance, in order of name.
func enter(candidates []Group) []entry {
	var entries []entry
	places := map[*Instance]int{}
	for i, candidate := range candidates {
		cost := candidate.column("cost")
		for in, rows := range candidate.byInstance() {
			if _, ok := places[in]; !ok {
				places[in] = len(entries)
				entries = append(entries, entry{in, make([]*Results, len(candidates)), slices.Repeat([]score{{failed: 1}}, len(candidates))})
			}
			s := score{failed: float64(rows.Failed()) / float64(rows.Len()), exact: rows.hasExactCosts()}
			if s.failed < 1 {
				s.ratio = rows.mean(cost) / cmp.Or(rows.all.reference(in), 1)
			}
			entries[places[in]].rows[i], entries[places[in]].scores[i] = rows, s
		}
	}
	slices.SortStableFunc(entries, func(a, b entry) int { return strings.Compare(a.instance.Name, b.instance.Name) })
	return entries
}

// winners returns, for each instance, the rows of the candidate that wins there.
func winners(entries []entry, folds int) []span {
	var spans []span
	training := make([][]score, min(folds, len(entries)))
	for fold := range training {
		training[fold] = make([]score, len(entries[0].scores))
		for i, e := range entries {
			if i%folds == fold {
				continue
			}
			for j, s := range e.scores {
				training[fold][j].failed += s.failed
				training[fold][j].ratio += s.ratio
			}
		}
	}
	for i, e := range entries {
		scores, winner := e.scores, -1
		if folds > 0 {
			scores = training[i%folds]
		}
		for j, s := range scores {
			if e.rows[j] != nil && (winner < 0 || s.beats(scores[winner])) {
				winner = j
			}
		}
		spans = append(spans, e.rows[winner].spans...)
	}
	return spans
}
