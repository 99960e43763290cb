// Package unionfind keeps a partition of the numbers 0 to n-1.
package unionfind

import "github.com/steinerbook/steinerbook/solver/internal/scratch"

// Sets is a union-find forest with union by size and path halving.
// The zero value needs a Reset before use.
type Sets struct {
	parent []int32 // minus the size of the set, at a root
}

// New returns n sets of one element each.
func New(n int) *Sets {
	s := new(Sets)
	s.Reset(n)
	return s
}

// Reset makes n sets of one element each, reusing memory.
func (s *Sets) Reset(n int) { s.parent = scratch.Filled(s.parent, n, -1) }

// Find returns the element that stands for x's set.
func (s *Sets) Find(x int32) int32 {
	parent := s.parent
	for parent[x] >= 0 {
		up := parent[x]
		if parent[up] < 0 {
			return up
		}
		parent[x] = parent[up]
		x = parent[up]
	}
	return x
}

// Union merges the sets of a and b, and reports whether they were apart.
func (s *Sets) Union(a, b int32) bool {
	a, b = s.Find(a), s.Find(b)
	if a == b {
		return false
	}
	if s.parent[a] > s.parent[b] {
		a, b = b, a
	}
	s.parent[a] += s.parent[b]
	s.parent[b] = a
	return true
}
