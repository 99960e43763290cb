package pipeline

import (
	"fmt"
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/internal/engine/rows"
	"github.com/steinerbook/steinerbook/internal/engine/signature"
	"github.com/steinerbook/steinerbook/internal/engine/value"
	"github.com/steinerbook/steinerbook/solver/graph"
)

const measureName, metricsParam = "measure", "metrics"

func measuring() []*Spec {
	return []*Spec{
		{
			Signature: declare(measureName, "Adds a column for each metric of the tree. It takes none of the row's time.",
				signature.Param{Name: metricsParam, Type: signature.Metric, Required: true, Help: "a metric or a list, which is no axis"}),
			Kind:     AfterTree,
			Identity: "1",
			needs:    theTree,
			changes:  theColumns,
			run:      measure,
		},
		metric("leaves", "1", "The vertices with one edge of the tree. With arcs, those that it enters and does not leave.", func(s shape) float64 {
			return s.count(func(v int) bool { return s.Degrees[v] == 1 && s.Entered[v] })
		}),
		metric("steiner_vertices", "1", "The tree's vertices that are not terminals, roots or members of a group.", func(s shape) float64 {
			wanted := problem.OutlineOf(s.network, s.network.Graph()).Wanted()
			return s.count(func(v int) bool { return !wanted[s.Vertices[v]] })
		}),
		metric("tree_size", "1", "The tree's edges.", func(s shape) float64 { return float64(len(s.tree)) }),
		metric("max_degree", "1", "The most edges of the tree at one vertex.", shape.maxDegree),
		metric("diameter", "1", "The weight of the tree's heaviest path.", shape.diameter),
	}
}

func metric(name, version, help string, of func(shape) float64) *Spec {
	return &Spec{Signature: declare(name, help), Kind: Metric, Identity: version, measure: func(_ *trial, n problem.Network, tree graph.Tree, _ signature.Args) (float64, error) {
		return of(shape{problem.AdjacencyOf(n.Graph(), tree), n, tree}), nil
	}}
}

// measureEach turns measure([a, b]) into measure(a) |> measure(b), so that a call has one metric.
func measureEach(spec *Spec, metrics value.List) Pipeline {
	p := New(spec, signature.Args{{Name: metricsParam, Value: metrics[0]}})
	for _, metric := range metrics[1:] {
		if p = p.Then(New(spec, signature.Args{{Name: metricsParam, Value: metric}})); p.err != nil {
			break
		}
	}
	return p
}

// Metrics returns the names of the columns that m's measure stages and a timed bound add.
func (m Method) Metrics() []string {
	var names []string
	for _, c := range m.calls {
		if metric, ok := c.Args.Value(metricsParam).(Call); ok {
			names = append(names, metric.Spec.Name)
		} else if c.Spec.ownTime && c.Args.Has("time") {
			names = append(names, rows.BoundRounds)
		}
	}
	return names
}

func (m Method) checkMetrics() error {
	names := m.Metrics()
	for i, name := range names {
		if slices.Contains(names[:i], name) {
			return fmt.Errorf("%[1]s is measured twice: to see what a stage changes, make it an axis, as in [none, improve] |> measure(%[1]s)", name)
		}
	}
	return nil
}

// measure shows a metric the tree in the instance's own graph, as a reduction would hide parts of it.
func measure(t *trial, s *state, args signature.Args) error {
	defer t.setElapsed(t.elapsed())
	metric := args.Value(metricsParam).(Call)
	solution, err := s.solution(t)
	if err != nil {
		return err
	}
	whole := state{problem: t.work.problem, tree: solution}
	x, err := metric.Spec.measure(t, whole.aroundTree(), slices.Clone(solution.Tree), metric.Args) // a user's function may reorder it
	if err == nil && math.IsInf(x, 0) {
		err = fmt.Errorf("%s gave %v: a metric must be finite, or NaN if it has no value", metric.Spec.Name, x)
	}
	rows.AddMeasure(&s.row, metric.Spec.Name, x)
	return err
}

// shape is a tree as metrics see it.
type shape struct {
	problem.Adjacency
	network problem.Network
	tree    graph.Tree
}

func (s shape) count(test func(v int) bool) (n float64) {
	for v := range s.Vertices {
		if test(v) {
			n++
		}
	}
	return n
}

func (s shape) maxDegree() (most float64) {
	for _, degree := range s.Degrees {
		most = max(most, float64(degree))
	}
	return most
}

// diameter relies on this: the vertex farthest from any vertex of a tree is an end of a heaviest path. A forest has that of its widest tree.
// With arcs, a heaviest path begins at the top of a tree.
func (s shape) diameter() (widest float64) {
	first, second := slices.Repeat([]float64{-1}, len(s.Vertices)), slices.Repeat([]float64{-1}, len(s.Vertices))
	for v := range first {
		if !s.Entered[v] {
			widest = max(widest, first[s.farthest(v, first)])
		}
	}
	for v := range first {
		if first[v] < 0 {
			widest = max(widest, second[s.farthest(s.farthest(v, first), second)])
		}
	}
	return widest
}

// farthest returns the vertex that is farthest from the source. It fills in the distances of that tree, which are negative until then.
func (s shape) farthest(source int, distances []float64) int {
	distances[source] = 0
	farthest := source
	for stack := []int{source}; len(stack) > 0; {
		v := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if distances[v] > distances[farthest] || distances[v] == distances[farthest] && v < farthest {
			farthest = v
		}
		for _, a := range s.Arcs[v] {
			if distances[a.To] < 0 {
				distances[a.To], stack = distances[v]+a.Weight, append(stack, a.To)
			}
		}
	}
	return farthest
}
