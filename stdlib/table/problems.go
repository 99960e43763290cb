package table

import (
	"fmt"
	"slices"

	"github.com/steinerbook/steinerbook/internal/engine/instance"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/stdlib/dataset"
	"github.com/steinerbook/steinerbook/stdlib/internal/grid"
)

func outlineOf(in *dataset.Instance) problem.Outline {
	return problem.OutlineOf(instance.ProblemOf(in), in.Graph)
}

// refuse returns the error of a table that has no meaning for one of an instance's rules, or nil if rule is empty.
func refuse(table string, in *dataset.Instance, rule problem.Kind, because string) error {
	if rule == "" {
		return nil
	}
	return fmt.Errorf("%s: %s has no meaning for %s: %s", in.Name, table, rule.Title(), because)
}

// noteOnce adds the notes that an earlier instance has not.
func noteOnce(g *grid.Grid, notes ...string) {
	for _, note := range notes {
		if !slices.Contains(g.Notes, note) {
			g.Notes = append(g.Notes, note)
		}
	}
}
