package pipeline

import (
	"context"
	"fmt"

	"github.com/steinerbook/steinerbook/internal/base/settings"
	"github.com/steinerbook/steinerbook/internal/engine/instance"
	"github.com/steinerbook/steinerbook/solver/graph"
)

// Scores are the values of a centrality: for vertices, for edges, or for none neither.
type Scores struct {
	Vertex graph.VertexScores
	Edge   graph.EdgeScores
}

// Cache keeps the centralities of one instance.
type Cache interface {
	Centrality(key string) (scores Scores, seconds float64, found bool)
	KeepCentrality(key string, scores Scores, seconds float64)
}

// worthKeeping is the time past which a centrality goes to the cache.
const worthKeeping = 0.1

// scores returns a centrality of the state's problem, computed once for all rows.
func (s *state) scores(t *trial, c Call) (Scores, error) {
	if c.Spec.cheap {
		return c.Spec.score(t, s, c.Args)
	}
	key := s.shared.key + c.key()
	if c.Spec.seeded {
		key += fmt.Sprint(" seed ", t.seed)
	}
	cache := t.work.Cache
	compute := func() (Scores, error) {
		if cache == nil || c.Spec.Identity == "" {
			return c.Spec.score(t, s, c.Args)
		}
		before := t.elapsed()
		if scores, seconds, found := cache.Centrality(key); found {
			t.setElapsed(before + seconds)
			return scores, nil
		}
		t.setElapsed(before)
		scores, err := c.Spec.score(t, s, c.Args)
		if seconds := t.elapsed() - before; err == nil && seconds >= worthKeeping {
			cache.KeepCentrality(key, scores, seconds)
		}
		return scores, err
	}
	return entry(&s.shared.mu, &s.shared.scores, key).get(t, func() (Scores, error) {
		if t.work.Memory == nil || c.Spec.seeded {
			return compute()
		}
		return t.work.Memory.centrality(t, key, compute)
	})
}

// ScoresOf returns one centrality of an instance, as a row with seed 1 sees it.
func ScoresOf(ctx context.Context, centrality Pipeline, in *instance.Instance) (scores Scores, err error) {
	if len(centrality.methods) != 1 || !centrality.methods[0].isCentrality() {
		return scores, fmt.Errorf("%s is not one centrality", centrality)
	}
	if centrality, err = centrality.Bind(ctx); err != nil {
		return scores, err
	}
	defer catch(&err)
	work, cores := NewSharedWork(in), settings.From(ctx).Workers
	t := NewWorkers(1)[0].newTrial(ctx, work, work.rowSeed(1), Cores{cores, cores})
	defer t.Close()
	return new(t.start()).scores(t, centrality.methods[0].calls[0])
}
