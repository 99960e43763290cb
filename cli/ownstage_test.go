//go:build unix

package cli_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// The stage prints a line for each call. It then waits, so that a test can kill it half way.
const ownStageScript = `
var roots = 2

func helper(g *graph.Graph, kit *toolkit.Kit) graph.Tree { return heuristic.SPH(g, kit, false) }

func mine(g *graph.Graph, kit *toolkit.Kit, tag int) (best graph.Tree) {
	fmt.Println("call")
	time.Sleep(%d * time.Millisecond)
	for range roots {
		if tree := helper(g, kit); best == nil || g.Cost(tree) < g.Cost(best) {
			best = tree
		}
	}
	return best
}

func hubs(g *graph.Graph, power float64, p *steiner.Problem) graph.VertexScores { return centrality.Degree(p.Graph) }

func main() {
	if _, err := Pipe(%q); err != nil {
		panic(err)
	}
}`

func writeScript(t *testing.T, dir string, milliseconds int, pipeline string, edits ...string) {
	text := strings.NewReplacer(edits...).Replace(fmt.Sprintf(ownStageScript, milliseconds, pipeline+` |> save("rows.csv")`))
	must(t, os.WriteFile(filepath.Join(dir, "study.go"), []byte(text), 0o666))
}

func (p *process) calls() int { return strings.Count(p.stdout.String(), "call\n") }

func TestRealAnOwnStageResumesAfterAKill(t *testing.T) {
	const sweep, rows = `load("sparse1") |> mine(tag = 1..60) |> run`, 60
	dir := t.TempDir()
	t.Setenv("GOMODCACHE", t.TempDir()) // the build needs no module, as on a machine that has only the binary
	run := func() *process { return start(t, dir, "steinerbook", "run", "study.go", "--workers", "2") }
	writeScript(t, dir, 80, sweep)
	killed := run()
	eventually(t, "half the rows", func() bool { return killed.calls() > rows/2 })
	_, _ = killed.Process.Kill(), killed.Wait()

	resumed, reused := run().ends(t, 0), 0
	if match := regexp.MustCompile(`reused (\d+) of`).FindStringSubmatch(resumed.stderr.String()); match != nil {
		reused, _ = strconv.Atoi(match[1])
	}
	if reused == 0 || reused == rows || resumed.calls() != rows-reused {
		t.Errorf("%d calls, and %s", resumed.calls(), &resumed.stderr)
	}
	want := timeless(t, dir, "rows.csv")

	for i, edit := range [][]string{nil, {"roots = 2", "roots = 3"}, {"kit, false", "kit, true"}} {
		writeScript(t, dir, 0, sweep, edit...) // the first edit is that of the stage's own wait
		if edited := run().ends(t, 0); edited.calls() != rows {
			t.Errorf("%d calls after the edit %q", edited.calls(), edit)
		}
		if i == 0 {
			sameRows(t, want, timeless(t, dir, "rows.csv"))
		}
	}
}

func TestRealOwnStagesOnSlurm(t *testing.T) {
	startSlurm(t)
	const sweep = `load("sample/*1") |> reweight([none, shuffled(hubs(2))], 0.5) |> [mine(tag = [1, 2]), command("./solver --seed {seed}", name = "outside")] |> run(runs = 2)`
	local, remote := t.TempDir(), t.TempDir()
	for _, dir := range []string{local, remote} {
		writeScript(t, dir, 0, sweep)
		must(t, os.WriteFile(filepath.Join(dir, "solver"), []byte("#!/bin/sh\nexec steinerbook solve --pipeline sph \"$@\"\n"), 0o777))
	}
	start(t, local, "steinerbook", "run", "study.go").ends(t, 0)
	p := start(t, remote, "steinerbook", "run", "study.go", "--on", "slurm(tasks = 2)").ends(t, 0)
	if p.job(t); p.calls() > 0 {
		t.Error("the stage ran here")
	}
	sameRows(t, timeless(t, local, "rows.csv"), timeless(t, remote, "rows.csv"))
	if notes := start(t, remote, "steinerbook", "run", "study.go").ends(t, 0).stderr.String(); !strings.Contains(notes, "reused 36 of 36") {
		t.Errorf("the rows were not stored: %s", notes)
	}

	writeScript(t, remote, 0, sweep, `fmt.Println("call")`, "roots++")
	refused := start(t, remote, "steinerbook", "run", "study.go", "--on", "slurm(tasks = 2)").ends(t, 1).stderr.String()
	if !strings.Contains(refused, "mine cannot run on Slurm: it is interpreted, as it writes the variable roots") {
		t.Error(refused)
	}
}

func TestRealTuneRacesACompiledStageAndACommand(t *testing.T) {
	dir := t.TempDir()
	writeScript(t, dir, 0, `load("sample") |> [mine(1), command("steinerbook solve --pipeline 'search(iterations = 5)'", name = "outside")] |> tune(budget = 16)`)
	run := func() *process { return start(t, dir, "steinerbook", "run", "study.go").ends(t, 0) }
	first, again := run(), run()
	table, err := os.ReadFile(filepath.Join(dir, "rows.csv"))
	must(t, err)
	if winner := strings.Split(string(table), "\n")[1]; !strings.Contains(winner, "outside") || first.calls() < 5 || again.calls() > 0 {
		t.Errorf("%d calls and then %d, for\n%s", first.calls(), again.calls(), table)
	}
}
