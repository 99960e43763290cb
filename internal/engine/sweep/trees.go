package sweep

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/steinerbook/steinerbook/internal/base/report"
	"github.com/steinerbook/steinerbook/internal/base/settings"
	"github.com/steinerbook/steinerbook/internal/engine/instance"
	"github.com/steinerbook/steinerbook/internal/engine/pipeline"
	"github.com/steinerbook/steinerbook/internal/engine/rows"
	"github.com/steinerbook/steinerbook/solver/graph"
)

// lastInstance is the instance that was last asked for. A sweep's instances and trees are too many to hold.
type lastInstance struct {
	sync.Mutex
	loaded *instance.Instance
	index  int
	work   *pipeline.SharedWork
}

var errForeignRow = errors.New("this row is from another experiment")

// Instance loads a row's instance.
func (s *Sweep) Instance(ctx context.Context, row rows.Row) (*instance.Instance, error) {
	in, _, err := s.load(ctx, row)
	return in, err
}

func (s *Sweep) load(ctx context.Context, row rows.Row) (*instance.Instance, *pipeline.SharedWork, error) {
	s.last.Lock()
	defer s.last.Unlock()
	index := slices.IndexFunc(s.Instances, func(in rows.Instance) bool {
		return in.Set == row.Instance.Set && in.Name == row.Instance.Name && in.Checksum == row.Instance.Checksum
	})
	if index < 0 {
		return nil, nil, errForeignRow
	}
	if s.last.loaded == nil || s.last.index != index {
		loaded, err := s.Entries[index].Load(report.To(ctx, nil)) // the run has shown the file's notes
		if err != nil {
			return nil, nil, err
		}
		if loaded.Checksum != row.Instance.Checksum {
			return nil, nil, errChanged(row.Instance)
		}
		s.last.loaded, s.last.index, s.last.work = loaded, index, pipeline.NewSharedWork(loaded)
	}
	return s.last.loaded, s.last.work, nil
}

// Tree returns a row's tree, and builds it again if it was not kept.
func (s *Sweep) Tree(ctx context.Context, row rows.Row) (graph.Tree, error) {
	detail, err := s.detail(ctx, row)
	if err != nil {
		return nil, err
	}
	return slices.Clone(detail.Tree), nil
}

// Solution returns a row's tree, and its instance with the graph that the tree is in.
func (s *Sweep) Solution(ctx context.Context, row rows.Row) (*instance.Instance, graph.Tree, error) {
	in, err := s.Instance(ctx, row)
	if err != nil {
		return nil, nil, err
	}
	detail, err := s.detail(ctx, row)
	if err != nil {
		return nil, nil, err
	}
	return instance.Holding(in, slices.Clone(detail.Tree), detail.Segments)
}

func (s *Sweep) detail(ctx context.Context, row rows.Row) (*rows.Detail, error) {
	index := slices.IndexFunc(s.Programs, func(m *pipeline.Program) bool { return m.Labels.Pipeline == row.Method.Pipeline })
	switch {
	case row.Error != "":
		return nil, errors.New(row.Error)
	case row.Detail != nil:
		return row.Detail, nil
	case index < 0:
		return nil, errForeignRow
	}
	_, work, err := s.load(ctx, row)
	if err != nil {
		return nil, err
	}
	worker, cores := pipeline.NewWorkers(1)[0], settings.From(ctx).Workers
	defer worker.Close()
	worker.KeepTrees = true
	p := s.Programs[index]
	again := worker.Run(ctx, work, p, row.Seed, pipeline.Cores{Shared: cores, Row: cores})
	if again.Error == "" && again.Cost == row.Cost {
		if p.Unseeded != "" {
			report.Notef(ctx, "the tree of %s on %s was not kept, and this one of the same cost may be another: %s",
				row.Method.Pipeline, row.Instance.Name, mayNotRepeat(p))
		}
		return again.Detail, nil
	}
	s.last.Lock()
	s.last.loaded = nil // its shared work may hold the failure
	s.last.Unlock()
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if p.Unseeded != "" {
		return nil, fmt.Errorf("the tree of %s on %s was not kept, and building it again gave another: %s. To keep it, run this instance alone with --no-cache",
			row.Method.Pipeline, row.Instance.Name, mayNotRepeat(p))
	}
	return nil, fmt.Errorf("%s no longer gives the same tree on %s: run it again", row.Method.Pipeline, row.Instance.Name)
}

func mayNotRepeat(p *pipeline.Program) string {
	return p.Unseeded + " may not repeat, since no seed fixes the order of a map or of goroutines, or what a function sees besides its arguments"
}
