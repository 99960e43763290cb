package chart

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/steinerbook/steinerbook/internal/base/words"
	"github.com/steinerbook/steinerbook/internal/engine/instance"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/internal/engine/rows"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/stdlib/chart/internal/figure"
	"github.com/steinerbook/steinerbook/stdlib/dataset"
	"github.com/steinerbook/steinerbook/stdlib/results"
)

// DrawOptions say how graphs are drawn. The zero value is a sensible choice.
type DrawOptions struct {
	// Shade, unless it is nil, gives the scores that colour a graph: those of its
	// vertices, of its edges, or both. ShadeName is what the legend calls them.
	Shade     func(context.Context, *dataset.Instance) (graph.VertexScores, graph.EdgeScores, error)
	ShadeName string
	// Box shows the terminals' bounding box. It needs coordinates.
	Box bool
	// Names and Weights write the vertices' names and the edges' weights. Small graphs have them by default.
	Names, Weights Switch
	Page
}

// maxDrawings is the most panels that a drawing has. It says how many it leaves out.
const maxDrawings = 24

const noCoordinates = "Without coordinates, lengths on the page do not stand for weights."

// drawing is what one panel shows.
type drawing struct {
	instance        *dataset.Instance
	tree            graph.Tree
	title, subtitle string
	treeless        bool // unlike a tree without edges, which is one vertex
}

// Draw shows the tree of each instance and method, side by side. Of several runs it shows the lightest.
func Draw(ctx context.Context, r *results.Results, o DrawOptions) (*Chart, error) {
	if err := errors.Join(o.check(), checkRows(r)); err != nil {
		return nil, err
	}
	groups, err := r.Group(slices.Concat([]string{"set", "instance"}, r.Axes("pipeline"), []string{"pipeline"})...)
	if err != nil {
		return nil, err
	}
	groups = slices.DeleteFunc(groups, func(g results.Group) bool { return g.Failed() == g.Len() })
	notes := r.Notes()
	if slices.ContainsFunc(groups, func(g results.Group) bool { return g.Len() > 1 }) {
		notes = append(notes, "Each tree is the lightest of its runs.")
	}
	if len(groups) > maxDrawings {
		notes = append(notes, fmt.Sprintf("The first %d of %s: choose others with where or best.", maxDrawings, words.Count(len(groups), "tree")))
	}
	var drawings []drawing
	loaded := map[*results.Instance]*dataset.Instance{}
	for _, group := range groups[:min(len(groups), maxDrawings)] {
		in, tree, row, err := group.Tree(ctx)
		if err != nil {
			return nil, err
		}
		if loaded[row.Instance] == nil || outlineOf(in).InPlane { // whose graph is its tree
			loaded[row.Instance] = in
		}
		drawings = append(drawings, drawing{loaded[row.Instance], tree, rowTitle(r, row), row.Method.Pipeline, false})
	}
	return o.draw(ctx, drawings, notes)
}

// DrawDataset shows the graph and the terminals of each instance, with no tree.
func DrawDataset(ctx context.Context, d *dataset.Dataset, o DrawOptions) (*Chart, error) {
	if err := o.check(); err != nil {
		return nil, err
	}
	if d == nil || d.Len() == 0 {
		return nil, errors.New("nothing to draw: the dataset is empty")
	}
	var notes []string
	if d.Len() > maxDrawings {
		notes = append(notes, fmt.Sprintf("The first %d of %s: load others by name.", maxDrawings, words.Count(d.Len(), "instance")))
	}
	var drawings []drawing
	for _, entry := range d.Entries()[:min(d.Len(), maxDrawings)] {
		in, err := entry.Load(ctx)
		if err != nil {
			return nil, err
		}
		drawings = append(drawings, withoutTree(in))
	}
	return o.draw(ctx, drawings, notes)
}

// DrawTrees shows trees of one instance side by side, or with none the instance alone.
// They need not be Steiner trees, so a faulty one can be looked at; it is then marked as such.
func DrawTrees(ctx context.Context, in *dataset.Instance, o DrawOptions, trees ...graph.Tree) (*Chart, error) {
	if err := o.check(); err != nil {
		return nil, err
	}
	if in == nil || in.Graph == nil {
		return nil, errors.New("nothing to draw: there is no graph")
	}
	if len(trees) == 0 {
		return o.draw(ctx, []drawing{withoutTree(in)}, nil)
	}
	var drawings []drawing
	for _, tree := range trees {
		if i := slices.IndexFunc(tree, func(e int) bool { return e < 0 || e >= in.Graph.NumEdges() }); i >= 0 {
			return nil, fmt.Errorf("edge number %d is not one of the %d edges of %s", tree[i], in.Graph.NumEdges(), in.Name)
		}
		d := drawing{instance: in, tree: tree}
		if err := instance.Check(in, tree); err != nil {
			d.title, d.subtitle = treeTitle(instance.Title(in), in.Graph.Cost(tree), math.NaN()), "no Steiner tree: "+err.Error()
		} else {
			cost := instance.Cost(in, tree)
			d.title = treeTitle(instance.Title(in), cost, 100*(cost-in.BestKnown)/in.BestKnown)
		}
		drawings = append(drawings, d)
	}
	return o.draw(ctx, drawings, nil)
}

func withoutTree(in *dataset.Instance) drawing {
	return drawing{instance: in, title: instance.Title(in), subtitle: sizeOf(in), treeless: true}
}

// rowTitle gives no gap for a tree that has only itself to be measured against.
func rowTitle(r *results.Results, row results.Row) string {
	gap := column(r, "gap").Number(&row)
	name := row.Instance.Name + instance.Qualifier(problem.Kind(row.Instance.Problem), row.Instance.Hops)
	title := treeTitle(name, row.Cost, math.NaN())
	if !math.IsNaN(row.Instance.BestKnown) {
		title = treeTitle(name, row.Cost, gap)
	} else if gap > 0 {
		title = treeTitle(name, row.Cost, gap) + " to the best found"
	}
	if score, err := r.Column(rows.Score); err == nil && score.Yields && !math.IsNaN(score.Number(&row)) {
		title += ", score " + shortNumber(score.Number(&row), 10)
	}
	return title
}

func treeTitle(name string, cost, gap float64) string {
	title := fmt.Sprintf("%s: cost %s", name, shortNumber(cost, 12))
	if math.IsNaN(gap) || math.IsInf(gap, 0) {
		return title
	}
	if gap != 0 && math.Abs(gap) < 0.005 {
		return fmt.Sprintf("%s, gap %s%%", title, shortNumber(gap, 1)) // 0.00% would claim the optimum
	}
	return fmt.Sprintf("%s, gap %.2f%%", title, gap)
}

// shortNumber prints a whole number in full, and another to so many digits.
func shortNumber(x float64, digits int) string {
	if x == math.Trunc(x) && math.Abs(x) < 1e15 {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', digits, 64)
}

func (o DrawOptions) draw(ctx context.Context, drawings []drawing, notes []string) (*Chart, error) {
	f := figure.Figure{Description: "Drawing of " + drawings[0].title}
	if len(drawings) > 1 {
		f.Description += fmt.Sprintf(", and %d more", len(drawings)-1)
	}
	networks := map[*dataset.Instance]figure.Network{}
	for _, d := range drawings {
		network, ok := networks[d.instance]
		if !ok {
			var err error
			if network, err = o.network(ctx, d.instance, drawings); err != nil {
				return nil, fmt.Errorf("cannot draw %s: %w", d.instance.Name, err)
			}
			networks[d.instance] = network
			if stride := network.EdgeStride(); stride > 1 {
				notes = append(notes, fmt.Sprintf("Outside the tree, one in %d of the edges of %s is drawn.", stride, d.instance.Name))
			}
		}
		network.Title, network.Subtitle, network.Tree = d.title, d.subtitle, d.tree
		if !d.treeless {
			trees := outlineOf(d.instance).Trees(d.tree)
			if network.TreeOf, network.Lone = trees.Of, trees.Lone; network.Forest {
				network.Title += ", " + words.Count(trees.Count, "tree")
			}
		}
		for _, note := range o.ruleNotes(d.instance, network) {
			if !slices.Contains(notes, note) {
				notes = append(notes, note)
			}
		}
		f.Networks = append(f.Networks, network)
	}
	switch boxed := slices.ContainsFunc(f.Networks, func(n figure.Network) bool { return n.Box }); {
	case o.Box && !boxed:
		return nil, fmt.Errorf("the terminals' box needs coordinates, and %s has none", drawings[0].instance.Name)
	case slices.ContainsFunc(drawings, func(d drawing) bool { return !isPlaced(d.instance) }):
		notes = append(notes, noCoordinates)
	}
	f.Legend, f.Notes = figure.NetworkLegend(f.Networks, o.ShadeName), notes
	return o.chart(f, nil), nil
}
