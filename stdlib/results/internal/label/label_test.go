package label

import (
	"slices"
	"testing"

	"github.com/steinerbook/steinerbook/internal/engine/rows"
)

func equal(t *testing.T, got []string, want ...string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAStageThatHoldsPipelinesKeepsWhatDiffers(t *testing.T) {
	equal(t, Shortest([]Method{
		{Text: "reduce |> repeat(noise(0.2) |> sph, time = 1s)", Heuristic: "repeat"},
		{Text: "reduce |> repeat(noise(0.2) |> sph |> improve, time = 1s)", Heuristic: "repeat"},
	}), "repeat(noise(0.2) |> sph)", "repeat(noise(0.2) |> sph |> improve)")
}

func TestAnAxisIsTheArgumentThatAlwaysHasItsValue(t *testing.T) {
	rest := Beside([]Method{
		{Text: "shake(1, 1)", Heuristic: "shake", Axes: []rows.Axis{{Name: "noise", Value: "1"}}},
		{Text: "shake(1, 2)", Heuristic: "shake", Axes: []rows.Axis{{Name: "noise", Value: "2"}}},
		{Text: "sph |> prune", Heuristic: "sph"},
	}, []string{"noise"})
	equal(t, rest.Labels, "shake(1, noise)", "shake(1, noise)", "sph |> prune")
}

func TestTheSameAxisOnAnotherStageIsADifference(t *testing.T) {
	second := []rows.Axis{{Name: "time", Value: "1s"}}
	rest := Beside([]Method{
		{Text: "search(time = 1s) |> bound", Heuristic: "search", Axes: second},
		{Text: "search |> bound(time = 1s)", Heuristic: "search", Axes: second},
	}, []string{"heuristic", "time"})
	if !rest.Differs || rest.Labels[0] == rest.Labels[1] {
		t.Errorf("%+v", rest)
	}
}

func TestANoteGivesTheArgumentsThatABuildersNameLeavesOut(t *testing.T) {
	var notes []string
	for _, a := range Beside([]Method{{Text: "shake(16, 0.2)", Heuristic: "shake"}, {Text: "search(time = 1s)", Heuristic: "search"}}, []string{heuristic}).Arguments {
		notes = append(notes, a.Note)
	}
	equal(t, notes, "shake is shake(16, 0.2).", "search has time = 1s.")
}

func TestAnotherProgramsRowsAreLabelledByTheirColumns(t *testing.T) {
	equal(t, Shortest([]Method{
		{Heuristic: "GRASP", Centrality: none, Axes: []rows.Axis{{Name: "pool size", Value: "10"}}},
		{Heuristic: "TM (1980)", Centrality: none},
	}), "GRASP(pool_size = 10)", `"TM (1980)"`)
}

func FuzzLabels(f *testing.F) {
	f.Add("reweight(shuffled(degree), 0.5) |> sph(span = false)", `command("a |> \"b\"", name = "sph")`, "sph", "0.5")
	f.Add("a(b) |> c)(", `"(" |> [x, y(]`, "", "")
	f.Add("reweight |> sph()", "sph |> sph(, )", "sph", "sph")
	f.Fuzz(func(t *testing.T, a, b, builder, value string) {
		if got := parse(a).String(); got != a {
			t.Fatalf("%q is printed as %q", a, got)
		}
		axes := []rows.Axis{{Name: alpha, Value: value}, {Name: "variant", Value: value}}
		methods := []Method{{a, builder, value, axes}, {b, builder, value, axes}}
		labels := Shortest(methods)
		if a != b && a != "" && b != "" && labels[0] == labels[1] {
			t.Fatalf("%q and %q are both %q", a, b, labels[0])
		}
		if rest := Beside(methods, []string{heuristic, centrality, alpha, "variant"}); a != b && (rest.Labels[0] == rest.Labels[1] || !rest.Differs) {
			t.Fatalf("%q and %q: %+v", a, b, rest)
		}
		Chosen(methods, heuristic, [][]int{{0, 1}})
	})
}
