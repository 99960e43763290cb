//go:build unix

package cli_test

import (
	"bytes"
	"encoding/csv"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
)

// process is a command that runs in a folder with a cache of its own.
type process struct {
	*exec.Cmd
	stdout, stderr output
}

type output struct {
	mu     sync.Mutex
	buffer bytes.Buffer
}

func (o *output) Write(p []byte) (int, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.buffer.Write(p)
}

func (o *output) String() string {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.buffer.String()
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func start(t *testing.T, dir string, command ...string) *process {
	t.Helper()
	p := &process{Cmd: exec.Command(command[0], command[1:]...)}
	p.Dir, p.Env = dir, append(os.Environ(), isolated(dir)...)
	p.Stdout, p.Stderr = &p.stdout, &p.stderr
	must(t, p.Start())
	t.Cleanup(func() { _, _ = p.Process.Kill(), p.Wait() })
	return p
}

// ends waits for the process, which must exit with that status.
func (p *process) ends(t *testing.T, status int) *process {
	t.Helper()
	if err := p.Wait(); p.ProcessState.ExitCode() != status {
		t.Fatalf("%v: %v, want status %d\n%s", p.Args, err, status, &p.stderr)
	}
	return p
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(3 * time.Minute); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}

// timeless reads the saved results in dir without their times.
func timeless(t *testing.T, dir, name string) [][]string {
	t.Helper()
	file, err := os.ReadFile(filepath.Join(dir, name))
	must(t, err)
	rows, err := csv.NewReader(bytes.NewReader(file)).ReadAll()
	must(t, err)
	for _, row := range rows[1:] {
		row[slices.Index(rows[0], "seconds")], row[slices.Index(rows[0], "centrality_seconds")] = "", ""
	}
	return rows
}

func sameRows(t *testing.T, want, got [][]string) {
	t.Helper()
	if !slices.EqualFunc(want, got, slices.Equal) {
		t.Errorf("the rows differ:\n%.3000s", cmp.Diff(want, got))
	}
}
