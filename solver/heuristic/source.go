// Package heuristic has the published Steiner tree heuristics.
//
// Each is one short file over the primitives of package toolkit, in the Go that
// the notebook's interpreter accepts, so that it can be copied into a cell and
// changed. With fewer than two terminals, the result is the empty tree. If they
// cannot be joined, it is nil, which Graph.Check refuses. A result belongs to the caller.
//
// SPH, IPD and Prune also serve for a directed graph, whose root is its first terminal. The others
// panic there, with a message that says so. None heeds prizes: package steiner has methods for every problem.
package heuristic

import "embed"

//go:embed adh.go dnh.go ipd.go ispt.go kmb.go mst_steiner.go prune.go span.go sph.go
var sources embed.FS

// Source returns the Go file of a stage, such as "sph" or "mst_steiner".
func Source(stage string) (string, bool) {
	text, err := sources.ReadFile(stage + ".go")
	return string(text), err == nil
}
