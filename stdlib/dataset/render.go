package dataset

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/report"
	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/internal/base/words"
	"github.com/steinerbook/steinerbook/internal/engine/instance"
	"github.com/steinerbook/steinerbook/internal/engine/instance/generator"
	"github.com/steinerbook/steinerbook/stdlib/display"
	"github.com/steinerbook/steinerbook/stdlib/internal/grid"
)

// Showing a dataset reads its files, so these keep it quick.
const (
	shownInstances = 200
	shownEdges     = 10_000_000
)

// String lists the instances, with their sizes and best known costs.
func (d *Dataset) String() string { return d.listing().String() }

// Render is String for a notebook.
func (d *Dataset) Render() display.Data { return d.listing().Render() }

func (d *Dataset) listing() *grid.Grid {
	g := &grid.Grid{Title: words.Count(d.Len(), "instance")}
	for i, name := range []string{"set", "instance", "nodes", "edges", "terminals", "best_known", "proven"} {
		g.Columns = append(g.Columns, grid.Column{Name: name, Heads: []string{strings.ReplaceAll(name, "_", " ")}, Label: i < 2, Left: name == "proven"})
	}
	note := func(text string) {
		if !slices.Contains(g.Notes, text) {
			g.Notes = append(g.Notes, text)
		}
	}
	var rows [][]grid.Field
	budget := int64(shownEdges)
	for _, e := range d.entries[:min(d.Len(), shownInstances)] {
		values := []string{e.Set, e.Name + instance.Qualifier(instance.KindOf(e)), "", "", "", "", ""}
		if in, err := outline(report.To(context.Background(), noteTaker(note)), e, &budget); err != nil {
			note(err.Error())
		} else if in == nil {
			note("The sizes of large instances are not shown, as they would have to be read.")
		} else {
			if in.Graph != nil {
				values[1] = instance.Title(in)
			}
			copy(values[2:], []string{words.Thousands(in.Nodes), words.Thousands(in.Edges), words.Thousands(in.Terminals)})
			if !math.IsNaN(in.BestKnown) {
				values[5], values[6] = textfile.FormatCost(in.BestKnown), "no"
			}
			if in.Proven {
				values[6] = "yes"
			}
		}
		if source, _ := instance.SourceOf(e); slices.ContainsFunc(generator.Sets(), func(s generator.Set) bool { return s.Regenerated && s.Name == e.Set && source.Recipe != nil }) {
			note(regeneratedNote(e.Set) + ".")
		}
		row := make([]grid.Field, len(values))
		for i, value := range values {
			row[i] = grid.Label(value)
		}
		rows = append(rows, row)
	}
	if d.Len() > shownInstances {
		note(fmt.Sprintf("The first %d are shown.", shownInstances))
	}
	g.SetRows(rows)
	return g
}

// noteTaker puts what was guessed about a file under the listing. Reading shows no progress.
type noteTaker func(text string)

func (take noteTaker) Note(note report.Note) { take(note.Text) }

func (noteTaker) Start(label string, total int64, unit report.Unit) report.Bar {
	return report.Start(context.Background(), label, total, unit)
}

// outline returns the instance, perhaps without its graph, or nil if it has more edges than the budget.
func outline(ctx context.Context, e Entry, budget *int64) (*Instance, error) {
	source, loaded := instance.SourceOf(e)
	if in := instance.Outline(e); in != nil && in.Edges > 0 && source.Optima == nil && source.Pick == nil && source.Constraints == nil {
		return in, nil
	}
	if loaded == nil {
		if e.Size() > *budget {
			return nil, nil
		}
		*budget -= e.Size()
	}
	return e.Load(ctx)
}

func regeneratedNote(set string) string {
	return "Set " + set + " is regenerated: its graphs have the published sizes but are not the authors' own, so no published cost applies"
}
