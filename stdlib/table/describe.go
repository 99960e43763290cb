package table

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/words"
	"github.com/steinerbook/steinerbook/internal/engine/feature"
	"github.com/steinerbook/steinerbook/internal/engine/instance"
	"github.com/steinerbook/steinerbook/stdlib/dataset"
	"github.com/steinerbook/steinerbook/stdlib/internal/grid"
)

// Describe returns the size and the features of each instance. Results.Describe adds the same features to rows.
// Among several instances, one that cannot be read has an empty row and a note.
func Describe(ctx context.Context, d *dataset.Dataset) (*Table, error) {
	entries := d.Entries()
	sizes, failures := make([][]float64, len(entries)), make([]string, len(entries))
	remarks := make([][]string, len(entries))
	var loader instance.Loader
	features, err := feature.OfAll(ctx, len(entries), func(i int) (*dataset.Instance, error) {
		in, err := loader.Load(ctx, entries[i])
		if err == nil {
			sizes[i] = []float64{float64(in.Nodes), float64(in.Edges), float64(in.Terminals)}
			remarks[i] = feature.Notes(in)
		} else if len(entries) > 1 && ctx.Err() == nil {
			sizes[i], failures[i] = []float64{math.NaN(), math.NaN(), math.NaN()}, err.Error()
			return nil, nil
		}
		return in, err
	})
	if err != nil {
		return nil, err
	}
	g := &grid.Grid{
		Title:   "Features of " + words.Count(len(entries), "instance"),
		Columns: []grid.Column{{Name: "set", Label: true}, {Name: "instance", Label: true}},
		Notes:   slices.DeleteFunc(failures, func(cause string) bool { return cause == "" }),
	}
	noteOnce(g, slices.Concat(remarks...)...)
	rows := make([][]grid.Field, len(entries))
	for i, entry := range entries {
		rows[i], features[i] = []grid.Field{grid.Label(entry.Set), grid.Label(entry.Name)}, append(sizes[i], features[i]...)
	}
	for place, name := range append([]string{"nodes", "edges", "terminals"}, feature.Names...) {
		g.Columns = append(g.Columns, grid.Column{Name: name, Heads: []string{strings.ReplaceAll(name, "_", " ")}})
		values := make([]float64, len(entries))
		for i := range values {
			values[i] = features[i][place]
		}
		decimals := grid.Decimals("", values)
		for i, x := range values {
			rows[i] = append(rows[i], grid.Number(x, decimals))
		}
	}
	g.SetRows(rows)
	return &Table{grid: g}, nil
}
