// Package stage builds pipelines in Go, as the pipeline language does with |>.
//
// A mistake, such as an unknown name, travels with the pipeline: Err or running it reports the first one.
package stage

import (
	"fmt"
	"reflect"

	"github.com/steinerbook/steinerbook/internal/base/spelling"
	"github.com/steinerbook/steinerbook/internal/engine/pipeline"
	"github.com/steinerbook/steinerbook/internal/engine/signature"
	"github.com/steinerbook/steinerbook/internal/engine/value"
)

// Pipeline is one or more stages, with every combination of their axes. A centrality is one too.
type Pipeline pipeline.Pipeline

// New returns the built-in stage or centrality of that name. Arguments go by
// position, and nil leaves one out. Each is a number, bool, string, time.Duration
// or Pipeline, or a slice of them, which is an axis. A centrality or a metric may be given by its name.
func New(name string, args ...any) Pipeline {
	spec := pipeline.Lookup(name)
	if spec == nil {
		all := pipeline.Names(pipeline.Centrality, pipeline.Weighting, pipeline.Reduction, pipeline.Builder, pipeline.AfterTree, pipeline.Metric)
		return failed(fmt.Errorf("unknown stage %q%s", name, spelling.Hint(name, all)))
	}
	return call(spec, args)
}

// Func returns a Go function as a stage, with arguments as for New. Its signature gives its kind:
//
//	func(g *graph.Graph) graph.VertexScores          // a centrality; or graph.EdgeScores
//	func(g *graph.Graph) *graph.Graph                // a weighting, made with g.WithWeights
//	func(g *graph.Graph) graph.Tree                  // a tree builder
//	func(g *graph.Graph, tree graph.Tree) graph.Tree // a tree improver
//	func(g *graph.Graph, tree graph.Tree) float64    // a metric, for measure
//
// It may also take a *steiner.Problem, a *toolkit.Kit and parameters for args, and return an error last.
func Func(name string, fn any, args ...any) Pipeline {
	spec, err := pipeline.FromFunc(name, fn, nil)
	if err != nil {
		return failed(err)
	}
	return call(spec, args)
}

// OneOf returns the axis whose values are the given pipelines.
func OneOf(alternatives ...Pipeline) Pipeline {
	all := make([]pipeline.Pipeline, len(alternatives))
	for i, p := range alternatives {
		all[i] = pipeline.Pipeline(p)
	}
	return Pipeline(pipeline.OneOf(all...))
}

// Then returns p followed by each of next in turn.
func (p Pipeline) Then(next ...Pipeline) Pipeline {
	for _, q := range next {
		p = Pipeline(pipeline.Pipeline(p).Then(pipeline.Pipeline(q)))
	}
	return p
}

// Err returns the first mistake made in building p, or nil.
func (p Pipeline) Err() error { return pipeline.Pipeline(p).Err() }

// String returns p in the pipeline language.
func (p Pipeline) String() string {
	if err := p.Err(); err != nil {
		return "invalid pipeline: " + err.Error()
	}
	return pipeline.Pipeline(p).String()
}

func failed(err error) Pipeline { return Pipeline(pipeline.Failed(err)) }

func call(spec *pipeline.Spec, given []any) Pipeline {
	var args signature.Args
	for i, arg := range given {
		if arg == nil {
			continue
		}
		if err := add(&args, spec, i, arg); err != nil {
			return failed(fmt.Errorf("%s: %w", spec.Name, err))
		}
	}
	args, err := spec.Complete(args)
	if err != nil {
		return failed(err)
	}
	return Pipeline(pipeline.New(spec, args))
}

func add(args *signature.Args, spec *pipeline.Spec, position int, arg any) error {
	param, err := spec.Param(position, "")
	if err != nil {
		return err
	}
	v, err := value.FromGo(arg, func(x any) (value.Value, error) {
		if p, ok := x.(Pipeline); ok {
			return pipeline.Pipeline(p), p.Err()
		}
		return nil, fmt.Errorf("%s cannot be a %v", param.Name, reflect.TypeOf(x))
	})
	if err != nil {
		return err
	}
	if param.Type == signature.Centrality || param.Type == signature.Metric {
		items := value.Items(v)
		for i, item := range items {
			if name, ok := item.(value.Text); ok {
				p := New(string(name))
				if p.Err() != nil {
					return p.Err()
				}
				items[i] = pipeline.Pipeline(p)
			}
		}
		if v = items; len(items) == 1 {
			v = items[0]
		}
	}
	return args.Add(param, v)
}
