package stats

import (
	"cmp"
	"math"
	"slices"
)

// Wilcoxon returns the two-sided p-value of the signed-rank test that paired
// differences are symmetric about zero. Zeros are dropped and ties share their
// mean rank; with nothing left it is 1.
//
// It chooses its method as scipy.stats.wilcoxon does: the exact distribution for
// up to 50 differences, or up to 13 if there are ties or zeros, and otherwise
// the normal approximation with a tie correction and no continuity correction.
func Wilcoxon(differences []float64) float64 {
	ranks, positive, ties := signedRanks(differences)
	if len(ranks) == 0 {
		return 1
	}
	if len(differences) <= 13 || len(differences) <= 50 && ties == 0 && len(ranks) == len(differences) {
		return exactP(ranks, positive)
	}
	n := float64(len(ranks))
	z := (float64(positive)/2 - n*(n+1)/4) / math.Sqrt((n*(n+1)*(2*n+1)-ties/2)/24)
	return math.Erfc(math.Abs(z) / math.Sqrt2)
}

// RanksPositive reports whether Wilcoxon's test leans to the positive differences. Their mean may not.
func RanksPositive(differences []float64) bool {
	ranks, positive, _ := signedRanks(differences)
	return 2*positive > len(ranks)*(len(ranks)+1)
}

// signedRanks ranks the differences that are not zero by size. The ranks are doubled, so that the mean
// rank of a tie is whole. It also gives the sum of the positive ones' ranks, and the term that corrects for ties.
func signedRanks(differences []float64) (ranks []int, positive int, ties float64) {
	d := slices.DeleteFunc(slices.Clone(differences), func(x float64) bool { return x == 0 })
	slices.SortFunc(d, func(a, b float64) int { return cmp.Compare(math.Abs(a), math.Abs(b)) })
	ranks = make([]int, len(d))
	for from, to := 0, 0; from < len(d); from = to {
		for to++; to < len(d) && math.Abs(d[to]) == math.Abs(d[from]); {
			to++
		}
		for i := from; i < to; i++ {
			if ranks[i] = from + to + 1; d[i] > 0 {
				positive += ranks[i]
			}
		}
		t := float64(to - from)
		ties += t*t*t - t
	}
	return ranks, positive, ties
}

// exactP returns the share of all signings of the ranks whose positive sum is
// as far from the middle as the one observed.
func exactP(ranks []int, observed int) float64 {
	total := len(ranks) * (len(ranks) + 1)
	ways := make([]float64, min(observed, total-observed)+1)
	ways[0] = 1
	for _, rank := range ranks {
		for sum := len(ways) - 1; sum >= rank; sum-- {
			ways[sum] += ways[sum-rank]
		}
	}
	tail := 0.0
	for _, w := range ways {
		tail += w
	}
	return min(1, math.Ldexp(tail, 1-len(ranks)))
}

// Holm returns the p-values adjusted by Holm's step-down method, in the same order.
func Holm(p []float64) []float64 {
	order := make([]int, len(p))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(p[a], p[b]) })
	adjusted, floor := make([]float64, len(p)), 0.0
	for rank, i := range order {
		floor = max(floor, min(1, float64(len(p)-rank)*p[i]))
		adjusted[i] = floor
	}
	return adjusted
}
