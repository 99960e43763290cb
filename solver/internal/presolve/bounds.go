package presolve

import (
	"math"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/ascent"
	"github.com/steinerbook/steinerbook/solver/internal/switches"
	"github.com/steinerbook/steinerbook/solver/internal/work"
	"github.com/steinerbook/steinerbook/solver/rounding"
)

// nextAscent goes round the terminals in strides of the golden ratio, as those with close numbers often lie close.
func (p *Problem) nextAscent(meter *work.Meter) ascent.Options {
	terminals := p.Model.Terminals()
	p.ascents++
	if len(terminals) == 0 {
		return ascent.Options{Root: ascent.NoRoot, Upper: min(p.Upper-p.Fixed, p.Model.Cost(nil))}
	}
	if p.Model.Directed() {
		return ascent.Options{Root: terminals[0], Upper: p.upperOfModel(meter)}
	}
	return ascent.Options{Root: terminals[uint64(uint32(p.ascents)*0x9e3779b9)*uint64(len(terminals))>>32]}
}

// upperOfModel returns the most that a tree of Model can cost and be of use. With a free root it builds a tree if none is known.
func (p *Problem) upperOfModel(meter *work.Meter) float64 {
	if p.Model.FreeRoot && math.IsInf(p.Upper, 1) {
		tree := p.ownSearcher().Build(meter.Context(), p.Model, -1)
		if tree == nil {
			return 0
		}
		p.Offer(p.Restore(tree))
	}
	return max(0, p.Upper-p.Fixed)
}

// deleteByBounds is the bound-based test, with a new dual ascent.
func (p *Problem) deleteByBounds(meter *work.Meter, ed *edit) {
	tree := p.Incumbent()
	p.deleteByDual(meter, ed, p.nextDual(meter, tree), tree)
}

// nextDual runs an ascent, which a good tree guides every other time.
func (p *Problem) nextDual(meter *work.Meter, tree graph.Tree) *ascent.Dual {
	options := p.nextAscent(meter)
	if p.ascents%2 == 0 {
		options.Guide = tree
		if tree == nil && p.latest.model == p.Model {
			options.Guide = p.latest.tree
		}
	}
	return ascent.Run(meter, p.Model, options)
}

// deleteByDual is the bound-based test. It returns what it tested with, or nil if it did not.
//
// Lemma. A tree with a vertex or an arc has paths to it from the root and from
// it to a terminal, and costs at least the dual bound plus their reduced costs.
func (p *Problem) deleteByDual(meter *work.Meter, ed *edit, dual *ascent.Dual, tree graph.Tree) *costTest {
	g := p.Model
	p.raiseLower(dual.Bound)
	if dual.Raw <= p.Cutoff() && meter.Spend(1) {
		if found := p.findTree(meter, dual); tree == nil || found != nil && g.Cost(found) < g.Cost(tree) {
			tree = found
		}
	}
	if dual.Toll > 16*p.Upper && !p.Closes() { // beside the tree just found, it rounds too much
		return nil
	}
	if dual.Raw > p.Cutoff() || p.Closes() {
		p.close()
		return nil
	}
	if tree == nil && (g.Symmetric() || !p.onlyBetter) || !meter.Spend(1) {
		return nil
	}
	p.latest = latest{g, tree, dual}
	if !switches.On(meter.Context(), boundTest) {
		return nil
	}
	// Trees that only tie with Upper can go, as long as one of them stays.
	limit, kept := p.Cutoff(), make([]bool, g.NumEdges())
	if !p.onlyBetter {
		for _, e := range tree {
			kept[e] = true
		}
		if p.Fixed+g.Cost(tree) > p.Upper || g.FreeRoot { // or a tree would not stay from each of its starts
			limit = float64(p.Upper*(1+rounding.Tolerance)) - p.Fixed
		}
	}
	t := newCostTest(meter, g.Graph, dual, limit-dual.Raw)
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

// Ascend returns the bound of one dual ascent from the first terminal.
func (p *Problem) Ascend(meter *work.Meter) float64 {
	options := ascent.Options{Root: ascent.NoRoot, Upper: p.Model.Cost(nil)}
	if len(p.Model.Terminals()) > 0 {
		options = ascent.Options{Root: p.Model.Root(), Upper: p.upperOfModel(meter)}
	}
	return p.Fixed + ascent.Run(meter, p.Model, options).Bound
}
