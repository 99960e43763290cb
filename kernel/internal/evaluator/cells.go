package evaluator

import (
	"context"
	"go/token"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/steinerbook/steinerbook/dsl"
	"github.com/steinerbook/steinerbook/kernel/internal/exchange"
	"github.com/steinerbook/steinerbook/kernel/internal/gocell"
	"github.com/steinerbook/steinerbook/stdlib/display"
)

// cells runs the cells of one notebook.
type cells struct {
	parent *parent
	params map[string]string
	*workspace
	earlier exchange.Summary // of the workspaces before the last %reset
}

// execution is one run of a cell, which special commands can alter.
type execution struct {
	*cells
	reply exchange.Reply
	timed time.Time // when %time was met
}

// reset starts afresh, with no names.
func (c *cells) reset() (err error) {
	if c.workspace != nil {
		c.earlier = *c.summarize()
	}
	options := gocell.Options{Stdin: c.parent, Stdout: c.parent.stdout, Stderr: c.parent.stderr, Display: func(data display.Data) {
		if err := c.parent.show(exchange.Display, data); err != nil {
			c.parent.output(exchange.Warning(err.Error()))
		}
	}}
	c.workspace, err = newWorkspace(options, func(_ context.Context, value any) error {
		return c.parent.show(exchange.Result, display.Auto(value))
	})
	if err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(c.params)) {
		if err := c.pipelines.Override(name, c.params[name]); err != nil {
			return err
		}
	}
	return nil
}

func (c *cells) execute(ctx context.Context, source string) (exchange.Reply, error) {
	defer c.parent.enter(ctx)()
	run := &execution{cells: c}
	cell := c.parse(source)
	for _, line := range cell.commands {
		if err := run.obey(ctx, line); err != nil {
			return run.reply, err
		}
	}
	err := run.body(ctx, cell)
	if !run.timed.IsZero() {
		c.parent.output(exchange.Note("Time: " + roundTime(time.Since(run.timed)).String()))
	}
	return run.reply, err
}

func (c *cells) body(ctx context.Context, cell cell) error {
	if strings.TrimSpace(cell.code) == "" {
		return nil
	}
	if c.isPipeline(cell) {
		return c.runPipeline(ctx, cell.code)
	}
	result, err := c.runGo(ctx, cell.code)
	if err != nil || result == nil {
		return err
	}
	return c.parent.show(exchange.Result, *result)
}

func (c *cells) isPipeline(cell cell) bool {
	// A plan runs when the pipeline language shows it.
	if name := strings.TrimSpace(cell.code); token.IsIdentifier(name) && !c.goDefines(name) {
		_, known := c.pipelines.Inspect(name, len(name))
		return known || cell.forcedPipeline
	}
	return cell.forcedPipeline || dsl.IsPipeline(cell.code, c.goDefines)
}

// evaluate returns the value of an expression in either language.
func (c *cells) evaluate(ctx context.Context, source string) (exchange.Bundle, error) {
	if dsl.IsPipeline(source, c.goDefines) {
		c.golang.SetContext(ctx)
		value, err := c.pipelines.Eval(ctx, source)
		if err != nil {
			return nil, err
		}
		return bundle(display.Auto(value).Data)
	}
	result, err := c.runGo(ctx, source)
	if err != nil || result == nil {
		return nil, err
	}
	return bundle(result.Data)
}

func (c *cells) summarize() *exchange.Summary {
	summary := &exchange.Summary{
		Seeds:        slices.Compact(slices.Sorted(slices.Values(slices.Concat(c.earlier.Seeds, c.pipelines.Seeds())))),
		Checksums:    map[string]string{},
		FailedRows:   c.earlier.FailedRows + c.pipelines.FailedRows(),
		UnusedParams: c.pipelines.UnusedOverrides(),
	}
	if wasReset := c.earlier.Checksums != nil; wasReset {
		maps.Copy(summary.Checksums, c.earlier.Checksums)
		summary.UnusedParams = slices.DeleteFunc(summary.UnusedParams, func(name string) bool {
			return !slices.Contains(c.earlier.UnusedParams, name)
		})
	}
	for _, instance := range c.pipelines.Data() {
		summary.Checksums[strings.TrimPrefix(instance.Set+"/"+instance.Name, "/")] = instance.Checksum
	}
	return summary
}

// roundTime keeps three significant digits.
func roundTime(d time.Duration) time.Duration {
	unit := time.Duration(1)
	for d/unit >= 1000 {
		unit *= 10
	}
	return d.Round(unit)
}
