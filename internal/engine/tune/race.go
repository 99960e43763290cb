package tune

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/steinerbook/steinerbook/internal/base/stats"
)

// The race is F-race (Birattari, Stützle, Paquete and Varrentrapp, 2002), with irace's defaults.
const (
	significance = 0.05
	// fewestBlocks is how many blocks come before the first test.
	fewestBlocks = 5
)

// failed is the gap of a row without a tree, which ranks last.
var failed = math.Inf(1)

// race gives candidates the same blocks, each an instance with a seed, and drops those that fall behind.
// A pass takes each instance once, and the next pass has the next seed.
type race struct {
	instances, budget int
	// run returns the gaps of candidates on the instances from..to-1, with the seed of a pass.
	run func(candidates []int, from, to, pass int) ([][]float64, error)

	gaps   [][]float64 // by candidate and block, as far as each got
	alive  []int
	blocks int
}

func (r *race) start(candidates int) error {
	r.gaps = make([][]float64, candidates)
	for c := range candidates {
		r.alive = append(r.alive, c)
	}
	// A test on few instances can drop the best for good, so a third of the budget goes before
	// the first one. Later tests are a twentieth apart, so that a long race is not spent on ranking.
	nextTest := max(fewestBlocks, min(r.instances, r.budget/3/candidates))
	for r.budget >= len(r.alive) && (r.blocks == 0 || len(r.alive) > 1 && !r.nothingToLearn()) {
		from := r.blocks % r.instances
		count := min(nextTest-r.blocks, r.instances-from, r.budget/len(r.alive))
		gaps, err := r.run(r.alive, from, from+count, r.blocks/r.instances)
		if err != nil {
			return err
		}
		for i, c := range r.alive {
			r.gaps[c] = append(r.gaps[c], gaps[i]...)
		}
		r.blocks, r.budget = r.blocks+count, r.budget-count*len(r.alive)
		if r.blocks == nextTest && len(r.alive) > 1 {
			r.drop()
			nextTest += max(1, r.blocks/20)
		}
	}
	return nil
}

// nothingToLearn reports whether the last pass gave what the one before it did, or tied all candidates.
func (r *race) nothingToLearn() bool {
	if r.blocks%r.instances != 0 || r.blocks < max(2*r.instances, fewestBlocks) {
		return false
	}
	// With few instances, one pass may repeat another by chance.
	recent := min(r.blocks-r.instances, max(r.instances, 2*fewestBlocks))
	repeats, ties := true, true
	for _, c := range r.alive {
		last := r.gaps[c][r.blocks-recent:]
		repeats = repeats && slices.Equal(last, r.gaps[c][r.blocks-recent-r.instances:][:recent])
		ties = ties && slices.Equal(last, r.gaps[r.alive[0]][r.blocks-recent:])
	}
	return repeats || ties
}

// drop removes the candidates that rank significantly behind the best. Ranks ignore
// the size of a loss, so one stays while its mean gap is level with the least.
func (r *race) drop() {
	leader, behind := slices.MinFunc(r.alive, r.compare), r.rankedBehind()
	r.alive = slices.DeleteFunc(r.alive, func(c int) bool { return behind[c] && !r.level(c, leader) })
}

func (r *race) rankedBehind() map[int]bool {
	values := make([][]float64, len(r.alive))
	for i, c := range r.alive {
		values[i] = r.gaps[c]
	}
	behind := map[int]bool{}
	if len(values) == 2 { // Friedman's test would be the weaker sign test
		if d := differences(values[0], values[1]); stats.Wilcoxon(d) < significance {
			firstIsWorse := stats.RanksPositive(d)
			behind[r.alive[0]], behind[r.alive[1]] = firstIsWorse, !firstIsWorse
		}
	} else if ranking := stats.Friedman(values); ranking.P < significance {
		least := slices.Min(ranking.Sums)
		for i, c := range r.alive {
			behind[c] = ranking.Sums[i]-least > ranking.Margin
		}
	}
	return behind
}

// level reports whether c's mean gap is within a standard error of the leader's. It is not if either failed alone.
func (r *race) level(c, leader int) bool {
	d := differences(r.gaps[c], r.gaps[leader])
	mean, deviation := stat.MeanStdDev(d, nil)
	return mean <= stat.StdErr(deviation, float64(len(d)))
}

// compare orders candidates by how far they got, then by their failures, and then by their mean gap.
func (r *race) compare(a, b int) int {
	meanA, failedA := summary(r.gaps[a])
	meanB, failedB := summary(r.gaps[b])
	return cmp.Or(len(r.gaps[b])-len(r.gaps[a]), failedA-failedB, cmp.Compare(meanA, meanB))
}

// summary returns the mean of the gaps that are known, and counts the others.
func summary(gaps []float64) (mean float64, failures int) {
	known := slices.DeleteFunc(slices.Clone(gaps), func(gap float64) bool { return gap == failed })
	return stats.Mean(known), len(gaps) - len(known)
}

func differences(a, b []float64) []float64 {
	d := make([]float64, len(a))
	for i := range d {
		if a[i] != b[i] { // both may have failed
			d[i] = a[i] - b[i]
		}
	}
	return d
}
