// Package gocell runs the Go cells of a notebook.
//
// A cell is split into declarations and statements, and checked by go/types
// together with the earlier declarations that it uses or affects. Package lower
// then rewrites each function for Yaegi, and package machine runs it. Variables
// live outside Yaegi, so they outlast any cell, failure or interrupt.
package gocell

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"go/token"
	"go/types"
	"io"
	"maps"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/steinerbook/steinerbook/kernel/internal/gocell/internal/library"
	"github.com/steinerbook/steinerbook/kernel/internal/gocell/internal/lower"
	"github.com/steinerbook/steinerbook/kernel/internal/gocell/internal/machine"
	"github.com/steinerbook/steinerbook/stdlib/display"
)

// Options connects an Interpreter to its surroundings. Any of them may be nil.
type Options struct {
	Args           []string // os.Args
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	Display        func(display.Data)                                    // called from any goroutine
	Pipe           func(ctx context.Context, source string) (any, error) // may call Lookup, Names and Define
}

// Interpreter holds what the cells of one notebook have defined. It runs one cell at a time.
type Interpreter struct {
	options Options
	machine *machine.Machine
	running atomic.Bool

	mu       sync.Mutex // guards the rest; never held while interpreted code runs
	files    *token.FileSet
	sources  map[string]string // by file name
	packages *packages
	lowerer  *lower.Lowerer
	names    namespace
	builtins map[string]*variable
	bindings bindings
	defined  []string
}

// New returns an interpreter in which nothing is defined.
func New(options Options) (*Interpreter, error) {
	options.fillDefaults()
	in := &Interpreter{options: options, files: token.NewFileSet(), sources: map[string]string{}, names: newNamespace(), bindings: newBindings()}
	in.machine = machine.New(in.files, options.Stderr)
	compiled := library.New(in.replacements())
	in.lowerer = lower.New(in.machine, compiled)
	in.packages = newPackages(in.files, in.sources, compiled, in.lowerer, options.Stderr)
	in.builtins = map[string]*variable{}
	for name, builtin := range in.builtinFunctions() {
		v, err := in.compiledVariable(name, builtin)
		if err != nil {
			return nil, err
		}
		in.builtins[name] = v
	}
	return in, nil
}

// Eval runs a cell and returns its last expression, rendered, or nil.
// Cancelling ctx interrupts the cell and the goroutines that it started.
func (in *Interpreter) Eval(ctx context.Context, source string) (*display.Data, error) {
	return in.eval(ctx, "", source)
}

// RunScript runs a file, which is a Go program or has the form of a cell.
func (in *Interpreter) RunScript(ctx context.Context, filename, source string) error {
	result, err := in.eval(ctx, filename, source)
	if result != nil {
		in.options.Display(*result)
	}
	if errors.Is(err, machine.Exit(0)) {
		return nil
	}
	return err
}

func (in *Interpreter) eval(ctx context.Context, filename, source string) (*display.Data, error) {
	in.mu.Lock()
	in.defined = nil
	c, err := in.parse(filename, source)
	var p *program
	if c.ctx = ctx; err == nil {
		p, err = in.compile(c)
	}
	if err != nil {
		defer in.mu.Unlock()
		return nil, in.explain(c, err)
	}
	in.mu.Unlock()

	in.running.Store(true)
	defer in.running.Store(false)
	var result atomic.Pointer[display.Data] // the cell's goroutine may have been given up
	err = in.machine.Begin(ctx).Do(func() {
		in.run(p, func(values ...any) { result.Store(renderResult(values)) })
	})

	in.mu.Lock()
	defer in.mu.Unlock()
	in.endRun(p)
	if err != nil {
		return nil, in.explain(c, err)
	}
	return result.Load(), nil
}

// SetContext sets the context that interrupts functions called from outside a Go cell.
func (in *Interpreter) SetContext(ctx context.Context) {
	if !in.running.Load() {
		in.machine.Begin(ctx)
	}
}

// Define makes a value a variable of later cells, in place of whatever had its name.
func (in *Interpreter) Define(name string, value any) error {
	if !token.IsIdentifier(name) || name == "_" || name == "init" {
		return fmt.Errorf("%q cannot be a name in Go", name)
	}
	in.mu.Lock()
	defer in.mu.Unlock()
	v, err := in.compiledVariable(name, value)
	if err != nil {
		return err
	}
	in.setVariable(name, v)
	_, err = in.compile(&parsedCell{changed: []string{name}}) // for the functions that use it
	return err
}

func (in *Interpreter) compiledVariable(name string, value any) (*variable, error) {
	v := &variable{typ: types.Universe.Lookup("any").Type()}
	if _, boxed := machine.Unpack(value); value != nil && !boxed {
		v.typ = in.packages.compiled.Type(reflect.TypeOf(value))
	}
	err := in.lowerer.Batch(nil, func() { v.storage = in.lowerer.Variable(mainPath, name, v.typ) })
	switch {
	case err != nil:
		return nil, err
	case value == nil:
		v.storage.SetZero()
	case reflect.TypeOf(value).AssignableTo(v.storage.Type()):
		v.storage.Set(reflect.ValueOf(value))
	default:
		return nil, fmt.Errorf("a cell cannot hold a %T", value)
	}
	return v, nil
}

// Lookup returns a variable, constant or function, and a function's parameter names.
// A function's value follows later definitions that keep its signature.
func (in *Interpreter) Lookup(name string) (value any, params []string, ok bool) {
	in.mu.Lock()
	defer in.mu.Unlock()
	v := in.names.variables[name]
	if v == nil {
		v = in.names.values[name]
	}
	if v == nil {
		return nil, nil, false
	}
	if signature, ok := v.typ.Underlying().(*types.Signature); ok {
		params = paramNames(signature)
	} else if v.described != nil && strings.Contains(v.storage.Type().String(), "struct") {
		return v.boxed(), nil, true // its fields mean nothing outside
	}
	return v.storage.Interface(), params, true
}

func paramNames(signature *types.Signature) (names []string) {
	for param := range signature.Params().Variables() {
		names = append(names, param.Name())
	}
	return names
}

// Names returns the names that cells and Define have defined, sorted.
func (in *Interpreter) Names() []string {
	in.mu.Lock()
	defer in.mu.Unlock()
	return in.names.list()
}

var identifier = regexp.MustCompile(`[\pL_][\pL\pN_]*`)

// MayUse returns the words of a cell, and the names in the declarations that they lead to, sorted.
func (in *Interpreter) MayUse(source string) []string {
	words := map[string]bool{}
	for _, word := range identifier.FindAllString(source, -1) {
		words[word] = true
	}
	in.mu.Lock()
	defer in.mu.Unlock()
	return sortedKeys(in.names.related(nil, words))
}

// Defined returns the names that the last Eval defined.
func (in *Interpreter) Defined() []string {
	in.mu.Lock()
	defer in.mu.Unlock()
	return slices.Clone(in.defined)
}

func sortedKeys[V any](m map[string]V) []string { return slices.Sorted(maps.Keys(m)) }

func (o *Options) fillDefaults() {
	o.Stdin = cmp.Or[io.Reader](o.Stdin, strings.NewReader(""))
	o.Stdout, o.Stderr = cmp.Or(o.Stdout, io.Discard), cmp.Or(o.Stderr, io.Discard)
	if o.Args == nil {
		o.Args = []string{"notebook"}
	}
	if o.Display == nil {
		o.Display = func(display.Data) {}
	}
	if o.Pipe == nil {
		o.Pipe = func(context.Context, string) (any, error) { return nil, errors.New("pipelines cannot be run here") }
	}
}
