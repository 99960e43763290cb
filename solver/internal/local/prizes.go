package local

import (
	"context"
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/gw"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/scratch"
	"github.com/steinerbook/steinerbook/solver/internal/work"
)

// prize returns what the tree gains by v. A terminal is always there, and gains nothing.
func (s *Searcher) prize(v int32) float64 {
	if s.prizes == nil || s.g.IsTerminal(int(v)) {
		return 0
	}
	return s.prizes[v]
}

// markProfitable sets renumber to mark for the branches that strong pruning keeps.
func (s *Searcher) markProfitable(mark int32) {
	s.worth = scratch.Filled(s.worth, len(s.tree), 0)
	for i := len(s.tree) - 1; i > 0; i-- {
		b := s.tree[i]
		s.worth[i] += model.Prize(s.g, int(b.vertex)) - b.weight
		s.worth[b.parent] += max(0, s.worth[i])
	}
	s.renumber[0] = mark
	for i, b := range s.tree[1:] {
		if s.worth[i+1] > 0 && s.renumber[b.parent] == mark {
			s.renumber[i+1] = mark
		}
	}
}

// descendWithPrizes takes turns between three kinds of move:
//
//   - those of the plain problem, with prizes counted where a vertex comes or goes;
//   - the same in discounted weights, which can move a path with small prizes on it;
//   - Goemans and Williamson's growth around the tree, which adds whole branches.
func (s *Searcher) descendWithPrizes(ctx context.Context, g *graph.Graph, tree graph.Tree, rounds int) graph.Tree {
	tree = s.settle(ctx, g, tree, 0)
	cost := model.Cost(g, tree)
	try := func(next graph.Tree) bool {
		s.Work += int64(g.NumVertices()/2 + 4*len(next))
		if c := model.Cost(g, next); c < cost*margin {
			tree, cost = next, c
			return true
		}
		return false
	}
	discounted := s.discount(g)
	for ; rounds > 0 && ctx.Err() == nil; rounds-- {
		meter := work.New(ctx, 0)
		grown := gw.Run(meter, g, tree)
		s.Work += 2 * meter.Used()
		better := grown != nil && try(s.settle(ctx, g, grown, 0))
		if len(tree) > 0 && discounted.Graph != nil {
			in := model.Members(g, tree)
			terminals := slices.DeleteFunc(slices.Clone(discounted.leaves), func(v int) bool { return !in[v] })
			moved := s.Descend(ctx, model.Of(model.Must(discounted.WithTerminals(terminals))), tree, 2)
			better = try(s.settle(ctx, g, moved, 0)) || better
		}
		if better = try(s.settle(ctx, g, tree, 2)) || better; !better {
			break
		}
	}
	return tree
}

// settle spans and prunes a tree, after so many rounds of the plain moves.
func (s *Searcher) settle(ctx context.Context, g *graph.Graph, tree graph.Tree, rounds int) graph.Tree {
	if len(tree) == 0 {
		return graph.Tree{}
	}
	if terminals := g.Terminals(); len(terminals) > 0 {
		return s.descend(ctx, g, tree, terminals[0], rounds)
	}
	// The largest prize of the best subtree stands in for a root.
	best := model.Model{Graph: g}.Prune(tree)
	if len(best) == 0 {
		return best
	}
	root := g.Edge(best[0]).U
	for _, e := range best {
		for _, v := range [2]int{g.Edge(e).U, g.Edge(e).V} {
			if g.Prizes()[v] > g.Prizes()[root] {
				root = v
			}
		}
	}
	return model.Model{Graph: g}.Prune(s.descend(ctx, g, tree, root, rounds))
}

// discountedGraph is a plain graph in which half of each small prize is taken from
// each edge at its vertex. So the length of a path is its weight less those prizes.
type discountedGraph struct {
	*graph.Graph // nil if there are no small prizes
	leaves       []int
}

// discount counts a prize as small if its vertex cannot be a leaf.
func (s *Searcher) discount(g *graph.Graph) discountedGraph {
	d := discountedGraph{leaves: model.Leaves(g)}
	small := slices.Clone(g.Prizes())
	for _, v := range d.leaves {
		small[v] = 0
	}
	s.Work += int64(g.NumVertices())
	if !slices.ContainsFunc(small, func(prize float64) bool { return prize > 0 }) {
		return d
	}
	weights := make(graph.EdgeScores, g.NumEdges())
	for e := range weights {
		edge := g.Edge(e)
		weights[e] = max(0, edge.Weight-(small[edge.U]+small[edge.V])/2)
	}
	s.Work += 2 * int64(len(weights))
	d.Graph = model.Must(model.Must(g.WithPrizes(nil)).WithWeights(weights))
	return d
}

// buildWithPrizes joins all the leaves that root can reach, and then prunes. root is -1 if there is no leaf.
func (s *Searcher) buildWithPrizes(ctx context.Context, g *graph.Graph, root int) graph.Tree {
	if root < 0 {
		return graph.Tree{}
	}
	d := s.discount(g)
	if d.Graph == nil {
		d.Graph = model.Must(g.WithPrizes(nil))
	}
	tree := s.Build(ctx, model.Of(model.Must(d.WithTerminals(append([]int{root}, d.leaves...)))), root)
	if tree == nil {
		return nil
	}
	return s.settle(ctx, g, tree, 0)
}
