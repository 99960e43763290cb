package compiled

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"reflect"
	"sync"
	"time"

	"github.com/steinerbook/steinerbook/internal/base/process"
	"github.com/steinerbook/steinerbook/internal/engine/compiled/snapshot"
	"github.com/steinerbook/steinerbook/internal/engine/compiled/worker"
	"github.com/steinerbook/steinerbook/solver/toolkit"
)

// spareReply is how much larger than twice the largest request a reply may be.
const spareReply = 64 << 20

// Process makes calls of a Program, one at a time. It starts the program when it has to, as after a crash.
type Process struct {
	Program *Program
	Memory  int64 // the limit, in bytes

	cmd     *exec.Cmd // nil unless it is running
	pipes   []io.Closer
	link    *worker.Link
	stderr  *crashFilter
	last    []reflect.Value // the arguments that the process holds
	largest int
}

// start starts the program, unless it is running, and gives it the values of its variables.
func (p *Process) start(ctx context.Context) error {
	if p.cmd != nil {
		return nil
	}
	if err := p.launch(); err != nil {
		p.closePipes()
		return err
	}
	_, _, err := p.exchange(ctx, &worker.Setup{Values: p.Program.Values, Memory: p.Memory})
	return err
}

func (p *Process) launch() error {
	cmd := exec.Command(p.Program.Path)
	process.Isolate(cmd)
	p.stderr = &crashFilter{out: p.Program.Stderr}
	cmd.Stdout, cmd.Stderr, cmd.WaitDelay = p.Program.Stdout, p.stderr, time.Second
	var ours [2]*os.File // for requests and for replies
	for i := range ours {
		theirs, own, err := os.Pipe()
		if err != nil {
			return err
		}
		if i == 1 {
			theirs, own = own, theirs
		} else {
			widen(own)
		}
		_ = own.Fd() // makes it block, so that a reply wakes its worker without a turn through Go's poller
		defer func() { _ = theirs.Close() }()
		ours[i], p.pipes = own, append(p.pipes, own)
		number, err := process.Share(cmd, theirs)
		if err != nil {
			return err
		}
		cmd.Args = append(cmd.Args, fmt.Sprint(number))
	}
	lifeline, err := cmd.StdinPipe() // the worker ends when this closes, even if we are killed
	if err != nil {
		return err
	}
	p.pipes = append(p.pipes, lifeline)
	if err := cmd.Start(); err != nil {
		return err
	}
	p.cmd, p.link, p.last = cmd, worker.NewLink(ours[1], ours[0]), nil
	return nil
}

// Call calls the stage's function, and returns its result and the seconds that it took.
// A kit among the arguments goes on from the function's draws. What another
// pointer refers to must not change, as it is sent only when the pointer does.
// A *steiner.Problem comes without its Graph, and gets the first argument as that.
func (p *Process) Call(ctx context.Context, args []reflect.Value, result reflect.Type, cores int) (reflect.Value, float64, error) {
	value := reflect.New(result).Elem()
	if err := p.start(ctx); err != nil {
		return value, 0, err
	}
	request := worker.Request{Cores: cores, Kept: make([]bool, len(args))}
	var kit *toolkit.Kit
	var sent []reflect.Value
	for i, arg := range args {
		if given, ok := reflect.TypeAssert[*toolkit.Kit](arg); ok {
			kit = given
			request.Kit, _ = kit.AppendBinary(nil) // it cannot fail
		} else if request.Kept[i] = p.last != nil && arg.Kind() == reflect.Pointer && arg.Equal(p.last[i]); !request.Kept[i] {
			sent = append(sent, arg)
		}
	}
	p.last = nil // a call that fails may have changed them
	reply, rest, err := p.exchange(ctx, &request, sent...)
	switch {
	case err != nil:
		return value, 0, err
	case reply.Error != "":
		return value, 0, errors.New(reply.Error + place(reply.Stack))
	case kit != nil:
		if err := kit.UnmarshalBinary(reply.Kit); err != nil {
			return value, 0, err
		}
	}
	if !reply.GraphChanged {
		p.last = args
	}
	return value, reply.Seconds, rest.Decode(value)
}

func (p *Process) exchange(ctx context.Context, head any, args ...reflect.Value) (reply worker.Reply, rest *snapshot.Decoder, err error) {
	running := p.cmd.Process
	unwatch := context.AfterFunc(ctx, func() { _ = process.KillGroup(running) })
	size, err := p.link.Send(head, args...)
	if p.largest = max(p.largest, size); err == nil {
		rest, err = p.link.Receive(&reply, spareReply+2*p.largest)
	}
	if unwatch() && err == nil {
		return reply, rest, nil
	}
	// A process closes its pipes as it ends, so its own status is settled by now.
	state := p.stop()
	switch {
	case ctx.Err() != nil:
		err = context.Cause(ctx)
	case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) || errors.As(err, new(*os.PathError)):
		err = p.stderr.cause(state)
	}
	return reply, nil, err
}

// Close ends the process. All that it printed has then been written.
func (p *Process) Close() {
	if p.cmd != nil {
		p.stop()
		p.stderr.release()
	}
}

func (p *Process) stop() *os.ProcessState {
	cmd := p.cmd
	_ = process.KillGroup(cmd.Process)
	p.closePipes()
	_ = cmd.Wait() // its state says more
	p.stderr.flush()
	p.cmd, p.link, p.last = nil, nil, nil
	return cmd.ProcessState
}

func (p *Process) closePipes() {
	for _, pipe := range p.pipes {
		_ = pipe.Close()
	}
	p.pipes = nil
}

var tried sync.Map // the paths and identities of the programs that have started

// Try returns an error unless the program starts and takes the values of its variables.
func (p Program) Try(ctx context.Context, memory int64) error {
	key := [2]string{p.Path, p.Identity}
	if _, ok := tried.Load(key); ok {
		return nil
	}
	p.Stdout, p.Stderr = nil, nil
	trial := Process{Program: &p, Memory: memory}
	defer trial.Close()
	if err := trial.start(ctx); err != nil {
		return fmt.Errorf("its compiled form does not start: %w", err)
	}
	tried.Store(key, true)
	return nil
}
