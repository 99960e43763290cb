package solve_test

import (
	"cmp"
	"flag"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/limits"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/multistart"
	"github.com/steinerbook/steinerbook/solver/internal/presolve"
	"github.com/steinerbook/steinerbook/solver/internal/prooftest"
	"github.com/steinerbook/steinerbook/solver/internal/solve"
	"github.com/steinerbook/steinerbook/solver/internal/switches"
	"github.com/steinerbook/steinerbook/solver/internal/work"
	"github.com/steinerbook/steinerbook/stdlib/dataset"
)

// BenchmarkSwitches measures what each reduction and each tactic is worth, by turning it off. Its figures are
// the share of the edges that reductions leave, and the mean gap after a search, on the instances of -instances:
//
//	go test ./solver/internal/solve -run '^$' -bench Switches -benchtime 1x -instances I320
func BenchmarkSwitches(b *testing.B) {
	d, err := dataset.Load(b.Context(), *instances)
	if err != nil {
		b.Fatal(err)
	}
	for _, name := range slices.Concat([]string{"nothing"}, presolve.Switches(), multistart.Switches()) {
		b.Run("without "+name, func(b *testing.B) {
			ctx := switches.Off(b.Context(), name)
			var left, gap float64
			for _, entry := range d.Entries() {
				in, err := entry.Load(ctx)
				if err != nil {
					b.Fatal(err)
				}
				m := solve.Model{Model: model.Of(in.Graph)}
				reduced, reduceErr := m.Reduce(ctx)
				timed, cancel := limits.Timed(ctx, *searchTime)
				found, err := m.Search(timed, limits.Search{Workers: 1})
				if cancel(); cmp.Or(reduceErr, err) != nil {
					b.Fatal(reduceErr, err)
				}
				left += float64(reduced.Model.NumEdges()) / float64(m.NumEdges())
				gap += m.Cost(found.Tree)/in.BestKnown - 1
			}
			b.ReportMetric(100*left/float64(d.Len()), "%edges")
			b.ReportMetric(100*gap/float64(d.Len()), "%gap")
		})
	}
}

var (
	instances  = flag.String("instances", "DMXA", "the set or path for BenchmarkSwitches")
	searchTime = flag.Duration("search", 100*time.Millisecond, "the time for each search of BenchmarkSwitches")
)

func TestNoSwitchChangesTheOptimum(t *testing.T) {
	all := slices.Concat(presolve.Switches(), multistart.Switches())
	property := func(t *rapid.T, g *graph.Graph, optimum float64) {
		ctx, m := switches.Off(t.Context(), rapid.SliceOfN(rapid.SampledFrom(all), 1, 20).Draw(t, "off")...), solve.Model{Model: model.Of(g)}
		best, err := m.Exact(ctx, limits.Proof{Workers: 1})
		found, searchErr := m.Search(ctx, limits.Search{Iterations: 8, Workers: 1})
		if err != nil || searchErr != nil || found.LowerBound > optimum && !prooftest.Same(found.LowerBound, optimum) {
			t.Fatal(err, searchErr, found.LowerBound, optimum)
		}
		prooftest.Optimal(t, g, best, optimum)
	}
	prooftest.Check(t, property)
	prooftest.CheckPrizes(t, property)
}

func TestAReductionThatIsOffDoesNotRun(t *testing.T) {
	left := func(off ...string) int {
		p := presolve.New(model.Of(prooftest.Random(3, 16, 12)))
		p.Reduce(work.New(switches.Off(t.Context(), off...), 0), presolve.Quick)
		return p.Model.NumEdges()
	}
	if with, without := left(), left(presolve.Switches()...); without <= with {
		t.Errorf("%d edges are left with the tests, and %d without", with, without)
	}
}
