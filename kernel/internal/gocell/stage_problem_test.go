package gocell_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/steinerbook/steinerbook/internal/base/report"
	"github.com/steinerbook/steinerbook/stdlib/dataset"
	"github.com/steinerbook/steinerbook/stdlib/experiment"
	"github.com/steinerbook/steinerbook/stdlib/stage"
)

// Each function checks what it gets, and then writes to all of it.
const problemCell = `func look(g *graph.Graph, p *steiner.Problem) {
	if p.Graph != g || p.Kind() != "directed+group+node_weighted" || slices.Max(p.VertexCosts) != 10 || p.Groups[0].Name != "pins" || len(p.Groups[0].Vertices) != 2 || p.Groups[0].Vertices[0] < 0 {
		panic(fmt.Sprint("it got ", *p))
	}
	for v := range g.NumVertices() {
		for _, arc := range g.Into(v) {
			if g.Edge(int(arc.Edge)).U != int(arc.To) {
				panic("the arcs were changed before")
			}
		}
	}
}
func scribble(g *graph.Graph, p *steiner.Problem) {
	clear(p.VertexCosts)
	p.Groups[0].Vertices[0], p.Groups[0].Name, p.Graph = -1, "", nil
	for v := range g.NumVertices() {
		clear(g.Into(v))
	}
}
func costs(g *graph.Graph, p *steiner.Problem) graph.VertexScores {
	look(g, p)
	defer scribble(g, p)
	return slices.Clone(p.VertexCosts)
}
func same(g *graph.Graph, p *steiner.Problem) *graph.Graph {
	look(g, p)
	scribble(g, p)
	return g
}
func best(g *graph.Graph, round int, p *steiner.Problem) (graph.Tree, error) {
	look(g, p)
	defer scribble(g, p)
	return p.Exact(context.Background(), exact.Limits{})
}
func better(g *graph.Graph, p *steiner.Problem, tree graph.Tree) graph.Tree {
	look(g, p)
	defer scribble(g, p)
	return p.Improve(context.Background(), tree)
}
func paid(g *graph.Graph, tree graph.Tree, p *steiner.Problem) float64 {
	look(g, p)
	defer scribble(g, p)
	return p.Cost(p.Complete(tree))
}`

func TestRealStagesSeeTheirProblemAndHarmNoOther(t *testing.T) {
	s, dir := newStudy(t), t.TempDir()
	file := func(name, text string) string {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		return filepath.Join(dir, name)
	}
	// The way through a is lighter, but a costs 10. So the optimum is r → b → y, at 2 + 2 + 1.
	options := dataset.ProblemOptions{Directed: true, VertexCosts: file("costs.csv", "vertex,cost\na,10\nb,1\n"), Groups: file("groups.csv", "vertex,group\nx,pins\ny,pins\n")}
	options.Root = "r"
	data, err := dataset.LoadProblem(t.Context(), options, file("arcs.csv", "from,to,weight\nr,a,1\na,x,1\nr,b,2\nb,y,2\ny,r,1\n"))
	if err != nil {
		t.Fatal(err)
	}
	s.expect(problemCell, "")
	before := stage.OneOf(stage.New("reweight", s.stage("costs"), 0.99), s.stage("same"))
	after := s.stage("best", []int{1, 2, 3}).Then(s.stage("better"), stage.New("measure", s.stage("paid")))
	for _, interpret := range []string{"", "1"} {
		t.Setenv("STEINERBOOK_INTERPRET", interpret)
		for _, p := range []stage.Pipeline{before.Then(after), stage.New("reduce").Then(before, after)} {
			r, err := (&experiment.Plan{Data: data, Pipeline: p}).Run(report.To(t.Context(), notes{s}), experiment.Options{Workers: 1, NoCache: true})
			if output := s.take(); err != nil || len(r.Rows()) != 6 || strings.Contains(output, "is interpreted") != (interpret == "1") {
				t.Fatal(err, output)
			}
			for _, row := range r.Rows() {
				if row.Cost != 5 {
					t.Errorf("STEINERBOOK_INTERPRET=%s: cost %v, %s", interpret, row.Cost, row.Error)
				}
			}
		}
	}
}
