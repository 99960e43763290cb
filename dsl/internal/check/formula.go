package check

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/steinerbook/steinerbook/dsl/internal/syntax"
	"github.com/steinerbook/steinerbook/dsl/internal/verb"
	"github.com/steinerbook/steinerbook/internal/base/formula"
	"github.com/steinerbook/steinerbook/internal/base/spelling"
	"github.com/steinerbook/steinerbook/internal/engine/pipeline"
	"github.com/steinerbook/steinerbook/internal/engine/rows"
	"github.com/steinerbook/steinerbook/internal/engine/signature"
	"github.com/steinerbook/steinerbook/internal/engine/value"
	"github.com/steinerbook/steinerbook/stdlib/results"
)

// operand is a name in a formula whose rows do not exist yet. It has a type, and no values.
type operand = formula.Column[struct{}]

var (
	aNumber  = operand{Number: func(struct{}) float64 { return 0 }}
	aText    = operand{Text: func(struct{}) string { return "" }}
	aTruth   = operand{Number: aNumber.Number, Truth: true}
	anything = operand{Number: aNumber.Number, Truth: true, Text: aText.Text}
)

// takesFormula reports whether p reads the argument e as a formula.
func takesFormula(p signature.Param, e syntax.Expr) bool {
	switch e.(type) {
	case *syntax.Formula, *syntax.Call:
		if p.Type == signature.LabelOrFormula {
			return true
		}
	}
	return p.Type == signature.Formula || p.Type == signature.Condition
}

// formula checks an argument as a formula over the columns of sample, which is
// nil if they are not known.
func (c checker) formula(p signature.Param, arg syntax.Arg, sample *results.Results) (value.Value, error) {
	if literal, ok := arg.Value.(*syntax.Literal); ok && isText(literal.Value) {
		return nil, fmt.Errorf("expected %s, found %s: a formula takes no quotes", p.Type, literal.Value.Describe())
	}
	constants := map[string]string{}
	lookup := func(name string) (operand, error) {
		meaning, _ := c.Resolve(name, false)
		constant, text, isConstant := constantOperand(meaning.Value)
		if column, ok := columnOperand(name, sample); ok && p.Type != signature.LabelOrFormula && (!isConstant || !verb.YieldsToLet(name, sample)) {
			return column, nil
		}
		if isConstant {
			constants[name] = text
		}
		switch {
		case sample == nil:
			return anything, nil
		case isConstant:
			return constant, nil
		case meaning.Value != nil:
			return operand{}, fmt.Errorf("%s is %s, and a formula takes one number at a time", name, meaning.Value.Describe())
		case name == rows.Score: // as in checkColumn
			return aNumber, nil
		}
		if hint := spelling.Hint(name, slices.Concat(sample.Columns(), c.OwnNames())); hint != "" {
			return operand{}, fmt.Errorf("unknown column %q%s", name, hint)
		}
		return operand{}, checkColumn(name, sample)
	}
	f, err := formula.Parse(arg.Written.Text)
	if err == nil && p.Type == signature.Condition {
		_, err = formula.Condition(f, lookup)
	} else if err == nil {
		_, err = formula.Number(f, lookup)
	}
	if placed, ok := errors.AsType[*formula.Error](err); ok {
		return nil, c.source.At(arg.Written.Pos+syntax.Pos(placed.Offset), placed.Err)
	}
	if p.Type == signature.LabelOrFormula {
		return value.Text(f.With(constants)), nil
	}
	return verb.Formula{Formula: f, Constants: constants}, nil
}

// columnOperand gives the type of a column. Only the rows can tell whether
// one that is not standard, such as an axis, holds true and false.
func columnOperand(name string, sample *results.Results) (operand, bool) {
	column, err := noResults.Column(name)
	standard := err == nil
	if !standard && sample != nil {
		column, err = sample.Column(name)
	}
	switch {
	case err != nil:
		return operand{}, false
	case standard && column.Numeric:
		return aNumber, true
	case standard && column.Name != "proven":
		return aText, true
	case column.Numeric:
		return aTruth, true
	}
	return anything, true
}

// constantOperand gives the type of a value in a formula, and its text there.
func constantOperand(v value.Value) (_ operand, text string, ok bool) {
	switch v := v.(type) {
	case value.Number, value.Duration:
		return aNumber, v.String(), true
	case value.Bool:
		return aTruth, v.String(), true
	case value.Text, pipeline.Pipeline:
		return aText, strconv.Quote(value.Cell(v)), true
	}
	return operand{}, "", false
}

func isText(v value.Value) bool {
	_, ok := v.(value.Text)
	return ok
}

// misplacedFormula words the error for a formula where p takes none.
func misplacedFormula(s *signature.Signature, p signature.Param) error {
	switch {
	case s.Unnamed != nil:
		return fmt.Errorf(`%s = takes a value or a list: in a formula, compare with ==, as in %[1]s == 1 and …, and put a name such as "a-b" in quotes`, p.Name)
	case p.Type == signature.Column:
		return fmt.Errorf("%s must be a column, not a formula: make one first, with derive(name = formula)", p.Name)
	case p.Type == signature.Text || p.Type == signature.Label:
		return fmt.Errorf("%s must be %s: if this is one, put it in quotes", p.Name, p.Type)
	}
	return fmt.Errorf("%s must be %s: %s", p.Name, p.Type, syntax.FormulaHint)
}
