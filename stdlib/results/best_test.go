package results_test

import (
	"testing"

	"github.com/steinerbook/steinerbook/internal/testkit/expect"
	fake "github.com/steinerbook/steinerbook/stdlib/internal/resultstest"
)

func TestBestKeepsTheLeastMeanAndTheBaseline(t *testing.T) {
	r := fake.New(fake.Methods("sph", "sph none 0.5", "sph none 0.1", "sph degree 0.5", "sph degree 0.1"),
		fake.On("B", "mean", 10, 20, 20, 20, 20, 20, 20, 12, 12, 10, 16),
		fake.On("B", "tie", 0.1, 1, 1, 1, 1, 1, 1, 0.3, 0.3, 0.1+0.2, 0.30000000000000004))
	best := must(must(r.Best("α", 0)).Where("run", "1"))
	equal(t, listed(best), []string{
		"mean: sph", "mean: sph none 0.1", "mean: sph degree 0.5",
		"tie: sph", "tie: sph none 0.1", "tie: sph degree 0.1",
	})
	equal(t, best.Notes(), []string{"Best α chosen in hindsight, for each instance."})
}

func TestBestOverTwoAxes(t *testing.T) {
	r := fake.New(fake.Methods("sph degree 0", "sph degree 1", "sph closeness 0", "sph closeness 1"),
		fake.On("B", "a", 1, 4, 3, 2, 5), fake.On("B", "b", 1, 4, 2, 3, 5))
	best := must(must(r.Best("α", 0)).Best("centrality", 0))
	equal(t, listed(best), []string{"a: sph closeness 0", "b: sph degree 1"})
	equal(t, best.Axes(), nil)
}

func TestBestDoesNotRewardFailure(t *testing.T) {
	r := fake.New(fake.Methods("sph degree 0.1", "sph degree 0.5"),
		fake.On("B", "lucky", 10, 10, nan, 12, 12), fake.On("B", "broken", 10, nan, nan, nan, nan))
	best := must(r.Best("α", 0))
	equal(t, listed(must(best.Where("run", "1"))), []string{"lucky: sph degree 0.5", "broken: sph degree 0.1"})
	equal(t, best.Notes()[1:], []string{"The choice of α passed over 3 failed rows.", "2 of 4 rows failed."})
}

func TestFoldsChooseByGapOnTheOtherInstancesOfTheSet(t *testing.T) {
	r := fake.New(fake.Methods("sph degree 0.1", "sph degree 0.5"),
		// By name the folds are {a, c} and {b, d}. The first prefers 0.5 by gap, though 0.1 by cost.
		fake.On("X", "c", 1000, 1000, 1100), fake.On("X", "a", 10, 15, 10),
		fake.On("X", "b", 100, 100, 101), fake.On("X", "d", 100, 100, 102),
		fake.On("Y", "e", 1, 9, 1), fake.On("Y", "f", 1, 9, 1))
	best := must(r.Best("α", 2))
	equal(t, values(best, "alpha"), []float64{0.1, 0.1, 0.5, 0.5, 0.5, 0.5})
	equal(t, best.Notes(), []string{"Best α chosen on the other instances of each set (2 folds)."})
	// With more folds than instances, each is left out alone.
	equal(t, values(must(r.Best("α", 1<<30)), "alpha"), []float64{0.5, 0.1, 0.5, 0.5, 0.5, 0.5})
}

func TestBestRefuses(t *testing.T) {
	r := sweep()
	_, err := r.Best("cost", 0)
	expect.Error(t, err, "cost is none")
	_, err = r.Best("α", 1)
	expect.Error(t, err, "folds must be 2 or more")
	_, err = r.Best("α", 5)
	expect.Error(t, err, "c1 is alone in its set")
	_, err = must(r.Best("α", 0)).Best("alpha", 0)
	expect.Error(t, err, "already chosen")
}

// A saved file with no row cannot say what was chosen, and must act as the rows that were saved.
func TestBestOfNoRowsIsNoRows(t *testing.T) {
	none := must(must(sweep().Best("α", 0)).Filter("cost < 0"))
	equal(t, must(none.Best("α", 0)).Len(), 0)
}
