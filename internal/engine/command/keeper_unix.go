//go:build unix

package command

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"syscall"
	"time"

	"github.com/steinerbook/steinerbook/internal/base/process"
)

// A keeper is this same binary, standing between the engine and a program. It
// ends all that the program started, and does so even if the engine is killed.
const keeperName = "steinerbook-keeper"

// keeperDelay is how long a keeper has to end all processes, which takes it milliseconds.
const keeperDelay = 2 * time.Second

// The keeper's extra files. It reads its job from the first, and takes the end of that for an order to stop.
const ordersFile, endingFile = 3, 4

// This is not a subcommand, so that it works in whichever program has the engine, and before that one's own start.
func init() {
	if len(os.Args) == 1 && os.Args[0] == keeperName {
		orders, out := process.Inherit(ordersFile), process.Inherit(endingFile)
		var j job
		if json.NewDecoder(orders).Decode(&j) == nil {
			_ = json.NewEncoder(out).Encode(j.keep(orders))
			_ = os.RemoveAll(j.Scratch)
		}
		syscall.Exit(0) // os.Exit would wait a second under the race detector
	}
}

// run runs the job under a keeper, and returns when all its processes are gone.
func (j job) run(ctx context.Context, stdin io.Reader, stdout, stderr io.Writer) (end ending, err error) {
	self, err := ownPath()
	if err != nil {
		return end, err
	}
	theirOrders, orders, err := os.Pipe()
	if err != nil {
		return end, err
	}
	defer func() { _, _ = theirOrders.Close(), orders.Close() }()
	endings, theirEndings, err := os.Pipe()
	if err != nil {
		return end, err
	}
	defer func() { _, _ = endings.Close(), theirEndings.Close() }()

	keeper := exec.CommandContext(ctx, self)
	keeper.Args, keeper.ExtraFiles = []string{keeperName}, []*os.File{theirOrders, theirEndings}
	keeper.Stdin, keeper.Stdout, keeper.Stderr = stdin, stdout, stderr
	keeper.Cancel, keeper.WaitDelay = orders.Close, keeperDelay
	process.Isolate(keeper)
	if err := keeper.Start(); err != nil {
		return end, err
	}
	_, _ = theirOrders.Close(), theirEndings.Close()
	_ = json.NewEncoder(orders).Encode(j) // if it fails, so does the keeper
	status := keeper.Wait()
	if err := json.NewDecoder(endings).Decode(&end); err != nil {
		return end, fmt.Errorf("the process that watched it ended: %w", errors.Join(status, err))
	}
	return end, nil
}

// keep is the keeper's work.
func (j job) keep(orders io.Reader) (end ending) {
	signal.Notify(make(chan os.Signal, 1), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP) // ignoring them would be inherited
	adoptOrphans()
	stop := make(chan struct{})
	go func() {
		_, _ = io.Copy(io.Discard, orders)
		close(stop)
	}()
	start := time.Now()
	program, err := os.StartProcess(j.Path, j.Words, &os.ProcAttr{
		Dir: j.Dir, Files: []*os.File{os.Stdin, os.Stdout, os.Stderr}, Sys: &syscall.SysProcAttr{Setpgid: true},
	})
	if err != nil {
		return ending{Failure: whyNotStarted(j.Path, err)}
	}
	exited, childless := reap(program.Pid)
	defer func() {
		end.Seconds = time.Since(start).Seconds()
		for {
			_ = syscall.Kill(-program.Pid, syscall.SIGKILL)
			select {
			case <-childless:
				return
			case <-time.After(2 * time.Millisecond):
				killChildren()
			}
		}
	}()

	var timeUp <-chan time.Time
	if j.Time > 0 {
		timeUp = time.After(j.Time)
	}
	select {
	case status := <-exited:
		return ending{Failure: describe(status)}
	case <-stop:
		return ending{Failure: "it was stopped"}
	case <-timeUp:
	}
	// The whole group is waited for: a script ends at once, while the solver that it started prints.
	_ = syscall.Kill(-program.Pid, syscall.SIGTERM)
	for deadline := time.After(j.Grace); syscall.Kill(-program.Pid, 0) == nil; {
		select {
		case <-time.After(2 * time.Millisecond):
		case <-stop:
			return ending{Failure: "it was stopped"}
		case <-deadline:
			return ending{TimedOut: true, Killed: true}
		}
	}
	return ending{TimedOut: true}
}

// reap waits for all children. It sends the status of the first, and closes childless when none is left.
func reap(first int) (exited chan syscall.WaitStatus, childless chan struct{}) {
	exited, childless = make(chan syscall.WaitStatus, 1), make(chan struct{})
	go func() {
		defer close(childless)
		for {
			var status syscall.WaitStatus
			switch pid, err := syscall.Wait4(-1, &status, 0, nil); {
			case pid == first:
				exited <- status
				first = 0
			case err != nil && !errors.Is(err, syscall.EINTR):
				return
			}
		}
	}()
	return exited, childless
}

func describe(status syscall.WaitStatus) string {
	switch {
	case status.Signaled():
		return "signal: " + status.Signal().String()
	case status.ExitStatus() != 0:
		return fmt.Sprint("exit status ", status.ExitStatus())
	}
	return ""
}

func whyNotStarted(path string, err error) string {
	if _, absent := os.Stat(path); absent == nil && (errors.Is(err, syscall.ENOEXEC) || errors.Is(err, syscall.ENOENT)) {
		return fmt.Sprintf("%s is no program for this machine; if it is a script, its first line must be #! and an interpreter that exists", path)
	}
	return err.Error()
}
