package pipeline

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"time"

	"github.com/steinerbook/steinerbook/internal/engine/command"
	"github.com/steinerbook/steinerbook/internal/engine/compiled"
	"github.com/steinerbook/steinerbook/internal/engine/signature"
	"github.com/steinerbook/steinerbook/internal/engine/value"
)

// Packed is bound methods as JSON takes them to a cluster's tasks. Their text would not do: a user's function has only a name there.
type Packed struct {
	Methods [][]packedCall
	Stages  []packedStage
}

type packedCall struct {
	Stage int
	Args  []packedArg `json:",omitempty"`
}

// packedArg has one of its values.
type packedArg struct {
	Name     string
	Number   *value.Number   `json:",omitempty"`
	Text     *value.Text     `json:",omitempty"`
	Bool     *value.Bool     `json:",omitempty"`
	Duration *value.Duration `json:",omitempty"`
	Call     *packedCall     `json:",omitempty"`
}

// packedStage is a built-in stage, a command or a compiled function.
type packedStage struct {
	Name    string
	Command *command.Command `json:",omitempty"`

	Program, Identity string   `json:",omitempty"`
	In, Out, Names    []string `json:",omitempty"`
	Pure              bool     `json:",omitempty"`
}

// signatureTypes are those that a function's signature may have, apart from others of a basic kind.
var signatureTypes = []reflect.Type{
	graphType, problemType, treeType, kitType, verticesType, edgesType, reflect.TypeFor[error](), reflect.TypeFor[time.Duration](),
	reflect.TypeFor[bool](), reflect.TypeFor[string](), reflect.TypeFor[float32](), reflect.TypeFor[float64](),
	reflect.TypeFor[int](), reflect.TypeFor[int8](), reflect.TypeFor[int16](), reflect.TypeFor[int32](), reflect.TypeFor[int64](),
	reflect.TypeFor[uint](), reflect.TypeFor[uint8](), reflect.TypeFor[uint16](), reflect.TypeFor[uint32](), reflect.TypeFor[uint64](), reflect.TypeFor[uintptr](),
}

// CheckPortable returns an error if a stage of the bound method m cannot go to a cluster.
func (m Method) CheckPortable() error {
	spec := m.find(func(s *Spec) bool { return s.local != "" || s.function != nil && s.function.program == nil })
	switch {
	case spec == nil:
		return nil
	case spec.function == nil:
		return fmt.Errorf("%s cannot run on Slurm: %s; run it here, without on", spec.Name, spec.local)
	case spec.local == "":
		return fmt.Errorf("the Go function %s cannot run on Slurm, as it is not from a cell or a script: run it here, without on", spec.Name)
	}
	return fmt.Errorf("the Go function %s cannot run on Slurm: %s; run it here, without on", spec.Name, spec.local)
}

// Pack describes portable methods, and copies their compiled stages into dir.
func Pack(methods []Method, dir string) (Packed, error) {
	var packed Packed
	var specs []*Spec
	var pack func(Call) *packedCall
	pack = func(c Call) *packedCall {
		if !slices.Contains(specs, c.Spec) {
			specs = append(specs, c.Spec)
		}
		call := &packedCall{Stage: slices.Index(specs, c.Spec)}
		for _, arg := range c.Args {
			a := packedArg{Name: arg.Name}
			switch v := arg.Value.(type) {
			case value.Number:
				a.Number = &v
			case value.Text:
				a.Text = &v
			case value.Bool:
				a.Bool = &v
			case value.Duration:
				a.Duration = &v
			case Call:
				a.Call = pack(v)
			}
			call.Args = append(call.Args, a)
		}
		return call
	}
	for _, m := range methods {
		var calls []packedCall
		for _, c := range m.calls {
			calls = append(calls, *pack(c))
		}
		packed.Methods = append(packed.Methods, calls)
	}
	for _, spec := range specs {
		stage := packedStage{Name: spec.Name, Command: spec.command}
		if f := spec.function; f != nil {
			var err error
			if stage.Program, err = f.program.CopyTo(dir); err != nil {
				return packed, err
			}
			stage.Identity, stage.Pure, stage.Names = spec.Identity, spec.pure, f.names
			stage.In, stage.Out = typeNames(slices.Collect(f.typ.Ins())), typeNames(slices.Collect(f.typ.Outs()))
		}
		packed.Stages = append(packed.Stages, stage)
	}
	return packed, nil
}

// Unpack returns the methods that were packed into dir. They have no axes.
func (p Packed) Unpack(ctx context.Context, dir string) ([]Method, error) {
	specs := make([]*Spec, len(p.Stages))
	for i, stage := range p.Stages {
		var err error
		if specs[i], err = stage.unpack(ctx, dir); err != nil {
			return nil, fmt.Errorf("%s: %w", stage.Name, err)
		}
	}
	var unpack func(packedCall) Call
	unpack = func(packed packedCall) Call {
		c := Call{Spec: specs[packed.Stage]}
		for _, a := range packed.Args {
			arg := signature.Arg{Name: a.Name}
			switch {
			case a.Number != nil:
				arg.Value = *a.Number
			case a.Text != nil:
				arg.Value = *a.Text
			case a.Bool != nil:
				arg.Value = *a.Bool
			case a.Duration != nil:
				arg.Value = *a.Duration
			default:
				arg.Value = unpack(*a.Call)
			}
			c.Args = append(c.Args, arg)
		}
		return c
	}
	methods := make([]Method, len(p.Methods))
	for i, calls := range p.Methods {
		for _, call := range calls {
			methods[i].calls = append(methods[i].calls, unpack(call))
		}
	}
	return methods, nil
}

func (s packedStage) unpack(ctx context.Context, dir string) (*Spec, error) {
	switch {
	case s.Command != nil:
		return specOfCommand(s.Command), s.Command.CheckUnchanged(ctx)
	case s.Program == "" && Lookup(s.Name) == nil:
		return nil, errors.New("this release has no such stage")
	case s.Program == "":
		return Lookup(s.Name), nil
	}
	program, err := compiled.Open(filepath.Join(dir, s.Program))
	if err != nil {
		return nil, err
	}
	program.Stdout, program.Stderr = os.Stdout, os.Stderr
	f := &function{name: s.Name, typ: reflect.FuncOf(namedTypes(s.In), namedTypes(s.Out), false), names: s.Names, program: program}
	spec, err := f.declare()
	if err == nil {
		spec.Identity, spec.pure = s.Identity, s.Pure
	}
	return spec, err
}

func typeNames(types []reflect.Type) (names []string) {
	for _, t := range types {
		name := t.Kind().String()
		if slices.Contains(signatureTypes, t) {
			name = t.String()
		}
		names = append(names, name)
	}
	return names
}

func namedTypes(names []string) (types []reflect.Type) {
	for _, name := range names {
		types = append(types, signatureTypes[slices.IndexFunc(signatureTypes, func(t reflect.Type) bool { return t.String() == name })])
	}
	return types
}
