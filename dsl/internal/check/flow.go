package check

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/dsl/internal/syntax"
	"github.com/steinerbook/steinerbook/dsl/internal/verb"
	"github.com/steinerbook/steinerbook/internal/engine/instance"
	"github.com/steinerbook/steinerbook/internal/engine/pipeline"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/internal/engine/rows"
	"github.com/steinerbook/steinerbook/internal/engine/signature"
	"github.com/steinerbook/steinerbook/stdlib/results"
)

// Flow is data on its way through |>: the value of an expression that takes work to compute.
// It is Input through Verb; or, without a verb, the plan of Input through Pipeline; or just Thing.
type Flow struct {
	Kind     verb.Kind
	Pos      syntax.Pos
	Input    *Flow
	Verb     *verb.Verb
	Args     signature.Args
	Pipeline pipeline.Pipeline
	Thing    verb.Thing // set once it is computed
	Earlier  verb.Thing // what it gave when a let ran it, if it is that let's data again
	Dir      string     // the working folder in which it was first computed

	sample *results.Results
}

// Describe implements value.Value.
func (f *Flow) Describe() string { return f.Kind.String() }

func (f *Flow) String() string { return f.Kind.String() }

// Sample returns results with the columns that f's results have or will have, or nil if those are not known yet.
func (f *Flow) Sample() *results.Results {
	if f.Thing.Results != nil {
		return f.Thing.Results
	}
	if f.sample == nil && f.Kind == verb.Plan {
		var probes []results.Row
		in, counted := &results.Instance{BestKnown: math.NaN()}, &results.Detail{Iterations: 1}
		for _, p := range rows.Parameters {
			if problem.Union(f.Input.problems()...).Has(p.Rule) {
				p.Set(in, 1)
			}
		}
		for _, m := range f.Pipeline.Methods() {
			probe := results.Row{Instance: in, Method: new(m.Columns()), Detail: counted}
			for _, name := range m.Metrics() {
				rows.AddMeasure(&probe, name, 0)
			}
			probes = append(probes, probe)
		}
		f.sample = results.New(probes, nil)
	}
	return f.sample
}

// withColumns returns a sample, which may be nil, with more columns of numbers.
func withColumns(sample *results.Results, names ...string) (_ *results.Results, err error) {
	for _, name := range names {
		if sample != nil {
			sample, err = sample.Derive(name, "0")
		}
	}
	return sample, err
}

// through returns the plan of f followed by stages.
func (f *Flow) through(stages pipeline.Pipeline, pos syntax.Pos) (*Flow, error) {
	data := f
	switch f.Kind {
	case verb.Dataset:
	case verb.Plan:
		data, stages = f.Input, f.Pipeline.Then(stages)
	default:
		return nil, fmt.Errorf("%s takes a dataset or a plan, not %s: stages come before run", stages, f.Kind)
	}
	err := stages.AfterData(false)
	for _, kind := range data.problems() {
		err = cmp.Or(err, stages.CheckServes(kind))
	}
	return &Flow{Kind: verb.Plan, Pos: pos, Input: data, Pipeline: stages}, err
}

// problems returns those that the dataset f is known to have.
func (f *Flow) problems() (kinds []problem.Kind) {
	switch {
	case f == nil:
	case f.Thing.Dataset != nil || f.Earlier.Dataset != nil:
		for _, entry := range cmp.Or(f.Thing.Dataset, f.Earlier.Dataset).Entries() {
			if kind, _ := instance.KindOf(entry); !slices.Contains(kinds, kind) {
				kinds = append(kinds, kind)
			}
		}
	case f.Verb != nil && f.Verb.Problem != nil:
		return []problem.Kind{f.Verb.Problem(f.Args)}
	case f.Verb != nil && f.Verb.Constraint != nil:
		if kinds = f.Input.problems(); kinds == nil {
			kinds = []problem.Kind{problem.Steiner}
		}
		for i, kind := range kinds {
			kinds[i] = problem.Union(kind, f.Verb.Constraint(f.Args).Kind)
		}
	default:
		return f.Input.problems()
	}
	return kinds
}

// checkConstraint refuses a rule that does not combine with those that its dataset is known to have.
func (f *Flow) checkConstraint() error {
	if f.Verb.Constraint == nil {
		return nil
	}
	for _, kind := range f.Input.problems() {
		if _, err := kind.With(f.Verb.Constraint(f.Args).Kind); err != nil {
			return err
		}
	}
	var all []instance.Constraint
	for ; f != nil; f = f.Input {
		if f.Verb != nil && f.Verb.Constraint != nil {
			all = append(all, f.Verb.Constraint(f.Args))
		}
	}
	return instance.CheckConstraints(all...)
}

// inputFor returns f as v takes it, which for a plan may mean its results.
func (f *Flow) inputFor(v *verb.Verb, pos syntax.Pos) (*Flow, error) {
	switch {
	case v.Takes == 0:
		return nil, fmt.Errorf("%s takes nothing before |>", v.Name)
	case v.Takes&f.Kind != 0:
		return f, nil
	case f.Kind == verb.Plan && v.Takes&verb.Results != 0:
		return f.ran(pos)
	case f.Kind == verb.Dataset:
		return nil, fmt.Errorf("%s needs trees: put sph, dnh or adh before it", v.Name)
	}
	return nil, fmt.Errorf("%s takes %s, not %s", v.Name, v.Takes, f.Kind)
}

// ran returns the results of the plan f, with run's defaults.
func (f *Flow) ran(pos syntax.Pos) (*Flow, error) {
	run := verb.Lookup("run")
	args, err := run.Complete(nil)
	if err != nil {
		return nil, err
	}
	return apply(run, f, args, pos)
}

// apply returns input, which may be nil, through a verb.
func apply(v *verb.Verb, input *Flow, args signature.Args, pos syntax.Pos) (*Flow, error) {
	out := &Flow{Kind: v.Gives, Pos: pos, Input: input, Verb: v, Args: args}
	var in verb.Kind
	if input != nil {
		if in = input.Kind; v.Gives == 0 || v.Gives&in != 0 {
			out.Kind = in
		} else if v.Gives&verb.View != 0 {
			out.Kind = verb.View
		}
		if out.Kind == verb.Results {
			out.sample = input.Sample()
		}
	}
	if err := out.checkConstraint(); err != nil {
		return nil, err
	}
	if v.Adds != nil {
		var err error
		if out.sample, err = withColumns(out.sample, v.Adds(args)...); err != nil {
			return nil, err
		}
	}
	if in == verb.Plan && v.CheckPlan != nil {
		return out, v.CheckPlan(input.Pipeline, args)
	}
	if v.Check != nil {
		return out, v.Check(in, args)
	}
	return out, nil
}

// noResults have the columns that all results have.
var noResults = results.New(nil, nil)

// Columns returns the names of the columns that f's results will have, as far as they are known. f may be nil.
func (f *Flow) Columns() []string {
	if f == nil || f.Sample() == nil {
		return noResults.Columns()
	}
	return f.Sample().Columns()
}
