package chart

import (
	"context"
	"encoding/json"
	"math"
	"slices"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/stats"
	"github.com/steinerbook/steinerbook/internal/engine/explorer"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/stdlib/chart/internal/figure"
	"github.com/steinerbook/steinerbook/stdlib/dataset"
	"github.com/steinerbook/steinerbook/stdlib/results"
)

// weightSource is a results.Source that also knows the weights that a row's tree builder saw.
type weightSource interface {
	// Weights gives none if they were the true ones. The remark is for the reader.
	Weights(context.Context, results.Row) (weights graph.EdgeScores, remark string, err error)
}

// maxNamedVertices is the most that have their names in view. Hovering gives any name.
const maxNamedVertices = 30

// add puts one instance in the view. At least one of its rows has a tree.
func (e *exploration) add(ctx context.Context, r *results.Results) error {
	groups, _ := r.Group(e.axes...)
	shown := explorer.Instance{NewWeights: [][]explorer.Rounded{}, Best: explorer.None}
	var in *dataset.Instance
	rows, gap := make([]results.Row, len(groups)), column(r, "gap")
	trees, weightings := map[string]int{}, map[string]int{}
	for i, g := range groups {
		method := e.methodOf(g)
		if rows[i] = g.Rows()[0]; g.Failed() == g.Len() {
			method.Remark = rows[i].Error
			shown.Methods = append(shown.Methods, method)
			continue
		}
		var tree graph.Tree
		var err error
		if in, tree, rows[i], err = g.Tree(ctx); err != nil {
			return err
		}
		if err := explorer.CheckProblem(in); err != nil {
			return err
		}
		method.Pipeline, method.Cost, method.Gap = rows[i].Method.Pipeline, shortNumber(rows[i].Cost, 12), explorer.Rounded(gap.Number(&rows[i]))
		method.MeanGap = explorer.Rounded(stats.Mean(g.Values(gap)))
		method.Tree = share(&shown.Trees, trees, append([]int{}, slices.Sorted(slices.Values(tree))...), &e.bytes)
		if source, ok := r.Source().(weightSource); ok {
			var weights graph.EdgeScores
			if weights, method.Remark, err = source.Weights(ctx, rows[i]); err != nil {
				return err
			} else if weights != nil {
				method.NewWeights = share(&shown.NewWeights, weightings, rounded(weights), &e.bytes)
			}
		}
		if err := explorer.CheckBytes(e.bytes, e.names); err != nil {
			return err
		}
		if shown.Methods = append(shown.Methods, method); shown.Best == explorer.None || opensBefore(method, shown.Methods[shown.Best]) {
			shown.Best = i
		}
	}
	shown.Plain = plainest(shown.Methods, rows, shown.Best)

	// A graph without coordinates is laid out for the tree that the view opens with.
	best := rows[shown.Best]
	options := DrawOptions{Page: stillPage}
	if in.Graph.NumVertices() > maxNamedVertices {
		options.Names = Off
	}
	picture, err := options.draw(ctx, []drawing{{in, shown.Trees[shown.Methods[shown.Best].Tree], rowTitle(r, best), best.Method.Pipeline, false}}, nil)
	if err != nil {
		return err
	}
	if e.still == nil {
		e.still = picture
	}
	for _, note := range picture.figure.Notes {
		if note == noCoordinates && !slices.Contains(e.view.Notes, note) {
			e.view.Notes = append(e.view.Notes, note)
		}
	}
	shown.Name = best.Instance.Name
	if slices.Contains(e.all.Axes("instance"), "set") {
		shown.Name = best.Instance.Set + "/" + shown.Name
	}
	describeGraph(&shown, in, picture.figure.Networks[0])
	describeRules(&shown, in)
	e.view.Instances = append(e.view.Instances, shown)
	e.bytes += len(asJSON([]any{shown.Points, shown.Names, shown.Edges, shown.Weights, shown.Methods, shown.Remarks, shown.Lone}))
	return nil
}

// methodOf places a group's method on the controls. It has no tree as yet.
func (e *exploration) methodOf(g results.Group) explorer.Method {
	unknown := explorer.Rounded(math.NaN())
	method := explorer.Method{
		Pipeline: g.Rows()[0].Method.Pipeline, Choices: []int{}, Runs: g.Len() - g.Failed(),
		Gap: unknown, MeanGap: unknown, Tree: explorer.None, NewWeights: explorer.None,
	}
	for i, place := range e.place {
		method.Choices = append(method.Choices, place[g.Key[i].Text])
	}
	if e.stops != nil {
		method.Stop = e.stops[g.Key[len(e.place)].Text]
	}
	return method
}

// share returns the place of item in list. A new one is added, and its size counted in bytes.
func share[T any](list *[]T, places map[string]int, item T, bytes *int) int {
	text := asJSON(item)
	if _, ok := places[text]; !ok {
		places[text], *list, *bytes = len(*list), append(*list, item), *bytes+len(text)
	}
	return places[text]
}

func asJSON[T any](value T) string {
	text, _ := json.Marshal(value) // View.HTML reports what cannot be written
	return string(text)
}

func rounded(weights []float64) []explorer.Rounded {
	list := make([]explorer.Rounded, len(weights))
	for e, w := range weights {
		list[e] = explorer.Rounded(w)
	}
	return list
}

func describeGraph(shown *explorer.Instance, in *dataset.Instance, network figure.Network) {
	g := in.Graph
	low, high := figure.Bounds(network.Points)
	side := max(high.X/2-low.X/2, high.Y/2-low.Y/2, math.SmallestNonzeroFloat64) // halved, so that differences are finite
	for v, p := range network.Points {
		x, y := (p.X/2-low.X/2)/side, (high.Y/2-p.Y/2)/side
		shown.Points = append(shown.Points, [2]int{int(math.Round(x * explorer.Side)), int(math.Round(y * explorer.Side))})
		shown.Names = append(shown.Names, in.Label(v))
	}
	shown.Edges, shown.Weights = make([][2]int, g.NumEdges()), make([]float64, g.NumEdges())
	for e := range shown.Edges {
		shown.Edges[e], shown.Weights[e] = [2]int{g.Edge(e).U, g.Edge(e).V}, g.Weight(e)
	}
	shown.Terminals, shown.ShowNames = append([]int{}, g.Terminals()...), network.Names != nil
}

// describeRules adds what the instance's problem has besides edges and terminals.
func describeRules(shown *explorer.Instance, in *dataset.Instance) {
	o, remarks := outlineOf(in), make([][]string, in.Graph.NumVertices())
	shown.Directed, shown.Roots = in.Graph.Directed(), o.Roots
	for _, root := range o.Roots {
		remarks[root] = []string{"root"}
	}
	for v := range remarks {
		if o.Prizes != nil && o.Prizes[v] != 0 {
			remarks[v] = append(remarks[v], "prize "+shortNumber(o.Prizes[v], 12))
		}
		if o.VertexCosts != nil && o.VertexCosts[v] != 0 {
			remarks[v] = append(remarks[v], "cost "+shortNumber(o.VertexCosts[v], 12))
		}
	}
	for _, group := range o.Groups {
		shown.Groups = append(shown.Groups, group.Vertices)
		for _, v := range group.Vertices {
			remarks[v] = append(remarks[v], "group "+group.Name)
		}
	}
	shown.Remarks = map[int]string{}
	for v, list := range remarks {
		if list != nil {
			shown.Remarks[v] = strings.Join(list, ", ")
		}
	}
	shown.Lone = map[int][]int{}
	for i, tree := range shown.Trees {
		if lone := o.Lone(tree); lone != nil {
			shown.Lone[i] = lone
		}
	}
}
