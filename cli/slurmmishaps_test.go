//go:build unix

package cli_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/steinerbook/steinerbook/internal/engine/cluster"
	"github.com/steinerbook/steinerbook/internal/engine/rows"
	"github.com/steinerbook/steinerbook/internal/engine/store"
)

const mishapRows = 600

// writeSlowSweep writes a notebook whose rows come from a program that waits, notes its seed, and prints a tree that depends on it.
func writeSlowSweep(t *testing.T, dir string) {
	const notebook = `{"nbformat": 4, "nbformat_minor": 5, "metadata": {"kernelspec": {"name": "steinerbook", "language": "go", "display_name": "Steinerbook"}},
		"cells": [{"cell_type": "code", "id": "a", "metadata": {}, "outputs": [], "execution_count": null, "source": %q}]}`
	const solver = `sleep "${PAUSE:-0}"; echo "$1" >>"$LOG"
		case $1 in *[0-4]) printf 'VALUE 5\n1 2\n';; *) printf 'VALUE 7\n1 3\n3 2\n';; esac`
	sweep := fmt.Sprintf(`load("small/triangle.txt") |> command("sh solver.sh {seed}") |> run(runs = %d) |> save("rows.csv")`, mishapRows)
	must(t, os.Mkdir(filepath.Join(dir, "small"), 0o777))
	for name, text := range map[string]string{
		"sweep.ipynb": fmt.Sprintf(notebook, sweep), "solver.sh": solver, "small/triangle.txt": "3 3 2\n0 1 5\n0 2 3\n2 1 4\n0 1\n",
	} {
		must(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666))
	}
	t.Setenv("LOG", filepath.Join(dir, "seeds.log"))
}

func throughMishaps(t *testing.T) {
	local, dir, journals := t.TempDir(), t.TempDir(), t.TempDir()
	writeSlowSweep(t, local)
	start(t, local, "steinerbook", "run", "sweep.ipynb").ends(t, 0)
	writeSlowSweep(t, dir)
	t.Setenv("PAUSE", "0.06")

	var kernel *process
	var ended chan struct{}
	// watch runs the notebook again whenever it has ended, and links the journals, which a finished sweep deletes.
	watch := func() (done bool) {
		paths, _ := filepath.Glob(filepath.Join(dir, ".cache/slurm/*/*/*.rows"))
		for _, path := range paths {
			_ = os.Link(path, filepath.Join(journals, filepath.Base(path))) // or it is linked already
		}
		if kernel != nil {
			select {
			case <-ended:
				if kernel.ProcessState.Success() {
					return true
				}
			default:
				return false
			}
		}
		p, over := start(t, dir, "steinerbook", "run", "sweep.ipynb", "--on", "slurm(tasks = 3)"), make(chan struct{})
		kernel, ended = p, over
		go func() { _ = p.Wait(); close(over) }()
		return false
	}
	t.Cleanup(func() { _ = kernel.Process.Kill(); <-ended })

	random := rand.New(rand.NewPCG(1, 2))
	mishaps := slices.Concat(slices.Repeat([]string{"kill"}, 10), slices.Repeat([]string{"requeue"}, 6), slices.Repeat([]string{"cancel"}, 4))
	random.Shuffle(len(mishaps), func(i, j int) { mishaps[i], mishaps[j] = mishaps[j], mishaps[i] })
	for i, mishap := range mishaps {
		var running []string
		eventually(t, "a running task", func() bool {
			if watch() {
				t.Fatalf("the sweep ended after %d mishaps", i)
			}
			running = strings.Fields(slurmSays("squeue", "--noheader", "--array", "--states=RUNNING", "--format=%i"))
			return len(running) > 0
		})
		time.Sleep(time.Duration(50+random.IntN(250)) * time.Millisecond)
		switch task := running[random.IntN(len(running))]; mishap {
		case "kill":
			_ = kernel.Process.Kill() // or it has ended
			<-ended
		case "cancel":
			slurmSays("scancel", task)
		case "requeue":
			slurmSays("scontrol", "requeue", task)
			eventually(t, "the requeued task", func() bool {
				return !strings.Contains(slurmSays("squeue", "--noheader", "--jobs="+task, "--format=%T"), "COMPLETING")
			})
			// Slurm would hold it for two minutes. A node refuses it in the second in which it was stopped.
			slurmSays("scontrol", "update", "JobId="+task, "StartTime=now+2")
		}
	}
	eventually(t, "the sweep to end", watch)

	sameRows(t, timeless(t, local, "rows.csv"), timeless(t, dir, "rows.csv"))
	if stray := slurmSays("squeue", "--noheader", "--states=PENDING,RUNNING"); stray != "" {
		t.Errorf("stray jobs:\n%s", stray)
	}
	finished := map[int64]int{}
	paths, _ := filepath.Glob(filepath.Join(journals, "*"))
	for _, path := range paths {
		cluster.ReadJournal(path, 0, func(_ int, data []byte) {
			must(t, store.Decode(data, func(string) func(rows.Row) {
				return func(row rows.Row) {
					if finished[row.Seed]++; finished[row.Seed] > 1 {
						t.Errorf("the row with seed %d was finished twice", row.Seed)
					}
				}
			}))
		})
	}
	log, err := os.ReadFile(os.Getenv("LOG"))
	must(t, err)
	// Each of the ten stopped tasks may have lost the row that it was at.
	if calls := strings.Count(string(log), "\n"); len(finished) != mishapRows || calls > mishapRows+10 {
		t.Errorf("%d calls finished %d of %d rows", calls, len(finished), mishapRows)
	} else {
		t.Logf("%d calls for %d rows, in %d attempts at tasks", calls, mishapRows, len(paths))
	}
}
