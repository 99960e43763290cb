package table

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/internal/base/words"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/stdlib/dataset"
	"github.com/steinerbook/steinerbook/stdlib/internal/grid"
	"github.com/steinerbook/steinerbook/stdlib/results"
)

// TreeEdges lists the edges of the lightest tree among the rows of one instance.
// A forest has the column tree, which is the root or else a number, and a row for each lone vertex.
// Besides a table's forms, it saves as a PACE solution (.sol) or for Graphviz (.dot).
func TreeEdges(ctx context.Context, r *results.Results) (*Table, error) {
	in, tree, row, err := r.Tree(ctx)
	if err != nil {
		return nil, err
	}
	g := &grid.Grid{
		Title:   fmt.Sprintf("Edges of a tree of cost %s: %s", textfile.FormatCost(row.Cost), in.Name),
		Columns: []grid.Column{{Name: "from", Label: true}, {Name: "to", Label: true}, {Name: "weight"}},
		Notes:   r.Notes(),
	}
	if r.Len() > 1 {
		g.Notes = append(g.Notes, fmt.Sprintf("The lightest of %s: %s, seed %d.", words.Count(r.Len(), "row"), row.Method.Pipeline, row.Seed))
	}
	outline := outlineOf(in)
	trees := outline.Trees(tree)
	if in.Graph.Directed() {
		g.Notes = append(g.Notes, "Each row is an arc, from its tail to its head.")
	}
	rows := edgeRows(in, outline, trees, tree)
	switch {
	case outline.InPlane:
		g.Columns = append(g.Columns, grid.Column{Name: "x1"}, grid.Column{Name: "y1"}, grid.Column{Name: "x2"}, grid.Column{Name: "y2"})
	case outline.Several:
		g.Title = fmt.Sprintf("Edges of a forest of %s and cost %s: %s", words.Count(trees.Count, "tree"), textfile.FormatCost(row.Cost), in.Name)
		g.Columns = append(g.Columns, grid.Column{Name: "tree", Left: len(outline.Roots) > 0})
		if len(trees.Lone) > 0 {
			g.Notes = append(g.Notes, "A row with one vertex is a tree with no edge.")
		}
	case len(trees.Lone) > 0:
		g.Notes = append(g.Notes, fmt.Sprintf("The tree is the one vertex %s.", in.Label(trees.Lone[0])))
	}
	g.SetRows(rows)
	return &Table{grid: g, save: func(path string) error {
		if extension := strings.ToLower(filepath.Ext(path)); slices.Contains([]string{".md", ".tex", ".html"}, extension) || outline.Several && extension == ".csv" {
			return g.Save(path)
		}
		return in.SaveTree(path, tree)
	}}, nil
}

// edgeRows lists the edges in the graph's order, and those of a forest tree by tree.
func edgeRows(in *dataset.Instance, outline problem.Outline, trees problem.Trees, edges graph.Tree) [][]grid.Field {
	byTree := make([][][]grid.Field, len(outline.Roots)+trees.Count+1)
	add := func(v int, fields ...grid.Field) {
		number := trees.Of[v]
		if outline.Several && number <= len(outline.Roots) {
			fields = append(fields, grid.Plain(in.Label(outline.Roots[number-1])))
		} else if outline.Several {
			fields = append(fields, grid.Plain(strconv.Itoa(number)))
		}
		byTree[number] = append(byTree[number], fields)
	}
	for _, e := range slices.Sorted(slices.Values(edges)) {
		edge := in.Graph.Edge(e)
		fields := []grid.Field{grid.Plain(in.Label(edge.U)), grid.Plain(in.Label(edge.V)), grid.Plain(textfile.FormatCost(edge.Weight))}
		if at := in.Graph.Points(); outline.InPlane {
			for _, x := range []float64{at[edge.U].X, at[edge.U].Y, at[edge.V].X, at[edge.V].Y} {
				fields = append(fields, grid.Plain(textfile.FormatCost(x)))
			}
		}
		add(edge.U, fields...)
	}
	if outline.Several {
		for _, v := range trees.Lone {
			add(v, grid.Plain(in.Label(v)), grid.Field{}, grid.Field{})
		}
	}
	return slices.Concat(byTree...)
}
