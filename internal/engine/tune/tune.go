// Package tune finds the best of a pipeline's methods by a race, and judges it on
// instances that the race never saw.
package tune

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/fnv"
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/internal/base/stats"
	"github.com/steinerbook/steinerbook/internal/base/words"
	"github.com/steinerbook/steinerbook/internal/engine/instance"
	"github.com/steinerbook/steinerbook/internal/engine/pipeline"
	"github.com/steinerbook/steinerbook/internal/engine/sweep"
	"github.com/steinerbook/steinerbook/solver/random"
)

// Options say how to tune.
type Options struct {
	Budget int     // the most rows that the race may take
	Test   float64 // the share of the instances that is kept from it
	Seed   int64   // splits and orders the instances, and is the seed of the first run
}

// Candidate is how a method did.
type Candidate struct {
	Pipeline string
	Rows     int // that it was given in the race
	Survived bool
	// The mean gaps of its rows that did not fail, or NaN. Only the winner and the plain heuristic are tested.
	RaceGap, TestGap       float64
	RaceFailed, TestFailed int
	// Tested has its mean gap on each test instance, or NaN.
	Tested []float64
}

// Outcome is the end of a race.
type Outcome struct {
	// Candidates are in order of merit, so the first is the winner.
	Candidates []*Candidate
	// Plain is the winner without its reweighting, and nil if it has none. It need not have raced.
	Plain              *Candidate
	Raced, Tested      []instance.Entry
	RaceRows, TestRows int
	TestRuns           int
	// Unpublished says that some gaps are to the best cost that a row of the same run found.
	Unpublished bool
}

// mostTestRuns bounds the runs on a test instance. There are as many as the race gave an instance.
const mostTestRuns = 10

// Check refuses options that suit no dataset.
func Check(p pipeline.Pipeline, budget int, test float64) error {
	switch methods := len(p.Methods()); {
	case methods < 2:
		return fmt.Errorf("%s leaves tune nothing to choose: give it a list or a range, as in reweight(centrality, α)", p)
	case budget < methods:
		return fmt.Errorf("a budget of %s cannot try each of %s once: %s would let the race drop some",
			words.Count(budget, "row"), words.Count(methods, "pipeline"), words.Thousands(2*fewestBlocks*methods))
	case budget > sweep.MaxRows:
		return fmt.Errorf("the budget is past the limit of %s", words.Count(sweep.MaxRows, "row"))
	case !(test >= 0 && test < 1):
		return fmt.Errorf("test is a share of the instances, from 0 to below 1, and cannot be %v", test)
	}
	return p.AfterData(true)
}

// Run races the methods of p.
func Run(ctx context.Context, entries []instance.Entry, p pipeline.Pipeline, options Options) (*Outcome, error) {
	if err := cmp.Or(p.Err(), Check(p, options.Budget, options.Test)); err != nil {
		return nil, err
	}
	o := &Outcome{}
	if o.Raced, o.Tested = split(entries, options); len(o.Raced) == 0 {
		return nil, fmt.Errorf("tune needs an instance to race on and one to test on, and there is %s: load more, or give test = 0", words.Count(len(entries), "instance"))
	}
	p, err := p.Bind(ctx) // once, so that every step of the race runs the same code
	if err != nil {
		return nil, err
	}
	methods, runner := p.Methods(), newRunner(ctx, options.Budget)
	defer runner.finish()
	raced := runner.hold(o.Raced)
	r := &race{instances: len(o.Raced), budget: options.Budget, run: func(candidates []int, from, to, pass int) ([][]float64, error) {
		var chosen []pipeline.Method
		for _, c := range candidates {
			chosen = append(chosen, methods[c])
		}
		return runner.gaps(raced[from:to], chosen, options.Seed+int64(pass), 1)
	}}
	if err := r.start(len(methods)); err != nil {
		return nil, err
	}
	order := r.order()
	for _, c := range order {
		candidate := &Candidate{Pipeline: methods[c].String(), Rows: len(r.gaps[c]), Survived: len(o.Candidates) < len(r.alive), TestGap: math.NaN()}
		candidate.RaceGap, candidate.RaceFailed = summary(r.gaps[c])
		o.Candidates, o.RaceRows = append(o.Candidates, candidate), o.RaceRows+candidate.Rows
	}
	if math.IsNaN(o.Candidates[0].RaceGap) {
		return nil, errors.New("no pipeline gave a tree: " + runner.firstFailure)
	}
	o.TestRuns = min(mostTestRuns, (r.blocks+r.instances-1)/r.instances)
	err = o.judge(runner, methods[order[0]], options.Seed)
	o.Unpublished = runner.unpublished
	return o, err
}

// order returns the candidates by merit, with the survivors first.
func (r *race) order() []int {
	order := slices.SortedStableFunc(slices.Values(r.alive), r.compare)
	for c := range r.gaps {
		if _, alive := slices.BinarySearch(r.alive, c); !alive {
			order = append(order, c)
		}
	}
	slices.SortStableFunc(order[len(r.alive):], r.compare)
	return order
}

// judge runs the winner and its plain heuristic on the test instances.
func (o *Outcome) judge(runner *runner, winner pipeline.Method, seed int64) error {
	methods, judged := []pipeline.Method{winner}, []*Candidate{o.Candidates[0]}
	if plain := winner.Plain(); plain.Key() != winner.Key() {
		o.Plain = &Candidate{Pipeline: plain.String(), RaceGap: math.NaN(), TestGap: math.NaN()}
		if i := slices.IndexFunc(o.Candidates, func(c *Candidate) bool { return c.Pipeline == o.Plain.Pipeline }); i >= 0 {
			o.Plain = o.Candidates[i]
		}
		methods, judged = append(methods, plain), append(judged, o.Plain)
	}
	if len(o.Tested) == 0 {
		return nil
	}
	o.TestRows = len(methods) * len(o.Tested) * o.TestRuns
	runner.startBar("Testing", o.TestRows)
	gaps, err := runner.gaps(o.Tested, methods, seed, o.TestRuns)
	for i := range gaps {
		for runs := range slices.Chunk(gaps[i], o.TestRuns) {
			mean, failures := summary(runs)
			judged[i].Tested, judged[i].TestFailed = append(judged[i].Tested, mean), judged[i].TestFailed+failures
		}
		judged[i].TestGap = stats.Mean(slices.DeleteFunc(slices.Clone(judged[i].Tested), math.IsNaN))
	}
	return err
}

// split shuffles each set and interleaves the sets, so that the test and every
// stretch of the race have their share of each. The order of loading makes no difference.
func split(entries []instance.Entry, options Options) (raced, tested []instance.Entry) {
	type placed struct {
		instance.Entry
		hash  uint64
		place float64
	}
	all, sizes, seen := make([]placed, len(entries)), map[string]float64{}, map[string]float64{}
	for i, entry := range entries {
		name := fnv.New64a()
		_, _ = name.Write([]byte(entry.Name))
		all[i] = placed{Entry: entry, hash: random.Hash(name.Sum64() ^ random.Hash(uint64(options.Seed)))}
		sizes[entry.Set]++
	}
	slices.SortStableFunc(all, func(a, b placed) int { return cmp.Or(cmp.Compare(a.hash, b.hash), cmp.Compare(a.Set, b.Set)) })
	for i := range all {
		set := all[i].Set
		all[i].place = (seen[set] + 0.5) / sizes[set]
		seen[set]++
	}
	slices.SortStableFunc(all, func(a, b placed) int { return cmp.Compare(a.place, b.place) })
	tests := 0
	if options.Test > 0 {
		tests = max(1, min(len(all)-1, int(math.Round(options.Test*float64(len(all))))))
	}
	for i, p := range all {
		if i < len(all)-tests {
			raced = append(raced, p.Entry)
		} else {
			tested = append(tested, p.Entry)
		}
	}
	return raced, tested
}
