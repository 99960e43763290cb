// Package worker is the program that a compiled stage is built into. It calls
// the stage's function for each request on a pipe. Its source is embedded and
// built on the user's machine, so it imports nothing that is not embedded too.
package worker

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"reflect"
	"runtime"
	"runtime/debug"
	"slices"
	"strconv"
	"time"

	"github.com/steinerbook/steinerbook/internal/engine/compiled/snapshot"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/toolkit"
)

// Context stands for that of a cell. It never ends, as an interrupt ends the process.
var Context = context.Background

// ErrChangedTerminals is the error of a stage that wrote to its graph.
var ErrChangedTerminals = errors.New("it changed the slice of g.Terminals(), which is shared: change a copy")

// PlainTypes returns the types that an interface in a stage's variable may hold, besides those that cells declare.
func PlainTypes() map[string]reflect.Type {
	types := map[string]reflect.Type{}
	for _, value := range []any{
		false, "", 0, int8(0), int16(0), int32(0), int64(0), uint(0), uint8(0), uint16(0), uint32(0), uint64(0),
		float32(0), 0.0, []int{}, []float64{}, []string{}, []any{}, map[string]any{}, time.Second, errors.New(""),
	} {
		types[reflect.TypeOf(value).String()] = reflect.TypeOf(value)
	}
	return types
}

// Stage is what the generated main function knows.
type Stage struct {
	Function  any
	Variables [][]any // pointers to them, by package
	Types     Types
}

// Types has a nil pointer to each declared type that an interface in a variable holds.
type Types map[string]any

// Serve answers requests until the process that started it is gone.
// The program's arguments are the numbers of the two pipes.
func Serve(stage Stage) {
	link := NewLink(inherit(os.Args[1]), inherit(os.Args[2]))
	var setup Setup
	_, err := link.Receive(&setup, math.MaxInt)
	must(err)
	guard(setup.Memory)
	must(stage.setVariables(setup.Values))
	_, err = link.Send(&Reply{})
	must(err)

	fn := reflect.ValueOf(stage.Function)
	s := &server{link: link, fn: fn, kit: toolkit.New(), args: make([]reflect.Value, fn.Type().NumIn())}
	for {
		var request Request
		args, err := link.Receive(&request, math.MaxInt)
		if err != nil {
			return
		}
		must(s.prepare(request, args))
		s.call()
	}
}

func (s Stage) setVariables(values []byte) error {
	types := PlainTypes()
	for name, pointer := range s.Types {
		types[name] = reflect.TypeOf(pointer).Elem()
	}
	var variables []reflect.Value
	for _, pointer := range slices.Concat(s.Variables...) {
		variables = append(variables, reflect.ValueOf(pointer).Elem())
	}
	return snapshot.DecodeVariables(values, types, variables)
}

type server struct {
	link  *Link
	fn    reflect.Value
	kit   *toolkit.Kit
	args  []reflect.Value
	cores int

	fingerprint uint64 // of the graph, as it came
}

func (s *server) prepare(request Request, args *snapshot.Decoder) error {
	for i := range s.args {
		if t := s.fn.Type().In(i); t == reflect.TypeFor[*toolkit.Kit]() {
			s.args[i] = reflect.ValueOf(s.kit)
		} else if !request.Kept[i] {
			s.args[i] = reflect.New(t).Elem()
			if err := args.Decode(s.args[i]); err != nil {
				return err
			}
			// The only other pointer is a *steiner.Problem. To name it would build the whole solver into every stage.
			if i > 0 && t.Kind() == reflect.Pointer {
				s.args[i].Elem().FieldByName("Graph").Set(s.args[0])
			}
		}
	}
	if !request.Kept[0] {
		s.fingerprint = Fingerprint(s.graph())
	}
	if request.Cores != s.cores { // more would slow the other workers' rows, and so falsify their times
		s.cores = request.Cores
		runtime.GOMAXPROCS(s.cores)
	}
	if request.Kit == nil {
		return nil
	}
	s.kit.Start(context.Background(), 0, s.cores)
	return s.kit.UnmarshalBinary(request.Kit)
}

func (s *server) graph() *graph.Graph { return s.args[0].Interface().(*graph.Graph) }

func (s *server) call() {
	var reply Reply
	var results []reflect.Value
	g := s.graph()
	terminals := slices.Clone(g.Terminals())
	defer func() {
		if cause := recover(); cause != nil {
			reply.Error, reply.Stack = fmt.Sprint("panic: ", cause), string(debug.Stack())
		} else if results == nil {
			must(errors.New("it called runtime.Goexit"))
		}
		if !slices.Equal(g.Terminals(), terminals) {
			reply = Reply{Error: ErrChangedTerminals.Error()}
		}
		reply.GraphChanged = Fingerprint(g) != s.fingerprint
		reply.Kit, _ = s.kit.AppendBinary(nil) // it cannot fail
		if reply.Error != "" {
			results, s.kit = nil, toolkit.New() // a panic may have left it half way
		}
		_, err := s.link.Send(&reply, results...)
		must(err)
	}()
	start := time.Now()
	out := s.fn.Call(s.args)
	reply.Seconds = time.Since(start).Seconds()
	if len(out) == 2 && !out[1].IsNil() {
		if reply.Error = out[1].Interface().(error).Error(); reply.Error == "" {
			reply.Error = "an error without a text"
		}
	}
	results = out[:1]
}

func inherit(number string) *os.File {
	descriptor, err := strconv.ParseUint(number, 10, 64)
	must(err)
	return os.NewFile(uintptr(descriptor), "pipe")
}

// must ends the process in the words of Go's run time, so that the engine finds both causes in one way.
func must(err error) {
	if err != nil {
		fmt.Fprintf(os.Stderr, "fatal error: %v\n", err)
		os.Exit(2)
	}
}
