// Package random is a small generator, SplitMix64 (Steele, Lea and Flood,
// 2014). Unlike math/rand, it gives the same draws on every machine and Go
// release, which stored rows and the sample's optima depend on.
package random

import "math/bits"

const increment = 0x9e3779b97f4a7c15

// Source is the state of a generator.
type Source uint64

// New returns the generator for a seed.
func New(seed uint64) Source { return Source(mix(seed)) }

// Hash scatters x, so that neighbouring numbers share nothing.
func Hash(x uint64) uint64 { return mix(x + increment) }

// At returns the number at place i of the sequence, without advancing it.
func (s Source) At(i int32) uint64 { return mix(uint64(s) + uint64(i)*increment) }

// Intn returns the next number from 0 to n-1. Its bias is below n / 2^64.
func (s *Source) Intn(n int) int {
	*s += increment
	high, _ := bits.Mul64(mix(uint64(*s)), uint64(n))
	return int(high)
}

// Between returns the next number from low to high, both included.
func (s *Source) Between(low, high int) int { return low + s.Intn(high-low+1) }

// Choose returns k different numbers below n, in random order.
func (s *Source) Choose(k, n int) []int {
	numbers := make([]int, n)
	for i := range numbers {
		numbers[i] = i
	}
	for i := range k {
		j := s.Between(i, n-1)
		numbers[i], numbers[j] = numbers[j], numbers[i]
	}
	return numbers[:k]
}

// Shuffle permutes values at random.
func Shuffle[T any](s *Source, values []T) {
	for i := len(values) - 1; i > 0; i-- {
		j := s.Intn(i + 1)
		values[i], values[j] = values[j], values[i]
	}
}

func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
