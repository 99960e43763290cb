package dsl_test

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/steinerbook/steinerbook/dsl"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/stdlib/chart"
	"github.com/steinerbook/steinerbook/stdlib/results"
	"github.com/steinerbook/steinerbook/stdlib/stage"
)

// ownStages has a core beside the built-in one, and a stage whose arguments go by position.
func ownStages() *notebook {
	return &notebook{params: map[string][]string{"shake": {"g", "tree", "rounds", "noise"}}, names: map[string]any{
		"shake":    func(_ *graph.Graph, tree graph.Tree, _, _ int) graph.Tree { return tree },
		"original": stage.New("core"),
		"core": func(g *graph.Graph) graph.VertexScores {
			return slices.Repeat(graph.VertexScores{1}, g.NumVertices())
		},
	}}
}

// listOfPipelines draws lists of one to four pipelines, whose stages may be lists too.
func listOfPipelines(t *rapid.T) string {
	stages := func(label string, choices ...string) string { return rapid.SampledFrom(choices).Draw(t, label) }
	var list []string
	for range rapid.IntRange(1, 4).Draw(t, "pipelines") {
		text := stages("reduction", "", "", "", "reduce |> ")
		if rapid.Bool().Draw(t, "reweighted") {
			text += fmt.Sprintf("reweight(%s, %s) |> ",
				stages("centrality", "degree", "none", "core", "original", "[none, degree]", "[core, original]", "sampled_betweenness([2, 4])", "shuffled(degree)"),
				stages("α", "0.5", "1", "[0.2, 0.5]"))
		}
		text += stages("builder", "sph", "dnh", "sph(span = false)", "[dnh, sph]", "sph(span = [true, false])", "search(iterations = 1)", "search(iterations = [1, 2])")
		for range rapid.IntRange(0, 2).Draw(t, "later") {
			text += " |> " + stages("stage", "prune", "improve", "span", "[none, improve]", "shake(1, 1)", "shake(1, [1, 2])")
		}
		list = append(list, text)
	}
	return "[" + strings.Join(list, ", ") + "]" + stages("last", "", "", " |> prune", " |> [none, span]")
}

// The layouts of a table, and the other views.
var (
	layouts     = []string{"", "rows = method, ", "rows = heuristic, ", "columns = centrality, ", "rows = method, columns = α, ", "rows = centrality, columns = heuristic, "}
	otherTables = []string{"table", "compare", "compare(by = method)", "compare(by = heuristic)"}
	charts      = []string{"plot", "plot(by = heuristic)", "plot(α, by = method)", "plot(centrality)", "boxplot", "scatter(nodes, cost)", "profile", "compare |> plot", "plot(against = none)"}
)

type views struct {
	*testing.T
	host    *notebook
	session *dsl.Session
}

func newViews(t *testing.T, rt *rapid.T, program string) views {
	v := views{T: t, host: ownStages()}
	v.session = dsl.NewSession(v.host)
	if _, err := v.show(program); err != nil {
		rt.Fatalf("%s: %v", program, err)
	}
	return v
}

func (v views) show(program string) (any, error) {
	v.host.shown = []any{nil}
	err := v.session.Run(unstored(v.T), "", program)
	return v.host.shown[len(v.host.shown)-1], err
}

var nameInPipeline = regexp.MustCompile(`[a-z_]+`)

// differences returns the stages and centralities that only some of the pipelines have.
func differences(pipelines []string) (names []string) {
	for _, pipeline := range pipelines {
		for _, name := range nameInPipeline.FindAllString(pipeline, -1) {
			lacks := func(other string) bool { return !slices.Contains(nameInPipeline.FindAllString(other, -1), name) }
			if slices.ContainsFunc(pipelines, lacks) && !slices.Contains([]string{"reweight", "none"}, name) {
				names = append(names, name)
			}
		}
	}
	return names
}

func TestNoViewGivesTwoPipelinesOneLabel(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		list := listOfPipelines(rt)
		v := newViews(t, rt, `let r = load("grid1") |> `+list+" |> run")
		r, _ := v.show("r")
		pipelines, labels := cells(t, r, "pipeline"), cells(t, r, "method")
		if distinct := slices.Compact(slices.Sorted(slices.Values(pipelines))); len(distinct) < len(pipelines) {
			rt.Skip("a user's function is run for each mention")
		} else if len(slices.Compact(slices.Sorted(slices.Values(labels)))) < len(labels) {
			rt.Fatalf("%s has the methods %q", list, labels)
		}
		check := func(view string) string {
			shown, err := v.show("r |> " + view)
			if err != nil && regexp.MustCompile(`nothing to compare|baseline is missing|the limit is`).MatchString(err.Error()) {
				return ""
			} else if err != nil {
				rt.Fatalf("%s |> %s: %v", list, view, err)
			}
			text := wording(shown)
			for _, name := range differences(pipelines) {
				// A chart may break a line within a name.
				if !strings.Contains(strings.ReplaceAll(text, " ", ""), name) && !strings.Contains(text, "Left out") && !strings.Contains(text, "The baselines are") {
					rt.Fatalf("%s |> %s does not mention %s:\n%s", list, view, name, text)
				}
			}
			if c, ok := shown.(*results.Comparison); ok {
				keys := map[string]bool{}
				for _, contrast := range c.Contrasts {
					if key := fmt.Sprint(contrast.Key); keys[key] || contrast.Results.Len()+contrast.Baseline.Len() > 2 {
						rt.Fatalf("%s |> %s has several pipelines under %s:\n%s", list, view, key, c)
					}
					keys[fmt.Sprint(contrast.Key)] = true
				}
			}
			return text
		}
		for _, layout := range layouts {
			// Each method has one row, and a title names the mean only if a cell has more.
			if shown := check("table(" + layout + "value = cost)"); strings.HasPrefix(shown, "Mean") {
				rt.Fatalf("%s has several pipelines in a cell:\n%s", list, shown)
			}
		}
		for _, view := range otherTables {
			check(view)
		}
		view := rapid.SampledFrom(charts).Draw(rt, "chart")
		if text := check(view); strings.Contains(text, "mean gap") || strings.Contains(text, "mean cost") {
			rt.Fatalf("%s |> %s averages pipelines:\n%s", list, view, text)
		}
	})
}

func TestEachViewIsTheSameAfterSaveAndRead(t *testing.T) {
	path := filepath.Join(t.TempDir(), "r.csv")
	steps := rapid.SampledFrom([]string{
		"where(gap < 4)", "where(gap > 0)", "where(heuristic != sph or nodes > 100)", "where(not (run == 1 and centrality == none))",
		"best(α)", "best(heuristic)", "best(centrality)", "best(method)", "best(run)", "derive(score = 100 - gap)",
	})
	rapid.Check(t, func(rt *rapid.T) {
		program := `let r = load(["grid1", "sparse1", "sparse2"]) |> ` + listOfPipelines(rt) + " |> run(2)"
		v := newViews(t, rt, program)
		for _, step := range rapid.SliceOfNDistinct(steps, 0, 3, rapid.ID).Draw(rt, "steps") {
			if _, err := v.show("let r = r |> " + step); err == nil { // it may name a value that these methods lack
				program += " |> " + step
			}
		}
		if _, err := v.show(fmt.Sprintf("r |> save(%[1]q); let back = read(%[1]q)", path)); err != nil {
			rt.Fatalf("%s: %v", program, err)
		}
		// A search's history is not saved, so no chart is against time.
		all := append(slices.Clone(otherTables), "where(cost > 0)", "best(α) |> table", "best(centrality) |> compare", "table(rows = [method, status], columns = instance)",
			rapid.SampledFrom(charts[2:]).Draw(rt, "chart"))
		for _, view := range all {
			var texts []string
			for _, name := range []string{"r", "back"} {
				shown, err := v.show(name + " |> " + view)
				if picture, ok := shown.(*chart.Chart); ok {
					shown = picture.SVG()
				} else if err != nil {
					shown = strings.SplitN(strings.Split(err.Error(), "\n")[0], ": ", 2)[1]
				}
				texts = append(texts, fmt.Sprint(shown))
			}
			if texts[0] != texts[1] {
				rt.Fatalf("%s |> %s is\n%.2000s\nand after save and read\n%.2000s", program, view, texts[0], texts[1])
			}
		}
	})
}
