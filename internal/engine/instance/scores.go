package instance

import (
	"context"
	"math"

	"github.com/steinerbook/steinerbook/internal/base/report"
	"github.com/steinerbook/steinerbook/internal/engine/instance/optima"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
)

// Tables give the optimum of a maximum-weight connected subgraph as a score, which is higher for a better one.

// inCosts returns the records with their scores, if they are of this instance's problem, turned into costs.
func (in *Instance) inCosts(records []optima.Record) []optima.Record {
	kind, total := ProblemOf(in).Kind(), in.rules().ScorePlusCost()
	// Without a negative score the problem is one of prizes, though its table may not call it so.
	allGains := kind == problem.Prize && in.Graph.MaxWeight() == 0
	costs := make([]optima.Record, len(records))
	for i, r := range records {
		if allGains && r.Problem == problem.ConnectedSubgraph {
			r.Problem = kind
		} else if !kind.Has(problem.ConnectedSubgraph) {
			costs[i] = r
			continue
		}
		cost := func(score *float64) *float64 {
			if score == nil {
				return nil
			}
			if !in.rules().HasWholeCosts() {
				r.Rounding = max(r.Rounding, halfLastDigit(*score), 1e-12*total)
			}
			return new(max(0, total-*score))
		}
		if r.Lower == nil { // a lone value, as under best_known, is that of a solution
			r.Lower, r.Upper = r.Upper, nil
		}
		scores := r
		upper, lower := cost(r.Lower), cost(r.Upper)
		r.Lower, r.Upper, r.Scores = lower, upper, &scores
		costs[i] = r
	}
	return costs
}

// noteScore says that a record was taken for a score, unless its table names the problem.
func (in *Instance) noteScore(ctx context.Context, r optima.Record) {
	if r.Scores != nil && r.Problem == "" {
		report.Notef(ctx, "%s: the optimum at %s is read as a score, as those of connected subgraphs are published", in.Name, r.Where)
	}
}

// RoundingOfScore returns by how much the best known cost may be off if it was worked out from a score, and else 0.
func RoundingOfScore(in *Instance) float64 { return in.rounding }

// RecordOf returns what is known of an instance's optimum, for a table beside its saved file, which has no loops or repeats.
func RecordOf(in *Instance) optima.Record {
	g := in.Graph
	r := optima.Record{
		Nodes: new(float64(g.NumVertices())), Edges: new(float64(g.NumEdges())), Terminals: new(float64(in.network().Targets())),
		Upper: new(in.BestKnown),
	}
	if in.Proven {
		r.Lower = r.Upper
	} else if !math.IsNaN(in.LowerBound) {
		r.Lower = new(in.LowerBound)
	}
	if in.scores != nil {
		r.Problem, r.Lower, r.Upper = problem.Union(ProblemOf(in).Kind(), problem.ConnectedSubgraph), in.scores.Lower, in.scores.Upper
	}
	return r
}
