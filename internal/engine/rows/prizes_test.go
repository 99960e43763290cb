package rows_test

import (
	"context"
	"slices"
	"testing"

	"github.com/steinerbook/steinerbook/internal/base/settings"
	"github.com/steinerbook/steinerbook/internal/engine/pipeline"
	"github.com/steinerbook/steinerbook/internal/engine/rows"
	"github.com/steinerbook/steinerbook/internal/engine/store"
	"github.com/steinerbook/steinerbook/internal/engine/sweep"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/stdlib/dataset"
	"github.com/steinerbook/steinerbook/stdlib/stage"
)

// sender is a cluster whose task sends one row as a release encoded it, with no score.
type sender struct{ cost float64 }

func (sender) Hardware(context.Context) (string, error) { return "none", nil }

func (c sender) Fill(ctx context.Context, s *sweep.Sweep) error {
	s.Open(ctx, 0)
	var batch store.Batch
	batch.Add(s.Keys[0], []rows.Row{{Seed: 1, Cost: c.cost}})
	s.Receive(0, batch.Data, false)
	return nil
}

func TestARowThatArrivesWithoutAScoreGetsOne(t *testing.T) {
	g, _ := graph.New(2, []graph.Edge{{U: 0, V: 1, Weight: 3}}, nil)
	g, _ = g.WithPrizes(graph.VertexScores{4, 7})
	s, err := sweep.Run(settings.With(t.Context(), settings.Flags{NoCache: true}), dataset.Of(dataset.NewInstance("pair", g)).Entries(),
		pipeline.Pipeline(stage.New("sph")), sweep.Options{Runs: 1, Seeds: []int64{1}, Cluster: sender{cost: 3}})
	if err != nil {
		t.Fatal(err)
	}
	if got := rows.MeasuresOf(&s.Rows[0]); !slices.Equal(got, []rows.Measure{{Name: rows.ScoreMeasure, Value: 4 + 7 - 3}}) {
		t.Errorf("got %v", got)
	}
}
