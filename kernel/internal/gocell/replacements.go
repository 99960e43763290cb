package gocell

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"reflect"
	"runtime"
	"slices"
	"sync"
	"time"
	"unsafe"

	"github.com/steinerbook/steinerbook/kernel/internal/gocell/internal/library"
	"github.com/steinerbook/steinerbook/kernel/internal/gocell/internal/machine"
	"github.com/steinerbook/steinerbook/stdlib/display"
)

// replacements are the library's functions that have to know of the notebook:
// of its streams, its interrupts or the types that its cells declare.
func (in *Interpreter) replacements() map[string]reflect.Value {
	m, stdin, stdout := in.machine, in.options.Stdin, in.options.Stdout
	logger := log.New(in.options.Stderr, "", log.LstdFlags)
	exit := func(code int) { panic(&machine.Panic{Value: machine.Exit(code), Fatal: true}) }
	fprint := func(w io.Writer, a ...any) (int, error) { return fmt.Fprint(w, unboxStrings(printable(a))...) }
	fprintf := func(w io.Writer, format string, a ...any) (int, error) {
		return fmt.Fprintf(w, machine.ResolveVerbs(format, a), printable(a)...)
	}
	logf := func(l *log.Logger, format string, a ...any) {
		l.Printf(machine.ResolveVerbs(format, a), printable(a)...)
	}
	warnOfMemory := sync.OnceFunc(func() {
		fmt.Fprintln(in.options.Stderr, "warning: memory statistics include the interpreter's own, so compiled Go would give other figures")
	})

	replaced := map[string]reflect.Value{}
	for name, function := range map[string]any{
		"fmt.Fprint":   fprint,
		"fmt.Fprintf":  fprintf,
		"fmt.Print":    func(a ...any) (int, error) { return fprint(stdout, a...) },
		"fmt.Printf":   func(format string, a ...any) (int, error) { return fprintf(stdout, format, a...) },
		"fmt.Println":  func(a ...any) (int, error) { return fmt.Fprintln(stdout, printable(a)...) },
		"fmt.Fprintln": func(w io.Writer, a ...any) (int, error) { return fmt.Fprintln(w, printable(a)...) },
		"fmt.Sprintln": func(a ...any) string { return fmt.Sprintln(printable(a)...) },
		"fmt.Appendf": func(b []byte, format string, a ...any) []byte {
			return fmt.Appendf(b, machine.ResolveVerbs(format, a), printable(a)...)
		},
		"fmt.Sprint": func(a ...any) string { return fmt.Sprint(unboxStrings(printable(a))...) },
		"fmt.Sprintf": func(format string, a ...any) string {
			return fmt.Sprintf(machine.ResolveVerbs(format, a), printable(a)...)
		},
		"fmt.Errorf": func(format string, a ...any) error {
			return fmt.Errorf(machine.ResolveVerbs(format, a), printable(a)...)
		},
		"fmt.Scan":   func(a ...any) (int, error) { return fmt.Fscan(stdin, a...) },
		"fmt.Scanf":  func(format string, a ...any) (int, error) { return fmt.Fscanf(stdin, format, a...) },
		"fmt.Scanln": func(a ...any) (int, error) { return fmt.Fscanln(stdin, a...) },

		"log.Default": func() *log.Logger { return logger },
		"log.Flags":   logger.Flags, "log.SetFlags": logger.SetFlags, "log.Prefix": logger.Prefix, "log.SetPrefix": logger.SetPrefix,
		"log.Writer": logger.Writer, "log.SetOutput": logger.SetOutput, "log.Output": logger.Output,
		"log.Print": logger.Print, "log.Println": logger.Println, "log.Panic": logger.Panic, "log.Panicln": logger.Panicln,
		"log.Printf":           func(format string, a ...any) { logf(logger, format, a...) },
		"log.Panicf":           func(format string, a ...any) { logger.Panicf(machine.ResolveVerbs(format, a), printable(a)...) },
		"log.Fatal":            func(a ...any) { logger.Print(a...); exit(1) },
		"log.Fatalf":           func(format string, a ...any) { logf(logger, format, a...); exit(1) },
		"log.Fatalln":          func(a ...any) { logger.Println(a...); exit(1) },
		"(*log.Logger).Printf": logf,
		"(*log.Logger).Panicf": func(l *log.Logger, format string, a ...any) {
			l.Panicf(machine.ResolveVerbs(format, a), printable(a)...)
		},
		"(*log.Logger).Fatal":   func(l *log.Logger, a ...any) { l.Print(a...); exit(1) },
		"(*log.Logger).Fatalf":  func(l *log.Logger, format string, a ...any) { logf(l, format, a...); exit(1) },
		"(*log.Logger).Fatalln": func(l *log.Logger, a ...any) { l.Println(a...); exit(1) },
		"os.Exit":               exit,
		"syscall.Exit":          exit,
		"flag.Parse":            func() { _ = flag.CommandLine.Parse(in.options.Args[1:]) }, // it exits on an error

		"runtime.Caller": m.Caller, "runtime.Callers": m.Callers, "runtime.CallersFrames": m.CallersFrames, "(*runtime.Frames).Next": m.NextFrame,
		"runtime.FuncForPC": m.FuncForPC, "(*runtime.Func).Name": m.FuncName, "(*runtime.Func).Entry": m.FuncEntry, "(*runtime.Func).FileLine": m.FileLine,
		"(reflect.Value).Pointer":  m.Pointer,
		"runtime.Stack":            func(buffer []byte, _ bool) int { return copy(buffer, m.Stack()) },
		"runtime/debug.Stack":      m.Stack,
		"runtime/debug.PrintStack": func() { _, _ = in.options.Stderr.Write(m.Stack()) },
		"runtime.ReadMemStats":     func(stats *runtime.MemStats) { warnOfMemory(); runtime.ReadMemStats(stats) },
		"runtime.MemProfile": func(records []runtime.MemProfileRecord, inuseZero bool) (int, bool) {
			warnOfMemory()
			return runtime.MemProfile(records, inuseZero)
		},
		"testing.AllocsPerRun": func(int, func()) float64 {
			panic(&machine.Panic{Value: &machine.Unsupported{What: "testing.AllocsPerRun", Why: "it would count its own allocations"}, Fatal: true})
		},

		"time.Sleep":         m.Sleep,
		"time.AfterFunc":     func(d time.Duration, f func()) *time.Timer { return time.AfterFunc(d, m.Goroutine(f)) },
		"context.AfterFunc":  func(ctx context.Context, f func()) func() bool { return context.AfterFunc(ctx, m.Goroutine(f)) },
		"(*sync.Mutex).Lock": m.Lock, "(*sync.RWMutex).Lock": m.LockToWrite, "(*sync.RWMutex).RLock": m.LockToRead,
		"(*sync.WaitGroup).Wait": m.WaitForGroup, "(*sync.Cond).Wait": m.WaitForCond, "(*sync.Once).Do": m.DoOnce, "sync.OnceFunc": m.OnceFunc,
		"(*sync.WaitGroup).Go":          func(group *sync.WaitGroup, f func()) { group.Go(m.Goroutine(f)) },
		library.Primitives + ".Cleanup": func(p unsafe.Pointer, f func()) runtime.Cleanup { return library.Cleanup(p, m.Goroutine(f)) },

		module + "stdlib/stage.Func":   in.stageFunc,
		"errors.As":                    errorsAs,
		module + "stdlib/display.Auto": func(value any) display.Data { return display.Auto(showable(value)) },
		module + "stdlib/display.Any":  func(mimeType string, value any) display.Data { return display.Any(mimeType, showable(value)) },
	} {
		replaced[name] = reflect.ValueOf(function)
	}
	for name, function := range machine.Reflection {
		replaced[name] = reflect.ValueOf(function)
	}
	replaced["os.Args"] = reflect.ValueOf(&in.options.Args).Elem()
	// In a kernel, input comes from the front end and not from a file.
	if _, isFile := stdin.(*os.File); !isFile {
		replaced["os.Stdin"] = reflect.ValueOf(&stdin).Elem()
	}
	return replaced
}

// printable boxes what a reflect.Value holds, so that fmt finds its methods.
func printable(args []any) []any {
	args = slices.Clone(args)
	for i, arg := range args {
		if v, ok := arg.(reflect.Value); ok && v.IsValid() && v.CanInterface() {
			if _, boxed := machine.Unpack(v.Interface()); boxed {
				args[i] = machine.Rebox(v.Interface())
			}
		}
	}
	return args
}

// unboxStrings lets fmt.Print, which puts no space beside a string, recognise a string in a box.
func unboxStrings(args []any) []any {
	args = slices.Clone(args)
	for i, arg := range args {
		if box, ok := machine.Unpack(arg); ok && box.Type.Reflect.Kind() == reflect.String {
			args[i] = fmt.Sprint(box)
		}
	}
	return args
}

// errorsAs is errors.As for a target whose type a cell may have declared.
func errorsAs(err error, target any) bool {
	box, ok := machine.Unpack(target)
	if !ok || box.Type.Elem == nil {
		return errors.As(err, target)
	}
	if value, ok := box.Type.Elem.Assert(err); ok {
		reflect.ValueOf(box.Value).Elem().Set(value)
		return true
	}
	if inner, ok := machine.Unpack(err); ok {
		if as, ok := machine.Bound[func(any) bool](inner, "As"); ok && as(target) {
			return true
		}
	}
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		return slices.ContainsFunc(joined.Unwrap(), func(err error) bool { return errorsAs(err, target) })
	}
	return err != nil && errorsAs(errors.Unwrap(err), target)
}
