// Package presolve shrinks a Steiner tree problem without changing its optimum.
//
// The tests are those of Duin and Volgenant, and of Polzin and Vahdati
// Daneshmand. Each pass reads an immutable graph and returns an edit, which
// gives the next graph. An undo log maps its edges to the original ones.
//
// A graph may have prizes, as package pcst describes. Costs then include those that are lost.
package presolve

import (
	"fmt"
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/local"
	"github.com/steinerbook/steinerbook/solver/internal/pcst"
	"github.com/steinerbook/steinerbook/solver/rounding"
	"github.com/steinerbook/steinerbook/solver/toolkit"
)

// Problem is a problem on its way to being solved.
type Problem struct {
	// Graph is what is left. Its optimum plus Fixed is the original optimum.
	Graph *graph.Graph
	Fixed float64
	// Best is the best tree of the original graph so far, and Upper its cost, or +Inf.
	Best  graph.Tree
	Upper float64
	// Lower is a lower bound on the original optimum.
	Lower float64

	original *graph.Graph
	// The undo log. A piece is an original edge, by its number, or two earlier
	// pieces: joins[i] is piece number original.NumEdges() + i.
	pieces     []int32 // by edge of Graph
	joins      [][2]int32
	contracted []int32
	attached   []int32 // with prizes, by vertex of Graph: the piece that a tree with the vertex has too

	tested     []tested // by vertex of Graph
	onlyBetter bool
	solved     bool
	ascents    int // varies the root from one dual ascent to the next
	searcher   *local.Searcher
	latest     latest
}

// Validate returns an error unless g has a tree and can be reduced.
func Validate(g *graph.Graph) error {
	if missed := g.Unreachable(); missed != nil {
		return fmt.Errorf("no path joins terminal %d to terminal %d", missed[0], g.Terminals()[0])
	}
	// Edges that replace a vertex overlap, so their sum needs room below the limit of a graph.
	if limit := 1e250; g.MaxWeight() > limit {
		return fmt.Errorf("weight %g is over %g: scale the weights down", g.MaxWeight(), limit)
	}
	return nil
}

// New returns the problem of g, which passes Validate.
func New(g *graph.Graph) *Problem {
	p := &Problem{Graph: g, Upper: math.Inf(1), original: g, pieces: make([]int32, g.NumEdges())}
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
// From then on the optimum is the lesser of Upper, and Fixed plus that of Graph.
func (p *Problem) SeekBetter() { p.onlyBetter = true }

// Child returns the problem of finding a tree of p.Graph that improves on
// p.Upper. Its Best stays nil until there is one. p must not be solved.
func (p *Problem) Child() *Problem {
	child := New(p.Graph)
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
	clone.joins, clone.contracted = slices.Clip(p.joins), slices.Clip(p.contracted)
	return &clone
}

// Solved reports whether no tree is better than Upper.
func (p *Problem) Solved() bool { return p.solved }

// Closes reports whether Lower proves that no tree is better than Upper.
func (p *Problem) Closes() bool {
	return p.Lower > rounding.Cutoff(p.original.IntegerWeights(), p.Upper)
}

// Cutoff returns the most that a tree of Graph can cost and improve on Upper.
func (p *Problem) Cutoff() float64 {
	return rounding.Cutoff(p.original.IntegerWeights(), p.Upper) - p.Fixed
}

// Offer keeps a tree of the original graph if it is the best so far.
func (p *Problem) Offer(tree graph.Tree) {
	if cost := pcst.Cost(p.original, tree); cost < p.Upper {
		p.Best, p.Upper = append(graph.Tree{}, pcst.Checked(p.original, tree)...), cost
	}
}

// Restore returns a tree of the original graph, given edges of Graph that join
// its terminals. It costs at most Fixed more than they do.
func (p *Problem) Restore(edges []int) graph.Tree {
	stack := slices.Clone(p.contracted)
	for _, e := range edges {
		stack = append(stack, p.pieces[e])
	}
	if p.attached != nil {
		for v, in := range pcst.Members(p.Graph, edges) {
			if in && p.attached[v] != noPiece {
				stack = append(stack, p.attached[v])
			}
		}
	}
	m := p.original.NumEdges()
	seen := make([]bool, len(p.joins))
	var union []int
	for len(stack) > 0 {
		piece := int(stack[len(stack)-1])
		stack = stack[:len(stack)-1]
		if piece < m {
			union = append(union, piece)
		} else if !seen[piece-m] {
			seen[piece-m] = true
			stack = append(stack, p.joins[piece-m][:]...)
		}
	}
	return treeWithin(p.original, union)
}

// Project returns edges of Graph that stand for parts of a tree of the original
// graph. They have no cycle, but need not join the terminals.
func (p *Problem) Project(tree graph.Tree) graph.Tree {
	m := p.original.NumEdges()
	covered := make([]bool, m+len(p.joins))
	for _, e := range tree {
		covered[e] = true
	}
	for i, join := range p.joins {
		covered[m+i] = covered[join[0]] && covered[join[1]]
	}
	var edges []int
	for e, piece := range p.pieces {
		if covered[piece] {
			edges = append(edges, e)
		}
	}
	if p.Graph.Prizes() != nil {
		return toolkit.New().Union(p.Graph, edges)
	}
	return treeWithin(p.Graph, edges)
}

func (p *Problem) join(a, b int32) int32 {
	if a == noPiece || b == noPiece {
		return max(a, b)
	}
	p.joins = append(p.joins, [2]int32{a, b})
	return int32(p.original.NumEdges() + len(p.joins) - 1)
}

func (p *Problem) noteIfTrivial() {
	if g := p.Graph; len(g.Terminals()) < 2 && (g.Prizes() == nil || g.NumEdges() == 0) {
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
	p.Graph = MustBuild(new(graph.Builder), len(terminals), terminals, points)
	p.pieces, p.joins, p.attached, p.contracted = nil, nil, nil, make([]int32, len(p.Best))
	for i, e := range p.Best {
		p.contracted[i] = int32(e)
	}
	p.Fixed, p.Lower, p.solved = p.Upper, p.Upper, true
}

// treeWithin returns a spanning forest of the given edges, which may repeat,
// less the branches that lead to no terminal and are not worth their prizes.
func treeWithin(g *graph.Graph, edges []int) graph.Tree {
	kit := toolkit.New()
	tree := kit.Union(g, edges)
	if g.Prizes() == nil {
		tree = kit.TrimLeaves(g, tree)
	} else {
		tree = pcst.Prune(g, tree)
	}
	slices.Sort(tree)
	return tree
}
