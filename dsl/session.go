// Package dsl runs the pipeline language:
//
//	load("B") |> reweight(centrality, α) |> sph |> prune |> plot
//
// A program is parsed, then checked whole, and only then evaluated.
package dsl

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/steinerbook/steinerbook/dsl/internal/check"
	"github.com/steinerbook/steinerbook/dsl/internal/eval"
	"github.com/steinerbook/steinerbook/dsl/internal/syntax"
	"github.com/steinerbook/steinerbook/internal/base/settings"
	"github.com/steinerbook/steinerbook/internal/engine/signature"
	"github.com/steinerbook/steinerbook/internal/engine/value"
)

// Host is what a session runs in: a notebook or a terminal.
type Host interface {
	// Show displays the value of a statement, which has a Render or a String method.
	Show(ctx context.Context, value any) error
	// Lookup returns a Go value or function, and the names of a function's parameters.
	Lookup(name string) (value any, params []string, ok bool)
	// Names lists what Lookup knows.
	Names() []string
}

// watcher is a host whose Go code sees what let names, and so has to keep up with a program.
type watcher interface {
	// Ran is called after each statement, with the name that it gave, if any.
	Ran(ctx context.Context, let string)
}

// Session runs programs that share the names given by let. It is not safe for concurrent use.
type Session struct {
	host  Host
	scope check.Scope
}

// NewSession returns a session with no names of its own. With a nil host it shows nothing.
func NewSession(host Host) *Session {
	return &Session{
		host:  host,
		scope: check.Scope{Lets: map[string]*check.Let{}, Overrides: map[string]check.Override{}, Go: host},
	}
}

// Run checks a program and runs it. Its errors give the position, the line with a caret and a hint.
func (s *Session) Run(ctx context.Context, filename, program string) error {
	source := &syntax.Source{Name: filename, Text: program}
	steps, err := s.scope.Program(source)
	if err != nil {
		return err
	}
	e, err := s.evaluator(ctx, source)
	if err != nil {
		return err
	}
	worked := false // and so may have changed a Go variable or a file, which a statement has to see as it would in the next cell
	for _, step := range steps {
		if worked {
			if step, err = s.scope.Again(source, step); err != nil {
				return err
			}
		}
		if err := e.Force(ctx, step.Value); err != nil {
			return err
		}
		if _, isFlow := step.Value.(*check.Flow); isFlow {
			worked = true
		}
		name := ""
		if step.Let != nil {
			name = step.Let.Name
			s.scope.Lets[name] = step.Let
		} else if err := s.show(context.WithoutCancel(ctx), step); err != nil {
			return source.At(step.Pos, err)
		}
		if host, ok := s.host.(watcher); ok {
			host.Ran(ctx, name)
		}
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
	}
	return nil
}

// Check checks a program without running it, and returns the names that its lets bind.
func (s *Session) Check(filename, program string) (lets []string, err error) {
	steps, err := s.scope.Program(&syntax.Source{Name: filename, Text: program})
	for _, step := range steps {
		if step.Let != nil {
			lets = append(lets, step.Let.Name)
		}
	}
	return lets, err
}

func (s *Session) show(ctx context.Context, step check.Step) error {
	flow, isFlow := step.Value.(*check.Flow)
	switch {
	case s.host == nil || step.Quiet:
		return nil
	case isFlow:
		return s.host.Show(ctx, flow.Thing.Go())
	}
	return s.host.Show(ctx, step.Value)
}

// Eval returns the value of one expression, of a type that Value lists. A plan is not run.
func (s *Session) Eval(ctx context.Context, expression string) (any, error) {
	source := &syntax.Source{Text: expression}
	v, err := s.scope.Expression(source)
	if err != nil {
		return nil, err
	}
	e, err := s.evaluator(ctx, source)
	if err == nil {
		err = e.Force(ctx, v)
	}
	if err != nil {
		return nil, err
	}
	return eval.ToGo(v), e.Interrupt
}

func (s *Session) evaluator(ctx context.Context, source *syntax.Source) (e *eval.Evaluator, err error) {
	e = &eval.Evaluator{Source: source}
	if on := settings.From(ctx).On; on != "" {
		if e.On, err = s.scope.Expression(&syntax.Source{Name: "--on", Text: on}); err == nil {
			err = signature.Param{Name: "--on", Type: signature.Cluster}.Accept(value.List{e.On})
		}
	}
	return e, err
}

// Override makes each let of that name take this expression in place of its own.
// Where the let has strings, the quotes may be left out.
func (s *Session) Override(name, expression string) error {
	statements, err := syntax.Parse(&syntax.Source{Text: "let " + name + " = 0"})
	if err != nil || len(statements) != 1 || statements[0].Let.Text != name {
		return fmt.Errorf("%q is not a name that let could give", name)
	}
	s.scope.Overrides[signature.Canonical(name)] = check.Override(expression)
	return nil
}

// Names returns what let has named, in order. α comes in both its spellings.
func (s *Session) Names() []string {
	names := slices.Sorted(maps.Keys(s.scope.Lets))
	if s.scope.Lets["alpha"] != nil {
		names = append(names, "α")
	}
	return names
}

// Value returns what let named: a float64, string, bool, time.Duration or stage.Pipeline, a slice
// of them, or a pointer to a dataset, a plan, results, a comparison, a table or a chart.
func (s *Session) Value(name string) (any, bool) {
	if let := s.scope.Lets[signature.Canonical(name)]; let != nil {
		return eval.ToGo(let.Value), true
	}
	return nil, false
}

// Forget drops a name, as when a Go cell has defined it anew.
func (s *Session) Forget(name string) { delete(s.scope.Lets, signature.Canonical(name)) }
