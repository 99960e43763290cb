package results

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// bestRun keeps the cheapest row of each instance and method. The first wins a tie.
func (r *Results) bestRun(folds int) (*Results, error) {
	if r.chosen("run") {
		return nil, errors.New("best has already chosen the run")
	} else if folds != 0 {
		return nil, fmt.Errorf("a run that is best on other instances says nothing of this one: leave out folds = %d", folds)
	}
	axes, _ := r.columnsNamed(r.Axes())
	var kept []span
	runs := 0
	for _, method := range r.group(axes...) {
		for _, of := range method.byInstance() {
			kept, runs = append(kept, of.cheapest()), max(runs, of.Len())
		}
	}
	if runs < 2 {
		return r, nil
	}
	slices.SortFunc(kept, func(a, b span) int { return cmp.Compare(a.from, b.from) })
	best := r.selected(kept)
	best.choices = append(slices.Clip(r.choices), choice{axis: "run", runs: runs, failed: r.Failed() - best.Failed()})
	return best, nil
}

// cheapest returns the span of the first row of least cost, which failed only if all did.
func (r *Results) cheapest() span {
	all, best := r.all.rows, r.spans[0]
	for _, s := range r.spans {
		for i := s.from; i < s.to; i++ {
			if all[i].Error == "" && (all[best.from].Error != "" || all[i].Cost < all[best.from].Cost) {
				best = span{i, s.to, s.instance, s.method}
			}
		}
	}
	best.to = best.from + 1
	return best
}
