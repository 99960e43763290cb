// Package machine is the run time of Go cells.
//
// Yaegi executes the body of each function, in the plain form that package
// lower writes. What Yaegi gets wrong, or cannot stop, is done here in compiled
// Go: calls, defer, panic and recover, goroutines, channels, interface values,
// and the printing of types that cells declare.
package machine

import (
	"context"
	"fmt"
	"go/token"
	"io"
	"reflect"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// grace is how long stopped code may go on, to run its deferred calls or to
// return from a compiled function, before it is given up.
const grace = 500 * time.Millisecond

// Machine runs the functions of one notebook.
type Machine struct {
	Files  *token.FileSet
	Stderr io.Writer

	// Interpreted loops read the flag, and ask Poll what to do when it is set.
	// A flag is never cleared, only replaced, so code that wakes up long after
	// an interrupt still finds its own flag set.
	flag    atomic.Pointer[bool]
	current atomic.Pointer[Run]

	queues    queues
	sites     sites
	functions sync.Map // a function value's closure to its *Function
}

// New returns an idle machine.
func New(files *token.FileSet, stderr io.Writer) *Machine {
	m := &Machine{Files: files, Stderr: stderr, sites: sites{counters: map[site]uintptr{}, funcs: map[*runtime.Func]uintptr{}}}
	m.flag.Store(new(bool))
	_ = m.Begin(context.Background()).finish()
	return m
}

// Run is the execution of one cell. The goroutines that it starts belong to
// it, and outlive it unless it is stopped.
type Run struct {
	machine *Machine
	ctx     context.Context
	unwatch func() bool
	stopped chan struct{}

	mu       sync.Mutex
	cause    error
	finished bool
}

// Begin ends the current run and starts one that ctx can stop.
func (m *Machine) Begin(ctx context.Context) *Run {
	if previous := m.current.Load(); previous != nil && previous.finish() != nil {
		m.flag.Store(new(bool))
	}
	run := &Run{machine: m, ctx: ctx, stopped: make(chan struct{})}
	m.current.Store(run)
	run.unwatch = context.AfterFunc(ctx, func() { run.stop(ctx.Err()) })
	if ctx.Err() != nil {
		run.stop(ctx.Err())
	}
	return run
}

// Context returns the context of the current run.
func (m *Machine) Context() context.Context { return m.current.Load().ctx }

// Do calls f on a goroutine of the run and returns why it failed, if it did.
func (r *Run) Do(f func()) error {
	r.await(func() { r.host(f) })
	return r.finish()
}

// await calls f on a goroutine of its own. It reports false if the run was stopped and f had to be given up.
func (r *Run) await(f func()) bool {
	done := make(chan struct{})
	go func() {
		defer close(done)
		f()
	}()
	select {
	case <-done:
	case <-r.stopped:
		select {
		case <-done:
		case <-time.After(grace):
			return false
		}
	}
	return true
}

// Guard returns fn for callers outside a cell. As Do does, it gives up a call that a stop cannot end.
func (m *Machine) Guard(fn reflect.Value) reflect.Value {
	return reflect.MakeFunc(fn.Type(), func(args []reflect.Value) []reflect.Value {
		run := m.thread(innermost()).run
		var outcome struct {
			results []reflect.Value
			panic   any
		}
		switch ended := run.await(func() {
			defer func() { outcome.panic = recover() }()
			outcome.results = fn.Call(args)
		}); {
		case !ended:
			panic(&Panic{Value: run.cause, Fatal: true})
		case outcome.panic != nil:
			panic(outcome.panic)
		case outcome.results == nil:
			panic("it called runtime.Goexit")
		}
		return outcome.results
	})
}

// host calls f with the calling goroutine as one of the run's. A panic stops
// the whole run, as it would end a compiled program.
func (r *Run) host(f func()) {
	first := &Frame{thread: &thread{run: r}}
	defer first.leave(first.enter())
	defer func() {
		if value := recover(); value != nil {
			if p := asPanic(value); !r.stop(p) {
				fmt.Fprintln(r.machine.Stderr, "a goroutine of an earlier cell ended:", p)
			}
		}
	}()
	f()
}

// stop reports false if it came too late for the cell to show the cause.
func (r *Run) stop(cause error) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.cause == nil && !r.finished {
		r.cause = cause
		close(r.stopped)
		setFlag(r.machine.flag.Load())
	}
	return r.cause != nil
}

func (r *Run) finish() error {
	r.unwatch()
	r.mu.Lock()
	defer r.mu.Unlock()
	r.finished = true
	return r.cause
}

// setFlag and isSet are unsynchronised on purpose: Yaegi cannot read atomically
// without a call that costs more than most loop bodies, and the flag only ever
// goes from false to true.
//
//go:norace
//go:noinline
func setFlag(flag *bool) { *flag = true }

//go:norace
//go:noinline
func isSet(flag *bool) bool { return *flag }

// Poll panics if the calling goroutine has to stop, and otherwise returns the flag to watch.
func (m *Machine) Poll() *bool {
	flag, t := m.flag.Load(), m.thread(innermost())
	select {
	case <-t.run.stopped:
		if time.Now().After(t.deadline) {
			panic(&Panic{Value: t.run.cause, Fatal: true})
		}
	default:
	}
	return flag
}

// Goroutine returns f prepared to be the body of a new goroutine in the caller's run.
func (m *Machine) Goroutine(f func()) func() {
	run := m.thread(innermost()).run
	return func() { run.host(f) }
}

// Sleep is time.Sleep that an interrupt ends.
func (m *Machine) Sleep(d time.Duration) {
	timer := time.NewTimer(d)
	defer timer.Stop()
	run := m.thread(innermost()).run
	select {
	case <-timer.C:
	case <-run.stopped:
		panic(&Panic{Value: run.cause, Fatal: true})
	}
}

// thread returns the thread of a frame. A call from no frame belongs to the current run.
func (m *Machine) thread(f *Frame) *thread {
	if f == nil || f.thread.run.machine != m {
		return &thread{run: m.current.Load()}
	}
	return f.thread
}
