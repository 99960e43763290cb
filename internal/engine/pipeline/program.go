package pipeline

import (
	"slices"
	"time"

	"github.com/steinerbook/steinerbook/internal/engine/rows"
	"github.com/steinerbook/steinerbook/internal/engine/signature"
	"github.com/steinerbook/steinerbook/internal/engine/value"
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

	reduction, weighting *Call
	trees                []Call // the builder, and the stages after it
	treesKey             string
	seededWeights        bool
}

// Compile lays m out. It must build a tree.
// Reduction comes first wherever it stands, since weights are for the graph that the builder sees.
func (m Method) Compile() *Program {
	p := &Program{Method: m, Labels: new(m.Columns())}
	for _, c := range m.calls {
		switch c.Spec.Kind {
		case Reduction:
			p.reduction = &c
		case Weighting:
			if inner, ok := c.Args.Value("centrality").(Call); !ok || inner.Spec != Lookup(none) {
				p.weighting, p.Weighting, p.seededWeights = &c, c.key(), c.uses(isSeeded)
			}
		default:
			p.trees = append(p.trees, c)
		}
	}
	if p.reduction != nil {
		p.Weighting = p.reduction.key() + " |> " + p.Weighting
	}
	p.treesKey = Method{calls: p.trees}.Key()
	if spec := m.find(isUnseeded); spec != nil {
		p.Unseeded = spec.Name
	}
	varies := func(s *Spec) bool { return s.seeded || s.users && !s.pure }
	p.Repeatable = !slices.ContainsFunc(p.trees, func(c Call) bool { return c.uses(varies) })
	builder := p.trees[0]
	p.Costly, p.Anytime = builder.Spec.costly, builder.Spec.anytime
	if p.Anytime {
		p.TimeLimit = searchTime(builder.Args)
	}
	if p.Estimate = p.TimeLimit; builder.Spec.command != nil {
		p.Estimate = builder.Spec.command.Time
	}
	for _, c := range p.trees {
		if c.Spec.ownTime {
			p.Estimate += c.Args.Duration("time")
		}
	}
	p.Timed = p.Estimate > 0
	if !p.Timed && (p.Costly || slices.ContainsFunc(p.trees, func(c Call) bool { return c.Spec.users || c.Spec.ownTime && len(c.Args) > 0 })) {
		p.Estimate = time.Second
	}
	return p
}

// isUnseeded leaves out metrics, which change no tree.
func isUnseeded(s *Spec) bool { return s.users && !s.pure && s.Kind != Metric }

// UnseededWeights reports whether the weights that the builder sees may differ from one run of a seed to the next.
func (p *Program) UnseededWeights() bool { return p.weighting != nil && p.weighting.uses(isUnseeded) }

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
