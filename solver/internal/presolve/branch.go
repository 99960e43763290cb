package presolve

import (
	"cmp"
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/work"
)

// A Branch is a change to a Child that keeps some of its trees.
type Branch func(child *Problem, meter *work.Meter)

// Branches returns two changes, of which one keeps an optimal tree. The likelier is last.
// A symmetric model must have a non-terminal.
func (p *Problem) Branches(meter *work.Meter) [2]Branch {
	if p.latest.model != p.Model {
		p.FindTree(meter)
	}
	branch := func(change func(*edit)) Branch {
		return func(child *Problem, meter *work.Meter) {
			ed := child.newEdit()
			change(ed)
			child.apply(meter, ed)
		}
	}
	if v := p.branchVertex(); v >= 0 {
		return [2]Branch{branch(func(ed *edit) { ed.deleteVertex(v) }), branch(func(ed *edit) { ed.require(v) })}
	}
	// All vertices are terminals, and each takes one of the arcs into it.
	m := p.Model
	v := slices.MaxFunc(m.Terminals(), func(u, v int) int { return len(m.Into(u)) - len(m.Into(v)) })
	reduced := func(arc graph.Arc) float64 { return p.latest.dual.Reduced(int(arc.Edge), int(arc.To), v) }
	e := slices.MinFunc(m.Into(v), func(a, b graph.Arc) int { return cmp.Compare(reduced(a), reduced(b)) }).Edge
	return [2]Branch{branch(func(ed *edit) { ed.deleteEdge(e) }), branch(func(ed *edit) { ed.takeArc(e) })}
}

// branchVertex returns a non-terminal, or -1. As in Pajor, Uchoa and Werneck, it prefers a high degree in
// a good tree, and then many arcs without reduced cost. If the root is open, it picks a vertex that may be the root.
func (p *Problem) branchVertex() int {
	m, tree, dual := p.Model, p.latest.tree, p.latest.dual
	if len(m.Terminals()) == 0 {
		return likeliestRoot(m.Graph, model.Members(m.Graph, tree))
	}
	if m.FreeRoot {
		inTree := model.Members(m.Graph, tree)
		merit := func(start graph.Arc) []float64 {
			v, merit := int(start.To), []float64{0, 0, 0}
			if merit[1], merit[2] = model.Prize(m.Graph, v), -dual.Reduced(int(start.Edge), m.Root(), v); inTree[v] {
				merit[0] = 1
			}
			return merit
		}
		return int(slices.MaxFunc(m.Arcs(m.Root()), func(a, b graph.Arc) int { return slices.Compare(merit(a), merit(b)) }).To)
	}
	scores := make([]int, m.NumVertices())
	for _, e := range tree {
		scores[m.Edge(e).U] += 4 * len(scores)
		scores[m.Edge(e).V] += 4 * len(scores)
	}
	best := -1
	for v := range scores {
		for _, arc := range m.Arcs(v) {
			scores[v]++
			if dual.Reduced(int(arc.Edge), v, int(arc.To)) == 0 || dual.Reduced(int(arc.Edge), int(arc.To), v) == 0 {
				scores[v] += 2
			}
		}
		if !m.IsTerminal(v) && (best < 0 || scores[v] > scores[best]) {
			best = v
		}
	}
	return best
}

// SpanIfAllTerminals solves a symmetric model without non-terminals. There the nearest-vertex test is Borůvka's algorithm.
func (p *Problem) SpanIfAllTerminals(meter *work.Meter) {
	for !p.solved && p.Model.Symmetric() && len(p.Model.Terminals()) == p.Model.NumVertices() && meter.Spend(1) {
		p.pass(meter, contractShortEdges)
	}
}
