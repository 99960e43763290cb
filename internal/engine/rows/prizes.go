package rows

import (
	"slices"

	"github.com/steinerbook/steinerbook/internal/engine/problem"
)

// Score names the column of a problem with prizes: those that a tree takes, less its weight and its other costs.
const Score = "score"

// ScoreMeasure is the measure that holds it. No metric can have this name.
const ScoreMeasure = "(score)"

// Scorer returns what gives a finished row of p its score, or nil if p has no prizes. Instances that differ only
// in the prize of a root share their stored rows, so it replaces a score that a row came with.
func Scorer(p problem.Problem) func(*Row) {
	n := problem.NetworkIn(p, p.Graph())
	if n.Prizes() == nil {
		return nil
	}
	total := n.ScorePlusCost()
	return func(row *Row) {
		others := slices.DeleteFunc(slices.Clone(MeasuresOf(row)), func(m Measure) bool { return m.Name == ScoreMeasure })
		row.measures = new(append(others, Measure{ScoreMeasure, total - row.Cost}))
	}
}
