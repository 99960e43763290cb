package presolve

import (
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/relax"
	"github.com/steinerbook/steinerbook/solver/internal/work"
)

// roundsPerTree is how often a tree is built from the relaxation's flows.
const roundsPerTree = 4

// Relax goes toward the value of the directed cut relaxation for about so many units, and reduces
// with the bound and the trees that it finds. It reports whether more units would raise the bound.
// It does nothing with prizes.
func (p *Problem) Relax(meter *work.Meter, units, memory int64) (rising bool) {
	return p.RelaxUntil(meter, memory, func(used int64) bool { return used >= units })
}

// RelaxUntil is like Relax, but asks after each round whether the units used are enough. Lower is then up to date.
func (p *Problem) RelaxUntil(meter *work.Meter, memory int64, enough func(used int64) bool) (rising bool) {
	g, tree := p.Model, p.Incumbent()
	if p.solved || g.Prizes() != nil {
		return false
	}
	if tree == nil {
		tree = p.FindTree(meter)
	}
	start := meter.Used()
	first := p.nextAscent(meter)
	s := relax.New(meter, g, relax.Options{Root: first.Root, Upper: first.Upper, Guide: tree, Memory: memory})
	for round := 1; s.Dual().Raw <= p.Cutoff() && !rising && s.Round(meter); round++ {
		p.raiseLower(s.Dual().Bound)
		if rising = enough(meter.Used() - start); rising || round%roundsPerTree == 0 {
			tree = p.betterOf(tree, s.Tree(meter, p.ownSearcher()))
		}
	}
	p.raiseLower(s.Dual().Bound)
	if p.pass(meter, func(meter *work.Meter, ed *edit) { p.extend(meter, ed, p.deleteByDual(meter, ed, s.Dual(), tree)) }) > 0 {
		p.alternatives(meter, efforts[Full].share)
	}
	return rising
}

// betterOf returns the lighter of two trees of Model, either of which may be nil, and offers the second.
func (p *Problem) betterOf(tree, found graph.Tree) graph.Tree {
	if found == nil || tree != nil && p.Model.Cost(tree) <= p.Model.Cost(found) {
		return tree
	}
	p.Offer(p.Restore(found))
	return found
}
