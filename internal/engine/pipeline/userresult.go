package pipeline

import (
	"fmt"
	"math"
	"reflect"
	"slices"

	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/internal/engine/signature"
	"github.com/steinerbook/steinerbook/solver/graph"
)

// Each method here calls a user's function as one kind of stage, and checks its result.

func (f *function) tree(t *trial, s *state, n problem.Network, given graph.Tree, args signature.Args) (graph.Tree, error) {
	if n.Trivial() {
		return nil, nil
	}
	result, err := f.call(t, input{n, given}, args)
	if err != nil {
		return nil, err
	}
	tree, checker := slices.Clone(result.Interface().(graph.Tree)), &t.checker
	if s.back != nil {
		checker = new(graph.Checker) // the file's labels are not those of a reduced graph
	}
	if err := s.problem.Check(problem.Solution{Graph: n.Graph(), Tree: tree}, checker); err != nil {
		return nil, fmt.Errorf("%s gave no Steiner tree: %w", f.name, err)
	}
	return tree, nil
}

func (f *function) weigh(t *trial, _ *state, n problem.Network, args signature.Args) (*graph.Graph, error) {
	t.kit.Start(t.ctx, t.stream(sampling), t.cores.Row)
	result, err := f.call(t, input{Network: n}, args)
	if err != nil {
		return nil, err
	}
	weighted := result.Interface().(*graph.Graph)
	errOther := fmt.Errorf("%s must return its graph with other weights: use g.WithWeights", f.name)
	if weighted == nil || weighted.NumEdges() != n.Graph().NumEdges() {
		return nil, errOther
	}
	weights := make(graph.EdgeScores, weighted.NumEdges())
	for e := range weights {
		was, is := n.Graph().Edge(e), weighted.Edge(e)
		if was.U != is.U || was.V != is.V {
			return nil, errOther
		}
		weights[e] = is.Weight
	}
	return n.Graph().WithWeights(weights)
}

func (f *function) score(t *trial, s *state, args signature.Args) (Scores, error) {
	n, err := s.network(t)
	if err != nil {
		return Scores{}, err
	}
	t.kit.Start(t.ctx, t.stream(sampling), t.cores.Row)
	result, err := f.call(t, input{Network: n}, args)
	if err != nil {
		return Scores{}, err
	}
	values := append([]float64{}, result.Convert(reflect.TypeFor[[]float64]()).Interface().([]float64)...)
	scores, count, one, many := Scores{Vertex: values}, n.Graph().NumVertices(), "vertex", "vertices"
	if result.Type() == edgesType {
		scores, count, one, many = Scores{Edge: values}, n.Graph().NumEdges(), "edge", "edges"
	}
	if len(values) != count {
		return Scores{}, fmt.Errorf("%s gave %d scores for %d %s", f.name, len(values), count, many)
	}
	if i := slices.IndexFunc(values, func(x float64) bool { return !(x >= 0) || math.IsInf(x, 1) }); i >= 0 {
		return Scores{}, fmt.Errorf("%s gave %v for %s %d: scores must be finite and not negative", f.name, values[i], one, i)
	}
	return scores, nil
}

func (f *function) measure(t *trial, n problem.Network, tree graph.Tree, args signature.Args) (float64, error) {
	result, err := f.call(t, input{n, tree}, args)
	if err != nil {
		return 0, err
	}
	return result.Convert(reflect.TypeFor[float64]()).Float(), nil
}
