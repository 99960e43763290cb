// Package verb declares the functions of the language that are not stages:
// those that make data, run plans, and turn results into results and views.
package verb

import (
	"context"
	"slices"
	"strings"

	"github.com/steinerbook/steinerbook/internal/engine/instance"
	"github.com/steinerbook/steinerbook/internal/engine/pipeline"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/internal/engine/signature"
	"github.com/steinerbook/steinerbook/internal/engine/value"
	"github.com/steinerbook/steinerbook/stdlib/dataset"
	"github.com/steinerbook/steinerbook/stdlib/experiment"
	"github.com/steinerbook/steinerbook/stdlib/results"
)

// Kind is a set of the things that flow through |>.
type Kind int

// The things that flow through |>.
const (
	Dataset Kind = 1 << iota
	Plan
	Results
	Comparison
	View // a table or a picture
)

func (k Kind) String() string {
	var names []string
	for i, name := range []string{"a dataset", "a plan", "results", "a comparison", "a view"} {
		if k&(1<<i) != 0 {
			names = append(names, name)
		}
	}
	return strings.Join(names, " or ")
}

// Saver is a table, a picture, or anything else that can go to a file.
type Saver interface {
	Save(path string) error
}

// Thing is one thing that flows through |>. One of its exported fields is set.
type Thing struct {
	Dataset    *dataset.Dataset
	Plan       *experiment.Plan
	Results    *results.Results
	Comparison *results.Comparison
	View       Saver

	origin origin
}

// Kind returns what t is, and 0 for nothing.
func (t Thing) Kind() Kind {
	kind, _ := t.unwrap()
	return kind
}

// Go returns the field that is set.
func (t Thing) Go() any {
	_, x := t.unwrap()
	return x
}

func (t Thing) unwrap() (Kind, any) {
	switch {
	case t.Dataset != nil:
		return Dataset, t.Dataset
	case t.Plan != nil:
		return Plan, t.Plan
	case t.Results != nil:
		return Results, t.Results
	case t.Comparison != nil:
		return Comparison, t.Comparison
	case t.View != nil:
		return View, t.View
	}
	return 0, nil
}

// Group is a heading of the reference page.
type Group string

// The groups of verbs.
const (
	OfData    Group = "Data"
	OfResults Group = "Results"
	OfViews   Group = "Views"
)

// Verb is the one declaration of a verb.
type Verb struct {
	signature.Signature
	Group Group
	// Takes is what may stand before |>, and 0 if the verb starts a line.
	// A plan is run first for a verb that takes results but no plan.
	Takes Kind
	// Gives is what comes out. A verb that gives 0 passes its input on, and shows nothing.
	// One that gives Results|View gives results for results, and else a view.
	Gives Kind
	// Adds, if set, names the columns that the verb adds to results.
	Adds func(args signature.Args) []string
	// Problem, if set, names the rules that a verb which starts a line gives its dataset. Its files may add more.
	Problem func(args signature.Args) problem.Kind
	// Constraint, if set, is one of those that the verb adds to a dataset.
	Constraint func(args signature.Args) instance.Constraint
	// Check, if set, refuses bad arguments before any of the program runs. in is what Run will get.
	Check func(in Kind, args signature.Args) error
	// CheckPlan takes the place of Check if the input is a plan.
	CheckPlan func(p pipeline.Pipeline, args signature.Args) error
	// Admit, if set, refuses a plan whose results Run would refuse, before the plan runs.
	Admit func(ctx context.Context, plan *experiment.Plan, args signature.Args) error
	Run   func(ctx context.Context, in Thing, args signature.Args) (Thing, error)
	// Constant, in place of Run, makes a value for another verb's parameter.
	Constant func(args signature.Args) (value.Value, error)
}

var all []*Verb

// declare adds verbs. Each file calls it from init.
func declare(verbs ...*Verb) {
	for _, v := range verbs {
		if v.Run != nil {
			keepOrigin(v)
		}
	}
	all = append(all, verbs...)
}

// All returns the verbs, in the order of their declarations.
func All() []*Verb { return all }

// Lookup returns the verb of that name, or nil.
func Lookup(name string) *Verb {
	if i := slices.IndexFunc(all, func(v *Verb) bool { return v.Name == name }); i >= 0 {
		return all[i]
	}
	return nil
}

// Names returns the names of the verbs.
func Names() []string {
	names := make([]string, len(all))
	for i, v := range all {
		names[i] = v.Name
	}
	return names
}
