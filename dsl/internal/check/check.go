// Package check resolves the names of a program and finds its mistakes before any of it runs.
//
// Numbers, lists and pipelines are cheap, so it computes them. Whatever needs
// data becomes a Flow, for package eval to compute.
package check

import (
	"errors"
	"fmt"
	"maps"
	"strings"

	"github.com/steinerbook/steinerbook/dsl/internal/syntax"
	"github.com/steinerbook/steinerbook/dsl/internal/verb"
	"github.com/steinerbook/steinerbook/internal/engine/pipeline"
	"github.com/steinerbook/steinerbook/internal/engine/signature"
	"github.com/steinerbook/steinerbook/internal/engine/value"
)

// Step is a checked statement.
type Step struct {
	Pos   syntax.Pos
	Let   *Let // nil to show the value
	Value value.Value
	Quiet bool // it ends in a verb that shows nothing

	statement syntax.Statement
}

// Override is the text of a value given on the command line.
type Override string

type checker struct {
	Scope
	source   *syntax.Source
	followed map[*Let]followed
	uses     meanings // nil outside a let
	replays  bool     // uses are from when the let ran
}

func (s Scope) checker(source *syntax.Source) checker {
	return checker{Scope: s, source: source, followed: map[*Let]followed{}}
}

// Program parses and checks a whole program. It leaves the scope as it is.
func (s Scope) Program(source *syntax.Source) ([]Step, error) {
	statements, err := syntax.Parse(source)
	if err != nil {
		return nil, err
	}
	c := s.checker(source)
	c.Lets = map[string]*Let{}
	maps.Copy(c.Lets, s.Lets)
	steps := make([]Step, len(statements))
	for i, statement := range statements {
		if steps[i], err = c.statement(statement); err != nil {
			return nil, err
		} else if let := steps[i].Let; let != nil {
			c.Lets[let.Name] = let
		}
	}
	return steps, nil
}

// Again checks a step of the program in source with the names as they are now.
func (s Scope) Again(source *syntax.Source, step Step) (Step, error) {
	return s.checker(source).statement(step.statement)
}

// Expression checks a program of one expression. A plan is not run.
func (s Scope) Expression(source *syntax.Source) (value.Value, error) {
	return s.checker(source).expression(source)
}

func (c checker) expression(source *syntax.Source) (value.Value, error) {
	c.source = source
	statements, err := syntax.Parse(source)
	if err != nil {
		return nil, err
	}
	if len(statements) != 1 || statements[0].Let != nil {
		return nil, source.Errorf(0, "expected one expression")
	}
	return c.expr(statements[0].Value, asName)
}

func (c checker) statement(statement syntax.Statement) (step Step, err error) {
	step.Pos, step.statement = statement.Value.Start(), statement
	if statement.Let != nil {
		if step.Let, err = c.let(statement); err == nil {
			step.Value = step.Let.Value
		}
		return step, err
	}
	if step.Value, err = c.expr(statement.Value, asName); err != nil {
		return step, err
	}
	if flow, ok := step.Value.(*Flow); ok && flow.Kind == verb.Plan {
		step.Value, err = flow.ran(step.Pos)
	} else if _, piped := statement.Value.(*syntax.Pipe); ok && piped {
		step.Quiet = flow.Verb.Gives == 0
	}
	return step, c.source.At(step.Pos, err)
}

// override reads the value of -p name=text. A shell eats quotes, so where the let
// has strings, text that gives no strings is itself the string.
func (c checker) override(name, text string, original value.Value) (value.Value, error) {
	areTexts := func(v value.Value) bool {
		items := value.Items(v)
		return len(items) > 0 && signature.Param{Type: signature.Text}.Accept(items) == nil
	}
	v, err := c.expression(&syntax.Source{Name: "-p " + name, Text: text})
	if areTexts(original) && (err != nil || !areTexts(v)) {
		return bareStrings(text), nil
	}
	return v, err
}

func (c checker) expr(e syntax.Expr, r role) (v value.Value, err error) {
	switch e := e.(type) {
	case *syntax.Literal:
		v = e.Value
	case *syntax.Name:
		v, err = c.call(&syntax.Call{Name: *e}, r, r == asStage)
	case *syntax.Call:
		if r == asName {
			r = asFunction
		}
		v, err = c.call(e, r, true)
	case *syntax.List:
		v, err = c.list(e, func(item syntax.Expr) (value.Value, error) { return c.expr(item, r) })
	case *syntax.Range:
		v, err = c.numberRange(e)
	case *syntax.Pipe:
		v, err = c.pipe(e, r)
	}
	return v, c.source.At(e.Start(), err)
}

func (c checker) list(e *syntax.List, item func(syntax.Expr) (value.Value, error)) (value.Value, error) {
	list := value.List{}
	for _, expr := range e.Items {
		v, err := item(expr)
		if err != nil {
			return nil, err
		}
		if _, isFlow := v.(*Flow); isFlow {
			return nil, c.source.Errorf(expr.Start(), `a list cannot hold %s: for several sets write load(["B", "C"])`, v.Describe())
		}
		if list, err = list.Append(v); err != nil {
			return nil, err
		}
	}
	return list, nil
}

func (c checker) numberRange(e *syntax.Range) (value.Value, error) {
	var parts [3]value.Value
	for i, part := range []syntax.Expr{e.From, e.To, e.Step} {
		if part != nil {
			var err error
			if parts[i], err = c.expr(part, asName); err != nil {
				return nil, err
			}
		}
	}
	return value.Range(parts[0], parts[1], parts[2])
}

func (c checker) pipe(e *syntax.Pipe, r role) (value.Value, error) {
	if _, isName := e.Steps[0].(*syntax.Name); !isName && r == asName {
		r = asFunction
		if _, isCall := e.Steps[0].(*syntax.Call); !isCall {
			r = asStage
		}
	}
	left, err := c.expr(e.Steps[0], r)
	for _, step := range e.Steps[1:] {
		if err != nil {
			break
		}
		left, err = c.pipeInto(left, step)
		err = c.source.At(step.Start(), err)
	}
	return left, err
}

func (c checker) pipeInto(left value.Value, step syntax.Expr) (value.Value, error) {
	flow, hasData := left.(*Flow)
	call, _ := step.(*syntax.Call)
	if name, ok := step.(*syntax.Name); ok {
		call = &syntax.Call{Name: *name}
	}
	if call != nil {
		if meaning, _ := c.Resolve(call.Text, true); meaning.Verb != nil {
			return c.verb(meaning.Verb, call, flow)
		}
	}
	right, err := c.expr(step, asStage)
	if err != nil {
		return nil, err
	}
	stages, err := asPipeline(right)
	if err != nil {
		return nil, err
	}
	if hasData {
		return flow.through(stages, step.Start())
	}
	first, err := asPipeline(left)
	if text, ok := left.(value.Text); ok {
		return nil, fmt.Errorf("%s cannot go through a stage: write load(%s)", text.Describe(), text)
	} else if err != nil {
		return nil, err
	}
	joined := first.Then(stages)
	return joined, joined.Err()
}

// asPipeline returns a pipeline, or the axis of a list of them.
func asPipeline(v value.Value) (pipeline.Pipeline, error) {
	if p, ok := v.(pipeline.Pipeline); ok {
		return p, nil
	}
	var alternatives []pipeline.Pipeline
	for _, item := range value.Items(v) {
		p, ok := item.(pipeline.Pipeline)
		if !ok {
			return p, fmt.Errorf("expected a stage, found %s", item.Describe())
		}
		alternatives = append(alternatives, p)
	}
	if alternatives == nil {
		return pipeline.Pipeline{}, errors.New("a list of stages cannot be empty")
	}
	p := pipeline.OneOf(alternatives...)
	return p, p.Err()
}

// bareStrings reads B as "B", and [B, C] as ["B", "C"].
func bareStrings(text string) value.Value {
	if !strings.HasPrefix(text, "[") || !strings.HasSuffix(text, "]") {
		return value.Text(text)
	}
	var list value.List
	for item := range strings.SplitSeq(text[1:len(text)-1], ",") {
		list = append(list, value.Text(strings.TrimSpace(item)))
	}
	return list
}
