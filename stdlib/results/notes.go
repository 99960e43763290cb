package results

import (
	"fmt"
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/internal/base/words"
	"github.com/steinerbook/steinerbook/internal/engine/rows"
	"github.com/steinerbook/steinerbook/stdlib/results/internal/label"
)

// Notes returns the sentences that a table or a chart of the given columns owes
// its reader: how Best chose, what a gap is measured against, and what failed or is missing.
func (r *Results) Notes(shown ...Column) []string {
	notes := r.notes(shown...)
	if len(shown) > 0 && r.coverage().uneven {
		notes = append(notes, "The methods have rows for different instances: only figures of the same ones can be compared.")
	}
	return notes
}

// notes are those that hold for a paired comparison too.
func (r *Results) notes(shown ...Column) []string {
	var notes []string
	if r.view != nil {
		notes = slices.Clone(r.view.notes)
	}
	for _, c := range r.choices {
		axis := r.column(c.axis).Label
		switch {
		case c.runs > 0:
			notes = append(notes, fmt.Sprintf("Best of %s, for each instance. A time is that of the one run.", words.Count(c.runs, "run")))
		case c.folds == 0:
			notes = append(notes, fmt.Sprintf("Best %s chosen in hindsight, for each instance.", axis))
		default:
			notes = append(notes, fmt.Sprintf("Best %s chosen on the other instances of each set (%d folds).", axis, c.folds))
		}
		if c.failed > 0 {
			notes = append(notes, fmt.Sprintf("The choice of %s passed over %s.", axis, words.Count(c.failed, "failed row")))
		}
	}
	if lists := r.rivals(); lists != nil {
		notes = append(notes, "The choice was among "+words.Some(lists, 3)+".")
	}
	if slices.ContainsFunc(shown, func(c Column) bool { return c.Name == "gap" }) {
		notes = append(notes, r.gapNotes()...)
	}
	if failed := r.Failed(); failed > 0 {
		notes = append(notes, fmt.Sprintf("%s of %s failed.", words.Thousands(failed), words.Count(r.Len(), "row")))
	}
	for _, c := range shown {
		if n := r.unknown(c); n > 0 {
			notes = append(notes, fmt.Sprintf("Left out: %s with no %s.", words.Count(n, "row"), c.Name))
		}
	}
	return notes
}

// rivals returns the lists of stages that Best chose among, where they differ in more than its axis.
func (r *Results) rivals() (lists []string) {
	if !slices.ContainsFunc(r.choices, func(c choice) bool { return c.runs == 0 && !label.IsVariant(c.axis) }) {
		return nil
	}
	seen := map[string]bool{}
	for _, g := range r.oneSpanOfEachMethod().group(r.method()) {
		for _, list := range label.Lists(g.Key[0].Text) {
			if !seen[list] {
				seen[list], lists = true, append(lists, list)
			}
		}
	}
	return lists
}

func (r *Results) gapNotes() []string {
	instances, unpublished := r.Instances(), 0
	for _, in := range instances {
		if _, ok := r.all.bestFound[in]; ok {
			unpublished++
		}
	}
	switch unpublished {
	case 0:
		return nil
	case len(instances):
		return []string{"No best known cost: gaps are to the best cost found."}
	}
	return []string{fmt.Sprintf("No best known cost for %s of %s: their gaps are to the best cost found.", words.Thousands(unpublished), words.Count(len(instances), "instance"))}
}

// unknown counts the rows that did not fail, yet lack a measurement.
func (r *Results) unknown(c Column) int {
	if !c.Numeric || c.declared.Level != rows.OfRow {
		return 0
	}
	n := 0
	for row := range r.each() {
		if row.Error == "" && math.IsNaN(c.Number(row)) {
			n++
		}
	}
	return n
}
