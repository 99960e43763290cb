// Package rounding is the one policy by which costs are compared.
//
// If all weights and prizes are whole numbers and a cost is below 2⁵⁰, no sum is
// rounded, and bounds and proofs are exact. Otherwise two costs within
// Tolerance of each other count as equal. A proof then says that no tree is
// lighter by more than that share of the true cost, and a bound is lowered by it.
package rounding

import "math"

// Tolerance is the relative difference below which rounded costs count as equal.
// It is some thousands of times the error of one addition.
const Tolerance = 1e-12

// Exact reports whether sums are free of rounding, up to a few times the given
// cost. whole says that all their terms are whole numbers.
func Exact(whole bool, cost float64) bool { return whole && cost < 1<<50 }

// Cutoff returns the most that a tree can cost and still be better than upper.
func Cutoff(whole bool, upper float64) float64 {
	if Exact(whole, upper) {
		return math.Ceil(upper) - 1
	}
	return math.Nextafter(float64(upper*(1-Tolerance)), -1)
}

// Lowered returns a bound that holds although its sums may have been rounded.
func Lowered(whole bool, bound float64) float64 {
	if Exact(whole, bound) {
		return bound
	}
	return float64(bound * (1 - Tolerance))
}

// Below reports whether cost is less than other by more than rounding explains.
// It takes two whole numbers to be sums of whole numbers.
func Below(cost, other float64) bool {
	return cost < Lowered(cost == math.Trunc(cost) && other == math.Trunc(other), other)
}
