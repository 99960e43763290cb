package notebook

import (
	"context"
	"fmt"
	"io"
	"strings"
	"sync"

	"github.com/steinerbook/steinerbook/internal/base/report"
	"github.com/steinerbook/steinerbook/kernel/internal/exchange"
	"github.com/steinerbook/steinerbook/kernel/internal/supervisor"
)

// recorder is the frontend that stores outputs in cells.
type recorder struct {
	ctx context.Context // carries the reporter

	mu       sync.Mutex
	cell     *cell // nil between cells
	displays map[string][]*output
	bar      report.Bar
	progress exchange.Progress
}

func (r *recorder) run(ctx context.Context, evaluator *supervisor.Supervisor, c *cell, echo io.Writer) *exchange.Failure {
	r.mu.Lock()
	r.cell = c
	r.mu.Unlock()
	reply := evaluator.Execute(ctx, string(c.Source), r)
	r.mu.Lock()
	defer r.mu.Unlock()
	r.cell = nil
	if reply.Data != nil { // help, which Jupyter shows in a pager
		c.Outputs = append(c.Outputs, &output{Type: exchange.Display, Data: reply.Data})
	}
	if f := reply.Failure; f != nil {
		c.Outputs = append(c.Outputs, &output{Type: errorOutput, ErrorKind: f.Kind, Error: f.Message, Traceback: f.Traceback()})
	}
	endsRun := ctx.Err() != nil || !c.tagged(mayFailTag) // such an error is the run's own, which the caller prints
	for _, o := range c.Outputs {
		if text := o.plainText(); text != "" && !o.isNote() && (o.Type != errorOutput || !endsRun) {
			fmt.Fprintln(echo, strings.TrimSuffix(text, "\n"))
		}
	}
	return reply.Failure
}

func (r *recorder) Show(shown exchange.Output) {
	r.mu.Lock()
	defer r.mu.Unlock()
	c := r.cell
	if c == nil {
		return
	}
	for _, earlier := range r.displays[shown.DisplayID] {
		earlier.Data, earlier.Metadata = shown.Data, shown.Metadata
	}
	o := &output{Type: shown.Type, Name: shown.Name, Text: exchange.Lines(shown.Text), Data: shown.Data, Metadata: shown.Metadata, Count: c.Count}
	if o.isNote() {
		report.Send(r.ctx, report.Note{Text: strings.TrimSuffix(o.plainText(), "\n"), Warning: o.Name == exchange.Stderr})
	}
	last := len(c.Outputs) - 1
	switch {
	case shown.Type == exchange.Update:
	case shown.Type == exchange.Clear:
		c.Outputs = nil
	case shown.Type == exchange.Stream && last >= 0 && c.Outputs[last].Name == shown.Name:
		c.Outputs[last].Text += exchange.Lines(shown.Text)
	default:
		c.Outputs = append(c.Outputs, o)
		if shown.DisplayID != "" {
			r.displays[shown.DisplayID] = append(r.displays[shown.DisplayID], o)
		}
	}
}

func (r *recorder) Progress(p exchange.Progress) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.progress.Bar != 0 && p.Bar != r.progress.Bar {
		r.bar.Finish()
		r.progress = exchange.Progress{}
	}
	if p.Bar != 0 {
		if r.progress.Bar == 0 {
			r.bar = report.Start(r.ctx, p.Label, p.Total, p.Unit)
		}
		r.bar.Add(p.Done - r.progress.Done)
		r.progress = p
	}
}

func (*recorder) ReadLine(context.Context) (string, bool) { return "", false }
