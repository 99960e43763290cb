package pipeline

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"time"

	"github.com/steinerbook/steinerbook/internal/engine/compiled"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/internal/engine/signature"
	"github.com/steinerbook/steinerbook/internal/engine/value"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/steiner"
	"github.com/steinerbook/steinerbook/solver/toolkit"
)

var (
	graphType    = reflect.TypeFor[*graph.Graph]()
	problemType  = reflect.TypeFor[*steiner.Problem]()
	treeType     = reflect.TypeFor[graph.Tree]()
	kitType      = reflect.TypeFor[*toolkit.Kit]()
	verticesType = reflect.TypeFor[graph.VertexScores]()
	edgesType    = reflect.TypeFor[graph.EdgeScores]()
)

// hopsParam is the parameter that gets the instance's hop limit, unless the call gives it a value.
const hopsParam = "hops"

// function is a user's Go function that is a stage.
type function struct {
	name   string
	typ    reflect.Type
	names  []string // of its parameters, if they are known
	params []string // the stage's parameter for each of the function's, or ""

	fn     reflect.Value           // not valid in a cluster's task
	source func() *compiled.Source // nil unless it is interpreted
	origin *Defined                // nil unless it is a notebook's, and unbound

	// Bind sets these.
	program  *compiled.Program // if set, it is called in place of fn
	parallel bool              // fn shares no state, so calls need not take turns
}

// Defined is a function of a notebook, where a later cell may define it again.
type Defined struct {
	Func any // a function or a compiled.Interpreted
	// Guard returns the function in a form that an interrupt ends, whatever it waits for.
	Guard func(reflect.Value) reflect.Value
	// Latest returns, as FromFunc takes it, the function that has its name at present, or nil.
	Latest func() (fn any, names []string)
}

// FromFunc declares a Go function as a stage, of the kind that its signature
// shows. names are its parameters' names, if they are known. fn may be a compiled.Interpreted or a Defined.
func FromFunc(name string, fn any, names []string) (*Spec, error) {
	f := &function{name: name, names: names}
	if defined, ok := fn.(Defined); ok {
		fn, f.origin = defined.Func, &defined
	}
	if interpreted, ok := fn.(compiled.Interpreted); ok {
		fn, f.source = interpreted.Func, interpreted.Source
	}
	if f.fn = reflect.ValueOf(fn); f.fn.Kind() == reflect.Func && !f.fn.IsNil() {
		f.typ = f.fn.Type()
	}
	spec, err := f.declare()
	if err != nil {
		return nil, fmt.Errorf("the Go function %s cannot be a stage: %w", name, err)
	}
	return spec, nil
}

// IsFunc reports whether x is for FromFunc.
func IsFunc(x any) bool {
	switch x.(type) {
	case Defined, compiled.Interpreted:
		return true
	}
	return reflect.ValueOf(x).Kind() == reflect.Func
}

// Latest returns the stage of the latest definition of a notebook's function. It is s
// if s is still that or is no such function, and nil if the name has gone to something else.
func (s *Spec) Latest() (*Spec, error) {
	f := s.function
	if f == nil || f.origin == nil {
		return s, nil
	}
	fn, names := f.origin.Latest()
	if !IsFunc(fn) {
		return nil, nil
	}
	latest, err := FromFunc(f.name, fn, names)
	if err == nil && latest.function.fn == f.fn && slices.Equal(names, f.names) {
		return s, nil
	}
	return latest, err
}

func (f *function) declare() (*Spec, error) {
	t, names := f.typ, f.names
	if t == nil {
		return nil, errors.New("it is not a function")
	}
	if t.NumIn() == 0 || t.In(0) != graphType {
		return nil, errors.New("its first parameter must be a *graph.Graph")
	}
	spec := &Spec{Signature: declare(f.name, "A Go function of this notebook."), users: true, function: f}
	f.params = make([]string, t.NumIn())
	for i := 1; i < t.NumIn(); i++ {
		if t.In(i) == problemType || t.In(i) == kitType || t.In(i) == treeType {
			continue
		}
		p := signature.Param{Name: "parameter" + strconv.Itoa(len(spec.Params)+1), Type: paramType(t.In(i)), Required: true}
		if len(names) == t.NumIn() && names[i] != "" && names[i] != "_" {
			p.Name = signature.Canonical(names[i])
		}
		if p.Type == "" {
			return nil, fmt.Errorf("%s is a %s, but after the graph it may take a *steiner.Problem, a *toolkit.Kit, a graph.Tree, numbers, bools, strings and durations", p.Name, t.In(i))
		}
		if p.Default = builtinDefault(p); p.Default != nil || p.Name == hopsParam && p.Type == signature.Integer {
			p.Required = false
		}
		f.params[i], spec.Params = p.Name, append(spec.Params, p)
	}

	var result reflect.Type
	if t.NumOut() == 1 || t.NumOut() == 2 && t.Out(1) == reflect.TypeFor[error]() {
		result = t.Out(0)
	}
	takes := slices.Collect(t.Ins())
	switch takesTree := slices.Contains(takes, treeType); {
	case result == treeType && takesTree:
		improver(spec, func(t *trial, s *state, args signature.Args) (graph.Tree, error) {
			return f.tree(t, s, s.aroundTree(), s.tree.Tree, args)
		})
	case result == treeType:
		builder(spec, func(t *trial, s *state, n problem.Network, args signature.Args) (graph.Tree, error) {
			return f.tree(t, s, n, nil, args)
		})
	case takesTree && result != nil && slices.Contains([]signature.Type{signature.Number, signature.Integer}, paramType(result)):
		spec.Kind, spec.measure = Metric, f.measure
	case takesTree:
		return nil, errors.New("it takes a graph.Tree, so it must return one, or a number for measure")
	case result == graphType:
		weighting(spec, f.weigh)
	case result == verticesType || result == edgesType:
		spec.Kind, spec.score = Centrality, f.score
	default:
		return nil, errors.New("it must return graph.VertexScores, graph.EdgeScores, a reweighted *graph.Graph or a graph.Tree, and may add an error")
	}
	spec.seeded = spec.changes&theTree == 0 && slices.Contains(takes, kitType)
	return spec, nil
}

// builtinDefault is the default of a built-in stage's parameter of the same name and type,
// so that a copy of sph is called as sph is.
func builtinDefault(p signature.Param) value.Value {
	for _, spec := range builtin {
		if twin, err := spec.Param(0, p.Name); err == nil && twin.Type == p.Type {
			return twin.Default
		}
	}
	return nil
}

func paramType(t reflect.Type) signature.Type {
	switch zero := reflect.Zero(t); {
	case t == reflect.TypeFor[time.Duration]():
		return signature.Duration
	case zero.CanInt() || zero.CanUint():
		return signature.Integer
	case zero.CanFloat():
		return signature.Number
	case t.Kind() == reflect.Bool:
		return signature.Bool
	case t.Kind() == reflect.String:
		return signature.Text
	}
	return ""
}
