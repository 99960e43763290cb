package check

import (
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/steinerbook/steinerbook/dsl/internal/syntax"
	"github.com/steinerbook/steinerbook/dsl/internal/verb"
	"github.com/steinerbook/steinerbook/internal/base/spelling"
	"github.com/steinerbook/steinerbook/internal/engine/pipeline"
	"github.com/steinerbook/steinerbook/internal/engine/signature"
	"github.com/steinerbook/steinerbook/internal/engine/value"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/stdlib/dataset"
	"github.com/steinerbook/steinerbook/stdlib/experiment"
	"github.com/steinerbook/steinerbook/stdlib/results"
	"github.com/steinerbook/steinerbook/stdlib/stage"
)

// Go is the names that Go cells have defined.
type Go interface {
	Lookup(name string) (x any, params []string, ok bool)
	Names() []string
}

// Scope is the names that a program starts with.
type Scope struct {
	Lets      map[string]*Let
	Overrides map[string]Override // each takes the place of the let of its name
	Go        Go
}

// Predeclared are the names that have a value until let rebinds them, as source text.
var Predeclared = map[string]string{
	"alpha":      "0..1 by 0.1",
	"centrality": "[degree, eigenvector, closeness, betweenness, edge_betweenness]",
}

// Meaning is what a name stands for. One field is set, or none if it is unknown.
type Meaning struct {
	Value value.Value
	Stage *pipeline.Spec
	Verb  *verb.Verb

	let *Let // that Value is from
}

func (m Meaning) known() bool { return m.Value != nil || m.Stage != nil || m.Verb != nil }

// firstNames are the built-in names of the first release. A notebook of that
// time may have a Go variable with any other name, such as scores, and must keep it.
var firstNames = strings.Fields(`adh best betweenness bound boxplot closeness closure compare degree dnh draw edge_betweenness eigenvector
	exact generate improve ipd ispt kmb limited_betweenness load mst_steiner none plot profile prune read reduce
	reweight routes run sampled_betweenness save scatter search shuffled slurm span sph table terminal_betweenness
	tree_edges where`)

// Resolve looks a name up: what let named, then Go's names, then the built-in ones.
// Only a stage hides a built-in function that is called, so that best(α) works after let best = ….
// A Go name that is no stage hides one only where it is not called, and never one of the first release.
func (s Scope) Resolve(name string, called bool) (Meaning, error) {
	builtin := Meaning{Stage: pipeline.Lookup(name), Verb: verb.Lookup(name)}
	canonical := signature.Canonical(name)
	if l, ok := s.Lets[canonical]; ok {
		if _, isStage := l.Value.(pipeline.Pipeline); isStage || !called || !builtin.known() {
			return Meaning{Value: l.Value, let: l}, nil
		}
	}
	own, err := s.fromGo(name)
	if canonical == "alpha" && !own.known() {
		own, err = s.fromGo(map[string]string{"α": "alpha", "alpha": "α"}[name])
	}
	first := slices.Contains(firstNames, name)
	switch text, predeclared := Predeclared[canonical]; {
	case own.Stage != nil && (own.Stage.Kind != pipeline.Metric || !first), own.known() && (!builtin.known() || !called && !first):
		return own, nil
	case predeclared:
		v, err := constant(text)
		return Meaning{Value: v}, err
	case builtin.known():
		return builtin, nil
	}
	return Meaning{}, err
}

// constant is the value of an expression that uses built-in names only.
func constant(text string) (value.Value, error) {
	return Scope{}.Expression(&syntax.Source{Text: text})
}

func (s Scope) fromGo(name string) (Meaning, error) {
	if s.Go == nil {
		return Meaning{}, nil
	}
	x, params, ok := s.Go.Lookup(name)
	if !ok {
		return Meaning{}, nil
	}
	if pipeline.IsFunc(x) {
		spec, err := pipeline.FromFunc(name, x, params)
		return Meaning{Stage: spec}, err
	}
	v, err := value.FromGo(x, libraryValue)
	if err != nil {
		return Meaning{}, fmt.Errorf("the Go value %s is of no use in a pipeline: %w", name, err)
	}
	return Meaning{Value: v}, nil
}

func libraryValue(x any) (value.Value, error) {
	if v := reflect.ValueOf(x); !v.IsValid() || v.Kind() == reflect.Pointer && v.IsNil() {
		return nil, errors.New("it is nil")
	}
	var thing verb.Thing
	switch x := x.(type) {
	case stage.Pipeline:
		return pipeline.Pipeline(x), x.Err()
	case *experiment.Plan:
		data, err := libraryValue(x.Data)
		if err != nil {
			return nil, err
		}
		return data.(*Flow).through(pipeline.Pipeline(x.Pipeline), 0)
	case experiment.Plan:
		return libraryValue(&x)
	case *graph.Graph:
		thing.Dataset = dataset.Of(dataset.NewInstance("graph", x))
	case *dataset.Instance:
		thing.Dataset = dataset.Of(x)
	case *dataset.Dataset:
		thing.Dataset = x
	case *results.Results:
		thing.Results = x
	case *results.Comparison:
		thing.Comparison = x
	case verb.Saver:
		thing.View = x
	default:
		return nil, fmt.Errorf("it is a %T", x)
	}
	return &Flow{Kind: thing.Kind(), Thing: thing}, nil
}

// OwnNames returns the names of values: the user's, and the predeclared ones.
func (s Scope) OwnNames() []string {
	names := slices.Sorted(maps.Keys(s.Lets))
	if s.Go != nil {
		names = append(names, s.Go.Names()...)
	}
	return append(names, "α", "alpha", "centrality")
}

// role is what a name was expected to be, which words the error if it is unknown.
type role string

const (
	asName       role = "name"
	asStage      role = "stage"
	asCentrality role = "centrality"
	asMetric     role = "metric"
	asFunction   role = "function"
)

func (s Scope) unknown(name string, r role) error {
	stages := pipeline.Names(pipeline.Builder, pipeline.AfterTree, pipeline.Weighting, pipeline.Reduction)
	centralities := pipeline.Names(pipeline.Centrality)
	candidates := slices.Concat(s.OwnNames(), stages, verb.Names(), centralities)
	switch r {
	case asStage, asFunction:
		candidates = slices.Concat(stages, verb.Names(), s.OwnNames())
	case asCentrality:
		candidates = slices.Concat(centralities, s.OwnNames())
	case asMetric:
		candidates = slices.Concat(pipeline.Names(pipeline.Metric), s.OwnNames())
	case asName:
		if slices.Contains(dataset.Names(), name) {
			return fmt.Errorf("unknown name %q; the name of a set goes in quotes: load(%[1]q)", name)
		}
	}
	return fmt.Errorf("unknown %s %q%s", r, name, spelling.Hint(name, candidates))
}
