package multistart

import (
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/ascent"
	"github.com/steinerbook/steinerbook/solver/internal/model"
	"github.com/steinerbook/steinerbook/solver/internal/presolve"
	"github.com/steinerbook/steinerbook/solver/internal/prove"
	"github.com/steinerbook/steinerbook/solver/rounding"
)

// step is the body of a task.
type step = func(*worker) outcome

func size(g model.Model) int64 { return int64(g.NumVertices() + g.NumEdges()) }

// improveFirst runs a short local search, in case the time ends before the reduction does.
func improveFirst(g model.Model, tree graph.Tree) step {
	return func(w *worker) outcome { return outcome{tree: w.descend(g, tree, 2)} }
}

func reduceFirst(g model.Model) step {
	return func(w *worker) outcome {
		p := presolve.New(g)
		if g.Plain() {
			p.Reduce(w.meter.Part(300*size(g)), presolve.Quick)
		} else { // on arcs, and until bounds show which prizes a tree must have, the quick tests find little
			p.Reduce(w.meter.Part(1000*size(g)), presolve.Full)
		}
		return outcome{problem: p, tree: p.Best, lower: p.Lower, proven: p.Solved()}
	}
}

// reduceAgain runs the reductions that need a good tree.
func reduceAgain(problem *presolve.Problem, best graph.Tree, budget int64) step {
	return func(w *worker) outcome {
		p := problem.Clone()
		p.Offer(best)
		p.Reduce(w.meter.Part(budget/meterUnit), presolve.Extended)
		return outcome{problem: p, tree: p.Best, lower: p.Lower, proven: p.Solved()}
	}
}

// relaxAgain takes trees, a bound and reductions from the directed cut relaxation.
func relaxAgain(problem *presolve.Problem, best graph.Tree, budget int64) step {
	return func(w *worker) outcome {
		p := problem.Clone()
		p.Offer(best)
		p.Relax(w.meter, budget/meterUnit, innerMemory)
		return outcome{problem: p, tree: p.Best, lower: p.Lower, proven: p.Solved()}
	}
}

// attemptProof runs the exact solver.
func attemptProof(best *solution, budget int64) step {
	return func(w *worker) outcome {
		p := best.problem
		tree, err := prove.Solve(w.meter.Part(budget/meterUnit), p.Model, prove.Options{Incumbent: best.tree})
		if w.canceled() {
			return outcome{}
		}
		return outcome{solution: newSolution(p, tree), tree: p.Restore(tree), proven: err == nil}
	}
}

// finish improves a tree of p.Model.
func (w *worker) finish(p *presolve.Problem, tree graph.Tree) outcome {
	return outcome{solution: newSolution(p, w.improve(p.Model, tree))}
}

// project turns a tree of the original graph into one of a reduced graph.
func project(p *presolve.Problem, tree graph.Tree) step {
	return func(w *worker) outcome {
		factors := slices.Repeat([]float64{1}, p.Model.NumEdges())
		for _, e := range p.Project(tree) {
			factors[e] = 1e-3
		}
		return w.finish(p, w.build(w.scaled(p.Model, factors)))
	}
}

// perturbedRounds is how long local search follows perturbed weights, before it takes the true ones.
const perturbedRounds = 2

// restart builds a tree under perturbed weights.
func restart(p *presolve.Problem) step {
	return func(w *worker) outcome {
		h := w.perturbed(p.Model, 0.7*w.random.Float64())
		return w.finish(p, w.descend(h, w.build(h), perturbedRounds))
	}
}

// mutate improves a tree under perturbed weights, and keeps what is good in the change.
func mutate(parent *solution) step {
	return func(w *worker) outcome {
		g := parent.problem.Model
		h := w.perturbed(g, 0.2+float64(0.4*w.random.Float64()))
		child := w.improve(g, w.descend(h, parent.tree, perturbedRounds))
		if w.canceled() || distance(parent.tree, newSolution(parent.problem, child).tree) == 0 {
			return outcome{}
		}
		return w.finish(parent.problem, w.solveWithin(g, slices.Concat(parent.tree, child), parent.tree))
	}
}

// ascend solves the problem on the edges that a dual ascent saturates.
// whole says that the original weights are whole numbers, whose sums are not rounded.
func ascend(p *presolve.Problem, guide graph.Tree, whole bool) step {
	return func(w *worker) outcome {
		g, upper, known := p.Model, p.Model.Cost(guide), guide
		if w.random.IntN(2) == 0 {
			guide = nil
		}
		meter := w.meter.Part(500 * size(g))
		dual := ascent.Run(meter, g, ascent.Options{Root: w.pickRoot(g), Guide: guide, Upper: upper})
		lower := rounding.Lowered(whole, p.Fixed+dual.Bound)
		if meter.Err() != nil || dual.Root == ascent.NoRoot {
			return outcome{lower: lower}
		}
		var edges []int
		if g.FreeRoot { // from one start, the saturated arcs may not reach all terminals
			edges = slices.Clone(known)
		}
		for v, d := range dual.FromRoot(w.meter, 0) {
			for _, arc := range g.Arcs(v) {
				if d == 0 && dual.Reduced(int(arc.Edge), v, int(arc.To)) == 0 {
					edges = append(edges, int(arc.Edge))
				}
			}
		}
		o := w.finish(p, w.solveWithin(g, edges, nil))
		o.lower = lower
		return o
	}
}

// recombine solves the problem on the union of some trees.
func recombine(parents []*solution) step {
	return func(w *worker) outcome {
		var edges []int
		for _, parent := range parents {
			edges = append(edges, parent.tree...)
		}
		p := parents[0].problem
		return w.finish(p, w.solveWithin(p.Model, edges, nil))
	}
}
