//go:build unix

package cli_test

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// It runs for seconds without the race detector, so that kills fall between commits and inside them.
const longSweep = `generate("sparse", nodes = 3000, terminals = 300, seed = 1..10)
	|> reweight([degree, betweenness], 0..0.9 by 0.1) |> [dnh, sph] |> improve |> run(runs = 8) |> save("rows.csv")`

func TestRealSweepSurvivesTwentyKills(t *testing.T) {
	clean, killed := t.TempDir(), t.TempDir()
	started := time.Now()
	start(t, clean, "steinerbook", "run", "--no-cache", "-e", longSweep).ends(t, 0)
	longest := time.Since(started)/20 + 600*time.Millisecond

	random := rand.New(rand.NewPCG(1, 2))
	for range 20 {
		p := start(t, killed, "steinerbook", "run", "-e", longSweep)
		time.Sleep(time.Duration(random.Int64N(int64(longest))))
		_, _ = p.Process.Kill(), p.Wait()
		if strings.Contains(p.stderr.String(), "warning") {
			t.Errorf("after a kill: %s", &p.stderr)
		}
	}
	last := start(t, killed, "steinerbook", "run", "-e", longSweep).ends(t, 0)
	t.Log(&last.stderr)
	if notes := last.stderr.String(); !strings.Contains(notes, "reused") || strings.Contains(notes, "warning") {
		t.Errorf("the last run said: %s", notes)
	}
	sameRows(t, timeless(t, clean, "rows.csv"), timeless(t, killed, "rows.csv"))
}

const shortSweep = `load("sample") |> reweight(centrality, α) |> [dnh, sph] |> run(runs = 3)`

func TestTwoProcessesShareAStore(t *testing.T) {
	dir := t.TempDir()
	saving := func(name string, flags ...string) *process {
		return start(t, dir, append([]string{"steinerbook", "run", "-e", shortSweep + ` |> save("` + name + `")`}, flags...)...)
	}
	for _, p := range []*process{saving("a.csv"), saving("b.csv"), saving("alone.csv", "--no-cache")} {
		if notes := p.ends(t, 0).stderr.String(); strings.Contains(notes, "warning") {
			t.Error(notes)
		}
	}
	if notes := saving("c.csv").ends(t, 0).stderr.String(); !strings.Contains(notes, "reused 3960 of 3960") {
		t.Error(notes)
	}
	for _, name := range []string{"a.csv", "b.csv", "c.csv"} {
		sameRows(t, timeless(t, dir, "alone.csv"), timeless(t, dir, name))
	}
}

// A limit on the size of files stands in for a full disk: writes fail part way.
func TestAFullDiskLosesNoResult(t *testing.T) {
	dir := t.TempDir()
	start(t, dir, "steinerbook", "run", "-e", `load("sample") |> kmb`).ends(t, 0)
	want := start(t, dir, "steinerbook", "run", "--no-cache", "-e", shortSweep+" |> table").ends(t, 0)
	full := start(t, dir, "sh", "-c", `ulimit -f 64 && exec steinerbook run -e "$0"`, shortSweep+" |> table").ends(t, 0)
	if full.stdout.String() != want.stdout.String() || strings.Count(full.stderr.String(), "warning") != 1 {
		t.Errorf("got\n%s%s\nwant\n%s", &full.stdout, &full.stderr, &want.stdout)
	}
	if notes := start(t, dir, "steinerbook", "run", "-e", `load("sample") |> kmb`).ends(t, 0).stderr.String(); !strings.Contains(notes, "reused 12 of 12") {
		t.Errorf("what was stored before is gone: %s", notes)
	}
}

func TestSolvePrintsItsBestTreeOnSIGTERM(t *testing.T) {
	dir := t.TempDir()
	start(t, dir, "steinerbook", "run", "-e", `generate("incidence", nodes = 2000, edges = 20000, terminals = 400) |> save("hard.stp")`).ends(t, 0)
	instance, err := os.ReadFile(filepath.Join(dir, "hard.stp"))
	must(t, err)
	for _, delay := range []time.Duration{0, time.Second} {
		// The instance is more than a pipe holds, so writing it waits until solve is ready for the signal.
		pipe := filepath.Join(t.TempDir(), "input")
		must(t, syscall.Mkfifo(pipe, 0o666))
		p := start(t, dir, "sh", "-c", `exec steinerbook solve --time 1h < "$0"`, pipe)
		must(t, os.WriteFile(pipe, instance, 0o666))
		time.Sleep(delay)
		must(t, p.Process.Signal(syscall.SIGTERM))
		must(t, os.WriteFile(filepath.Join(dir, "tree.sol"), []byte(p.ends(t, 0).stdout.String()), 0o666))
		start(t, dir, "steinerbook", "verify", "hard.stp", "tree.sol").ends(t, 0)
	}
}
