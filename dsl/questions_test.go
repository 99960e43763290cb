package dsl_test

import (
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/steinerbook/steinerbook/dsl"
	"github.com/steinerbook/steinerbook/internal/base/report"
	"github.com/steinerbook/steinerbook/internal/testkit/expect"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/heuristic"
	"github.com/steinerbook/steinerbook/solver/toolkit"
)

// inFolder makes a new folder the current one. It has kite.csv: a triangle with a tail.
func inFolder(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("kite.csv", []byte("from,to,km\na,b,1\nb,c,1\na,c,5\nc,d,1\n"), 0o666); err != nil {
		t.Fatal(err)
	}
}

const kite = `load("kite.csv", terminals = ["a", "d"])`

// savedTable returns the lines of a table's CSV file.
func savedTable(t *testing.T, host *notebook, expression string) []string {
	t.Helper()
	path := filepath.ToSlash(filepath.Join(t.TempDir(), "table.csv"))
	if err := dsl.NewSession(host).Run(unstored(t), "", fmt.Sprintf("%s |> save(%q)", expression, path)); err != nil {
		t.Fatal(err)
	}
	text, _ := os.ReadFile(path)
	return strings.Split(strings.TrimSpace(string(text)), "\n")
}

func same(t *testing.T, got []string, want ...string) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func numbers(fields []string) (values []float64) {
	for _, field := range fields {
		x, _ := strconv.ParseFloat(field, 64)
		values = append(values, x)
	}
	return values
}

func TestBestRunKeepsTheCheapestOfEachMethod(t *testing.T) {
	const sweep = `load("sample/incidence*") |> [dnh, sph] |> run(runs = 6)`
	var want []string
	for runs := range slices.Chunk(numbers(cells(t, last(t, &notebook{}, sweep), "cost")), 6) {
		want = append(want, fmt.Sprint(slices.Min(runs), slices.Index(runs, slices.Min(runs))+1))
	}
	same(t, cells(t, last(t, &notebook{}, sweep+" |> best(run)"), "cost", "run"), want...)
}

func TestDescribeGivesTheSameFeaturesBothWays(t *testing.T) {
	inFolder(t)
	// The degrees are 2, 2, 3 and 1, and the weights 1, 1, 5 and 1. Two terminals need only a shortest path.
	want := []float64{4.0 / 6, 0.5, 2, math.Sqrt(0.5) / 2, math.Sqrt(3) / 2, 1}
	lines := savedTable(t, &notebook{}, kite+" |> describe")
	names := strings.Split(lines[0], ",")[5:]
	same(t, names, "density", "terminal_share", "mean_degree", "degree_spread", "weight_spread", "reduced_share")
	ofRows := cells(t, last(t, &notebook{}, kite+" |> sph |> describe"), names...)
	for _, got := range [][]string{strings.Split(lines[1], ",")[5:], strings.Fields(ofRows[0])} {
		if !slices.EqualFunc(numbers(got), want, func(a, b float64) bool { return math.Abs(a-b) < 1e-12 }) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

func TestScoresNameVerticesAndEdges(t *testing.T) {
	inFolder(t)
	// The shortest paths follow a, b, c, d.
	same(t, savedTable(t, &notebook{}, kite+" |> scores([degree, betweenness, core])"),
		"instance,vertex,degree,betweenness,core", "kite,a,2,0,2", "kite,b,2,2,2", "kite,c,3,2,2", "kite,d,1,0,1")
	same(t, slices.Sorted(slices.Values(savedTable(t, &notebook{}, kite+" |> scores(edge_betweenness)"))),
		"instance,from,to,edge_betweenness", "kite,a,b,3", "kite,a,c,0", "kite,b,c,4", "kite,c,d,3")
}

func TestAddedColumnsComeBackFromTheStoreAndFromAFile(t *testing.T) {
	inFolder(t)
	t.Setenv("STEINERBOOK_CACHE", t.TempDir())
	const program = kite + ` |> sph |> measure([leaves, diameter]) |> describe |> derive(long = diameter / leaves, none = 1 / 0) |> save("r.csv")
		read("r.csv") |> where(long > 1 and mean_degree == 2)`
	for _, want := range []string{"", "reused 1 of 1"} {
		host, noted := &notebook{}, &notes{}
		if err := dsl.NewSession(host).Run(report.To(t.Context(), noted), "", program); err != nil || !strings.Contains(noted.String(), want) {
			t.Fatal(err, noted)
		}
		same(t, cells(t, host.shown[len(host.shown)-1], "leaves", "diameter", "none", "long"), "2 3  1.5")
	}
}

func TestAGoFunctionIsAMetric(t *testing.T) {
	inFolder(t)
	host := &notebook{names: map[string]any{
		"weight":   func(g *graph.Graph, tree graph.Tree) float64 { return g.Cost(tree) },
		"times":    func(_ *graph.Graph, tree graph.Tree, n int) int { return n * len(tree) },
		"nothing":  func(*graph.Graph, graph.Tree) float64 { return math.NaN() },
		"infinite": func(*graph.Graph, graph.Tree) float64 { return math.Inf(1) },
		"span":     func(*graph.Graph, graph.Tree) float64 { return 0 },
		"scores":   7,
	}}
	const sweep = kite + " |> [reduce, reweight(degree, 0.9)] |> sph |> span"
	same(t, cells(t, last(t, host, sweep+" |> measure([weight, nothing, times(scores)])"), "weight", "nothing", "times"), "3  21", "3  21")
	if got := cells(t, last(t, host, sweep+" |> measure(infinite)"), "error"); !strings.Contains(got[0], "infinite gave +Inf") {
		t.Error(got)
	}
}

// notes collects notes, and shows no progress.
type notes struct {
	sync.Mutex
	strings.Builder
}

func (n *notes) Note(note report.Note) {
	n.Lock()
	defer n.Unlock()
	n.WriteString(note.Text + "\n")
}

func (*notes) Start(label string, total int64, unit report.Unit) report.Bar {
	return report.Start(context.Background(), label, total, unit)
}

func TestTuneRacesOwnStages(t *testing.T) {
	var raced, scored atomic.Int64
	host := &notebook{names: map[string]any{
		"fails": func(*graph.Graph) graph.Tree { return nil },
		"mine": func(g *graph.Graph, kit *toolkit.Kit) graph.Tree {
			raced.Add(1)
			return heuristic.SPH(g, kit, true)
		},
		"flat": func(g *graph.Graph) graph.VertexScores {
			scored.Add(1)
			return slices.Repeat(graph.VertexScores{1}, g.NumVertices())
		},
	}}
	lines := savedTable(t, host, `load("sample") |> reweight(flat, [0.01, 0.02]) |> [mine, fails] |> tune(budget = 60, test = 0)`)
	spent := 0.0
	for _, line := range lines[1:] {
		if _, rest, isMine := strings.Cut(line, `mine",`); isMine {
			spent += numbers(strings.Split(rest, ","))[1]
		} else if strings.Contains(line, "fails") && !strings.Contains(line, `fails",dropped,5,`) {
			t.Errorf("a stage that always fails should go at the first test: %s", line)
		}
	}
	if !strings.Contains(lines[1], `mine",winner`) || spent != float64(raced.Load()) || spent > 50 || scored.Load() > 12 {
		t.Errorf("%d trees and %d centralities for\n%s", raced.Load(), scored.Load(), strings.Join(lines, "\n"))
	}
}

func TestTuneUsesTheStore(t *testing.T) {
	t.Setenv("STEINERBOOK_CACHE", t.TempDir())
	const plan = `load("sample") |> reweight(degree, α) |> sph`
	noted := &notes{}
	if err := dsl.NewSession(&notebook{}).Run(report.To(t.Context(), noted), "", "let r = "+plan+" |> run(runs = 5)\n"+plan+" |> tune(budget = 88, test = 0)"); err != nil {
		t.Fatal(err)
	}
	var reused, all int
	if _, err := fmt.Sscanf(noted.String(), "reused %d of %d rows", &reused, &all); err != nil || reused != all || all < 55 || all > 88 {
		t.Errorf("%v: %s", err, noted)
	}
}

func TestPointsHaveNoFeaturesOrScores(t *testing.T) {
	inFolder(t)
	if err := os.WriteFile("pins.csv", []byte("x,y\n0,0\n2,0\n1,1\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	const pins = `load("pins.csv", metric = "rectilinear")`
	same(t, cells(t, last(t, &notebook{}, pins+" |> exact |> measure(max_degree) |> describe"), "max_degree", "density"), "3")
	expect.Error(t, dsl.NewSession(nil).Run(unstored(t), "", pins+" |> scores(degree)"), "scores has no meaning for points in the plane")
}
