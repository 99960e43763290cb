package command

import (
	"context"
	"errors"
	"io"
	"os/exec"
	"time"
	"unsafe"

	"golang.org/x/sys/windows"

	"github.com/steinerbook/steinerbook/internal/base/process"
)

// run runs the job in a job object, whose processes Windows ends when it is closed or we are gone.
// Ctrl-Break stands for SIGTERM.
func (j job) run(ctx context.Context, stdin io.Reader, stdout, stderr io.Writer) (end ending, err error) {
	cmd := exec.CommandContext(ctx, j.Path, j.Words[1:]...)
	cmd.Dir, cmd.Stdin, cmd.Stdout, cmd.Stderr, cmd.WaitDelay = j.Dir, stdin, stdout, stderr, 100*time.Millisecond
	process.Isolate(cmd)
	object, err := windows.CreateJobObject(nil, nil)
	if err != nil {
		return end, err
	}
	defer func() { _ = windows.CloseHandle(object) }()
	var limits windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION
	limits.BasicLimitInformation.LimitFlags = windows.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE
	if _, err := windows.SetInformationJobObject(object, windows.JobObjectExtendedLimitInformation, uintptr(unsafe.Pointer(&limits)), uint32(unsafe.Sizeof(limits))); err != nil {
		return end, err
	}
	start := time.Now()
	if err := cmd.Start(); err != nil {
		return ending{Failure: err.Error()}, nil
	}
	_ = cmd.Process.WithHandle(func(handle uintptr) { _ = windows.AssignProcessToJobObject(object, windows.Handle(handle)) })
	if j.Time > 0 {
		defer time.AfterFunc(j.Time, func() { _ = windows.GenerateConsoleCtrlEvent(windows.CTRL_BREAK_EVENT, uint32(cmd.Process.Pid)) }).Stop()
		defer time.AfterFunc(j.Time+j.Grace, func() { _ = cmd.Process.Kill() }).Stop()
	}
	if err := cmd.Wait(); err != nil && !errors.Is(err, exec.ErrWaitDelay) {
		end.Failure = err.Error()
	}
	took := time.Since(start)
	end.Seconds, end.TimedOut, end.Killed = took.Seconds(), j.Time > 0 && took >= j.Time, j.Time > 0 && took >= j.Time+j.Grace
	return end, nil
}
