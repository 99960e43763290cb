// Package presolve shrinks a Steiner tree problem without changing its optimum.
//
// The tests are those of Duin and Volgenant, and of Polzin and Vahdati
// Daneshmand. Each pass reads an immutable graph and returns an edit, which
// gives the next graph. An undo log maps its edges to the original ones.
//
// A graph may have prizes, and arcs, as package model describes. Costs then include those that are lost.
package presolve

import (
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/local"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/rounding"
)

// Problem is a problem on its way to being solved.
type Problem struct {
	// Model is what is left. Its optimum plus Fixed is the original optimum.
	Model model.Model
	Fixed float64
	// Best is the best tree of the original graph so far, and Upper its cost, or +Inf.
	Best  graph.Tree
	Upper float64
	// Lower is a lower bound on the original optimum.
	Lower float64

	original model.Model
	// The undo log. A piece is an original edge, by its number, or two earlier
	// pieces: joins[i] is piece number original.NumEdges() + i.
	pieces     []int32 // by edge of Model
	joins      [][2]int32
	contracted []int32
	free       []int32 // arcs within merged vertices, of which a tree takes those that it needs
	attached   []int32 // with prizes, by vertex of Model: the piece that a tree with the vertex has too

	tested     []tested // by vertex of Model
	onlyBetter bool
	solved     bool
	ascents    int // varies the root from one dual ascent to the next
	searcher   *local.Searcher
	latest     latest
}

// New returns the problem of g, which is valid.
func New(g model.Model) *Problem {
	p := &Problem{Model: g, Upper: math.Inf(1), original: g, pieces: make([]int32, g.NumEdges())}
	p.tested = make([]tested, g.NumVertices())
	for e := range p.pieces {
		p.pieces[e] = int32(e)
	}
	if g.Prizes() != nil {
		p.attached = slices.Repeat([]int32{noPiece}, g.NumVertices())
	}
	p.noteIfTrivial()
	return p
}

// SeekBetter lets reductions drop every tree that is no better than Upper.
// From then on the optimum is the lesser of Upper, and Fixed plus that of Model.
func (p *Problem) SeekBetter() { p.onlyBetter = true }

// Child returns the problem of finding a tree of p.Model that improves on
// p.Upper. Its Best stays nil until there is one. p must not be solved.
func (p *Problem) Child() *Problem {
	child := New(p.Model)
	child.onlyBetter, child.Upper = true, p.Upper-p.Fixed
	child.ascents, child.searcher = p.ascents, p.searcher
	copy(child.tested, p.tested)
	return child
}

// Use gives the problem other memory for local search than its parent's, so that both can work at once.
func (p *Problem) Use(searcher *local.Searcher) { p.searcher = searcher }

// Adopt takes the best tree of a Child, if it has a better one.
func (p *Problem) Adopt(child *Problem) {
	if child.Best != nil && p.Fixed+child.Upper < p.Upper {
		p.Offer(p.Restore(child.Best))
	}
}

// Clone returns a copy that can be reduced while p is in use.
func (p *Problem) Clone() *Problem {
	clone := *p
	clone.searcher, clone.latest, clone.tested = nil, latest{}, slices.Clone(p.tested)
	clone.joins, clone.contracted, clone.free = slices.Clip(p.joins), slices.Clip(p.contracted), slices.Clip(p.free)
	return &clone
}

// Solved reports whether no tree is better than Upper.
func (p *Problem) Solved() bool { return p.solved }

// Closes reports whether Lower proves that no tree is better than Upper.
func (p *Problem) Closes() bool {
	return p.Lower > rounding.Cutoff(p.original.IntegerWeights(), p.Upper)
}

// Cutoff returns the most that a tree of Model can cost and improve on Upper.
func (p *Problem) Cutoff() float64 {
	return rounding.Cutoff(p.original.IntegerWeights(), p.Upper) - p.Fixed
}

// Offer keeps a tree of the original graph if it is the best so far.
func (p *Problem) Offer(tree graph.Tree) {
	if cost := p.original.Cost(tree); cost < p.Upper {
		p.Best, p.Upper = append(graph.Tree{}, p.original.Checked(tree)...), cost
	}
}

func (p *Problem) noteIfTrivial() {
	if g := p.Model; !g.FreeRoot && len(g.Terminals()) < 2 && (g.Prizes() == nil || g.NumEdges() == 0) {
		p.Offer(p.Restore(nil))
		p.close()
	}
}

// close records that Upper is the optimum, and contracts all of Best.
func (p *Problem) close() {
	var points []graph.Point
	var terminals []int
	if t := p.original.Terminals(); len(t) > 0 {
		terminals = []int{0}
		if all := p.original.Points(); all != nil {
			points = []graph.Point{all[t[0]]}
		}
	}
	p.Model = p.original.Like(new(graph.Builder), len(terminals), terminals, points)
	p.pieces, p.joins, p.attached, p.free, p.contracted = nil, nil, nil, nil, make([]int32, len(p.Best))
	for i, e := range p.Best {
		p.contracted[i] = int32(e)
	}
	p.Fixed, p.Lower, p.solved = p.Upper, p.Upper, true
}
