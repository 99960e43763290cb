package sweep

import (
	"context"
	"slices"
	"sync"
	"time"

	"github.com/steinerbook/steinerbook/internal/engine/pipeline"
	"github.com/steinerbook/steinerbook/internal/engine/rows"
)

const (
	// fewRows is the most rows that keep their trees. Others are built again when drawn.
	fewRows = 256
	// maxKeptEdges bounds the trees that are kept because building them again may give others.
	maxKeptEdges = 16 << 20
	// handOverEvery is how often a worker passes finished rows to the store and the progress bar.
	handOverEvery = 100 * time.Millisecond
)

// ballast is never touched, but counts as live. Without it, the heap of a sweep of small instances is
// collected every few rows, which one worker leaves to an idle core and all workers have to wait for.
var ballast = sync.OnceValue(func() []byte { return make([]byte, 32<<20) })

// FillLocally computes the sweep's missing rows on this machine.
func (s *Sweep) FillLocally(ctx context.Context, cores int) {
	ballast()
	count := cores
	if slices.ContainsFunc(s.Programs, func(m *pipeline.Program) bool { return m.TimeLimit > 0 }) {
		count = 1 // a search against the clock gets all the cores
	}
	queue := newQueue(s, cores, count)
	var group sync.WaitGroup
	for _, worker := range pipeline.NewWorkers(min(count, len(s.Rows))) {
		group.Go(func() {
			defer worker.Close()
			var current *job
			for {
				next, ok := queue.take(ctx, current, worker.Release)
				if !ok {
					return
				}
				next.run(ctx, s, worker)
				queue.finish(next)
				current = next.job
			}
		})
	}
	group.Wait()
}

// task is rows of one instance whose builders see the same graph.
type task struct {
	*job
	methods []int
	runs    []int
	cores   pipeline.Cores
}

// tasksOf groups the missing rows of a job by weighting. With fewer groups than
// wanted it splits them, by method and then by run.
func tasksOf(s *Sweep, j *job, wanted int) []task {
	var groups []task
	position := map[string]int{}
	for method, m := range s.Programs {
		runs := s.missingRuns(j.instance, Span{method, 0, len(s.Runs)})
		if runs == nil {
			continue
		}
		// A group's rows are stored a run at a time, so a method that may be slow stands alone.
		if i, ok := position[m.Weighting]; ok && m.Estimate == 0 && slices.Equal(groups[i].runs, runs) {
			groups[i].methods = append(groups[i].methods, method)
		} else {
			if m.Estimate == 0 {
				position[m.Weighting] = len(groups)
			}
			groups = append(groups, task{job: j, methods: []int{method}, runs: runs})
		}
	}
	var tasks []task
	for _, group := range groups {
		parts := max(1, wanted/len(groups))
		methodsEach := (len(group.methods) + parts - 1) / parts
		parts = max(1, parts/len(group.methods))
		runsEach := (len(group.runs) + parts - 1) / parts
		if s.Programs[group.methods[0]].Anytime {
			runsEach = 1
		}
		for methods := range slices.Chunk(group.methods, methodsEach) {
			for runs := range slices.Chunk(group.runs, runsEach) {
				tasks = append(tasks, task{job: j, methods: methods, runs: runs})
			}
		}
	}
	return tasks
}

func (t task) run(ctx context.Context, s *Sweep, worker *pipeline.Worker) {
	// Runs are the outer loop, so that a random weighting serves all the methods.
	from, since := 0, time.Now()
	for i, run := range t.runs {
		for k, method := range t.methods {
			row := s.runRow(ctx, worker, s.Programs[method], run, t)
			if ctx.Err() != nil {
				s.handOver(t.instance, t.methods, t.runs[from:i])
				s.handOver(t.instance, t.methods[:k], t.runs[i:i+1])
				// A search that was cut short gives a row, but none to store or to send from a Slurm task.
				if row.Error == "" && s.send == nil {
					s.set(t.instance, method, run, row)
				}
				return
			}
			s.set(t.instance, method, run, row)
		}
		if i == len(t.runs)-1 || time.Since(since) > handOverEvery {
			s.handOver(t.instance, t.methods, t.runs[from:i+1])
			from, since = i+1, time.Now()
		}
	}
}

func (s *Sweep) runRow(ctx context.Context, worker *pipeline.Worker, p *pipeline.Program, run int, t task) rows.Row {
	worker.KeepTrees = len(s.Rows) <= fewRows || p.Unseeded != "" && s.keptEdges.Load() < maxKeptEdges
	row := worker.Run(ctx, t.work, p, s.Runs[run].Seed, t.cores)
	if p.Unseeded != "" && row.Detail != nil {
		const detailAsEdges = 12
		s.keptEdges.Add(int64(len(row.Detail.Tree)) + detailAsEdges)
	}
	return row
}
