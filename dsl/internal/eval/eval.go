// Package eval computes the values of a checked program.
package eval

import (
	"context"
	"os"
	"reflect"
	"slices"
	"time"

	"github.com/steinerbook/steinerbook/dsl/internal/check"
	"github.com/steinerbook/steinerbook/dsl/internal/syntax"
	"github.com/steinerbook/steinerbook/dsl/internal/verb"
	"github.com/steinerbook/steinerbook/internal/base/report"
	"github.com/steinerbook/steinerbook/internal/engine/pipeline"
	"github.com/steinerbook/steinerbook/internal/engine/signature"
	"github.com/steinerbook/steinerbook/internal/engine/value"
	"github.com/steinerbook/steinerbook/stdlib/dataset"
	"github.com/steinerbook/steinerbook/stdlib/experiment"
	"github.com/steinerbook/steinerbook/stdlib/stage"
)

// Evaluator computes the flows of one program.
type Evaluator struct {
	Source *syntax.Source
	// On, if set, is the cluster of each run that names none.
	On value.Value

	// Interrupt is the cause of an interrupt that left results. The statement goes on with them.
	Interrupt error
}

// Force computes v if it is a flow.
func (e *Evaluator) Force(ctx context.Context, v value.Value) error {
	f, ok := v.(*check.Flow)
	if !ok || f.Thing.Kind() != 0 {
		return nil
	}
	var in verb.Thing
	if f.Input != nil {
		if err := e.admit(ctx, f); err != nil {
			return err
		}
		if err := e.Force(ctx, f.Input); err != nil {
			return err
		}
		in = f.Input.Thing
	}
	if f.Earlier.Kind() != 0 && isAsBefore(ctx, f) {
		f.Thing = f.Earlier
		return nil
	}
	if f.Verb == nil {
		f.Thing.Plan = &experiment.Plan{Data: in.Dataset, Pipeline: stage.Pipeline(f.Pipeline)}
		return nil
	}
	if e.Interrupt != nil {
		ctx = context.WithoutCancel(ctx)
	}
	args, isRun := f.Args, f.Verb == verb.Lookup("run")
	if isRun && e.On != nil && !args.Has("on") {
		args = append(slices.Clip(args), signature.Arg{Name: "on", Value: e.On})
	}
	out, err := f.Verb.Run(ctx, in, args)
	if isRun && out.Results != nil {
		e.Interrupt, err = err, nil
	}
	if err != nil {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		return e.Source.At(min(f.Pos, syntax.Pos(len(e.Source.Text))), err)
	}
	if f.Thing = out; f.Kind != verb.Dataset {
		f.Input = nil // what it was made of may be large
	} else if f.Input == nil && f.Earlier.Dataset != nil {
		report.Notef(ctx, "the files of %s have changed since its let, so they are listed again", f.Args.Value("what"))
	} else {
		f.Dir, _ = os.Getwd() // without one, only absolute paths load
	}
	return nil
}

// admit lets f's verb refuse a plan that has yet to run, if all of its rows will reach that verb.
func (e *Evaluator) admit(ctx context.Context, f *check.Flow) error {
	if f.Verb == nil || f.Verb.Admit == nil {
		return nil
	}
	run := f.Input
	for run.Thing.Kind() == 0 && run.Verb != nil && run.Verb.Adds != nil {
		run = run.Input
	}
	if run.Thing.Kind() != 0 || run.Verb != verb.Lookup("run") {
		return nil
	}
	if err := e.Force(ctx, run.Input); err != nil {
		return err
	}
	err := f.Verb.Admit(ctx, run.Input.Thing.Plan, f.Args)
	if err == nil || ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return e.Source.At(min(f.Pos, syntax.Pos(len(e.Source.Text))), err)
}

// isAsBefore reports whether a let's data, whose input has been computed, would come out as it did.
func isAsBefore(ctx context.Context, f *check.Flow) bool {
	if f.Input != nil {
		return f.Input.Thing.Dataset == f.Input.Earlier.Dataset
	}
	if dir, _ := os.Getwd(); dir != f.Dir { // its paths would name other files here
		report.Notef(ctx, "%s keeps the list of files and optima from its let, which ran in %s", f.Args.Value("what"), f.Dir)
		return true
	}
	now, err := f.Verb.Run(report.To(ctx, nil), verb.Thing{}, f.Args)
	return err == nil && slices.EqualFunc(now.Dataset.Entries(), f.Earlier.Dataset.Entries(), isSameEntry)
}

// isSameEntry compares entries of files as JSON, which has the optima that they would look up.
func isSameEntry(a, b dataset.Entry) bool {
	textA, errA := a.MarshalJSON()
	textB, errB := b.MarshalJSON()
	if errA != nil || errB != nil {
		return reflect.DeepEqual(a, b)
	}
	return slices.Equal(textA, textB)
}

// ToGo returns a computed value as Go cells see it.
func ToGo(v value.Value) any {
	switch v := v.(type) {
	case value.Number:
		return float64(v)
	case value.Text:
		return string(v)
	case value.Bool:
		return bool(v)
	case value.Duration:
		return time.Duration(v)
	case pipeline.Pipeline:
		return stage.Pipeline(v)
	case *check.Flow:
		return v.Thing.Go()
	case value.List:
		return sliceOf(v)
	}
	return v
}

// sliceOf returns a slice of the items' type if they share one, and else a []any.
func sliceOf(list value.List) any {
	items := make([]any, len(list))
	for i, item := range list {
		items[i] = ToGo(item)
	}
	if len(items) == 0 {
		return items
	}
	slice := reflect.MakeSlice(reflect.SliceOf(reflect.TypeOf(items[0])), 0, len(items))
	for _, item := range items {
		if reflect.TypeOf(item) != slice.Type().Elem() {
			return items
		}
		slice = reflect.Append(slice, reflect.ValueOf(item))
	}
	return slice.Interface()
}
