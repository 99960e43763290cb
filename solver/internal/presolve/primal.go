package presolve

import (
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/ascent"
	"github.com/steinerbook/steinerbook/solver/internal/local"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/work"
)

// Incumbent returns Best as a tree of Model, or nil if reductions have taken part of it.
func (p *Problem) Incumbent() graph.Tree {
	if p.Best == nil {
		return nil
	}
	tree := p.Project(p.Best)
	if p.Model.Check(tree) != nil {
		return nil
	}
	return tree
}

// findTree returns a good tree of Model and offers it, or nil if the context ends.
// It starts among the edges that the dual solution has saturated, as an
// optimal tree would if the bound were tight.
func (p *Problem) findTree(meter *work.Meter, dual *ascent.Dual) graph.Tree {
	g, s, ctx := p.Model, p.ownSearcher(), meter.Context()
	defer func(before int64) { meter.Spend(g.NumEdges() + int(s.Work-before)) }(s.Work)
	var saturated []int
	// A vertex may have spent its prize before its set reached the root.
	reaches := func(int) bool { return true }
	if g.Prizes() != nil && dual.Root != ascent.NoRoot {
		distance := dual.FromRoot(meter, 0)
		reaches = func(v int) bool { return distance[v] == 0 }
	}
	for e := range g.NumEdges() {
		if edge := g.Edge(e); dual.Reduced(e, edge.U, edge.V) == 0 && reaches(edge.U) || dual.Reduced(e, edge.V, edge.U) == 0 && reaches(edge.V) {
			saturated = append(saturated, e)
		}
	}
	support := g.Only(saturated)
	if support.Unreachable() != nil { // the ascent was cut short
		return nil
	}
	tree := s.Build(ctx, support, dual.Root)
	if tree == nil {
		return nil
	}
	for i, e := range tree {
		tree[i] = saturated[e]
	}
	tree = s.Descend(ctx, g, tree, 4)
	if p.Fixed+g.Cost(tree) < p.Upper {
		p.Offer(p.Restore(tree))
	}
	return tree
}

// FindTree returns a good tree of Model, from another root each time, or nil if the meter stops.
func (p *Problem) FindTree(meter *work.Meter) graph.Tree {
	dual := ascent.Run(meter, p.Model, p.nextAscent(meter))
	p.latest = latest{p.Model, p.findTree(meter, dual), dual}
	return p.latest.tree
}

// latest is the last good tree and dual solution, and the model that they are of.
type latest struct {
	model model.Model
	tree  graph.Tree
	dual  *ascent.Dual
}

func (p *Problem) ownSearcher() *local.Searcher {
	if p.searcher == nil {
		p.searcher = new(local.Searcher)
	}
	return p.searcher
}
