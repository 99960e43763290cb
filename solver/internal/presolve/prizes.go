package presolve

import (
	"cmp"
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/ascent"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/unionfind"
	"github.com/steinerbook/steinerbook/solver/internal/work"
)

// This file has the tests that only a problem with prizes needs. The others
// hold as they are: they put paths in place of edges, which loses no prize.

const noPiece = -1

// prizeOf returns the prize of a vertex of the draft, which is 0 for a terminal.
func (d *draft) prizeOf(v int32) float64 {
	if d.prizes == nil {
		return 0
	}
	return d.prizes[v]
}

// take removes the prize of v, and returns it with the piece that comes with v.
func (d *draft) take(v int32) (prize float64, piece int32) {
	if d.prizes == nil {
		return 0, noPiece
	}
	prize, piece = d.prizes[v], d.attached[v]
	d.prizes[v], d.attached[v] = 0, noPiece
	return prize, piece
}

// absorb makes v part of u, by a link that a tree with u does well to take.
// A tree without u then loses both prizes, which is the new prize plus the link's weight.
func (d *draft) absorb(u, v int32, l link) {
	prize, piece := d.take(v)
	if l.piece = d.join(l.piece, piece); d.terminal[u] {
		d.fix(l)
		return
	}
	d.prizes[u] += prize - l.weight
	d.attached[u] = d.join(d.attached[u], l.piece)
	d.Fixed += l.weight
	d.relinked[u] = true
}

// mergeAlong contracts the edges that are in the tree if an end is.
func (d *draft) mergeAlong(edges []int32, merged *unionfind.Sets) {
	for _, e := range edges {
		edge := d.Model.Edge(int(e))
		u, v := merged.Find(int32(edge.U)), merged.Find(int32(edge.V))
		if !merged.Union(u, v) || d.prizes == nil {
			continue
		} else if merged.Find(u) != u {
			u, v = v, u
		}
		d.absorb(u, v, link{piece: d.pieces[e], weight: edge.Weight})
	}
}

// loneVertex returns the non-terminal that is the best tree of one vertex, or -1
// if a tree must have a terminal. No test removes it, since it may be the optimum.
func (d *draft) loneVertex() int32 {
	if len(d.prizes) == 0 || d.terminals > 0 {
		return -1
	}
	return int32(slices.Index(d.prizes, slices.Max(d.prizes)))
}

// keepPrizes gives the new graph the prizes of the kept vertices. Those of the others are lost for good.
func (d *draft) keepPrizes(kept []int32) {
	prizes, attached := make([]float64, len(kept)), make([]int32, len(kept))
	for v, old := range kept {
		prizes[v], attached[v] = d.take(old)
	}
	for _, lost := range d.prizes {
		d.Fixed += lost
	}
	d.attached = nil
	if slices.ContainsFunc(prizes, func(prize float64) bool { return prize > 0 }) {
		d.Model.Graph, d.attached = model.Must(d.Model.WithPrizes(prizes)), attached
	}
}

// mergePrizes joins the ends of an edge that is in a minimum spanning tree of the
// graph and weighs no more than either prize. A tree with one end loses nothing
// by taking the other, and a tree with both loses nothing by taking the edge.
func mergePrizes(meter *work.Meter, ed *edit) {
	g := ed.model.Graph
	if g.Prizes() == nil {
		return
	}
	isWorthIt := func(edge graph.Edge) bool {
		least := min(model.Prize(g, edge.U), model.Prize(g, edge.V))
		return least > 0 && least >= edge.Weight
	}
	heaviest := -1.0
	for e := range g.NumEdges() {
		if edge := g.Edge(e); edge.Weight > heaviest && isWorthIt(edge) {
			heaviest = edge.Weight
		}
	}
	type candidate struct {
		weight     float64
		rank, edge int32
	}
	var edges []candidate
	for e := range g.NumEdges() {
		if edge := g.Edge(e); edge.Weight <= heaviest && isWorthIt(edge) {
			edges = append(edges, candidate{edge.Weight, 0, int32(e)})
		} else if edge.Weight < heaviest {
			edges = append(edges, candidate{edge.Weight, 1, int32(e)})
		}
	}
	slices.SortFunc(edges, func(a, b candidate) int {
		return cmp.Or(cmp.Compare(a.weight, b.weight), int(a.rank-b.rank), int(a.edge-b.edge))
	})
	meter.Spend(g.NumEdges() + 10*len(edges))
	spanned := unionfind.New(g.NumVertices())
	for _, c := range edges {
		edge := g.Edge(int(c.edge))
		switch {
		case !spanned.Union(int32(edge.U), int32(edge.V)) || c.rank > 0:
		case g.IsTerminal(edge.U) || g.IsTerminal(edge.V):
			ed.contract(c.edge)
		default:
			ed.merged, ed.changed = append(ed.merged, c.edge), true
		}
	}
}

// requireNearPrizes makes a terminal of each vertex whose prize is worth the path to a terminal.
func requireNearPrizes(meter *work.Meter, ed *edit) {
	g := ed.model.Graph
	if g.Prizes() == nil || len(g.Terminals()) == 0 {
		return
	}
	if r := newRegions(meter, g, 1); r != nil {
		for v, prize := range g.Prizes() {
			if prize > 0 && !g.IsTerminal(v) && r.ranks[0][v].distance <= prize {
				ed.require(v)
			}
		}
	}
}

// requireByBounds makes a terminal of each vertex that no tree within the limit leaves out.
// tree is the best one known, and must survive unless only better ones are sought.
func (p *Problem) requireByBounds(meter *work.Meter, ed *edit, dual *ascent.Dual, tree graph.Tree, limit float64) {
	g, inTree := p.Model, model.Members(p.Model.Graph, tree)
	if len(g.Terminals()) > 0 {
		for v := range g.NumVertices() {
			if !g.IsTerminal(v) && dual.Raw+dual.Without(v) > limit && (p.onlyBetter || inTree[v]) {
				ed.require(v)
			}
		}
		return
	}
	// With a root all tests are stronger, so it is worth an ascent on the graph without the likeliest one.
	root := likeliestRoot(g.Graph, inTree)
	if root < 0 || !inTree[root] {
		return
	}
	var b graph.Builder
	for e := range g.NumEdges() {
		if edge := g.Edge(e); edge.U != root && edge.V != root {
			b.AddEdge(edge.U, edge.V, edge.Weight)
		}
	}
	prizes := slices.Clone(g.Prizes())
	prizes[root] = 0
	rest := model.Model{Graph: model.Must(g.Like(&b, g.NumVertices(), nil, nil).WithPrizes(prizes))}
	meter.Spend(2 * g.NumEdges())
	if g.Prizes()[root]+ascent.Run(meter, rest, ascent.Options{Root: ascent.NoRoot, Upper: p.Upper - p.Fixed}).Raw > limit {
		ed.require(root)
	}
}

// likeliestRoot returns the vertex with an edge and the largest prize, from the tree if it has one, or -1.
func likeliestRoot(g *graph.Graph, inTree []bool) int {
	best := -1
	for v, prize := range g.Prizes() {
		if g.Degree(v) > 0 && (best < 0 || inTree[v] && !inTree[best] || inTree[v] == inTree[best] && prize > g.Prizes()[best]) {
			best = v
		}
	}
	return best
}
