package presolve

import (
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/toolkit"
)

// Restore returns a tree of the original graph, given edges of Model that join
// its terminals. It costs at most Fixed more than they do.
func (p *Problem) Restore(edges []int) graph.Tree {
	return treeWithin(p.original, p.originals(edges, func() []bool { return model.Members(p.Model.Graph, edges) }))
}

// Needed returns edges of the original graph among which there is an optimal tree. They may repeat.
func (p *Problem) Needed() []int {
	all := make([]int, p.Model.NumEdges())
	for e := range all {
		all[e] = e
	}
	return p.originals(all, func() []bool { return slices.Repeat([]bool{true}, p.Model.NumVertices()) })
}

// originals returns the edges that are in every tree, and those that some edges and vertices of Model stand for.
func (p *Problem) originals(edges []int, vertices func() []bool) []int {
	stack := slices.Concat(p.contracted, p.free)
	for _, e := range edges {
		stack = append(stack, p.pieces[e])
	}
	if p.attached != nil {
		for v, in := range vertices() {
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
	return union
}

// Project returns edges of Model that stand for parts of a tree of the original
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
	if p.Model.Symmetric() && p.Model.Prizes() != nil {
		return toolkit.New().Union(p.Model.Graph, edges)
	}
	return treeWithin(p.Model, edges)
}

func (p *Problem) join(a, b int32) int32 {
	if a == noPiece || b == noPiece {
		return max(a, b)
	}
	p.joins = append(p.joins, [2]int32{a, b})
	return int32(p.original.NumEdges() + len(p.joins) - 1)
}

// treeWithin returns a spanning forest of the given edges, which may repeat,
// less the branches that lead to no terminal and are not worth their prizes.
func treeWithin(m model.Model, edges []int) (tree graph.Tree) {
	switch kit := toolkit.New(); {
	case m.Directed():
		tree = m.Prune(edges)
	case m.Prizes() == nil:
		tree = kit.TrimLeaves(m.Graph, kit.Union(m.Graph, edges))
	default:
		tree = m.Prune(kit.Union(m.Graph, edges))
	}
	slices.Sort(tree)
	return tree
}
