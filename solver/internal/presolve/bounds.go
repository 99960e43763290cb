package presolve

import (
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/ascent"
	"github.com/steinerbook/steinerbook/solver/internal/pcst"
	"github.com/steinerbook/steinerbook/solver/internal/work"
	"github.com/steinerbook/steinerbook/solver/rounding"
)

// nextAscent goes round the terminals in strides of the golden ratio, as those with close numbers often lie close.
func (p *Problem) nextAscent() ascent.Options {
	terminals := p.Graph.Terminals()
	p.ascents++
	if len(terminals) == 0 {
		return ascent.Options{Root: ascent.NoRoot, Upper: min(p.Upper-p.Fixed, pcst.Cost(p.Graph, nil))}
	}
	return ascent.Options{Root: terminals[uint64(uint32(p.ascents)*0x9e3779b9)*uint64(len(terminals))>>32]}
}

// deleteByBounds is the bound-based test, with a new dual ascent.
func (p *Problem) deleteByBounds(meter *work.Meter, ed *edit) {
	tree := p.Incumbent()
	p.deleteByDual(meter, ed, p.nextDual(meter, tree), tree)
}

// nextDual runs an ascent, which a good tree guides every other time.
func (p *Problem) nextDual(meter *work.Meter, tree graph.Tree) *ascent.Dual {
	options := p.nextAscent()
	if p.ascents%2 == 0 {
		options.Guide = tree
		if tree == nil && p.latest.graph == p.Graph {
			options.Guide = p.latest.tree
		}
	}
	return ascent.Run(meter, p.Graph, options)
}

// deleteByDual is the bound-based test. It returns what it tested with, or nil if it did not.
//
// Lemma. A tree with a vertex or an arc has paths to it from the root and from
// it to a terminal, and costs at least the dual bound plus their reduced costs.
func (p *Problem) deleteByDual(meter *work.Meter, ed *edit, dual *ascent.Dual, tree graph.Tree) *costTest {
	g := p.Graph
	p.raiseLower(dual.Bound)
	if dual.Raw <= p.Cutoff() && meter.Spend(1) {
		if found := p.findTree(meter, dual); tree == nil || found != nil && pcst.Cost(g, found) < pcst.Cost(g, tree) {
			tree = found
		}
	}
	if dual.Raw > p.Cutoff() || p.Closes() {
		p.close()
		return nil
	}
	if tree == nil || !meter.Spend(1) {
		return nil
	}
	p.latest = latest{g, tree, dual}
	// Trees that only tie with Upper can go, as long as one of them stays.
	limit, kept := p.Cutoff(), make([]bool, g.NumEdges())
	if !p.onlyBetter {
		for _, e := range tree {
			kept[e] = true
		}
		if p.Fixed+pcst.Cost(g, tree) > p.Upper {
			limit = float64(p.Upper*(1+rounding.Tolerance)) - p.Fixed
		}
	}
	t := newCostTest(meter, g, dual, limit-dual.Raw)
	t.kept = kept
	for e := range g.NumEdges() {
		if edge := g.Edge(e); !kept[e] && !t.allows(e, edge) {
			ed.deleteEdge(int32(e))
		}
	}
	meter.Spend(g.NumEdges())
	if g.Prizes() != nil {
		p.requireByBounds(meter, ed, dual, tree, limit)
	}
	return t
}

func (p *Problem) raiseLower(ofGraph float64) {
	p.Lower = max(p.Lower, min(rounding.Lowered(p.original.IntegerWeights(), p.Fixed+ofGraph), p.Upper))
}

// costTest asks whether the reduced costs of a tree can stay within a budget.
type costTest struct {
	graph                 *graph.Graph
	dual                  *ascent.Dual
	budget                float64
	fromRoot, toTerminals []float64
	kept                  []bool // by edge: it is to stay, whatever it costs
}

func newCostTest(meter *work.Meter, g *graph.Graph, dual *ascent.Dual, budget float64) *costTest {
	if len(g.Terminals()) == 0 {
		return &costTest{g, dual, budget, dual.FromAnyRoot(meter, budget), dual.ToTerminals(meter, budget), nil}
	}
	return &costTest{g, dual, budget, dual.FromRoot(meter, budget), dual.ToTerminals(meter, budget), nil}
}

// allows reports whether a tree within the budget can have an edge. With a root,
// the tree crosses it one way. Without one, it can be directed from either side.
func (t *costTest) allows(e int, edge graph.Edge) bool {
	if len(t.graph.Terminals()) > 0 {
		return t.withinBudget(e, edge.U, edge.V) || t.withinBudget(e, edge.V, edge.U)
	}
	return t.withinBudget(e, edge.U, edge.V) && t.withinBudget(e, edge.V, edge.U) &&
		max(t.dual.AsRoot(edge.U), t.dual.AsRoot(edge.V)) <= t.budget
}

func (t *costTest) withinBudget(edge, from, to int) bool {
	return t.fromRoot[from]+t.dual.Reduced(edge, from, to)+t.toTerminals[to] <= t.budget
}
