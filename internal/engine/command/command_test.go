//go:build unix

package command

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/internal/testkit/expect"
	"github.com/steinerbook/steinerbook/solver/graph"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// square is a cycle of four edges, whose terminals 0 and 2 are best joined by edges 0 and 1.
func square(t *testing.T, weights ...float64) *graph.Graph {
	var edges []graph.Edge
	for v, w := range weights {
		edges = append(edges, graph.Edge{U: v, V: (v + 1) % 4, Weight: w})
	}
	g, err := graph.New(4, edges, []int{0, 2})
	must(t, err)
	return g
}

func needPython(t *testing.T) {
	if _, err := exec.LookPath("python3"); err != nil && os.Getenv("CI") == "" {
		t.Skip("needs python3")
	}
}

func run(ctx context.Context, g *graph.Graph, line string, limit time.Duration) (graph.Tree, error) {
	c, err := Find(ctx, line, limit)
	if err != nil {
		return nil, err
	}
	c.Grace = 2 * time.Second
	s, _, err := c.Solve(ctx, problem.In(g), g, nil, 7)
	return slices.Sorted(slices.Values(s.Tree)), err
}

// expectGone wants the processes whose numbers are in the file to have ended.
func expectGone(t *testing.T, path string, count int) {
	t.Helper()
	text, err := os.ReadFile(path)
	must(t, err)
	pids := strings.Fields(string(text))
	for _, word := range pids {
		if pid, _ := strconv.Atoi(word); !errors.Is(syscall.Kill(pid, 0), syscall.ESRCH) {
			t.Errorf("process %d has outlived its row", pid)
		}
	}
	if len(pids) != count {
		t.Errorf("%d processes, want %d", len(pids), count)
	}
}

func TestAProgramIsHeldToItsWord(t *testing.T) {
	needPython(t)
	for mode, want := range map[string]string{
		"right":        "",
		"right {file}": "",
		"powershell":   "",
		"cheaper":      "its output:1: VALUE is 2, but the edges weigh 3",
		"short":        "its output: terminal 3 is not in the tree",
		"invented":     "its output:2: the instance has no edge 1-3",
		"nonsense":     "cannot read its output: it is not a text file",
		"silent":       "it printed no tree",
		"raise":        "ValueError: no idea",
		"segfault":     "it failed: signal: segmentation fault",
		"status":       "it failed: exit status 4; its standard error ends: line 99995 | line 99996 | line 99997 | line 99998 | line 99999",
		"flood":        "it printed more than 16 MB",
	} {
		t.Run(mode, func(t *testing.T) {
			t.Parallel()
			tree, err := run(t.Context(), square(t, 1, 2, 3, 4), "python3 -S testdata/solver.py "+mode, 0)
			if want != "" {
				expect.Error(t, err, want)
			} else if err != nil || !slices.Equal(tree, graph.Tree{0, 1}) {
				t.Errorf("got %v, %v", tree, err)
			}
		})
	}
}

func TestNoProcessOutlivesItsRow(t *testing.T) {
	const tree = "printf '1 2\\n2 3\\n'"
	for name, c := range map[string]struct {
		script    string
		time      time.Duration
		want      string
		processes int
	}{
		"it hangs":                  {"echo stuck >&2; sleep 600 & echo $! >> $0; wait", time.Second, "its time of 1s ran out, and it printed no tree; its standard error ends: stuck", 2},
		"it ignores SIGTERM":        {"trap '' TERM; " + tree + "; sleep 600 & echo $! >> $0; wait", time.Second, "it was killed, as it went on for 2s past its time of 1s", 2},
		"it prints at SIGTERM":      {"end() { " + tree + "; exit 143; }; trap end TERM; sleep 600 & wait", time.Second, "", 1},
		"its child prints later":    {"(end() { sleep 0.2; " + tree + "; exit; }; trap end TERM; sleep 600 & wait) & wait", time.Second, "", 1},
		"it forks and ends":         {"for i in 1 2 3; do sleep 600 & echo $! >> $0; done; " + tree, 0, "", 4},
		"it floods standard error":  {"exec yes >&2", time.Second, "its standard error ends: y | y | y | y | y", 1},
		"it floods standard output": {"yes & echo $! >> $0; wait", 0, "it printed more than 16 MB", 2},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			script, pids := t.TempDir()+"/script", t.TempDir()+"/pids"
			must(t, os.WriteFile(script, []byte("echo $$ >> $0; "+c.script), 0o666))
			_, err := run(t.Context(), square(t, 1, 2, 3, 4), fmt.Sprintf(`sh -c '. %s' %s`, script, pids), c.time)
			if c.want != "" {
				expect.Error(t, err, c.want)
			} else if err != nil {
				t.Error(err)
			}
			expectGone(t, pids, c.processes)
		})
	}
}

func TestAnInterruptEndsEvenADaemon(t *testing.T) {
	if needPython(t); runtime.GOOS != "linux" {
		t.Skip("only Linux follows a process out of its group")
	}
	pids := t.TempDir() + "/pids"
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		for text := []byte{}; len(strings.Fields(string(text))) < 2 && ctx.Err() == nil; text, _ = os.ReadFile(pids) {
			time.Sleep(5 * time.Millisecond)
		}
		cancel()
	}()
	if _, err := run(ctx, square(t, 1, 2, 3, 4), "python3 -S testdata/solver.py daemon "+pids, 0); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	expectGone(t, pids, 2)
}

func TestTheProgramGetsItsWordsAndWholeWeights(t *testing.T) {
	const show = `sh -c 'printf "<%s>" "$@" $(grep "^E " -h "$0" | cut -d" " -f4) >&2' {file}`
	for _, c := range []struct {
		words   string
		weights []float64
		want    string
	}{
		{`--seed={seed} {time} "a b" c\ d '' $HOME *`, []float64{1, 2, 3, 4e10}, "<--seed=7><90.5><a b><c d><><$HOME><*><1><2><3><40000000000>"},
		{`"\"\q" '\'`, []float64{0.1, 0.25, 3, 0}, `<"\q><\><10><25><300><0>`},
		{"", []float64{1. / 3, 1, 1e-12, 2}, "<33333333><100000000><1><200000000>"},
		{"", []float64{1e12, 0.5, 1e12, 1e12}, "<100000000><1><100000000><100000000>"},
	} {
		ctx, notes := expect.Notes(t.Context())
		g := square(t, c.weights...)
		_, err := run(ctx, g, show+" "+c.words, 90500*time.Millisecond)
		if expect.Error(t, err, "ends: "+c.want); strings.Contains(notes.String(), "scaled") == g.IntegerWeights() {
			t.Errorf("%v: the notes are %q", c.weights, notes)
		}
	}
}

func TestMistakesInALine(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("plain", []byte("print(1)"), 0o666))
	must(t, os.WriteFile("headless", []byte("print(1)"), 0o777))
	for line, want := range map[string]string{
		" ": "names no program", `a "b`: "never closed", `a \`: "backslash", "a {time}": "give one", "./absent": "there is no program ./absent",
		"plain": "write ./plain", "./plain": "make it executable", "./headless": "its first line must be #!", "./": "is a folder",
	} {
		_, err := run(t.Context(), square(t, 1, 2, 3, 4), line, 0)
		expect.Error(t, err, want)
	}
}

func TestIdentityIsTheContentOfTheFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.Mkdir("classes", 0o777))
	files := []string{"mine", "a b.py", "tuned.ini", "classes/Main.class", "inner"}
	for _, name := range files {
		must(t, os.WriteFile(name, nil, 0o777))
	}
	find := func() *Command {
		c, err := Find(t.Context(), `./mine "a b.py" --config=tuned.ini -cp classes './inner 2>log' {file}`, 0)
		must(t, err)
		return c
	}
	first := find()
	must(t, os.WriteFile("log", []byte("output"), 0o666))
	seen := []string{first.Identity()}
	if find().Identity() != seen[0] || first.CheckUnchanged(t.Context()) != nil {
		t.Error("it changed with no input changed")
	}
	for _, name := range files {
		must(t, os.WriteFile(name, []byte("edited"), 0o777))
		if seen = append(seen, find().Identity()); slices.Contains(seen[:len(seen)-1], seen[len(seen)-1]) {
			t.Errorf("it does not cover %s", name)
		}
	}
	expect.Error(t, first.CheckUnchanged(t.Context()), "has changed")
}

func TestAnInterruptDoesNotWaitOutTheGrace(t *testing.T) {
	t.Chdir(t.TempDir())
	c, err := Find(t.Context(), `sh -c 'trap "echo $$ > pids" TERM; while :; do sleep 0.01; done'`, 300*time.Millisecond)
	must(t, err)
	c.Grace = time.Hour
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		for text := []byte{}; len(text) == 0 && ctx.Err() == nil; text, _ = os.ReadFile("pids") {
			time.Sleep(5 * time.Millisecond)
		}
		cancel()
	}()
	g := square(t, 1, 2, 3, 4)
	if _, _, err := c.Solve(ctx, problem.In(g), g, nil, 1); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	expectGone(t, "pids", 1)
}
