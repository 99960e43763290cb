package pipeline

import (
	"context"
	"slices"
	"time"

	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/internal/engine/rows"
	"github.com/steinerbook/steinerbook/internal/engine/signature"
	"github.com/steinerbook/steinerbook/internal/engine/value"
	"github.com/steinerbook/steinerbook/solver/graph"
)

// Program is a method with all that a worker would else find out again for each row.
type Program struct {
	Method
	Labels *rows.Method
	// Weighting is equal for programs whose builders see the same graph, so that
	// running them one after the other shares that graph.
	Weighting string
	// Costly says that a tree should be kept, as building it again is slow or gives another.
	Costly bool
	// Anytime says that an interrupted run still gives a tree.
	Anytime bool
	// TimeLimit is set if the program runs against the clock, and so needs the cores to itself.
	TimeLimit time.Duration
	// Timed says that the row depends on how much gets done in a given time.
	Timed bool
	// Estimate is a guess at a row's time. It is 0 for the quick built-in stages, whose time follows from the graph's size.
	Estimate time.Duration
	// Repeatable says that the same draws from the kit give the same tree.
	Repeatable bool
	// Unseeded names a user's stage whose result may depend on more than its arguments and the seed, if there is one.
	Unseeded string

	calls         []Call // in the order in which they run
	builder       int    // the first that makes a tree; the state before it serves many rows
	treesKey      string
	seededWeights bool
}

// Compile lays m out. It must build a tree.
// Stages that change the problem come first wherever they stand, since weights are for the graph that the builder sees.
func (m Method) Compile() *Program {
	p := &Program{Method: m, Labels: new(m.Columns()), calls: slices.DeleteFunc(slices.Clone(m.calls), changesNothing)}
	slices.SortStableFunc(p.calls, func(a, b Call) int { return int(b.Spec.changes&theProblem) - int(a.Spec.changes&theProblem) })
	p.builder = slices.IndexFunc(p.calls, func(c Call) bool { return c.Spec.builds() })
	before, trees := Method{calls: p.calls[:p.builder]}, p.calls[p.builder:]
	p.Weighting, p.seededWeights = before.Key(), before.find(isSeeded) != nil
	p.treesKey = Method{calls: trees}.Key()
	if spec := m.find(isUnseeded); spec != nil {
		p.Unseeded = spec.Name
	}
	varies := func(s *Spec) bool { return s.seeded || s.users && !s.pure }
	p.Repeatable = !slices.ContainsFunc(trees, func(c Call) bool { return c.uses(varies) })
	builder := trees[0]
	p.Costly, p.Anytime = builder.Spec.costly, builder.Spec.anytime
	if p.Anytime {
		p.TimeLimit = searchTime(builder.Args)
	}
	if p.Estimate = p.TimeLimit; builder.Spec.command != nil {
		p.Estimate = builder.Spec.command.Time
	}
	for _, c := range trees {
		if c.Spec.ownTime {
			p.Estimate += c.Args.Duration("time")
		}
	}
	p.Timed = p.Estimate > 0
	if !p.Timed && (p.Costly || slices.ContainsFunc(trees, func(c Call) bool { return c.Spec.users || c.Spec.ownTime && len(c.Args) > 0 })) {
		p.Estimate = time.Second
	}
	return p
}

// changesNothing tells reweighting with no centrality, whose rows then share the work of the plain method.
func changesNothing(c Call) bool {
	inner, ok := c.Args.Value("centrality").(Call)
	return ok && inner.Spec == Lookup(none)
}

// isUnseeded leaves out metrics, which change no tree.
func isUnseeded(s *Spec) bool { return s.users && !s.pure && s.Kind != Metric }

// UnseededWeights reports whether the weights that the builder sees may differ from one run of a seed to the next.
func (p *Program) UnseededWeights() bool {
	return Method{calls: p.calls[:p.builder]}.find(isUnseeded) != nil
}

// Within returns m with a time limit for a search that has none of its own.
func (m Method) Within(limit time.Duration) Method {
	m.calls = slices.Clone(m.calls)
	for i, c := range m.calls {
		if c.Spec.anytime && len(c.Args) == 0 {
			m.calls[i].Args = signature.Args{{Name: "time", Value: value.Duration(max(limit, 1))}}
		}
	}
	return m
}

// Weights returns the weights that a program's tree builder sees, or nil if they are the true ones.
// After a reduction they belong to the edges of the reduced graph.
func (p *Program) Weights(ctx context.Context, work *SharedWork, rowSeed int64, cores Cores) (weights graph.EdgeScores, reduced bool, err error) {
	if !slices.ContainsFunc(p.calls, func(c Call) bool { return c.Spec.changes&theWeights != 0 }) {
		return nil, false, nil
	}
	t := NewWorkers(1)[0].newTrial(ctx, work, work.rowSeed(rowSeed), cores)
	defer t.Close()
	s, _, err := t.prepare(p)
	if err != nil || s.weights == nil {
		return nil, false, err
	}
	weights = make(graph.EdgeScores, s.weights.NumEdges())
	for e := range weights {
		weights[e] = s.weights.Weight(e)
	}
	return weights, s.back != nil, nil
}

// Quickest returns the method that stands in for a search that was stopped before it began.
func Quickest(kind problem.Kind) Method {
	if ipd := Lookup("ipd"); kind.Lacking(ipd.traits|problem.OwnGraph) == "" {
		return Method{calls: []Call{{Spec: ipd}}}
	}
	return Method{calls: []Call{{Lookup("search"), signature.Args{{Name: "time", Value: value.Duration(1)}}}}}
}
