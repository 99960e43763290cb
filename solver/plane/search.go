package plane

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/steinerbook/steinerbook/solver/internal/limits"
	"github.com/steinerbook/steinerbook/solver/search"
)

// Result is like search.Result.
type Result struct {
	Tree       Tree
	Iterations int
	Proven     bool
	LowerBound float64
	History    []search.Step
}

// Search looks for a short tree within the limits of options, as search.Run
// does. It starts with the minimum spanning tree. The
// first iteration gives that Steiner points greedily, and the others are those of
// search.Run on the candidates. If ctx ends, it returns the best tree so far.
func (p *Problem) Search(ctx context.Context, options search.Options) (Result, error) {
	r, err := p.search(ctx, options)
	if err = cmp.Or(err, p.Check(r.Tree)); err != nil {
		return Result{}, err
	}
	return r, nil
}

func (p *Problem) search(ctx context.Context, options search.Options) (Result, error) {
	ctx, stop, err := limits.Search(options).Start(ctx)
	if err != nil {
		return Result{}, err
	}
	defer stop()
	start := time.Now()
	// within returns the context of a step that must leave so much time for those after it.
	within := func(reserve time.Duration) (context.Context, context.CancelFunc) {
		if options.Time == 0 {
			return context.WithCancel(ctx)
		}
		return context.WithDeadline(ctx, start.Add(options.Time-reserve))
	}
	var r Result
	note := func(seconds, cost float64) bool {
		better := r.History == nil || cost < r.History[len(r.History)-1].Cost
		if better {
			r.History = append(r.History, search.Step{Seconds: seconds, Cost: cost})
		}
		return better
	}
	first, minimal := p.firstTree(ctx)
	built := time.Now()
	r.Tree = p.finish(first)
	if note(time.Since(start).Seconds(), p.Cost(r.Tree)); !minimal {
		return r, nil
	}
	r.LowerBound = p.ratioBound()
	// A tree that is cut short still has to be traced and checked, here and by the caller. Each takes about as long as this one did.
	step, cancel := within(4 * time.Since(built))
	defer cancel()
	if step.Err() != nil {
		return r, nil
	}

	var polishing time.Duration
	// The second pass branches at the first one's Steiner points too. A third gains next to nothing.
	for pass := 0; pass < 2 && step.Err() == nil; pass++ {
		step, best, again := step, r.Tree, pass > 0 // for a pass that is left behind
		better, err := limits.Promptly(step, func() (polished, error) { return p.greedyPass(step, best, again), nil })
		if err != nil {
			return r, unlessEnded(step, err)
		} else if note(time.Since(start).Seconds(), p.Cost(better.tree)) {
			r.Tree = better.tree
		}
		polishing = max(polishing, better.took)
	}
	if step.Err() != nil {
		return r, nil
	}
	if r.Iterations = 1; options.Iterations == 1 {
		return r, nil
	}

	// The last tree is polished too, and search.Run needs a moment to stop.
	step, cancel = within(3 * polishing)
	defer cancel()
	c, err := limits.Promptly(step, func() (candidates, error) { return p.candidates(step) })
	if err != nil {
		return r, unlessEnded(step, err)
	}
	offset := time.Since(start).Seconds()
	found, err := search.Run(step, c.graph, search.Options{Iterations: max(0, options.Iterations-1), Seed: options.Seed, Workers: options.Workers})
	if err != nil || found.Iterations == 0 && !found.Proven {
		return r, err
	}
	r.Iterations += max(1, found.Iterations)
	t := p.polish(context.WithoutCancel(ctx), segments(c.graph, found.Tree))
	if cost := p.Cost(t); cost < p.Cost(r.Tree) {
		for _, s := range found.History {
			if s.Cost > cost {
				note(offset+s.Seconds, s.Cost)
			}
		}
		// The polish takes no search, so its gain is dated with the tree.
		note(offset+found.History[len(found.History)-1].Seconds, cost)
		r.Tree = t
	}
	if c.complete {
		r.Proven, r.LowerBound = found.Proven, max(r.LowerBound, p.lowered(found.LowerBound))
	}
	if r.Proven {
		r.LowerBound = p.Cost(r.Tree)
	}
	return r, nil
}

// unlessEnded returns the error of a step, or nil if it says only that the step's time is up.
func unlessEnded(step context.Context, err error) error {
	if errors.Is(err, step.Err()) {
		return nil
	}
	return err
}

// polished is a tree with the time that polishing it took.
type polished struct {
	tree Tree
	took time.Duration
}

// greedyPass adds Steiner points to the points, or again to them and the junctions of a tree.
func (p *Problem) greedyPass(ctx context.Context, tree Tree, again bool) polished {
	among := p
	if again {
		var err error
		if among, err = p.withJunctionsOf(tree); err != nil { // they may be too many
			return polished{tree: tree}
		}
	}
	tree = among.greedy(ctx)
	before := time.Now()
	tree = p.polish(ctx, tree)
	return polished{tree, time.Since(before)}
}
