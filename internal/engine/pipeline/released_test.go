package pipeline_test

import (
	"slices"
	"testing"

	"github.com/steinerbook/steinerbook/dsl"
	"github.com/steinerbook/steinerbook/internal/base/settings"
	"github.com/steinerbook/steinerbook/stdlib/results"
)

func rowsOf(t *testing.T, program string) *results.Results {
	t.Helper()
	v, err := dsl.NewSession(nil).Eval(settings.With(t.Context(), settings.Flags{Workers: 1, NoCache: true}), program)
	if err != nil {
		t.Fatal(err)
	}
	return v.(*results.Results)
}

// The costs are those that the release cf98730 prints.
func TestSPHOnOtherProblemsGivesTheReleasedRows(t *testing.T) {
	for data, want := range map[string][]float64{
		`load("testdata/24-points.csv", metric = "rectilinear")`: {3867, 3804, 3973, 3883, 3885, 3836},
		`load("sparse1") |> terminals_as_leaves`:                 {73, 70, 70, 73, 70, 70},
	} {
		var got []float64
		for _, row := range rowsOf(t, data+" |> sph |> run(runs = 6)").Rows() {
			got = append(got, row.Cost)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", data, got, want)
		}
	}
}

// Dual ascent alone gives less here.
func TestTheBoundWithAHopLimitIsNoWeakerThanTheReleasedOne(t *testing.T) {
	for _, row := range rowsOf(t, `load("sparse3") |> hop_limit(4..5) |> sph |> bound |> run(runs = 1)`).Rows() {
		if !(row.LowerBound >= 87) {
			t.Errorf("got the bound %v (%s), want 87", row.LowerBound, row.Error)
		}
	}
}
