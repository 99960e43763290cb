package pipeline

import (
	"context"
	"fmt"
	"reflect"
	"slices"

	"github.com/steinerbook/steinerbook/internal/base/report"
	"github.com/steinerbook/steinerbook/internal/engine/compiled"
)

// Bind returns p with users' functions and commands fixed as they are now,
// which gives them their identity. It compiles the functions that it can, and
// says why it cannot compile the others. Binding a pipeline again changes nothing.
func (p Pipeline) Bind(ctx context.Context) (Pipeline, error) {
	b := &binder{functions: map[reflect.Value]*binding{}, latest: map[*Spec]*function{}, specs: map[boundKey]*Spec{}}
	hasCommand := false
	for _, m := range p.methods {
		var err error
		if m.find(func(s *Spec) bool {
			hasCommand, err = hasCommand || s == Lookup(commandName), b.note(ctx, s)
			return err != nil
		}) != nil {
			return p, err
		}
	}
	if !hasCommand && len(b.latest) == 0 {
		return p, nil
	}
	b.keepTogether()
	for _, function := range b.order {
		if err := function.build(ctx); err != nil {
			return p, err
		}
	}
	p.methods = slices.Clone(p.methods)
	for i := range p.methods {
		m := &p.methods[i]
		m.calls, m.axes = slices.Clone(m.calls), slices.Clone(m.axes)
		for k := range m.calls {
			if err := b.bind(ctx, &m.calls[k], m.axes); err != nil {
				return p, err
			}
		}
	}
	return p, nil
}

type binder struct {
	functions map[reflect.Value]*binding // each mention of a function has a Spec of its own
	order     []*binding
	latest    map[*Spec]*function // for each stage that has to be bound
	specs     map[boundKey]*Spec
}

type boundKey struct {
	spec *Spec
	call string // of a command, whose identity depends on its line
}

// binding is how an interpreted function is going to run.
type binding struct {
	name        string
	source      *compiled.Source
	program     *compiled.Program // nil if it stays interpreted
	interpreted string            // why it does
}

// note finds the latest definition of a notebook's function, and takes its source if it has one.
func (b *binder) note(ctx context.Context, s *Spec) error {
	f := s.function
	if f == nil || f.source == nil && f.origin == nil || b.latest[s] != nil {
		return nil
	}
	switch latest, err := s.Latest(); {
	case err != nil:
		return err
	case latest == nil:
		report.Notef(ctx, "%s is not a Go function any more, so the pipeline keeps the function that had this name", s.Name)
	case latest.Kind != s.Kind || !reflect.DeepEqual(latest.Params, s.Params):
		return fmt.Errorf("the pipeline was made when %s had other parameters or was another kind of stage: run the cell that made it again", s.Name)
	default:
		f = latest.function
	}
	if b.latest[s] = f; f.source != nil && b.functions[f.fn] == nil {
		b.functions[f.fn] = &binding{name: f.name, source: f.source()}
		b.order = append(b.order, b.functions[f.fn])
	}
	return nil
}

// keepTogether leaves a function in the notebook if another may change a variable that it reads.
func (b *binder) keepTogether() {
	for _, writer := range b.order {
		for _, reader := range b.order {
			for _, name := range reader.source.Reads {
				if reader.source.Live == "" && (writer.source.Unknown || slices.Contains(writer.source.Changes, name)) {
					reader.source.Live = fmt.Sprintf("reads the variable %s, which %s may change", name, writer.name)
				}
			}
		}
	}
}

// build compiles the function if it can, and notes what the user loses if not.
func (b *binding) build(ctx context.Context) error {
	const slow = "The interpreter is often hundreds of times slower than compiled Go."
	memory, err := compiled.MemoryLimit(1)
	if err != nil {
		return err
	}
	if b.source.Live != "" {
		b.interpreted = "it " + b.source.Live
		report.Notef(ctx, "%s is interpreted, one row at a time, and its rows are not stored: %s. %s", b.name, b.interpreted, slow)
		return nil
	}
	program, err := compiled.Build(ctx, b.name, b.source)
	if err == nil {
		err = program.Try(ctx, memory)
	}
	switch {
	case ctx.Err() != nil:
		return context.Cause(ctx)
	case err != nil:
		b.interpreted = err.Error()
		report.Notef(ctx, "%s is interpreted: %s. %s", b.name, b.interpreted, slow)
	default:
		b.program = program
	}
	if b.source.Outside != "" {
		report.Notef(ctx, "the rows of %s are not stored: it can see %s", b.name, b.source.Outside)
	}
	return nil
}

// specOf returns the bound stage of a function. b is nil for one that is not interpreted.
func (b *binding) specOf(unbound *function) *Spec {
	f := *unbound
	if f.origin != nil {
		f.fn, f.origin = f.origin.Guard(f.fn), nil
	}
	if b == nil {
		spec, _ := f.declare() // it has been declared before
		return spec
	}
	f.source, f.program, f.parallel = nil, b.program, b.source.Live == "" && !b.source.ModuleState
	spec, _ := f.declare() // it has been declared before
	spec.pure = b.source.Live == "" && b.source.Repeatable
	switch {
	case b.program == nil:
		spec.Identity, spec.local = b.source.InterpretedIdentity(), "it is interpreted, as "+b.interpreted
	case b.source.Outside == "":
		spec.Identity = b.program.Identity
	}
	return spec
}

// bind replaces the stage of a call, and those among its arguments, here and in the axes of its method.
func (b *binder) bind(ctx context.Context, c *Call, axes []axis) (err error) {
	c.Args = slices.Clone(c.Args)
	for i, arg := range c.Args {
		if inner, ok := arg.Value.(Call); ok {
			if err := b.bind(ctx, &inner, axes); err != nil {
				return err
			}
			c.Args[i].Value = inner
		}
	}
	key, f := boundKey{spec: c.Spec}, b.latest[c.Spec]
	switch {
	case c.Spec == Lookup(commandName):
		if key.call = c.String(); b.specs[key] == nil {
			if b.specs[key], err = bindCommand(ctx, *c); err != nil {
				return err
			}
		}
	case f == nil:
		return nil
	case b.specs[key] == nil:
		b.specs[key] = b.functions[f.fn].specOf(f)
	}
	for i := range axes {
		if axes[i].spec == c.Spec {
			axes[i].spec = b.specs[key]
		}
	}
	c.Spec = b.specs[key]
	return nil
}
