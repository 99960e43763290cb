package model

import "github.com/steinerbook/steinerbook/solver/graph"

// FewestHops returns the best subtree of a breadth-first search from the root, over the usable edges or, if that
// is nil, over all. So it makes a tree of any edges that reach the terminals, at no more than their cost.
func (m Model) FewestHops(usable []bool) graph.Tree {
	if m.NumVertices() == 0 {
		return graph.Tree{}
	}
	return m.bestSubtree(m.breadthFirst(usable))
}

// visit is a vertex in the order of a breadth-first search, in which the children of a vertex stand together.
type visit struct {
	graph.Arc       // that enters it
	parent    int32 // a position
}

func (m Model) breadthFirst(usable []bool) []visit {
	position := make([]int32, m.NumVertices()) // from 1
	order := []visit{{Arc: graph.Arc{To: int32(LoneVertex(m.Graph))}}}
	position[order[0].To] = 1
	for i := 0; i < len(order); i++ {
		for _, arc := range m.Arcs(int(order[i].To)) {
			if position[arc.To] == 0 && (usable == nil || usable[arc.Edge]) && (!m.FreeRoot || i > 0 || len(order) == 1) {
				order = append(order, visit{arc, int32(i)})
				position[arc.To] = int32(len(order))
			}
		}
	}
	return order
}

// bestSubtree is strong pruning. It adds up losses and never subtracts, so a large prize hides no small weight.
func (m Model) bestSubtree(order []visit) graph.Tree {
	// By position: the prizes of its subtree, and the least cost below it in a tree that has it.
	prizes, least := make([]float64, len(order)), make([]float64, len(order))
	for i := len(order) - 1; i > 0; i-- {
		v := order[i]
		prizes[i] += Prize(m.Graph, int(v.To))
		prizes[v.parent] += prizes[i]
		least[v.parent] += min(prizes[i], v.Weight+least[i])
	}
	tree, top := graph.Tree{}, 0
	if m.FreeRoot && len(order) > 1 {
		var edge int32
		top, edge = m.bestStart(order, prizes, least)
		tree = append(tree, int(edge))
	}
	kept := make([]bool, len(order))
	kept[top] = true
	for i := top + 1; i < len(order); i++ {
		if v := order[i]; kept[v.parent] && v.Weight+least[i] < prizes[i] {
			kept[i], tree = true, append(tree, int(v.Edge))
		}
	}
	return tree
}

// bestStart returns the position of the start whose subtree is best, and the root's arc to it.
func (m Model) bestStart(order []visit, prizes, least []float64) (top int, edge int32) {
	outside := make([]float64, len(order)) // the prizes that are not in its subtree; at first, those of its siblings
	before, after := make([]float64, len(order)), make([]float64, len(order))
	for i := 1; i < len(order); i++ {
		j := len(order) - i
		outside[i] += before[order[i].parent]
		outside[j] += after[order[j].parent]
		before[order[i].parent] += prizes[i]
		after[order[j].parent] += prizes[j]
	}
	starts := make([]*graph.Arc, m.NumVertices())
	for i := range m.Arcs(m.Root()) {
		arc := &m.Arcs(m.Root())[i]
		starts[arc.To] = arc
	}
	top, edge = 1, order[1].Edge
	best := order[1].Weight + least[1]
	for i := 2; i < len(order); i++ {
		parent := order[i].parent
		outside[i] += outside[parent] + Prize(m.Graph, int(order[parent].To))
		if start := starts[order[i].To]; start != nil && start.Weight+least[i]+outside[i] < best {
			top, edge, best = i, start.Edge, start.Weight+least[i]+outside[i]
		}
	}
	return top, edge
}
