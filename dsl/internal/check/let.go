package check

import (
	"errors"
	"fmt"

	"github.com/steinerbook/steinerbook/dsl/internal/syntax"
	"github.com/steinerbook/steinerbook/dsl/internal/verb"
	"github.com/steinerbook/steinerbook/internal/engine/pipeline"
	"github.com/steinerbook/steinerbook/internal/engine/signature"
	"github.com/steinerbook/steinerbook/internal/engine/value"
)

// Let is a value that let has named. It never changes. If it has stages that are Go
// functions, it keeps the way to check its text again when one of them is defined again.
type Let struct {
	Name  string
	Value value.Value

	recipe func(checker) (value.Value, error)
	uses   meanings // of the names in the recipe, when the let ran
}

type meanings map[mention]Meaning

type mention struct {
	name   string
	called bool
}

// followed is a let's value with the latest definitions.
type followed struct {
	value   value.Value
	changed bool
	err     error
}

func (c checker) let(statement syntax.Statement) (*Let, error) {
	l := &Let{Name: signature.Canonical(statement.Let.Text)}
	source := c.source
	override, overridden := c.Overrides[l.Name]
	recipe := func(c checker) (value.Value, error) {
		c.source = source
		v, err := c.expr(statement.Value, asName)
		if err == nil && overridden {
			return c.override(l.Name, string(override), v)
		}
		return v, err
	}
	c.uses, c.replays = meanings{}, false
	var err error
	if l.Value, err = recipe(c); err != nil {
		return nil, err
	}
	if flow, isFlow := l.Value.(*Flow); !isFlow || flow.Kind == verb.Plan {
		for used, m := range c.uses {
			if m.Stage != nil && m.Stage != pipeline.Lookup(used.name) || m.let != nil && m.let.recipe != nil {
				l.recipe, l.uses = recipe, c.uses
			}
		}
	}
	return l, nil
}

// Resolve is that of the scope. In a let it notes what each name means, and gives
// that again when the let is checked again, but with the latest of each Go function.
func (c checker) Resolve(name string, called bool) (Meaning, error) {
	m, known := c.uses[mention{name, called}]
	switch {
	case !known:
		m, err := c.Scope.Resolve(name, called)
		if err == nil && c.uses != nil && !c.replays {
			c.uses[mention{name, called}] = m
		}
		return m, err
	case c.replays && m.Stage != nil:
		if latest, err := m.Stage.Latest(); latest != nil || err != nil {
			return Meaning{Stage: latest}, err
		}
	}
	return m, nil
}

// valueOf returns what a let stands for at pos: its stages have the latest functions, and its data is listed again.
func (c checker) valueOf(l *Let, pos syntax.Pos) (value.Value, error) {
	now := c.follow(l)
	if flow, isFlow := now.value.(*Flow); isFlow {
		return flow.again(pos), nil
	}
	return now.value, now.err
}

func (c checker) follow(l *Let) followed {
	now, known := c.followed[l]
	if known {
		return now
	}
	if now.value = l.Value; c.isOutdated(l) {
		now.changed = true
		now.value, now.err = c.replay(l)
	}
	c.followed[l] = now
	return now
}

func (c checker) isOutdated(l *Let) bool {
	for _, m := range l.uses {
		if m.let != nil && c.follow(m.let).changed {
			return true
		} else if m.Stage == nil {
			continue
		}
		if latest, err := m.Stage.Latest(); err != nil || latest != nil && latest != m.Stage {
			return true
		}
	}
	return false
}

func (c checker) replay(l *Let) (value.Value, error) {
	c.uses, c.replays = l.uses, true
	v, err := l.recipe(c)
	if plan, isPlan := l.Value.(*Flow); isPlan && err == nil { // its data has been made, and perhaps saved
		v, err = plan.Input.through(v.(*Flow).Pipeline, plan.Pos)
	}
	if err == nil {
		return v, nil
	}
	if placed, ok := errors.AsType[*syntax.Error](err); ok { // in the let's own cell
		err = placed.Err
	}
	return nil, fmt.Errorf("let %s does not fit the latest definition of a function that it uses: %w", l.Name, err)
}

// again returns a dataset or a plan that has been computed from files as one to compute at pos, and any other flow as it is.
func (f *Flow) again(pos syntax.Pos) *Flow {
	if f.Kind != verb.Dataset && f.Kind != verb.Plan {
		return f
	}
	input := f.Input
	if input != nil {
		input = input.again(pos)
	}
	switch {
	case input == f.Input && (f.Verb != verb.Lookup("load") || f.Thing.Kind() == 0):
		return f
	case f.Verb != nil && f.Verb.Gives == 0 && f.Thing.Kind() != 0: // save has done its work
		return input
	}
	return &Flow{Kind: f.Kind, Pos: pos, Input: input, Verb: f.Verb, Args: f.Args, Pipeline: f.Pipeline, Earlier: f.Thing, Dir: f.Dir}
}
