package pipeline

import (
	"fmt"
	"reflect"
	"slices"
	"sync"

	"github.com/steinerbook/steinerbook/internal/engine/compiled"
	"github.com/steinerbook/steinerbook/internal/engine/compiled/snapshot"
	"github.com/steinerbook/steinerbook/internal/engine/compiled/worker"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/internal/engine/signature"
	"github.com/steinerbook/steinerbook/internal/engine/value"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/steiner"
)

// usersState is what a worker needs to call users' functions.
type usersState struct {
	workers   int         // that share the machine's memory
	turn      *sync.Mutex // functions that share the notebook's variables run one at a time
	copies    map[*graph.Graph]*graph.Graph
	processes map[*compiled.Program]*compiled.Process
}

// input is what a function is called on. It has a tree if the function takes one.
type input struct {
	problem.Network
	tree graph.Tree
}

// call runs the function. The row's clock gets the time of the function alone.
func (f *function) call(t *trial, on input, args signature.Args) (result reflect.Value, err error) {
	if f.program != nil {
		result, err = f.callCompiled(t, on, args)
	} else {
		result, err = f.callHere(t, on, args)
	}
	if err != nil {
		return result, fmt.Errorf("%s: %w", f.name, err)
	}
	return result, nil
}

func (f *function) callCompiled(t *trial, on input, args signature.Args) (result reflect.Value, err error) {
	before := t.elapsed()
	in, err := f.arguments(t, on, args)
	if err != nil {
		return result, err
	}
	process, err := t.users.processOf(f.program)
	if err != nil {
		return result, err
	}
	result, seconds, err := process.Call(t.ctx, in, f.typ.Out(0), t.cores.Row)
	t.setElapsed(before + seconds)
	return result, err
}

// callHere gives the function a private copy of the graph, so that a change to a shared slice harms no other row.
func (f *function) callHere(t *trial, on input, args signature.Args) (result reflect.Value, err error) {
	before, g := t.elapsed(), on.Graph()
	private, err := t.users.copyOf(g)
	if err != nil {
		return result, err
	}
	in, err := f.arguments(t, input{on.With(private), on.tree}, args)
	if err != nil {
		return result, err
	}
	fingerprint := worker.Fingerprint(private)
	if !f.parallel {
		t.users.turn.Lock()
		defer t.users.turn.Unlock()
	}
	t.setElapsed(before)
	defer func() {
		if !slices.Equal(private.Terminals(), g.Terminals()) {
			delete(t.users.copies, g)
			err = worker.ErrChangedTerminals
		} else if worker.Fingerprint(private) != fingerprint {
			delete(t.users.copies, g)
		}
	}()
	defer catch(&err)
	out := f.fn.Call(in)
	if len(out) == 2 && !out[1].IsNil() {
		return result, out[1].Interface().(error)
	}
	return out[0], nil
}

func (f *function) arguments(t *trial, on input, args signature.Args) ([]reflect.Value, error) {
	in := make([]reflect.Value, len(f.params))
	for i, name := range f.params {
		switch want := f.typ.In(i); want {
		case graphType:
			in[i] = reflect.ValueOf(on.Graph())
		case problemType:
			rules, err := copyOfRules(on.Network)
			if err != nil {
				return nil, err
			}
			if in[i] = reflect.ValueOf(rules); f.program == nil { // a compiled stage's process has the graph already
				rules.Graph = on.Graph()
			}
		case treeType:
			in[i] = reflect.ValueOf(slices.Clone(on.tree))
		case kitType:
			in[i] = reflect.ValueOf(t.kit)
		default:
			arg := args.Value(name)
			if hops := on.Rules.Hops; arg == nil && hops == 0 {
				return nil, fmt.Errorf("%s needs a value, or hop_limit before the stage", name)
			} else if arg == nil {
				arg = value.Number(hops)
			}
			given := reflect.ValueOf(arg)
			in[i] = given.Convert(want)
			if n, ok := arg.(value.Number); ok && !in[i].CanFloat() && in[i].Convert(given.Type()).Float() != float64(n) {
				return nil, fmt.Errorf("%s = %s does not fit in a %s", name, n, want)
			}
		}
	}
	return in, nil
}

// copyOfRules returns those of n without the graph, in memory of their own, whichever it has. Each call gets one, so a write harms no other.
func copyOfRules(n problem.Network) (*steiner.Problem, error) {
	p := n.Rules
	p.Graph, p.Prizes = nil, n.Prizes()
	var encoder snapshot.Encoder
	if err := encoder.Encode(reflect.ValueOf(p)); err != nil {
		return nil, fmt.Errorf("cannot copy %w", err)
	}
	rules, decoder := new(steiner.Problem), snapshot.Decoder{Data: encoder.Data}
	return rules, decoder.Decode(reflect.ValueOf(rules).Elem())
}

func (u *usersState) copyOf(g *graph.Graph) (*graph.Graph, error) {
	if private := u.copies[g]; private != nil {
		return private, nil
	}
	var b graph.Builder
	b.Grow(g.NumEdges())
	for e := range g.NumEdges() {
		edge := g.Edge(e)
		b.AddEdge(edge.U, edge.V, edge.Weight)
	}
	build := b.Build
	if g.Directed() {
		build = b.BuildDirected
	}
	private, err := build(g.NumVertices(), g.Terminals(), slices.Clone(g.Points()))
	if err == nil {
		private, err = private.WithPrizes(slices.Clone(g.Prizes()))
	}
	if u.copies == nil {
		u.copies = map[*graph.Graph]*graph.Graph{}
	}
	u.copies[g] = private
	return private, err
}

func (u *usersState) processOf(program *compiled.Program) (*compiled.Process, error) {
	if u.processes[program] == nil {
		memory, err := compiled.MemoryLimit(u.workers)
		if err != nil {
			return nil, err
		}
		if u.processes == nil {
			u.processes = map[*compiled.Program]*compiled.Process{}
		}
		u.processes[program] = &compiled.Process{Program: program, Memory: memory}
	}
	return u.processes[program], nil
}

// Close ends the processes of the worker's compiled stages, once all that they printed is written.
func (w *Worker) Close() {
	for _, process := range w.users.processes {
		process.Close()
	}
}
