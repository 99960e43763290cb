// Package scratch reuses the memory of slices from one search to the next.
package scratch

import "slices"

// Resized returns a slice of length n, in the old memory if it fits. Its content is arbitrary.
func Resized[T any](old []T, n int) []T { return slices.Grow(old[:0], n)[:n] }

// Filled is Resized with n copies of value.
func Filled[T any](old []T, n int, value T) []T {
	s := Resized(old, n)
	for i := range s {
		s[i] = value
	}
	return s
}
