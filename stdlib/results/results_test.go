package results_test

import (
	"context"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/steinerbook/steinerbook/internal/testkit/expect"
	fake "github.com/steinerbook/steinerbook/stdlib/internal/resultstest"
	"github.com/steinerbook/steinerbook/stdlib/results"
)

var nan = math.NaN()

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func equal[T any](t *testing.T, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateNaNs(), cmp.AllowUnexported(results.Row{}), cmpopts.EquateEmpty(), cmpopts.EquateApprox(1e-12, 0)); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

// listed names the instance and method of each row.
func listed(r *results.Results) []string {
	var lines []string
	for _, row := range r.Rows() {
		lines = append(lines, row.Instance.Name+": "+row.Method.Pipeline)
	}
	return lines
}

func values(r *results.Results, column string) []float64 { return r.Values(must(r.Column(column))) }

func sweep() *results.Results {
	return fake.New(fake.Methods("sph", "sph degree 0.5", "sph degree 0.1", "dnh degree 0.5"),
		fake.On("C", "c1", 100, 110, 112, 104, 106, 108, nan, 120, 120),
		fake.On("B", "b1", 50, 55, 55, 50, 51, 52, 52, 60, 60))
}

func TestGroupOrdersNumbersByAmountAndNamesAsRun(t *testing.T) {
	var got []string
	for _, g := range must(sweep().Group("set", "α")) {
		got = append(got, fmt.Sprint(g.Key[0].Text, " ", g.Key[1].Text, " ", values(g.Results, "gap"), " ", g.Failed()))
	}
	equal(t, got, []string{"C  [10 12] 0", "C 0.1 [8] 1", "C 0.5 [4 6 20 20] 0", "B  [10 10] 0", "B 0.1 [4 4] 0", "B 0.5 [0 2 20 20] 0"})
}

func TestGroupByRun(t *testing.T) {
	second := must(sweep().Group("run"))[1]
	equal(t, values(second.Results, "cost"), []float64{112, 106, 120, 55, 51, 52, 60})
	equal(t, second.InstanceMeans(must(second.Column("cost"))), []float64{338.0 / 3, 54.5})
}

func TestDurationsSortByAmount(t *testing.T) {
	r := fake.New(fake.Methods("search time=1m0s", "search time=500ms", "search time=10s"), fake.On("B", "b1", 1, 1, 2, 3))
	var got []results.Value
	for _, g := range must(r.Group("time")) {
		got = append(got, g.Key[0])
	}
	equal(t, got, []results.Value{{"500ms", 0.5}, {"10s", 10}, {"1m0s", 60}})
	equal(t, values(must(r.Where("time", "60s")), "cost"), []float64{1})
}

func TestAxesAreThoseAMeanWouldRunAcross(t *testing.T) {
	r := sweep()
	equal(t, r.Axes(), []string{"heuristic", "centrality", "alpha"})
	equal(t, r.Axes("α"), []string{"heuristic"}) // the centrality follows from α
	equal(t, r.Axes("pipeline"), nil)
	equal(t, must(r.Best("α", 0)).Axes(), []string{"heuristic", "centrality"})
	pace := fake.New(fake.Methods("sph"), fake.On("Track1", "instance001", 1, 1), fake.On("Track2", "instance001", 1, 1))
	equal(t, pace.Axes("instance"), []string{"set"})
}

func TestAnAxisCannotHideAColumn(t *testing.T) {
	r := fake.New(fake.Methods("mine cost=1", "mine cost=2"), fake.On("B", "b1", 5, 7, 8))
	equal(t, values(r, "cost"), []float64{7, 8})
	equal(t, values(r, "cost_axis"), []float64{1, 2})
}

func TestWhere(t *testing.T) {
	r := sweep()
	equal(t, values(must(must(r.Where("α", "0.10", "")).Where("set", "B")), "cost"), []float64{55, 55, 52, 52})
	equal(t, listed(must(r.Where("status", "failed"))), []string{"c1: sph degree 0.1"})
	equal(t, listed(must(r.Where("gap", "0"))), []string{"b1: sph degree 0.5"})
	equal(t, must(must(r.Where("heuristic", "dnh")).Where("α", "0.1")).String(), "No rows.")
	for _, c := range [][3]string{
		{"centrallity", "degree", `unknown column "centrallity"; did you mean "centrality"?`},
		{"centrality", "degre", `no row has centrality "degre"; did you mean "degree"?`},
		{"α", "0.3", `no row has alpha "0.3"; there are 0.5 and 0.1`},
		{"cost", "low", "cost is a column of numbers"},
	} {
		_, err := r.Where(c[0], c[1])
		expect.Error(t, err, c[2])
	}
}

func TestGapFallsBackToTheBestCostOfTheWholeExperiment(t *testing.T) {
	r := fake.New(fake.Methods("sph", "dnh"), fake.On("mine", "a", nan, 200, 210), fake.On("mine", "b", 10, 11, 12), fake.On("mine", "empty", 0, 0, 0))
	dnh := must(r.Where("heuristic", "dnh"))
	equal(t, values(dnh, "gap"), []float64{5, 20, 0})
	equal(t, dnh.Notes(must(r.Column("gap"))), []string{"No best known cost for 1 of 3 instances: their gaps are to the best cost found."})
	equal(t, dnh.Notes(must(r.Column("cost"))), nil)
}

func TestCertifiedGap(t *testing.T) {
	rows := fake.Rows(fake.Methods("sph", "dnh"), fake.On("mine", "a", nan, 210, 220))
	rows[0].LowerBound = 200
	r := results.New(rows, nil)
	equal(t, values(r, "certified_gap"), []float64{5})
	equal(t, r.Notes(must(r.Column("certified_gap"))), []string{"Left out: 1 row with no certified_gap."})
}

func TestSummaryListsFewRowsAndWhyTheyFailed(t *testing.T) {
	r := fake.New(fake.Methods("sph", "dnh"), fake.On("B", "b1", 20_000_000, 21_000_000, nan))
	equal(t, r.String(), `2 rows: 2 methods on b1
instance  heuristic      cost  best known  gap (%)  time (s)
--------  ---------  --------  ----------  -------  --------
b1        sph        21000000    20000000     5.00  21000.00
b1        dnh          failed    20000000        –         –
1 of 2 rows failed.
1 row of b1: out of memory`)
}

// large has the shape of the 2024 paper's experiment: 180 methods and 50 runs.
func large(instances int) []results.Row {
	var names []string
	for i := range 180 {
		names = append(names, fmt.Sprintf("h%d c%d 0.%d", i/60, i/10%6, i%10))
	}
	methods := fake.Methods(names...)
	rows := make([]results.Row, 0, instances*9000)
	for i := range instances {
		in := fake.Instance(fmt.Sprint("set", i%8), fmt.Sprint("instance", i), 1000)
		for j := range 9000 {
			rows = append(rows, results.Row{Instance: in, Method: methods[j/50], Run: j%50 + 1, Cost: float64(1000 + (i+7)*j%101), LowerBound: nan, Seconds: 0.000123})
		}
	}
	return rows
}

func TestSummaryOfManyRowsIsShort(t *testing.T) {
	summary := results.New(large(5), nil).String()
	if !strings.HasPrefix(summary, "45,000 rows: 180 methods on 5 instances") || strings.Count(summary, "\n") > 20 {
		t.Errorf("the summary is:\n%s", summary)
	}
}

func TestDigestIgnoresTimesOnly(t *testing.T) {
	digest := func(change func(*results.Row)) any {
		rows := sweep().Rows()
		change(&rows[0])
		return results.New(rows, nil).Render().Metadata["steinerbook"].(map[string]any)["digest"]
	}
	same := digest(func(*results.Row) {})
	if digest(func(row *results.Row) { row.Seconds = 1e-6 }) != same {
		t.Error("a time changed the digest")
	}
	if digest(func(row *results.Row) { row.Cost++ }) == same {
		t.Error("a cost did not change the digest")
	}
}

func BenchmarkVerbs(b *testing.B) {
	rows := large(412) // 3.7 million
	r := results.New(rows, nil)
	best := must(r.Best("α", 0))
	path := b.TempDir() + "/results.csv"
	for _, verb := range []struct {
		name string
		run  func()
	}{
		{"new", func() { results.New(rows, nil) }},
		{"summary", func() { r.Render() }},
		{"where", func() { must(r.Where("centrality", "c1")) }},
		{"best", func() { must(r.Best("α", 5)) }},
		{"compare", func() { must(best.Compare(results.CompareOptions{})) }},
		{"save", func() { must(0, r.Save(path)) }},
		{"read", func() { must(results.Read(context.Background(), path)) }},
	} {
		b.Run(verb.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				verb.run()
			}
		})
	}
}

func TestWholeCostsAreComparedExactly(t *testing.T) {
	r := fake.New(fake.Methods("sph", "dnh"), fake.On("B", "b1", 16e12, 16e12+46, 16e12+45))
	best, err := r.Best("heuristic", 0)
	if err != nil || best.Rows()[0].Method.Heuristic != "dnh" {
		t.Errorf("best kept the dearer tree, or failed with %v", err)
	}
	c, err := r.Compare(results.CompareOptions{})
	if err != nil || c.Contrasts[0].Better != 1 {
		t.Errorf("got %v, %v, want dnh to be better", c, err)
	}
}
