package dsl_test

import (
	"fmt"
	"html"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/steinerbook/steinerbook/dsl"
	"github.com/steinerbook/steinerbook/internal/testkit/expect"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/stdlib/chart"
	"github.com/steinerbook/steinerbook/stdlib/results"
)

var svgText = regexp.MustCompile(`>([^<]+)</text>`)

// wording returns all that a view says, with single spaces.
func wording(view any) string {
	text := fmt.Sprint(view)
	switch view := view.(type) {
	case *chart.Chart:
		text = ""
		for _, match := range svgText.FindAllStringSubmatch(view.SVG(), -1) {
			text += " " + html.UnescapeString(match[1])
		}
	case *chart.Explorer:
		text = strings.ReplaceAll(view.Document(), `\u003e`, ">")
	}
	return strings.Join(strings.Fields(text), " ")
}

func says(t *testing.T, program string, wants ...string) string {
	t.Helper()
	text := wording(last(t, &notebook{}, program))
	for _, want := range wants {
		if !strings.Contains(text, want) {
			t.Errorf("%s\ndoes not say %q in:\n%.1500s", program, want, text)
		}
	}
	return text
}

// reading returns the call that reads a file with the given lines.
func reading(t *testing.T, lines ...string) string {
	path := filepath.Join(t.TempDir(), "r.csv")
	if err := os.WriteFile(path, []byte(strings.Join(lines, "\n")+"\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	return fmt.Sprintf("read(%q)", path)
}

// savedAndRead returns the stages that follow results to take them through a file.
func savedAndRead(t *testing.T) string {
	return fmt.Sprintf(" |> save(%[1]q); read(%[1]q)", filepath.Join(t.TempDir(), "r.csv"))
}

const three = `load(["sparse1", "sparse3", "grid2"]) |> `

func TestMethodIsWhatTellsPipelinesApart(t *testing.T) {
	for pipeline, want := range map[string][]string{
		"[sph, reweight(degree, 1) |> sph |> improve]":                                             {"sph", "reweight(degree, 1) |> sph |> improve"},
		"reduce |> [dnh, sph] |> prune":                                                            {"dnh", "sph"},
		"sph |> [prune, improve] |> bound":                                                         {"prune", "improve"},
		"sph(span = [true, false]) |> prune":                                                       {"sph", "sph(span = false)"},
		"reweight([degree, core], 0.5) |> sph":                                                     {"reweight(degree)", "reweight(core)"},
		"search(iterations = 1) |> [none, prune]":                                                  {"search", "search |> prune"},
		"[sph |> span |> prune, dnh |> prune |> span]":                                             {"sph |> span |> prune", "dnh |> prune |> span"},
		"reweight(degree, [0.3, 0.6]) |> [dnh, sph] |> prune |> best(α) |> where(heuristic = dnh)": {"reweight(degree, α) |> dnh"},
		"[dnh, sph |> improve] |> where(method = sph |> improve)":                                  {"sph |> improve"},
		"[dnh, sph] |> prune |> where(method = sph |> prune)":                                      {"sph"},
		"[dnh |> prune, sph |> improve] |> bound |> best(heuristic)":                               {"[dnh |> prune, sph |> improve]"},
		"[kmb, exact |> prune] |> where(method == \"kmb\") |> best(method)":                        {"kmb"},
	} {
		got := slices.Compact(cells(t, last(t, &notebook{}, `load("sparse1") |> `+pipeline), "method"))
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s (-want +got):\n%s", pipeline, diff)
		}
	}
}

func TestNoViewHidesAStage(t *testing.T) {
	const method = "reweight(degree, 1) |> sph |> improve"
	for _, view := range []string{
		"run", "table", "table(rows = centrality)", "table(columns = centrality)", "compare", "compare(by = centrality)", "compare |> plot",
		"plot", "plot(by = centrality)", "plot(against = none)", "boxplot", "scatter(nodes, cost)", "profile", "routes", "best(run) |> table",
	} {
		says(t, three+"[sph, "+method+"] |> "+view, method)
	}
	says(t, three+"[sph, "+method+"] |> explore", `"name":"method"`)
	says(t, three+"[sph, "+method+"] |> best(centrality) |> table", "among [sph, reweight(centrality, 1) |> sph |> improve]")
	says(t, three+"[sph, reweight(degree, α) |> sph |> improve] |> plot", "reweight(degree, α) |> sph |> improve")
	says(t, three+"[sph, reweight(degree, α) |> sph |> improve] |> best(α) |> compare", "from method sph,", "reweight(degree, α) |> sph |> improve 3")
	says(t, three+"[reweight(degree, 0.3), reweight(core, 0.7)] |> sph |> compare", "from method reweight(degree, 0.3)", "reweight(core, 0.7)")
	says(t, three+"[sph |> prune, sph |> improve, kmb] |> compare", "from method sph |> prune", "sph |> improve 3", "kmb 3")
	says(t, three+"[dnh, sph(span = false)] |> table(rows = heuristic)", "sph has span = false")
	says(t, three+"reweight([none, degree], 0.5) |> [dnh, sph |> improve] |> compare(by = heuristic)", "differ from their baselines in more than heuristic")
	says(t, three+"[reweight([none, degree], 0.5) |> [dnh, sph] |> [none, improve], sph(span = [true, false]), reduce |> sph] |> compare(by = heuristic)",
		"none reweight(none, 0.5) |> sph 3", "none sph 3")
}

func TestAChartWritesALongLabelInFull(t *testing.T) {
	const long = "[dnh, reduce |> reweight(shuffled(sampled_betweenness(16)), 0.25) |> sph(span = false) |> prune |> span |> prune |> [span, improve] |> prune |> bound |> measure([leaves, steiner_vertices, diameter])]"
	for _, view := range []string{"boxplot(method)", "profile(by = method)", "plot(instance, facet = method)", "compare(by = method) |> plot", "draw"} {
		if text := says(t, `load("grid1") |> `+long+" |> "+view, "improve"); strings.Contains(text, "…") {
			t.Errorf("%s cuts a label short:\n%s", view, text)
		}
	}
}

func TestAGridNeedsNoMethod(t *testing.T) {
	for _, view := range []string{"table", "compare", "plot", "best(α) |> table", "best(α) |> best(heuristic) |> table", "where(α = 0.3) |> profile"} {
		text := says(t, three+"reweight([none, degree, sampled_betweenness(4)], [0.3, 0.6]) |> [dnh, sph] |> prune |> "+view, "sampled_betweenness")
		if strings.Contains(text, "|>") {
			t.Errorf("%s has pipelines for labels:\n%s", view, text)
		}
	}
}

func TestResultsOfAReleaseHaveMethods(t *testing.T) {
	const header = "instance,pipeline,heuristic,centrality,alpha,cost,best_known,format"
	says(t, reading(t, header, "a,sph,sph,none,,110,100,1", `a,"reweight(degree, 1) |> sph |> improve",sph,degree,1,101,100,1`)+" |> compare",
		"from method sph,", "reweight(degree, 1) |> sph |> improve 1 100.0% 0.0% 0.0% -9.00")

	// Two files, joined end to end, whose methods no axis tells apart.
	joined := reading(t, header, "a,dnh,dnh,none,,120,100,1", "a,sph,sph,none,,110,100,1", header, "a,dnh |> improve,dnh,none,,101,100,1", "a,sph |> improve,sph,none,,102,100,1")
	says(t, joined+" |> table(rows = heuristic)", "dnh dnh 20.00 dnh dnh |> improve 1.00 sph sph 10.00 sph sph |> improve 2.00")
	if diff := cmp.Diff([]string{"110", "101"}, cells(t, last(t, &notebook{}, joined+" |> best(heuristic)"), "cost")); diff != "" {
		t.Error(diff)
	}
}

func TestLabelsOfJoinedFilesAreWordedAnew(t *testing.T) {
	var lines []string
	for _, pipeline := range []string{"[dnh, kmb] |> prune", "[sph, adh] |> improve"} {
		var text strings.Builder
		if err := last(t, &notebook{}, `load("sparse1") |> `+pipeline).(*results.Results).WriteCSV(&text); err != nil {
			t.Fatal(err)
		}
		lines = append(lines, text.String())
	}
	want := []string{"dnh |> prune", "kmb |> prune", "sph |> improve", "adh |> improve"}
	if diff := cmp.Diff(want, cells(t, last(t, &notebook{}, reading(t, lines...)), "method")); diff != "" {
		t.Error(diff)
	}
}

func TestAUsersColumnKeepsTheNameMethod(t *testing.T) {
	host := &notebook{params: map[string][]string{"mine": {"g", "tree", "method"}}, names: map[string]any{
		"mine": func(_ *graph.Graph, tree graph.Tree, _ string) graph.Tree { return tree },
	}}
	for program, want := range map[string][]string{
		`load("sparse1") |> sph |> mine(["a", "b"])`:                     {"a", "b"},
		`load("sparse1") |> [dnh, sph |> prune] |> derive(method = 1+1)`: {"2", "2"},
		reading(t, "instance,method,cost", "a,theirs,5", "a,ours,4"):     {"theirs", "ours"},
	} {
		for _, then := range []string{"", savedAndRead(t)} {
			if diff := cmp.Diff(want, cells(t, last(t, host, program+then), "method")); diff != "" {
				t.Errorf("%s%s (-want +got):\n%s", program, then, diff)
			}
		}
	}
}

func TestAUsersCentralityIsNotAveragedWithItsNamesake(t *testing.T) {
	host := &notebook{names: map[string]any{"degree": func(g *graph.Graph) graph.VertexScores {
		scores := make(graph.VertexScores, g.NumVertices())
		for v := range scores {
			scores[v] = float64(1 + v%7)
		}
		return scores
	}}}
	const rest = ", 0) |> kmb |> table(rows = centrality, value = cost)"
	both := wording(last(t, host, three+"reweight([centrality, degree]"+rest))
	for name, alone := range map[string]*notebook{"builtin_degree": {}, "degree": host} {
		words := strings.Fields(wording(last(t, alone, three+"reweight(degree"+rest)))
		if want := " " + name + " " + words[len(words)-1]; !strings.Contains(both, want) {
			t.Errorf("%q is not in:\n%s", want, both)
		}
	}
}

func TestACommandsNameHidesNoOtherBuilder(t *testing.T) {
	const header = "instance,pipeline,heuristic,centrality,alpha,cost,best_known"
	says(t, reading(t, header, `a,"command(""./a"", name = ""sph"")",sph,none,,110,100`, `a,"reweight(core, 0) |> sph",sph,core,0,120,100`)+" |> table",
		`command("./a", name = "sph")`, "reweight(core, 0) |> sph")
	if text := says(t, reading(t, header, `a,"command(""./a |> b"", name = ""A (v2)"")",A (v2),none,,110,100`, "a,sph,sph,none,,120,100")+" |> table", "by heuristic"); strings.Contains(text, "./a") {
		t.Errorf("a name that is the command's own should stand for it:\n%s", text)
	}
}

func TestCompareAsksWhichWayIsBetter(t *testing.T) {
	scored := reading(t, "instance,heuristic,cost,best_known", "a,dnh,110,100", "a,sph,101,100", "b,dnh,110,100", "b,sph,105,100") + " |> derive(score = 100 - gap) |> "
	says(t, scored+"compare(value = score)", "lower equal higher", "sph 2 0.0% 0.0% 100.0% 7.00")
	says(t, scored+`compare(value = score, better = "higher")`, "better equal worse", "sph 2 100.0% 0.0% 0.0% 7.00")
	says(t, scored+`compare(value = score, better = "lower")`, "better equal worse", "sph 2 0.0% 0.0% 100.0% 7.00")
	says(t, scored+"compare(value = score) |> plot", "lower than dnh", "higher than dnh")
	says(t, scored+"plot(y = score, against = dnh)", "score below that of dnh")
	says(t, scored+"profile(score)", "that of the lowest score")
	expect.Error(t, dsl.NewSession(nil).Run(unstored(t), "", scored+`compare(better = "higher")`), "a higher gap is worse")
	expect.Error(t, dsl.NewSession(nil).Run(unstored(t), "", scored+`compare(better = "more")`), "lower")
}

// uneven has dnh first, and with gaps that where(gap < 8) removes on the first instance and with degree.
func uneven(t *testing.T) string {
	return reading(t, "instance,heuristic,centrality,alpha,cost,best_known",
		"a,dnh,degree,0.5,120,100", "a,sph,degree,0.5,101,100", "a,dnh,core,0.5,109,100", "a,sph,core,0.5,102,100",
		"b,dnh,degree,0.5,120,100", "b,sph,degree,0.5,103,100", "b,dnh,core,0.5,105,100", "b,sph,core,0.5,104,100",
	) + " |> where(gap < 8)"
}

func TestOrderAndBaselineOutliveWhereSaveAndRead(t *testing.T) {
	for _, then := range []string{"", savedAndRead(t), savedAndRead(t) + savedAndRead(t)} {
		says(t, uneven(t)+then+" |> compare(by = heuristic)", "from heuristic dnh")
		says(t, uneven(t)+then+" |> table(rows = centrality, columns = heuristic)", "centrality dnh sph")
	}
	// A release recorded no order, but the later instances show it.
	says(t, reading(t, "instance,heuristic,cost,format", "a,sph,5,1", "b,dnh,6,1", "b,sph,5,1")+" |> compare", "from heuristic dnh")
}

func TestATitleClaimsNoMoreInstancesThanEachMeanHas(t *testing.T) {
	for _, view := range []string{"table", "plot", "boxplot", "profile"} {
		says(t, uneven(t)+" |> "+view, "1 to 2 of 2 instances", "rows for different instances")
	}
	if text := says(t, uneven(t)+" |> table(rows = centrality, columns = heuristic)", "core 5.00 3.00"); strings.Contains(text, "*") {
		t.Errorf("a mean over other instances is marked as the best:\n%s", text)
	}
	runs := reading(t, "instance,heuristic,run,cost,best_known", "a,dnh,1,101,100", "a,dnh,2,120,100", "a,sph,1,101,100", "a,sph,2,102,100")
	says(t, runs+" |> where(gap < 8) |> table", "a, 1 to 2 runs")
	says(t, uneven(t)+" |> compare(by = heuristic, against = sph)", "Left out: 1 pair", "Left out: 1 baseline")
}

func TestALetNamedMethodKeepsItsMeaning(t *testing.T) {
	const plan = `load("grid1") |> [dnh, sph |> prune]`
	for _, then := range []string{"", savedAndRead(t)} {
		got := cells(t, last(t, &notebook{}, `let method = "sph"; `+plan+then+" |> where(heuristic == method)"), "pipeline")
		if diff := cmp.Diff([]string{"sph |> prune"}, got); diff != "" {
			t.Error(diff)
		}
		says(t, `let method = "pipeline"; `+plan+then+" |> table(columns = method)", "by pipeline")
	}
}
