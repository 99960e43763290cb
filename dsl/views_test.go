package dsl_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/steinerbook/steinerbook/dsl"
	"github.com/steinerbook/steinerbook/internal/base/settings"
	"github.com/steinerbook/steinerbook/internal/engine/instance"
	"github.com/steinerbook/steinerbook/internal/engine/instance/format"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/internal/testkit/expect"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/steiner"
	"github.com/steinerbook/steinerbook/stdlib/dataset"
)

// fork has the edges a-b 1, b-c 2, b-d 4, d-e 8 and e-f 16, and with arcs also c-b 0.5.
func fork(t *testing.T, directed bool, terminals ...int) *graph.Graph {
	var b graph.Builder
	for i, ends := range [][2]int{{0, 1}, {1, 2}, {1, 3}, {3, 4}, {4, 5}} {
		b.AddEdge(ends[0], ends[1], float64(int(1)<<i))
	}
	build := b.Build
	if directed {
		b.AddEdge(2, 1, 0.5)
		build = b.BuildDirected
	}
	g, err := build(6, terminals, nil)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// forks has a dataset for each of several problems in that graph.
func forks(t *testing.T) *notebook {
	prized := func(rootsPrize float64) steiner.Problem {
		p, err := steiner.Problem{Graph: fork(t, false)}.WithPrizes(graph.VertexScores{rootsPrize, -3, 10, 0, -1, 7}, 0)
		if err != nil {
			t.Fatal(err)
		}
		return p
	}
	host := &notebook{names: map[string]any{}}
	for name, p := range map[string]steiner.Problem{
		"arcs":    {Graph: fork(t, true, 0, 2, 3)},
		"near":    {Graph: fork(t, true, 0, 2, 3), Hops: 2},
		"far":     {Graph: fork(t, true, 0, 2, 3), Hops: 3},
		"costly":  {Graph: fork(t, false, 0, 2), VertexCosts: graph.VertexScores{0, 5, 0, 6, 0, 0}},
		"grouped": {Graph: fork(t, false), Groups: []steiner.Group{{Name: "<in>", Vertices: []int{0, 5}}, {Name: "out", Vertices: []int{2, 4}}}},
		"rooted":  {Graph: fork(t, false, 2, 4), Forest: &steiner.Forest{Roots: []int{3, 0, 5}}},
		"priced":  {Graph: fork(t, false, 0, 2, 5), Forest: &steiner.Forest{TreeCost: 5}},
		"prized":  prized(2),
		"richer":  prized(100),
	} {
		network := &format.Content{Graph: p.Graph, Problem: problem.Network{Rules: p}, Edges: p.Graph.NumEdges(), Labels: format.Labels{Names: strings.Fields("a b c d e f")}}
		host.names[name] = dataset.Of(instance.New("", "fork", network))
	}
	host.names["limits"] = dataset.Join(host.names["near"].(*dataset.Dataset), host.names["far"].(*dataset.Dataset))
	return host
}

func TestViewsSayWhatTheyShowOfEachProblem(t *testing.T) {
	for program, wants := range map[string][]string{
		"arcs |> exact |> draw":         {"cost 7", "root", " arc"},
		"arcs |> draw(shade = degree)":  {"6 arcs", "two opposite arcs as one edge"},
		"costly |> exact |> draw":       {"cost 8", "vertex cost, by size", "vertex cost avoided"},
		"grouped |> exact |> draw":      {"group <in>", "group out"},
		"rooted |> exact |> draw":       {"cost 11", "2 trees", "trees, by colour", "root not used"},
		"priced |> exact |> draw":       {"cost 13", "tree of one vertex", "Each tree of fork costs 5"},
		"prized |> exact |> draw":       {"cost 13, score 6", "negative prize, by size", "prize left out"},
		"arcs |> exact |> explore":      {`"directed":true`, `"roots":[0]`},
		"priced |> exact |> explore":    {`"lone":{"0":[5]}`},
		"arcs |> exact |> tree_edges":   {"from its tail to its head"},
		"arcs |> scores(degree)":        {"read each arc as an edge"},
		"grouped |> scores(degree)":     {"members of groups are terminals"},
		"arcs |> describe":              {"ordered pairs"},
		"arcs |> exact |> routes":       {"follow the arcs"},
		"costly |> exact |> routes":     {"without the costs of vertices"},
		"prized |> closure":             {"no account of prizes"},
		"priced |> exact |> tree_edges": {"forest of 2 trees", "a tree with no edge"},
	} {
		text := wording(last(t, forks(t), program))
		for _, want := range wants {
			if !strings.Contains(text, want) {
				t.Errorf("%s does not say %q in:\n%.900s", program, want, text)
			}
		}
	}
	for name, rule := range map[string]string{"arcs": "a directed graph", "near": "a directed graph", "costly": "vertex costs", "grouped": "groups", "rooted": "a forest"} {
		expect.Error(t, dsl.NewSession(forks(t)).Run(unstored(t), "", name+" |> closure"), "closure has no meaning for "+rule)
	}
}

func TestTablesFollowArcsAndKeepTreesApart(t *testing.T) {
	for program, want := range map[string][]string{
		"arcs |> exact |> routes":       {"a,c,b,3", "a,d,b,5", "b,c,c,2", "b,d,d,4"},
		"grouped |> exact |> routes":    {"a,c,b,3", "b,a,a,1", "b,c,c,2", "c,a,b,3"},
		"rooted |> exact |> routes":     {"a,c,b,3", "b,a,a,1", "b,c,c,2", "c,a,b,3", "d,e,e,8", "e,d,d,8"},
		"rooted |> exact |> tree_edges": {"d,e,8,d", "a,b,1,a", "b,c,2,a"},
		"priced |> exact |> tree_edges": {"a,b,1,1", "b,c,2,1", "f,,,2"},
	} {
		same(t, savedTable(t, forks(t), program)[1:], want...)
		if shown := fmt.Sprint(last(t, forks(t), program)); strings.Contains(shown, "These are the first") {
			t.Errorf("%s miscounts its rows:\n%s", program, shown)
		}
	}
	const measured = " |> exact |> measure([leaves, steiner_vertices, max_degree, diameter]) |> describe"
	columns := strings.Fields("leaves steiner_vertices max_degree diameter terminal_share mean_degree density")
	same(t, cells(t, last(t, forks(t), "arcs"+measured), columns...), "2 1 3 5 0.5 2 0.2")
	same(t, cells(t, last(t, forks(t), "rooted"+measured), columns[:4]...), "4 1 2 8")
}

func TestAHopLimitBesideOtherRulesIsAColumnAfterRead(t *testing.T) {
	for _, through := range []string{"", savedAndRead(t)} {
		program := "limits |> exact |> run" + through
		same(t, cells(t, last(t, forks(t), program), "problem", "hops"), "directed+hop 2", "directed+hop 3")
		same(t, cells(t, last(t, forks(t), program+" |> where(hops = 3)"), "cost"), "7")
	}
}

// The best tree has a, b and c, so its score is 2 - 3 + 10 less the weights 1 and 2.
func TestScore(t *testing.T) {
	for _, through := range []string{"", savedAndRead(t)} {
		for program, want := range map[string]string{
			"%s":                                     "6",
			"%s |> where(score > 5)":                 "6",
			"%s |> derive(score = cost * 2)":         "26",
			"let score = 4\n%s |> where(score == 4)": "6",
			"let score = 4\n%s |> derive(score = 1) |> where(score == 1)": "1",
		} {
			same(t, cells(t, last(t, forks(t), fmt.Sprintf(program, "prized |> exact |> run"+through)), "score"), want)
		}
		same(t, cells(t, last(t, forks(t), "prized |> exact |> derive(score = 9)"+through), "score"), "9")
		expect.Error(t, dsl.NewSession(forks(t)).Run(unstored(t), "", "prized |> exact |> run"+through+` |> compare(value = score, better = "lower")`), "a lower score is worse")
	}
	if table := savedTable(t, forks(t), "let score = \"cost\"\nprized |> exact |> table(value = score)"); !slices.ContainsFunc(table, func(line string) bool { return strings.HasSuffix(line, "13") }) {
		t.Errorf("a let does not hide the column: %q", table)
	}
	host := forks(t)
	host.names["score"] = func(*graph.Graph, graph.Tree) float64 { return 42 }
	same(t, cells(t, last(t, host, "prized |> exact |> measure(score) |> run"), "score"), "42")
	same(t, cells(t, last(t, &notebook{}, reading(t, "instance,cost,problem,score", "x,1,prize,high")), "score"), "high")
	expect.Error(t, dsl.NewSession(forks(t)).Run(unstored(t), "", "arcs |> exact |> table(value = score)"), "only rows of a problem with prizes")
}

func TestAStoredRowGetsTheScoreOfItsOwnInstance(t *testing.T) {
	t.Setenv("STEINERBOOK_CACHE", t.TempDir())
	host := forks(t)
	for i, name := range []string{"prized", "richer", "prized"} {
		if err := dsl.NewSession(host).Run(settings.With(t.Context(), settings.Flags{}), "", name+" |> exact |> run"); err != nil {
			t.Fatal(err)
		}
		same(t, cells(t, host.shown[i], "score"), []string{"6", "104", "6"}[i])
	}
	same(t, cells(t, host.shown[2], "seconds"), cells(t, host.shown[0], "seconds")...)
}
