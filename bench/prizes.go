package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/steinerbook/steinerbook/internal/base/stats"
	"github.com/steinerbook/steinerbook/internal/engine/instance"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/prize"
	"github.com/steinerbook/steinerbook/solver/rounding"
	"github.com/steinerbook/steinerbook/stdlib/dataset"
)

// prizeSets is a folder in STEINERBOOK_DATA, with instances of the 11th DIMACS challenge and a table of their best known costs.
const prizeSets = "prize"

// pcstRequirements have an environment of their own, as pcst_fast returns nonsense under NumPy 2.
const pcstRequirements = "numpy==1.26.4 pcst-fast==1.0.10"

func gapOf(cost, best float64) float64 { return 100 * (cost - best) / best }

// ourGW takes a file.
func ourGW(ctx context.Context, args []string) (func(*measurement) error, error) {
	in, err := load(ctx, args[0])
	return func(m *measurement) error {
		m.Edges = endsOf(in.Graph, prize.Prune(in.Graph, prize.GW(ctx, in.Graph)))
		return nil
	}, err
}

func endsOf(g *graph.Graph, tree graph.Tree) [][2]int {
	ends := make([][2]int, len(tree))
	for i, e := range tree {
		ends[i] = [2]int{g.Edge(e).U, g.Edge(e).V}
	}
	return ends
}

func (b *bench) gw() error {
	python, err := b.environment("bench-pcst", pcstRequirements)
	if err != nil {
		return err
	}
	d, err := dataset.Load(b.ctx, prizeSets)
	if err != nil {
		return err
	}
	var gaps, times [2][]float64 // ours, and the peer's
	var ratios []float64
	header("instance", "gap (%)", "pcst_fast's", "time", "pcst_fast's", "ratio")
	for i, entry := range d.Entries() {
		file := filepath.Join(b.dir, "prizes.stp")
		in, err := entry.Load(b.ctx)
		if err == nil {
			err = in.Save(file)
		}
		if err != nil {
			return err
		}
		our, ourErr := b.ours("gw", file)
		their, theirErr := b.measure(b.limit, python, "-c", peersScript, "pcst_fast", file, "1")
		if err := errors.Join(ourErr, theirErr); err != nil {
			return err
		}
		for side, m := range []measurement{our, their} {
			var tree graph.Tree
			for _, ends := range m.Edges {
				tree = append(tree, in.Graph.EdgeBetween(ends[0], ends[1]))
			}
			if err := prize.Check(in.Graph, tree, nil); err != nil {
				return fmt.Errorf("%s: %w", in.Name, err)
			}
			gaps[side], times[side] = append(gaps[side], gapOf(prize.Cost(in.Graph, tree), in.BestKnown)), append(times[side], m.Solve)
		}
		ratios = append(ratios, their.Solve/our.Solve)
		row(in.Name, fmt.Sprintf("%.2f", gaps[0][i]), fmt.Sprintf("%.2f", gaps[1][i]),
			fmt.Sprintf("%.2f ms", 1000*our.Solve), fmt.Sprintf("%.2f ms", 1000*their.Solve), fmt.Sprintf("%.1f", ratios[i]))
	}
	ours, theirs := stats.Mean(gaps[0]), stats.Mean(gaps[1])
	fmt.Printf("\n- mean gap: %.2f%% (pcst_fast: %.2f%%, %s)\n", ours, theirs, verdict(ours <= theirs))
	atLeast("pcst_fast's time over ours, in all", stats.Mean(times[1])/stats.Mean(times[0]), 1)
	atLeast(fmt.Sprintf("the same as a geometric mean, the least being %.2f", slices.Min(ratios)), geometricMean(ratios), 1)
	return nil
}

// through returns an expression for each entry of d, which loads its file and takes it through a stage.
func through(d *dataset.Dataset, stage string) (expressions []string) {
	for _, entry := range d.Entries() {
		source, _ := instance.SourceOf(entry)
		expressions = append(expressions, fmt.Sprintf("load(%q) |> %s", source.Path, stage))
	}
	return expressions
}

func (b *bench) prizes() error {
	d, err := dataset.Load(b.ctx, prizeSets)
	if err != nil {
		return err
	}
	searched, searchErr := b.onOneCoreEach(through(d, "search(time = 10s)"))
	solved, exactErr := b.onOneCoreEach(through(d, "exact(time = 10s)"))
	if err := errors.Join(searchErr, exactErr); err != nil {
		return err
	}
	var gaps, excesses []float64
	var disagreements []error
	proofs := 0.0
	header("instance", "best known", "search", "gap (%)", "time", "exact")
	for i, s := range searched {
		in, proof := s.Instance, "no proof"
		if e := solved[i]; e.Error == "" {
			proofs, proof = proofs+1, seconds(e.Seconds)
			if rounding.Below(min(s.Cost, in.BestKnown*(1+1e-9)), e.Cost) {
				disagreements = append(disagreements, fmt.Errorf("exact gives %v on %s, which is not the optimum", e.Cost, in.Name))
			}
		}
		gap := gapOf(s.Cost, in.BestKnown)
		gaps, excesses = append(gaps, gap), append(excesses, max(gap, 0))
		row(in.Name, fmt.Sprintf("%.10g", in.BestKnown), fmt.Sprintf("%.10g", s.Cost), fmt.Sprintf("%.3f", gap), seconds(s.Seconds), proof)
	}
	fmt.Println("\ndapcstp (Leitner et al.), which is not run here, has a mean gap of 0.09% and 34 proofs.")
	atMost("mean gap of search in percent", stats.Mean(gaps), 0.05)
	atMost("the same with no credit for beating the best known", stats.Mean(excesses), 0.05)
	atLeast(fmt.Sprintf("proven of %d", d.Len()), proofs, 34)
	return errors.Join(disagreements...)
}
