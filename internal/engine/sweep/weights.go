package sweep

import (
	"context"
	"slices"

	"github.com/steinerbook/steinerbook/internal/base/settings"
	"github.com/steinerbook/steinerbook/internal/engine/pipeline"
	"github.com/steinerbook/steinerbook/internal/engine/rows"
	"github.com/steinerbook/steinerbook/solver/graph"
)

// Weights works out again the weights that a row's tree builder saw. It gives none if
// they were the true ones, and none but a remark if they cannot be shown on the instance.
func (s *Sweep) Weights(ctx context.Context, row rows.Row) (weights graph.EdgeScores, remark string, err error) {
	index := slices.IndexFunc(s.Programs, func(p *pipeline.Program) bool { return p.Labels.Pipeline == row.Method.Pipeline })
	if index < 0 {
		return nil, "", errForeignRow
	}
	_, work, err := s.load(ctx, row)
	if err != nil {
		return nil, "", err
	}
	cores := settings.From(ctx).Workers
	weights, reduced, err := s.Programs[index].Weights(ctx, work, row.Seed, pipeline.Cores{Shared: cores, Row: cores})
	switch {
	case weights != nil && reduced:
		return nil, "The new weights are those of the reduced graph, and are not shown.", err
	case weights != nil && s.Programs[index].UnseededWeights():
		remark = "The new weights were worked out again, and differ from the row's if its function does not repeat."
	}
	return weights, remark, err
}
