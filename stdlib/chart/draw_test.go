package chart

import (
	"context"
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/steinerbook/steinerbook/internal/engine/instance"
	"github.com/steinerbook/steinerbook/internal/engine/instance/format"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/internal/testkit/expect"
	"github.com/steinerbook/steinerbook/internal/testkit/graphtest"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/steiner"
	"github.com/steinerbook/steinerbook/solver/toolkit"
	"github.com/steinerbook/steinerbook/stdlib/dataset"
	"github.com/steinerbook/steinerbook/stdlib/results"
)

// square is a cycle of four vertices. Edges 0 and 1 join its terminals for 3, and edges 2 and 3 for 7.
func square(t *testing.T, points []graph.Point) *dataset.Instance {
	t.Helper()
	var b graph.Builder
	for v := range 4 {
		b.AddEdge(v, (v+1)%4, float64(v+1))
	}
	g, err := b.Build(4, []int{0, 2}, points)
	if err != nil {
		t.Fatal(err)
	}
	return dataset.NewInstance(awkwardName, g)
}

// keptTrees is the source of rows that keep their trees.
type keptTrees struct{ in *dataset.Instance }

func (k keptTrees) Instance(context.Context, results.Row) (*dataset.Instance, error) {
	return k.in, nil
}
func (keptTrees) Tree(_ context.Context, row results.Row) (graph.Tree, error) {
	return row.Detail.Tree, nil
}

func TestDrawShowsEachMethodsLightestTree(t *testing.T) {
	in := &results.Instance{Name: awkwardName, Nodes: 4, BestKnown: 3}
	first, second := &results.Method{Pipeline: "dnh", Heuristic: "dnh"}, &results.Method{Pipeline: "sph", Heuristic: "sph"}
	light, heavy := &results.Detail{Tree: graph.Tree{0, 1}}, &results.Detail{Tree: graph.Tree{2, 3}}
	rows := []results.Row{
		{Instance: in, Method: first, Run: 1, Cost: 7, Detail: heavy},
		{Instance: in, Method: first, Run: 2, Cost: 3, Detail: light},
		{Instance: in, Method: second, Run: 1, Cost: 7, Detail: heavy},
		{Instance: in, Method: second, Run: 2, Cost: nan, Error: "out of memory"},
	}
	source := keptTrees{square(t, nil)}
	c := must(t)(Draw(t.Context(), results.New(rows, source), DrawOptions{}))
	left, right := c.figure.Networks[0], c.figure.Networks[1]
	check(t, "titles", []string{left.Title, right.Title}, []string{awkwardName + ": cost 3, gap 0.00%", awkwardName + ": cost 7, gap 133.33%"})
	check(t, "trees", []graph.Tree{left.Tree, right.Tree}, []graph.Tree{{0, 1}, {2, 3}})
	check(t, "positions", right.Points, left.Points)
	check(t, "weights", left.Weights, []string{"1", "2", "3", "4"})
	checkNote(t, c, "1 of 4 rows failed")
	if !slices.Contains(checkSVG(t, c.SVG()), left.Title) {
		t.Error("the title is not in the SVG")
	}

	in.BestKnown = nan
	c = must(t)(Draw(t.Context(), results.New(rows, source), DrawOptions{}))
	check(t, "titles with no best known cost", []string{c.figure.Networks[0].Title, c.figure.Networks[1].Title},
		[]string{awkwardName + ": cost 3", awkwardName + ": cost 7, gap 133.33% to the best found"})

	_, err := Draw(t.Context(), results.New(rows, nil), DrawOptions{})
	expect.Error(t, err, "saved results hold no trees")
}

func TestDrawOptions(t *testing.T) {
	points := []graph.Point{{X: 0, Y: 0}, {X: 5, Y: 0}, {X: 5, Y: 5}, {X: 0, Y: 5}}
	shading := func(scores graph.VertexScores, err error) DrawOptions {
		return DrawOptions{ShadeName: "mine", Box: true, Shade: func(context.Context, *dataset.Instance) (graph.VertexScores, graph.EdgeScores, error) {
			return scores, nil, err
		}}
	}
	c := must(t)(DrawDataset(t.Context(), dataset.Of(square(t, points)), shading(graph.VertexScores{2, 4, 6, 10}, nil)))
	n := c.figure.Networks[0]
	check(t, "the file's coordinates", n.Points, points)
	check(t, "vertex shades", n.VertexShades, []float64{0, 0.25, 0.5, 1})
	check(t, "edge shades", n.EdgeShades, []float64{0, 0.4, 1, 0.6})
	check(t, "legend", legendOf(c), []string{"terminal", "terminals' box", "mine, low to high"})

	for message, o := range map[string]DrawOptions{
		"got 1 scores for 4 vertices": shading(graph.VertexScores{1}, nil),
		"not a finite number":         shading(graph.VertexScores{1, 2, 3, nan}, nil),
		"no luck":                     shading(nil, errors.New("no luck")),
		"needs coordinates":           {Box: true},
	} {
		_, err := DrawTrees(t.Context(), square(t, nil), o)
		expect.Error(t, err, message)
	}
	_, err := DrawTrees(t.Context(), square(t, nil), DrawOptions{}, graph.Tree{9})
	expect.Error(t, err, "edge number 9")
	faulty := must(t)(DrawTrees(t.Context(), square(t, nil), DrawOptions{}, graph.Tree{0}))
	if subtitle := faulty.figure.Networks[0].Subtitle; !strings.Contains(subtitle, "no Steiner tree") {
		t.Errorf("a faulty tree has the subtitle %q", subtitle)
	}
}

func TestAnySmallGraphCanBeDrawn(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		g := graphtest.Problem(12).Draw(r, "graph")
		checkSVG(t, must(t)(DrawTrees(t.Context(), dataset.NewInstance("g", g), DrawOptions{})).SVG())
	})
}

func TestALargeGraphStaysASmallPicture(t *testing.T) {
	const n = 5000
	random := rand.New(rand.NewPCG(1, 1))
	var edges []graph.Edge
	var tree graph.Tree
	for v := 1; v < n; v++ {
		edges, tree = append(edges, graph.Edge{U: v, V: random.IntN(v), Weight: 1}), append(tree, v-1)
	}
	for range 20 * n {
		edges = append(edges, graph.Edge{U: random.IntN(n), V: random.IntN(n), Weight: 1})
	}
	g, err := graph.New(n, edges, []int{0, 5, 50})
	if err != nil {
		t.Fatal(err)
	}
	c := must(t)(DrawTrees(t.Context(), dataset.NewInstance("large", g), DrawOptions{Page: Page{Width: 3}}, tree[:100]))
	svg := c.SVG()
	checkSVG(t, svg)
	checkNote(t, c, "of the edges of large is drawn")
	if len(svg) > 300_000 || !strings.Contains(svg, "data:image/png;") {
		t.Errorf("the SVG has %d bytes, and an image: %v", len(svg), strings.Contains(svg, "<image"))
	}
	if err := c.figure.WritePDF(io.Discard); err != nil {
		t.Error(err)
	}
}

func TestAnySmallProblemCanBeDrawn(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		g := graphtest.Problem(8).Draw(r, "graph")
		n, has := g.NumVertices(), func(rule string) bool { return g.NumVertices() > 0 && rapid.Bool().Draw(r, rule) }
		vertices, amounts := rapid.SliceOfN(rapid.IntRange(0, max(0, n-1)), 1, 3), rapid.SliceOfN(rapid.SampledFrom([]float64{0, 1, 1e9}), n, n)
		p := steiner.Problem{Graph: g}
		if has("arcs") {
			var b graph.Builder
			for e := range g.NumEdges() {
				if b.AddEdge(g.Edge(e).U, g.Edge(e).V, 1); e%2 == 0 {
					b.AddEdge(g.Edge(e).V, g.Edge(e).U, 2)
				}
			}
			p.Graph, _ = b.BuildDirected(n, g.Terminals(), nil)
		}
		if has("prizes") {
			p, _ = p.WithPrizes(rapid.SliceOfN(rapid.SampledFrom([]float64{-2, 0, 3}), n, n).Draw(r, "amounts"), 0)
		}
		if has("costs") {
			p.VertexCosts = amounts.Draw(r, "amounts")
		}
		for i := 0; n > 0 && i < rapid.SampledFrom([]int{0, 2, 10}).Draw(r, "groups"); i++ {
			p.Groups = append(p.Groups, steiner.Group{Name: awkwardName, Vertices: vertices.Draw(r, "members")})
		}
		if has("forest") {
			p.Forest = &steiner.Forest{Roots: vertices.Draw(r, "roots")[1:], TreeCost: 1}
		}
		tree, _ := p.SPH(t.Context(), toolkit.New(), false) // none if it has no solution
		in := instance.New("", "g", &format.Content{Graph: p.Graph, Problem: problem.Network{Rules: p}})
		c := must(t)(DrawTrees(t.Context(), in, DrawOptions{Names: rapid.SampledFrom([]Switch{On, Off}).Draw(r, "names")}, tree))
		if checkSVG(t, c.SVG()); strings.Contains(c.SVG(), "NaN") {
			r.Fatal("a mark has no place")
		}
		shown := c.figure.Networks[0]
		for _, e := range tree {
			if edge := p.Graph.Edge(e); shown.TreeOf[edge.U] == 0 || shown.TreeOf[edge.U] != shown.TreeOf[edge.V] {
				r.Fatalf("the ends of %v are in the trees %v", edge, shown.TreeOf)
			}
		}
	})
}
