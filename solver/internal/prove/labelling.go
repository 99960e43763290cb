package prove

import (
	"errors"

	"github.com/steinerbook/steinerbook/solver/internal/ascent"
	"github.com/steinerbook/steinerbook/solver/internal/labels"
	"github.com/steinerbook/steinerbook/solver/internal/presolve"
	"github.com/steinerbook/steinerbook/solver/internal/work"
)

// labelling is the labelling search as a method.
type labelling struct {
	problem *presolve.Problem
	memory  int64
	search  *labels.Search
}

func (l *labelling) turn(meter *work.Meter, units int64) outcome {
	p := l.problem
	if l.search == nil {
		l.search = labels.New(meter, p.Model.Graph, bestDual(meter, p), l.memory)
	}
	edges, err := l.search.Run(meter.Part(units), p.Cutoff())
	switch {
	case errors.Is(err, labels.ErrMemory):
		return outOfMemory
	case err != nil:
		return paused
	case edges != nil:
		p.Offer(p.Restore(edges))
	}
	return finished
}

// bestDual returns the best recorded dual solution from several roots.
func bestDual(meter *work.Meter, p *presolve.Problem) *ascent.Dual {
	terminals, guide := p.Model.Terminals(), p.Incumbent()
	tries := min(16, len(terminals))
	var best *ascent.Dual
	for i := 0; i == 0 || i < tries && meter.Spend(1); i++ {
		options := ascent.Options{Root: terminals[i*len(terminals)/tries], Record: true}
		if i%2 == 1 {
			options.Guide = guide
		}
		if dual := ascent.Run(meter, p.Model, options); i == 0 || dual.Raw > best.Raw {
			best = dual
		}
	}
	return best
}
