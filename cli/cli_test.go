package cli_test

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/steinerbook/steinerbook/cli"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"steinerbook": func() { os.Exit(cli.Main()) }})
}

// isolated is the environment of a command that must find no data, no cache and no mirror.
func isolated(dir string) []string {
	return []string{
		"STEINERBOOK_CACHE=" + filepath.Join(dir, ".cache"),
		"STEINERBOOK_DATA=",
		"STEINERBOOK_MIRROR=http://127.0.0.1:1",
		"GORACE=atexit_sleep_ms=0",
	}
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata",
		RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			env.Vars = append(env.Vars, isolated(env.WorkDir)...)
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": status},
	})
}

// status is "status N COMMAND…": it runs the command and wants that exit status.
func status(ts *testscript.TestScript, _ bool, args []string) {
	want, err := strconv.Atoi(args[0])
	ts.Check(err)
	got := 0
	if exit, ok := errors.AsType[*exec.ExitError](ts.Exec(args[1], args[2:]...)); ok {
		got = exit.ExitCode()
	}
	if got != want {
		ts.Fatalf("exit status %d, want %d", got, want)
	}
}
