package pipeline_test

import (
	"math"
	"testing"

	"github.com/steinerbook/steinerbook/dsl"
	"github.com/steinerbook/steinerbook/internal/base/settings"
	"github.com/steinerbook/steinerbook/stdlib/results"
)

// The optima are those of Dreyfus and Wagner's recurrence in extended precision.
func TestRoundingGivesNoFragmentAndNoFalseProof(t *testing.T) {
	ctx := settings.With(t.Context(), settings.Flags{Workers: 1, NoCache: true})
	for load, optimum := range map[string]float64{
		`"testdata/search-nontree-8.stp"`:                             0.560819841412331,
		`"testdata/search-nontree-21.stp"`:                            0.882323981511936,
		`"testdata/rectilinear-4-points.csv", metric = "rectilinear"`: 0.560819841412331,
		`"testdata/leaf-exact.stp"`:                                   8,
		`"testdata/leaf-exact-whole.stp"`:                             16000000000045,
	} {
		v, err := dsl.NewSession(nil).Eval(ctx, "load("+load+") |> [search(iterations = 1000), exact] |> run(runs = 12)")
		if err != nil {
			t.Fatal(err)
		}
		for _, row := range v.(*results.Results).Rows() {
			if !(math.Abs(row.Cost-optimum) < min(0.5, 1e-12*optimum)) {
				t.Fatalf("%s on %s gives %v (%s), want %v", row.Method.Pipeline, load, row.Cost, row.Error, optimum)
			}
		}
	}
}
