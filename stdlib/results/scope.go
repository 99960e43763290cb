package results

import (
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/internal/base/words"
)

// Scope says what a statistic of the rows is taken over, as in "18 instances of B, 50 runs".
// Where methods lack some of the rows, it is as in "9 to 14 of 18 instances of B, 1 to 50 runs".
func (r *Results) Scope() string {
	instances, covered := r.countInstances(), r.coverage()
	scope := words.Count(instances, "instance")
	if covered.instances.least < instances {
		scope = covered.instances.String() + " of " + scope
	}
	var sets []string
	for _, g := range r.group(r.column("set")) {
		sets = append(sets, g.Key[0].Text)
	}
	if instances == 1 {
		scope = r.Instances()[0].Name
	} else if len(sets) > 0 && !slices.Contains(sets, "") {
		scope += " of " + words.Some(sets, 8)
	}
	for _, c := range r.choices {
		if c.runs > 0 {
			return scope + ", best of " + words.Count(c.runs, "run")
		}
	}
	if covered.runs.most > 1 {
		scope += ", " + covered.runs.String() + " runs"
	}
	return scope
}

// countInstances counts an instance once, however many limits or metrics it is solved with.
func (r *Results) countInstances() int {
	if r.problemAxes() != nil {
		return len(r.group(r.column("set"), r.column("instance")))
	}
	return len(r.Instances())
}

// counts is the range of some counts.
type counts struct{ least, most int }

func (c *counts) add(n int) { c.least, c.most = min(c.least, n), max(c.most, n) }

func (c counts) String() string {
	if c.least == c.most {
		return words.Thousands(c.most)
	}
	return words.Thousands(c.least) + " to " + words.Thousands(c.most)
}

// coverage is how many instances each method has rows for, and how many rows on each.
type coverage struct {
	instances, runs counts
	uneven          bool // some method lacks an instance that another has
}

func (r *Results) coverage() coverage {
	var named []string
	if r.view != nil {
		named = r.view.named
	}
	columns, _ := r.columnsNamed(slices.Concat(named, r.ofMethods(r.Axes(named...))))
	c := coverage{instances: counts{least: math.MaxInt}, runs: counts{least: math.MaxInt}}
	all := len(r.Instances())
	for _, method := range r.group(columns...) {
		own := 0
		for _, of := range method.byInstance() {
			own++
			c.runs.add(of.Len())
		}
		c.instances.add(method.countInstances())
		c.uneven = c.uneven || own < all
	}
	return c
}
