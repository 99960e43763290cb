// Package toolkit has the compiled primitives that tree builders are written
// over: shortest paths, a growing tree, the terminals' metric closure, a
// forest with average distances, spanning trees and pruning.
//
// The primitives are methods of a Kit, which owns their memory so that a
// worker reuses it from one tree to the next. A Kit has one search of each
// kind: starting another of the same kind ends the first. Trees that the Kit's
// own methods return belong to the caller.
//
// In a directed graph, paths follow the arcs, and a tree leads away from the first
// terminal. SpanClosure, Forest, BestRoot and InducedSpanningTree have no
// meaning there, and panic with a message that says so. No primitive heeds prizes.
package toolkit

import (
	"context"
	"fmt"
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/random"
)

// Ties says how a search chooses among equally short paths.
type Ties int

// The ways to break ties.
const (
	FixedTies  Ties = iota // always the same way
	RandomTies             // at random, from the Kit's seed
)

const (
	none      = -1   // no vertex or edge
	maxDraws  = 16   // random choices that Draws remembers
	pollEvery = 1024 // steps of a search between looks at the context
)

// Kit holds one worker's scratch space, random source and context.
// It is not safe for concurrent use.
type Kit struct {
	ctx     context.Context
	workers int
	steps   int

	source random.Source
	draws  []draw
	// ranks orders tied vertices and edges. Searches consult it freely, and set
	// tied only where it decided something that reaches the result.
	ranks random.Source
	tied  bool

	arcs    sortedArcs
	paths   Paths
	regions regions
	growth  Growth
	closure ClosureTree
	forest  Forest
	subtree subtree
	checker graph.Checker
}

// New returns a Kit with seed 0, one worker and no deadline.
func New() *Kit {
	k := new(Kit)
	k.Start(context.Background(), 0, 1)
	return k
}

// Start prepares the Kit for a tree. Primitives that run in parallel use up to
// workers goroutines, which never changes their results.
func (k *Kit) Start(ctx context.Context, seed uint64, workers int) {
	k.ctx, k.workers = ctx, max(workers, 1)
	k.source, k.ranks = random.New(seed), random.New(^seed)
	k.draws, k.tied = k.draws[:0], false
}

// Canceled reports whether the context has ended. Primitives then return early
// with incomplete results, which the caller must discard.
func (k *Kit) Canceled() bool { return k.ctx.Err() != nil }

// interrupted is Canceled for inner loops.
func (k *Kit) interrupted() bool {
	k.steps++
	return k.steps%pollEvery == 0 && k.Canceled()
}

// Intn returns a random number from 0 to n-1. It panics unless n is positive.
func (k *Kit) Intn(n int) int {
	if n <= 0 {
		panic(fmt.Sprintf("Intn(%d): there is nothing to choose from", n))
	}
	value := k.source.Intn(n)
	if len(k.draws) <= maxDraws {
		k.draws = append(k.draws, draw{n, value})
	}
	return value
}

// needUndirected refuses a directed graph for a primitive, and so for the heuristics that are built on it.
func needUndirected(g *graph.Graph, primitive string) {
	if g.Directed() {
		panic(primitive + " needs an undirected graph: in a directed one, use ShortestPaths or Grow, or the heuristics SPH or IPD")
	}
}

// Draws is a record of the random choices behind a tree.
type Draws struct{ draws []draw }

type draw struct{ n, value int }

// Draws returns the random choices made since Start, and false if they were too
// many to keep. A run on the same graph whose seed Repeats them gives the same
// tree, so it can be skipped.
func (k *Kit) Draws() (Draws, bool) {
	if k.tied || len(k.draws) > maxDraws {
		return Draws{}, false
	}
	return Draws{slices.Clone(k.draws)}, true
}

// Repeats reports whether a Kit started with seed would make the same choices.
func (d Draws) Repeats(seed uint64) bool {
	source := random.New(seed)
	for _, choice := range d.draws {
		if source.Intn(choice.n) != choice.value {
			return false
		}
	}
	return true
}
