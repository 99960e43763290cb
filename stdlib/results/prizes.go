package results

import (
	"errors"
	"slices"

	"github.com/steinerbook/steinerbook/internal/engine/rows"
)

// The column score is an added one, so that a user's column of that name replaces it, and so that
// every release that reads a saved file takes it for a measurement. There its kind is ofPrizes.
const ofPrizes = "prizes"

var errNoScore = errors.New(`unknown column "score": only rows of a problem with prizes have it, and not those that an earlier release saved`)

// withScore adds the column score, unless a user's has that name.
func (s *allRows) withScore(columns []Column) []Column {
	if slices.ContainsFunc(columns, func(c Column) bool { return c.Name == rows.Score }) {
		return columns
	}
	declared := rows.MeasureColumn(rows.ScoreMeasure)
	declared.Name, declared.Better, declared.Yields = rows.Score, rows.Higher, true
	c := s.newColumn(declared)
	c.added = true
	return append(columns, c)
}
