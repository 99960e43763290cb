package evaluator

import (
	"context"
	"reflect"

	"github.com/steinerbook/steinerbook/dsl"
	"github.com/steinerbook/steinerbook/internal/base/report"
	"github.com/steinerbook/steinerbook/internal/engine/signature"
	"github.com/steinerbook/steinerbook/kernel/internal/gocell"
	"github.com/steinerbook/steinerbook/stdlib/display"
)

// workspace is the two languages with one set of names, in which the latest definition wins.
type workspace struct {
	golang    *gocell.Interpreter
	pipelines *dsl.Session
	show      func(ctx context.Context, value any) error
	shared    map[string]any // what Go was last given for each let name
	postponed []string       // the lets that Go gets when their cell ends
}

func newWorkspace(options gocell.Options, show func(context.Context, any) error) (*workspace, error) {
	w := &workspace{show: show, shared: map[string]any{}}
	w.pipelines = dsl.NewSession(w)
	options.Pipe = func(ctx context.Context, source string) (any, error) {
		w.forgetRedefined()
		return w.pipelines.Eval(ctx, source)
	}
	var err error
	w.golang, err = gocell.New(options)
	return w, err
}

// Show implements dsl.Host.
func (w *workspace) Show(ctx context.Context, value any) error { return w.show(ctx, value) }

// Lookup implements dsl.Host.
func (w *workspace) Lookup(name string) (any, []string, bool) {
	if _, isLet := w.shared[name]; isLet { // Go has since assigned to its other spelling
		for _, spelling := range spellings(name) {
			if w.goDefines(spelling) {
				name = spelling
			}
		}
	}
	return w.golang.LookupForPipeline(name)
}

// Names implements dsl.Host.
func (w *workspace) Names() []string { return w.golang.Names() }

func (w *workspace) goDefines(name string) bool {
	_, _, defined := w.golang.Lookup(name)
	_, isLet := w.shared[name]
	return defined && !isLet
}

func (w *workspace) runGo(ctx context.Context, source string) (*display.Data, error) {
	w.updateLets(ctx, source)
	result, err := w.golang.Eval(ctx, source)
	for _, name := range w.golang.Defined() {
		w.forget(name)
	}
	w.forgetRedefined()
	return result, err
}

func (w *workspace) forget(name string) {
	w.pipelines.Forget(name)
	delete(w.shared, name)
}

// forgetRedefined lets pipelines see Go's value of each let name that Go has assigned to.
func (w *workspace) forgetRedefined() {
	for name, given := range w.shared {
		if value, _, ok := w.golang.Lookup(name); ok && !same(value, given) {
			w.forget(name)
		}
	}
}

func (w *workspace) runPipeline(ctx context.Context, source string) error {
	w.golang.SetContext(ctx)
	w.forgetRedefined()
	err := w.pipelines.Run(ctx, "", source)
	for _, let := range w.postponed {
		value, _ := w.pipelines.Value(let)
		w.share(ctx, let, value)
	}
	w.postponed = nil
	return err
}

// Ran gives a let's value to Go before the next statement, whose stages may read it. One that takes
// a function's name waits for the end of the cell, as in let mine = mine |> prune, so that the function is still compiled.
func (w *workspace) Ran(ctx context.Context, let string) {
	if earlier, _, _ := w.golang.Lookup(let); reflect.ValueOf(earlier).Kind() == reflect.Func {
		w.postponed = append(w.postponed, let)
	} else if value, ok := w.pipelines.Value(let); ok {
		w.share(ctx, let, value)
	}
	w.forgetRedefined()
}

func (w *workspace) share(ctx context.Context, let string, value any) {
	for _, name := range spellings(let) {
		delete(w.shared, name)
		if err := w.golang.Define(name, value); err != nil {
			report.Warnf(ctx, "warning: giving %s to Go cells: %v", name, err)
		} else {
			w.shared[name] = detached(value)
		}
	}
}

// updateLets gives Go each let that a cell may use as a pipeline would get it: with the latest functions and files.
// One that fails stays as it is, and says why when it is run.
func (w *workspace) updateLets(ctx context.Context, source string) {
	w.forgetRedefined()
	for _, name := range w.golang.MayUse(source) {
		if given, isLet := w.shared[name]; isLet {
			if value, err := w.pipelines.Eval(ctx, name); err == nil && !same(value, given) {
				w.share(ctx, name, value)
			}
		}
	}
}

func spellings(name string) []string {
	if signature.Canonical(name) == "alpha" {
		return []string{"alpha", "α"}
	}
	return []string{name}
}

// detached copies a slice, so that a change to Go's elements shows.
func detached(value any) any {
	if v := reflect.ValueOf(value); v.Kind() == reflect.Slice {
		return reflect.AppendSlice(reflect.MakeSlice(v.Type(), 0, v.Len()), v).Interface()
	}
	return value
}

// same is equality that does not look behind pointers, where results can be millions of rows.
func same(a, b any) bool {
	if reflect.ValueOf(a).Kind() == reflect.Pointer {
		return a == b
	}
	return reflect.DeepEqual(a, b)
}
