package pipeline_test

import (
	"crypto/sha256"
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/steinerbook/steinerbook/internal/engine/compiled"
	"github.com/steinerbook/steinerbook/internal/engine/pipeline"
	"github.com/steinerbook/steinerbook/internal/engine/rows"
	"github.com/steinerbook/steinerbook/stdlib/dataset"
	"github.com/steinerbook/steinerbook/stdlib/stage"
)

var record = flag.Bool("record", false, "add the digests of new stage versions to "+digestsPath)

const digestsPath = "testdata/versions.txt"

// exercise returns a pipeline whose trees depend on the stage.
func exercise(spec *pipeline.Spec) stage.Pipeline {
	args := map[string][]any{
		"reweight": {"degree", []float64{0, 0.5}}, "shuffled": {"degree"}, "measure": {"tree_size"},
		"sph": {[]bool{true, false}}, "eigenvector": {[]bool{true, false}},
		"pagerank": {nil, []bool{true, false}}, "katz": {nil, []bool{true, false}},
	}
	p := stage.New(spec.Name, args[spec.Name]...)
	switch spec.Kind {
	case pipeline.Centrality:
		return stage.New("reweight", p, []float64{0, 0.5}).Then(stage.New("ipd"))
	case pipeline.Weighting, pipeline.Reduction:
		return p.Then(stage.New("ipd"))
	case pipeline.Metric:
		return stage.New("dnh").Then(stage.New("measure", p))
	case pipeline.AfterTree:
		return stage.New("reweight", "degree", 0).Then(stage.New("dnh"), p)
	}
	return p
}

func digest(t *testing.T, p stage.Pipeline, instances []*dataset.Instance) string {
	hash := sha256.New()
	worker := pipeline.NewWorkers(1)[0]
	worker.KeepTrees = true
	for _, instance := range instances {
		work := pipeline.NewSharedWork(instance)
		for _, m := range pipeline.Pipeline(p).Methods() {
			for seed := range int64(2) {
				if o := worker.Run(t.Context(), work, m.Compile(), seed, pipeline.Cores{Shared: 2, Row: 2}); o.Error == "" {
					fmt.Fprintln(hash, o.Cost, o.LowerBound, slices.Sorted(slices.Values(o.Detail.Tree)))
					for _, measure := range rows.MeasuresOf(&o) {
						fmt.Fprintln(hash, measure)
					}
				}
			}
		}
	}
	return fmt.Sprintf("%x", hash.Sum(nil)[:8])
}

// The digests say nothing of whether a stage is right. They hold each version
// to one output, so that the result store never serves a row that is out of date.
func TestAStageWhoseOutputChangesHasANewVersion(t *testing.T) {
	generated, err := dataset.Generate(
		dataset.Recipe{Kind: "sparse", Nodes: 300, Edges: 900, Terminals: 40, Seed: 1},
		dataset.Recipe{Kind: "incidence", Nodes: 90, Edges: 500, Terminals: 14, Seed: 1},
		dataset.Recipe{Kind: "grid", Nodes: 400, Terminals: 16, Seed: 1},
	)
	if err != nil {
		t.Fatal(err)
	}
	var instances []*dataset.Instance
	for _, entry := range generated.Entries() {
		instance, err := entry.Load(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		instances = append(instances, instance)
	}
	file, err := os.ReadFile(digestsPath)
	if err != nil {
		t.Fatal(err)
	}
	recorded := strings.ReplaceAll(string(file), "\r", "")
	for _, spec := range pipeline.Builtin() {
		if spec.Identity == "" { // it gets one from the program that it runs
			continue
		}
		p := exercise(spec)
		key := "\n" + pipeline.Pipeline(p).Methods()[0].Key() + "\t"
		// A digest on three graphs cannot vouch for a method whose parts run only on hard ones.
		evolves := slices.Contains([]string{"reduce", "gw", "exact", "search", "improve", "bound"}, spec.Name)
		if strings.Contains(key, compiled.SolverDigest()) != evolves {
			t.Errorf("the key %q should have the solver's digest if, and only if, the stage may change with it", key)
		} else if evolves {
			continue
		}
		switch line := key + digest(t, p, instances) + "\n"; {
		case strings.Contains(recorded, line):
		case strings.Contains(recorded, key):
			t.Errorf("the output of %s changed: raise the stage's version, then run this test with -record", p)
		case *record:
			recorded += line[1:]
		default:
			t.Errorf("%s has a new version: run this test with -record", p)
		}
	}
	if *record {
		if err := os.WriteFile(digestsPath, []byte(recorded), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}
