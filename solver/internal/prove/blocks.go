package prove

import (
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/presolve"
	"github.com/steinerbook/steinerbook/solver/internal/work"
)

// block is a largest part of a graph that has no cut vertex.
type block struct {
	edges     []int
	terminals []int // its own, and the cut vertices that lead to others
}

// solveBlocks splits a problem at its cut vertices, and solves all blocks but the largest.
//
// Lemma. A tree is optimal if and only if its part in each block is an optimal
// tree for the block's terminals and the cut vertices behind which others lie.
func solveBlocks(meter *work.Meter, p *presolve.Problem, memory int64) {
	if p.Solved() {
		return
	}
	g := p.Model
	blocks := blocksOf(g)
	meter.Spend(4 * g.NumEdges())
	slices.SortStableFunc(blocks, func(a, b block) int { return len(a.edges) - len(b.edges) })
	var needed, useless []int
	for _, b := range blocks[:len(blocks)-1] {
		tree, err := Solve(meter, b.model(g), Options{Memory: memory / 2})
		if err != nil {
			break
		}
		for i, e := range b.edges {
			if _, in := slices.BinarySearch(tree, i); in {
				needed = append(needed, e)
			} else {
				useless = append(useless, e)
			}
		}
	}
	p.Settle(meter, needed, useless)
}

func (b block) model(g model.Model) model.Model {
	numbers := map[int]int{}
	number := func(v int) int {
		if _, known := numbers[v]; !known {
			numbers[v] = len(numbers)
		}
		return numbers[v]
	}
	var builder graph.Builder
	for _, e := range b.edges {
		edge := g.Edge(e)
		builder.AddEdge(number(edge.U), number(edge.V), edge.Weight)
	}
	terminals := make([]int, len(b.terminals))
	for i, t := range b.terminals {
		terminals[i] = number(t)
	}
	return g.Like(&builder, len(numbers), terminals, nil)
}

// blocksOf is Hopcroft and Tarjan's depth-first search, from a terminal.
func blocksOf(g model.Model) (blocks []block) {
	type visit struct {
		vertex, nextArc, low int
		edges, terminals     int  // how many were waiting for a block when it was reached
		required             bool // it is a terminal, or the top of a block that has one
	}
	root := g.Terminals()[0]
	depths := make([]int, g.NumVertices()) // from 1
	depths[root] = 1
	var waiting block
	for path := []visit{{vertex: root, low: 1}}; ; {
		here := &path[len(path)-1]
		if arcs := g.Arcs(here.vertex); here.nextArc < len(arcs) {
			arc := arcs[here.nextArc]
			here.nextArc++
			if depth := depths[arc.To]; depth == 0 {
				depths[arc.To] = len(path) + 1
				path = append(path, visit{int(arc.To), 0, len(path), len(waiting.edges), len(waiting.terminals), g.IsTerminal(int(arc.To))})
				waiting.edges = append(waiting.edges, int(arc.Edge))
			} else if depth < len(path)-1 {
				here.low, waiting.edges = min(here.low, depth), append(waiting.edges, int(arc.Edge))
			}
			continue
		}
		if path = path[:len(path)-1]; len(path) == 0 {
			return blocks
		}
		if here.required {
			waiting.terminals = append(waiting.terminals, here.vertex)
		}
		parent := &path[len(path)-1]
		if parent.low = min(parent.low, here.low); here.low == len(path) {
			b := block{slices.Clone(waiting.edges[here.edges:]), append([]int{parent.vertex}, waiting.terminals[here.terminals:]...)}
			blocks, parent.required = append(blocks, b), parent.required || len(b.terminals) > 1
			waiting = block{waiting.edges[:here.edges], waiting.terminals[:here.terminals]}
		}
	}
}
