// Package sweep computes the rows of an experiment: from the store where it can,
// and else on this machine's cores or on a cluster.
package sweep

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/steinerbook/steinerbook/internal/base/report"
	"github.com/steinerbook/steinerbook/internal/base/settings"
	"github.com/steinerbook/steinerbook/internal/engine/instance"
	"github.com/steinerbook/steinerbook/internal/engine/ledger"
	"github.com/steinerbook/steinerbook/internal/engine/pipeline"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/internal/engine/store"
)

// MaxRows is the most rows that one experiment may have.
const MaxRows = 20_000_000

// Options say how to run a sweep.
type Options struct {
	Runs    int
	Seeds   []int64 // each starts Runs consecutive seeds
	Cluster Cluster // nil for this machine
	// PartOf is the progress of larger work that the sweep is a step of. That work reports reused and failed rows.
	PartOf report.Bar
	Memory *pipeline.Memory // what the steps of that work share
}

// Cluster is where rows are computed.
type Cluster interface {
	// Hardware names the cores that a row gets. What a row reaches in a given time depends on them.
	Hardware(ctx context.Context) (string, error)
	// Fill computes the missing rows.
	Fill(ctx context.Context, s *Sweep) error
}

// CheckSize refuses an experiment of more than MaxRows rows.
func CheckSize(instances, methods, runs, seeds int) error {
	if rows := float64(instances) * float64(methods) * float64(runs) * float64(seeds); rows > MaxRows {
		return fmt.Errorf("this experiment has too many rows: %.0f, and the limit is %d", rows, MaxRows)
	}
	return nil
}

// Run computes a row for each instance, method and run. If ctx ends it returns ctx's error; if a
// search had a tree by then it returns the sweep too, with the unfinished rows failed.
func Run(ctx context.Context, entries []instance.Entry, p pipeline.Pipeline, options Options) (*Sweep, error) {
	s, err := compute(ctx, entries, p, options)
	if s != nil {
		if options.PartOf != nil {
			ctx = report.To(ctx, nil)
		}
		if s.Reused() > 0 {
			report.Notef(ctx, "reused %d of %d rows from the result store", s.Reused(), len(s.Rows))
		}
		ledger.Record(ctx, s.Instances, options.Seeds, reportFailures(ctx, s.Rows))
	}
	return s, err
}

// Reused counts the rows that came from the store.
func (s *Sweep) Reused() int { return int(s.reused.Load()) }

func compute(ctx context.Context, entries []instance.Entry, p pipeline.Pipeline, options Options) (*Sweep, error) {
	if err := p.AfterData(true); err != nil {
		return nil, err
	}
	if err := CheckSize(len(entries), len(p.Methods()), options.Runs, len(options.Seeds)); err != nil {
		return nil, err
	}
	if err := checkServes(ctx, entries, p); err != nil {
		return nil, err
	}
	p, err := p.Bind(ctx)
	if err != nil {
		return nil, err
	}
	flags := settings.From(ctx)
	cluster := cmp.Or[Cluster](options.Cluster, thisMachine{flags.Workers})
	s := newSweep(entries, p.Methods(), repetitionsOf(options))
	if err := s.makeKeys(ctx, cluster); err != nil {
		return nil, err
	}
	if s.wantsStore = !flags.NoCache && slices.Contains(s.stored, true); s.wantsStore {
		s.store = store.Open(ctx)
	}
	if s.bar, s.memory = options.PartOf, options.Memory; s.bar == nil {
		s.bar = report.Start(ctx, "Running", int64(len(s.Rows)), report.Rows)
	}
	err = cluster.Fill(ctx, s)
	s.store.Close()
	s.sharpenBestKnown()
	s.loader = instance.Loader{} // the results keep the sweep
	if options.PartOf == nil {
		s.bar.Finish()
	}
	s.bar = report.Unwatched

	if ctx.Err() != nil {
		err = context.Cause(ctx)
		if !s.hasAnytimeTree() {
			return nil, err
		}
		for i := range entries {
			s.Fail(i, s.Missing(i), pipeline.ErrInterrupted)
		}
	} else if err != nil {
		return nil, err
	}
	return s, err
}

// checkServes refuses a stage that has no meaning for the problem of an entry.
func checkServes(ctx context.Context, entries []instance.Entry, p pipeline.Pipeline) error {
	refusals := map[problem.Kind]error{}
	refusal := func(kind problem.Kind) error {
		if _, known := refusals[kind]; !known {
			refusals[kind] = p.CheckServes(kind)
		}
		return refusals[kind]
	}
	read := map[string]bool{} // by set
	for _, e := range entries {
		kind, _ := instance.KindOf(e)
		if refusal(kind) == nil || read[e.Set] {
			continue
		}
		if kind == problem.Steiner { // unless the end of its file says otherwise; one file speaks for its set
			in, err := e.Load(report.To(ctx, nil))
			if err != nil {
				continue // its rows will say so
			}
			kind, read[e.Set] = instance.ProblemOf(in).Kind(), true
		}
		if err := refusal(kind); err != nil {
			return fmt.Errorf("%s: %w", e.Name, err)
		}
	}
	return nil
}

// Repetition is one run of every method on every instance.
type Repetition struct {
	Number int
	Seed   int64
}

func repetitionsOf(options Options) []Repetition {
	var runs []Repetition
	seen := map[int64]bool{}
	for _, first := range options.Seeds {
		for i := range options.Runs {
			if seed := first + int64(i); !seen[seed] {
				seen[seed] = true
				runs = append(runs, Repetition{i + 1, seed})
			}
		}
	}
	return runs
}
