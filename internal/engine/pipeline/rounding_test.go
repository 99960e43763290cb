package pipeline_test

import (
	"math"
	"testing"
)

// The optima are those of Dreyfus and Wagner's recurrence in extended precision.
func TestRoundingGivesNoFragmentAndNoFalseProof(t *testing.T) {
	for load, optimum := range map[string]float64{
		`"testdata/search-nontree-8.stp"`:                             0.560819841412331,
		`"testdata/search-nontree-21.stp"`:                            0.882323981511936,
		`"testdata/rectilinear-4-points.csv", metric = "rectilinear"`: 0.560819841412331,
		`"testdata/leaf-exact.stp"`:                                   8,
		`"testdata/leaf-exact-whole.stp"`:                             16000000000045,
	} {
		for _, row := range rowsOf(t, "load("+load+") |> [search(iterations = 1000), exact] |> run(runs = 12)").Rows() {
			if !(math.Abs(row.Cost-optimum) < min(0.5, 1e-12*optimum)) {
				t.Fatalf("%s on %s gives %v (%s), want %v", row.Method.Pipeline, load, row.Cost, row.Error, optimum)
			}
		}
	}
}
