package sweep

import (
	"context"
	"crypto/sha256"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/steinerbook/steinerbook/internal/base/report"
	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/internal/base/version"
	"github.com/steinerbook/steinerbook/internal/engine/compiled"
	"github.com/steinerbook/steinerbook/internal/engine/instance"
	"github.com/steinerbook/steinerbook/internal/engine/pipeline"
	"github.com/steinerbook/steinerbook/internal/engine/rows"
	"github.com/steinerbook/steinerbook/internal/engine/store"
	"github.com/steinerbook/steinerbook/solver/rounding"
)

// Sweep has a place for every row, by instance, method and run, so that the
// order in which rows are finished leaves no trace.
type Sweep struct {
	Entries   []instance.Entry
	Instances []rows.Instance
	Programs  []*pipeline.Program
	Keys      []string // of each program, in the store and in batches
	Runs      []Repetition
	Rows      []rows.Row

	store      *store.Store
	wantsStore bool
	bar        report.Bar
	memory     *pipeline.Memory
	// send is set in a part of a sweep, and takes the finished rows in place of the store.
	send         func(store.Batch)
	stored       []bool    // by program
	floors       []float64 // each instance's proven optimum or published lower bound
	roundings    []float64 // by instance: how far a best known cost that comes from a score may be off
	decomposed   []string  // by instance: the end of the key of a row whose program was given its tree decomposition
	filled       []bool    // by row; apart from the rows, which are too wide to scan quickly
	programOfKey map[string]int
	runOfSeed    map[int64]int
	reused       atomic.Int64
	keptEdges    atomic.Int64
	last         lastInstance
	loader       instance.Loader

	scorers []func(*rows.Row) // by instance; nil without prizes
}

// newSweep returns a sweep whose rows are all missing.
func newSweep(entries []instance.Entry, methods []pipeline.Method, runs []Repetition) *Sweep {
	size := len(entries) * len(methods) * len(runs)
	s := &Sweep{
		Entries: entries, bar: report.Unwatched, Runs: runs, Rows: make([]rows.Row, size),
		floors: make([]float64, len(entries)), roundings: make([]float64, len(entries)), decomposed: make([]string, len(entries)), filled: make([]bool, size),
		programOfKey: map[string]int{}, runOfSeed: map[int64]int{}, scorers: make([]func(*rows.Row), len(entries)),
	}
	for _, entry := range entries {
		kind, hops := instance.KindOf(entry)
		s.Instances = append(s.Instances, rows.Instance{Set: entry.Set, Name: entry.Name, BestKnown: math.NaN(), Problem: kind.UnlessPlain(), Hops: hops})
	}
	for _, m := range methods {
		s.Programs, s.stored = append(s.Programs, m.Compile()), append(s.stored, m.Unstored() == "")
	}
	for i, run := range runs {
		s.runOfSeed[run.Seed] = i
	}
	return s
}

// makeKeys ties the rows that race the clock to the hardware and the build that computed them.
func (s *Sweep) makeKeys(ctx context.Context, cluster Cluster) error {
	hardwareOf := sync.OnceValues(func() (string, error) { return cluster.Hardware(ctx) })
	for _, p := range s.Programs {
		key := p.Key()
		if p.Timed {
			hardware, err := hardwareOf()
			if err != nil {
				return err
			}
			key += " on " + hardware + ", build " + version.Build()
		}
		s.addKey(key)
	}
	return nil
}

func (s *Sweep) addKey(key string) {
	s.programOfKey[key], s.Keys = len(s.Keys), append(s.Keys, key)
}

func (s *Sweep) index(instance, method, run int) int {
	return (instance*len(s.Programs)+method)*len(s.Runs) + run
}

// Span is the runs of a method from From up to To, which is left out.
type Span struct{ Method, From, To int }

func (s *Sweep) filledOf(instance int, span Span) []bool {
	return s.filled[s.index(instance, span.Method, span.From):s.index(instance, span.Method, span.To)]
}

// Filled reports whether an instance has all these rows.
func (s *Sweep) Filled(instance int, spans []Span) bool {
	return !slices.ContainsFunc(spans, func(span Span) bool { return slices.Contains(s.filledOf(instance, span), false) })
}

// Missing returns the places of an instance that have no row yet.
func (s *Sweep) Missing(instance int) []Span {
	var spans []Span
	for method := range s.Programs {
		for _, run := range s.missingRuns(instance, Span{method, 0, len(s.Runs)}) {
			if last := len(spans) - 1; last >= 0 && spans[last].Method == method && spans[last].To == run {
				spans[last].To++
			} else {
				spans = append(spans, Span{method, run, run + 1})
			}
		}
	}
	return spans
}

func (s *Sweep) missingRuns(instance int, span Span) (runs []int) {
	for i, filled := range s.filledOf(instance, span) {
		if !filled {
			runs = append(runs, span.From+i)
		}
	}
	return runs
}

func (s *Sweep) set(instance, method, run int, row rows.Row) {
	in := &s.Instances[instance]
	if floor := s.floors[instance]; row.Error == "" && rounding.Below(row.Cost, floor) {
		what := "lower bound"
		if in.Proven {
			what = "optimum"
		}
		row = rows.Failure(fmt.Errorf("the cost %s is below the proven %s %s: the file or its table of optima is wrong",
			textfile.FormatCost(row.Cost), what, textfile.FormatCost(floor)))
	}
	if score := s.scorers[instance]; score != nil && row.Error == "" {
		score(&row)
	}
	row.Instance, row.Method, row.Run, row.Seed = in, s.Programs[method].Labels, s.Runs[run].Number, s.Runs[run].Seed
	i := s.index(instance, method, run)
	s.filled[i], s.Rows[i] = true, row
}

// Fail fails those of an instance's rows that are missing.
func (s *Sweep) Fail(instance int, spans []Span, err error) {
	failure := rows.Failure(err)
	for _, span := range spans {
		runs := s.missingRuns(instance, span)
		for _, run := range runs {
			s.set(instance, span.Method, run, failure)
		}
		s.handOver(instance, []int{span.Method}, runs)
	}
}

// take returns a visitor that fills missing rows of an instance, and reports each.
func (s *Sweep) take(instance int, failedToo bool, taken func(method, run int)) store.Visitor {
	return func(key string) func(rows.Row) {
		method, ok := s.programOfKey[key]
		if !ok {
			return nil
		}
		run := -1
		return func(row rows.Row) {
			// Rows mostly come in the order of the runs, which saves the map.
			if run++; run >= len(s.Runs) || s.Runs[run].Seed != row.Seed {
				if run, ok = s.runOfSeed[row.Seed]; !ok {
					return
				}
			}
			if !s.filled[s.index(instance, method, run)] && (failedToo || row.Error == "") {
				s.set(instance, method, run, row)
				taken(method, run)
			}
		}
	}
}

// Open reads an instance and fills in its stored rows. If the instance cannot
// be solved, Open fails its rows and returns nil.
func (s *Sweep) Open(ctx context.Context, i int) *pipeline.SharedWork {
	started := time.Now()
	loaded, err := s.loader.Load(ctx, s.Entries[i])
	if err == nil {
		in := &s.Instances[i]
		if in.Checksum != "" && in.Checksum != loaded.Checksum {
			err = errChanged(in)
		} else {
			in.Nodes, in.Edges, in.Terminals = loaded.Nodes, loaded.Edges, loaded.Terminals
			in.BestKnown, in.Proven, in.Checksum = loaded.BestKnown, loaded.Proven, loaded.Checksum
			rows.Pose(in, instance.ProblemOf(loaded))
			s.floors[i], s.scorers[i] = instance.Floor(loaded), rows.Scorer(instance.ProblemOf(loaded))
			s.roundings[i] = instance.RoundingOfScore(loaded)
			if lines := instance.Decomposition(loaded); lines != nil {
				s.decomposed[i] = fmt.Sprintf(" with the decomposition %x", sha256.Sum256(lines))
			}
			err = loaded.Joinable()
		}
	}
	if ctx.Err() != nil {
		return nil
	} else if err != nil {
		s.Fail(i, s.Missing(i), err)
		return nil
	}
	for method, p := range s.Programs {
		if err := p.CheckServes(instance.ProblemOf(loaded).Kind()); err != nil {
			s.Fail(i, []Span{{method, 0, len(s.Runs)}}, err)
		}
	}
	work := pipeline.NewSharedWork(loaded)
	work.ReadingTime, work.Cache, work.Memory = time.Since(started), s.store.Cache(s.storeKey(i)), s.memory
	var reused int64
	take := s.take(i, false, func(int, int) { reused++ })
	s.store.Rows(s.storeKey(i), func(stored string) func(rows.Row) {
		key := strings.TrimSuffix(stored, s.decomposed[i])
		if method, ok := s.programOfKey[key]; !ok || stored != s.rowKey(i, method) {
			return nil
		}
		return take(key)
	})
	s.reused.Add(reused)
	s.bar.Add(reused)
	return work
}

// storeKey names an instance in the store. On other problems than the plain one, any stage's trees may change with the solver.
func (s *Sweep) storeKey(instance int) string {
	in := &s.Instances[instance]
	if in.Problem != "" {
		return in.Checksum + "@" + compiled.SolverDigest()
	}
	return in.Checksum
}

// rowKey names a method's rows on an instance. A part uses the plain key, by which the whole sweep knows them.
func (s *Sweep) rowKey(instance, method int) string {
	if s.send == nil && s.Programs[method].Command() != nil {
		return s.Keys[method] + s.decomposed[instance]
	}
	return s.Keys[method]
}

func errChanged(in *rows.Instance) error {
	return fmt.Errorf("the instance %s has changed since the experiment began", in.Name)
}

// handOver passes finished rows to the progress bar, and to the store or the whole sweep.
// The store takes no failed rows, so that they are tried again.
func (s *Sweep) handOver(instance int, methods, runs []int) {
	s.bar.Add(int64(len(methods) * len(runs)))
	if s.store == nil && s.send == nil {
		return
	}
	var batch store.Batch
	finished := make([]rows.Row, 0, len(runs))
	for _, method := range methods {
		if c := s.Programs[method].Command(); c != nil && c.Edited() {
			continue
		}
		finished = finished[:0]
		for _, run := range runs {
			if row := s.Rows[s.index(instance, method, run)]; row.Error == "" && (s.stored[method] || s.send != nil) {
				if p := s.Programs[method]; !p.Costly && p.Unseeded == "" {
					row.Detail = nil
				}
				finished = append(finished, row)
			}
		}
		batch.Add(s.rowKey(instance, method), finished)
	}
	if s.send == nil {
		s.store.Keep(s.storeKey(instance), batch)
	} else if batch.Rows > 0 {
		s.send(batch)
	}
}

// Commit writes the finished rows to the store now, and reports false if that is wanted and cannot be done.
func (s *Sweep) Commit() bool {
	s.store.Commit()
	return !s.wantsStore || s.store.Works()
}

func (s *Sweep) hasAnytimeTree() bool {
	return slices.ContainsFunc(s.Rows, func(row rows.Row) bool {
		return row.Detail != nil && slices.ContainsFunc(s.Programs, func(p *pipeline.Program) bool { return p.Anytime && p.Labels == row.Method })
	})
}
