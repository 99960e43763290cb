package check

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/steinerbook/steinerbook/dsl/internal/syntax"
	"github.com/steinerbook/steinerbook/dsl/internal/verb"
	"github.com/steinerbook/steinerbook/internal/engine/pipeline"
	"github.com/steinerbook/steinerbook/internal/engine/rows"
	"github.com/steinerbook/steinerbook/internal/engine/signature"
	"github.com/steinerbook/steinerbook/internal/engine/value"
	"github.com/steinerbook/steinerbook/stdlib/results"
)

// call checks a name or a call that has nothing before it.
func (c checker) call(e *syntax.Call, r role, called bool) (value.Value, error) {
	meaning, err := c.Resolve(e.Text, called)
	switch {
	case err != nil:
		return nil, err
	case meaning.Verb != nil:
		return c.verb(meaning.Verb, e, nil)
	case meaning.Stage != nil:
		args, err := c.arguments(&meaning.Stage.Signature, e, nil, true)
		if err != nil {
			return nil, err
		}
		p := pipeline.New(meaning.Stage, args)
		return p, p.Err()
	case meaning.Value == nil:
		return nil, c.unknown(e.Text, r)
	case len(e.Args) > 0:
		return nil, fmt.Errorf("%s is %s, and takes no arguments", e.Text, meaning.Value.Describe())
	case meaning.let != nil:
		return c.valueOf(meaning.let, e.Pos)
	}
	return meaning.Value, nil
}

// verb checks a verb with its input, which may be nil.
func (c checker) verb(v *verb.Verb, e *syntax.Call, input *Flow) (_ value.Value, err error) {
	var sample *results.Results
	if input != nil {
		if input, err = input.inputFor(v, e.Pos); err != nil {
			return nil, err
		}
		sample = input.Sample()
	} else if v.Takes != 0 {
		return nil, fmt.Errorf(`%s needs data in front of it: start the line with load("sample") |>, for one`, v.Name)
	}
	args, err := c.arguments(&v.Signature, e, sample, false)
	switch {
	case err != nil:
		return nil, err
	case v.Constant != nil:
		return v.Constant(args)
	}
	return apply(v, input, args, e.Pos)
}

// arguments checks a call against a signature. sample has the columns of its
// input, and is nil if they are not known.
func (c checker) arguments(s *signature.Signature, e *syntax.Call, sample *results.Results, listsAreAxes bool) (signature.Args, error) {
	var args signature.Args
	for i, arg := range e.Args {
		p, err := s.Param(i, arg.Name)
		switch {
		case arg.Name == "" && s.Unnamed != nil:
		case arg.Name == "" && i > 0 && e.Args[i-1].Name != "":
			err = errors.New("this argument needs a name, since the one before it has one")
		case err != nil || slices.Contains(s.ParamNames(), p.Name):
		case p.Type == signature.Formula:
			_, err = withColumns(cmp.Or(sample, noResults), p.Name)
		default:
			err = checkColumn(p.Name, sample)
		}
		if err != nil {
			return nil, c.source.At(arg.Pos, err)
		}
		var v value.Value
		if _, isFormula := arg.Value.(*syntax.Formula); takesFormula(p, arg.Value) {
			v, err = c.formula(p, arg, sample)
		} else if isFormula {
			err = misplacedFormula(s, p)
		} else {
			v, err = c.argument(p, arg.Value, sample)
		}
		if list, isList := v.(value.List); err == nil && isList && !listsAreAxes && !p.List {
			if len(list) != 1 {
				return nil, c.source.Errorf(arg.Value.Start(), "%s of %s takes one value, not a list", p.Name, s.Name)
			}
			v = list[0]
		}
		if err == nil {
			err = args.Add(p, v)
		}
		if err == nil && p.Type == signature.Formula {
			sample, err = withColumns(sample, p.Name) // for the formulas that follow
		}
		if err != nil {
			return nil, c.source.At(arg.Value.Start(), err)
		}
	}
	return s.Complete(args)
}

func (c checker) argument(p signature.Param, e syntax.Expr, sample *results.Results) (value.Value, error) {
	if list, ok := e.(*syntax.List); ok {
		return c.list(list, func(item syntax.Expr) (value.Value, error) {
			v, err := c.argument(p, item, sample)
			return v, c.source.At(item.Start(), err)
		})
	}
	switch p.Type {
	case signature.Column:
		return c.column(e, sample)
	case signature.Label, signature.LabelOrFormula:
		return c.label(p, e)
	case signature.Centrality:
		return c.expr(e, asCentrality)
	case signature.Metric:
		return c.expr(e, asMetric)
	}
	return c.expr(e, asName)
}

// column reads a bare name as a column, unless there is no such column and the name holds strings.
func (c checker) column(e syntax.Expr, sample *results.Results) (value.Value, error) {
	if name, ok := e.(*syntax.Name); ok {
		meaning, _ := c.Resolve(name.Text, false)
		holdsText := meaning.Value != nil && signature.Param{Type: signature.Text}.Accept(meaning.Value) == nil
		if !holdsText || checkColumn(name.Text, cmp.Or(sample, noResults)) == nil && !verb.YieldsToLet(name.Text, sample) {
			e = &syntax.Literal{Pos: name.Pos, Value: value.Text(name.Text)}
		}
	}
	v, err := c.expr(e, asName)
	if err != nil {
		return nil, err
	}
	return eachItem(v, func(item value.Value) (value.Value, error) {
		text, ok := item.(value.Text)
		if !ok {
			return item, nil
		}
		name := signature.Canonical(string(text))
		return value.Text(name), checkColumn(name, sample)
	})
}

// checkColumn lets score pass, since only a file can tell whether it has prizes.
func checkColumn(name string, sample *results.Results) error {
	if sample == nil || name == rows.Score {
		return nil
	}
	_, err := sample.Column(name)
	return err
}

// label reads a value as the text that it has in a column. A bare word that names no value is itself.
func (c checker) label(p signature.Param, e syntax.Expr) (value.Value, error) {
	if name, ok := e.(*syntax.Name); ok {
		meaning, _ := c.Resolve(name.Text, false)
		if _, isFlow := meaning.Value.(*Flow); meaning.Value == nil || isFlow || slices.Contains(p.Choices, name.Text) {
			return value.Text(name.Text), nil
		}
	}
	v, err := c.expr(e, asName)
	if err != nil {
		return nil, err
	}
	return eachItem(v, func(item value.Value) (value.Value, error) {
		if _, isFlow := item.(*Flow); isFlow {
			return item, nil
		}
		return value.Text(value.Cell(item)), nil
	})
}

func eachItem(v value.Value, convert func(value.Value) (value.Value, error)) (value.Value, error) {
	list, isList := v.(value.List)
	if !isList {
		return convert(v)
	}
	converted := make(value.List, len(list))
	for i, item := range list {
		var err error
		if converted[i], err = convert(item); err != nil {
			return nil, err
		}
	}
	return converted, nil
}
