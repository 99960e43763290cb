package kernel_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/steinerbook/steinerbook/internal/base/settings"
)

func newStudy(t *testing.T) *live {
	interpretStages(t)
	return start(t, t.TempDir(), settings.Flags{})
}

// metric declares the stage probe, whose column shows which code ran, and on what.
func metric(params, value string) string {
	return fmt.Sprintf("func probe(g *graph.Graph, tree graph.Tree, %s) float64 { return %s }", params, value)
}

func asLiteral(declaration string) string {
	name, rest, _ := strings.Cut(strings.TrimPrefix(declaration, "func "), "(")
	return name + " := func(" + rest
}

const oneTree = `load("sparse1") |> kmb`

func TestAStageSeesTheLetsOfItsOwnCell(t *testing.T) {
	k := newStudy(t)
	const sweep = oneTree + " |> measure(probe)"
	k.run("let k = 1; let ks = [1, 2]; let α = 1", metric("", "float64(k) + 10*ks[1] + 100*α"))
	k.expect(sweep, "probe", "121")
	k.expect("let k = 0.25\n"+sweep, "probe", "120.25")
	k.expect("let ks = [3, 4]; let alpha = 0\nlet r = "+sweep+" |> run\nlet k = 7\nr", "probe", "40.25")
	k.expect(sweep, "probe", "47")

	k.run("k := 2")
	k.expect("let k = 7\n"+sweep, "probe", "47")
	k.run("ks[1] = 5")
	k.expect(sweep, "probe", "57")
	if shown := k.run("%%pipe\nks"); shown != "[3, 5]" {
		t.Errorf("pipelines have ks = %s", shown)
	}
}

func TestAStatementSeesWhatAnEarlierOnesStageWrote(t *testing.T) {
	k := newStudy(t)
	const sweep = "let r = " + oneTree + " |> measure(probe) |> run\nr |> derive(after = calls)"
	k.run("let calls = 0", metric("", "func() float64 { calls++; return calls }()"))
	for range 2 {
		k.expect("let calls = 0\n"+sweep, "probe", "1")
	}
	k.expect(sweep, "after", "2")
}

func TestALetFollowsEveryRedefinitionOfAFunction(t *testing.T) {
	k := newStudy(t)
	k.run(metric("a, b float64", "10*a + b"), `
		let named = kmb |> measure(probe(a = 1, b = 2))
		let placed = kmb |> measure(probe(3, 4))
		let both = [named, placed]
		let plan = load("sparse1") |> both
		let named = sph`)
	for _, c := range []struct{ cell, want string }{
		{metric("b, a float64", "10*a + b"), "12 43"},
		{metric("kit *toolkit.Kit, a, b int", "float64(100*a + b)"), "102 304"},
		{asLiteral(metric("a, b float64", "a + b")), "3 7"},
		{asLiteral(metric("b, a float64", "a - b")), "-1 1"},
		{strings.Replace(asLiteral(metric("b, a float64", "a * b")), ":=", "=", 1), "2 12"},
		{metric("a, b float64, span bool", "a / b"), "0.5 0.75"},
	} {
		k.run(c.cell)
		k.expect("plan", "probe", c.want)
		k.expect(`load("sparse1") |> both`, "probe", c.want)
		k.run("r, _ := plan.Run(Context(), experiment.Options{})")
		k.expect("r", "probe", c.want)
	}

	for cell, want := range map[string]string{
		metric("a, c float64", "0"): `probe has no parameter "b"`,
		"func probe(g *graph.Graph, a, b float64) graph.Tree { return nil }": "must be a metric",
		"func probe() {}": "cannot be a stage",
	} {
		k.run(cell)
		if _, failure := k.try(t.Context(), "plan |> table"); !strings.HasPrefix(failure, "1:1: let plan does not fit") || !strings.Contains(failure, want) {
			t.Errorf("after %s: %s", cell, failure)
		}
	}
	k.run(metric("a, b float64", "a"))
	k.expect("plan", "probe", "1 3")
}

// On the square A-B-D-C, the path through B costs 2 and that through C costs 4.
func TestALetFollowsACentrality(t *testing.T) {
	k := newStudy(t)
	k.write("square.csv", "from,to,weight\nA,B,1\nB,D,1\nA,C,2\nC,D,2\n")
	const sweep = `load("square.csv", terminals = ["A", "D"]) |> p`
	k.run("func mine(g *graph.Graph) graph.VertexScores { return graph.VertexScores{1, 1, 1, 1} }", "let p = reweight(mine, 0.1) |> kmb")
	k.expect(sweep, "cost", "2")
	k.run("func mine(g *graph.Graph) (graph.EdgeScores, error) { return graph.EdgeScores{1, 1, 99, 99}, nil }")
	want := k.rows(`load("square.csv", terminals = ["A", "D"]) |> reweight(mine, 0.1) |> kmb`)[0]["cost"]
	if k.expect(sweep, "cost", "4"); want != "4" {
		t.Errorf("written out, it costs %s", want)
	}
}

func TestALetKeepsTheValuesThatItWasMadeOf(t *testing.T) {
	k := newStudy(t)
	k.run(metric("a, b float64", "10*a + b"), "xs := []float64{1}", "let y = 2; let p = kmb |> measure(probe(xs, y)); let p = p |> prune")
	k.run("xs[0] = 8", "let y = 9", "func kmb(g *graph.Graph) graph.Tree { return nil }", metric("b, a float64", "10*a + b"))
	k.expect(`load("sparse1") |> p`, "probe", "21")

	k.run("let probe = 3")
	if shown := k.run(`load("sparse1") |> p |> run`); !strings.Contains(shown, "probe is not a Go function any more") {
		t.Error(shown)
	}
}

func TestAPipelineInAGoVariableFollowsOrRefuses(t *testing.T) {
	k := newStudy(t)
	library := func(declaration string) {
		k.write("lib/lib.go", "package lib\nimport \"github.com/steinerbook/steinerbook/solver/graph\"\n"+strings.Replace(declaration, "probe", "Probe", 1))
		k.run(`import "./lib"`)
	}
	define := func(declaration string) {
		library(declaration)
		k.run(declaration)
	}
	define(metric("a, b float64", "10*a + b"))
	k.run(`built := stage.Func("probe", probe, 1, 2)
		imported := stage.Func("probe", lib.Probe, 1, 2)
		piped, _ := Pipe("probe(a = 1, b = 2)")
		alias := probe`)
	define(strings.NewReplacer(") float64", ") (float64, error)", " }", ", nil }").Replace(metric("a, b float64", "a + b")))
	for _, name := range []string{"built", "imported", "piped"} {
		k.expect(oneTree+" |> measure("+name+")", "probe", "3")
	}
	define(metric("b, a float64", "10*a + b"))
	k.expect(oneTree+" |> measure(built)", "probe", "21")
	k.expect(oneTree+" |> measure(alias(a = 1, b = 2))", "alias", "12")
	if _, failure := k.try(t.Context(), oneTree+" |> measure(piped)"); !strings.Contains(failure, "made when probe had other parameters") {
		t.Errorf("got %q", failure)
	}
	k.run(asLiteral(metric("a, b float64", "a - b")))
	k.expect(oneTree+" |> measure(built)", "probe", "-1")

	k.run(`var each []stage.Pipeline
		f := probe
		for i := range 2 {
			f = func(*graph.Graph, graph.Tree, float64, float64) float64 { return float64(i) }
			each = append(each, stage.Func("probe", f, i, 0))
		}
		either := stage.OneOf(stage.New("measure", each[0]), stage.New("measure", each[1]))`)
	k.expect(oneTree+" |> either", "probe", "0 1")
}

// edge is an instance whose only tree has this weight.
func edge(weight int) string {
	return fmt.Sprintf("SECTION Graph\nNodes 2\nEdges 1\nE 1 2 %d\nEND\nSECTION Terminals\nTerminals 2\nT 1\nT 2\nEND\nEOF\n", weight)
}

func TestALetFollowsItsFiles(t *testing.T) {
	k := newStudy(t)
	k.write("nets/one.stp", edge(4))
	k.write("nets/optima.csv", "name,optimum\none,4\n")
	k.run(`let data = load("nets"); let plan = data |> kmb; let limited = data |> hop_limit(3)`, `let copied = load("nets/one.stp") |> save("copy.stp")`, "func count() int { return data.Len() }")
	if shown := k.run("plan |> table"); strings.Contains(shown, "changed") {
		t.Error(shown)
	}
	k.write("nets/one.stp", edge(8))
	k.write("nets/optima.csv", "name,optimum\none,8\ntwo,3\n")
	k.expect("plan", "gap", "0")
	k.write("nets/two.stp", edge(6))
	k.expect("plan", "gap", "0 100")
	k.expect("limited |> sph", "cost", "8 6")
	if shown := k.run("count()"); !strings.Contains(shown, `the files of "nets" have changed`) || !strings.HasSuffix(shown, "2") {
		t.Error(shown)
	}
	k.expect("copied |> kmb", "best_known", "8")
	k.expect(`load("copy.stp") |> kmb`, "cost", "4")

	k.write("other/nets/three.stp", edge(1))
	if shown := k.run("%cd other", "let r = plan |> run"); !strings.Contains(shown, "keeps the list of files") {
		t.Error(shown)
	}
	k.run("%cd ..")
	k.expect("r", "cost", "8")
}

func TestAlphaIsOneNameAfterGoAssignsToIt(t *testing.T) {
	k := newStudy(t)
	for _, assigned := range []string{"alpha", "α"} {
		k.run("let alpha = 0.3", assigned+" = 0.6")
		if shown := k.run("%%pipe\n[alpha, α]"); shown != "[0.6, 0.6]" {
			t.Errorf("after an assignment to %s, pipelines have %s", assigned, shown)
		}
	}
}

func TestALetThatTakesItsFunctionsNameIsStored(t *testing.T) {
	k := newStudy(t)
	var shown string
	for range 2 {
		shown = k.run(metric("", "1"), "let probe = kmb |> measure(probe)\nload(\"sparse1\") |> probe |> table")
	}
	if !strings.Contains(shown, "reused 1 of 1") {
		t.Errorf("the second run shows %s", shown)
	}
	if shown := k.run(`fmt.Sprintf("%T", probe)`); !strings.Contains(shown, "Pipeline") {
		t.Errorf("Go has probe as a %s", shown)
	}
}
