//go:build unix

package cli_test

import (
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"
)

func TestRealSlurm(t *testing.T) {
	startSlurm(t)
	const sweep = `load("sample") |> reweight([none, betweenness, shuffled(degree)], [0, 0.5]) |> [dnh, sph, exact] |> bound
		|> run(runs = 3) |> save("rows.csv")`
	local := t.TempDir()
	start(t, local, "steinerbook", "run", "-e", sweep).ends(t, 0)
	want := timeless(t, local, "rows.csv")
	onSlurm := func(dir, program string, flags ...string) *process {
		return start(t, dir, append([]string{"steinerbook", "run", "-e", program, "--on", `slurm(tasks = 100, partition = "main", time = 10m, memory = "1G")`}, flags...)...)
	}

	t.Run("in a folder with a shell's characters", func(t *testing.T) {
		dir := filepath.Join(t.TempDir(), `my "runs" it's $(touch pwned) 100%j`)
		must(t, os.Mkdir(dir, 0o777))
		if _, tasks := onSlurm(dir, sweep).ends(t, 0).job(t); tasks != "5" {
			t.Errorf("%s tasks, want the cluster's limit of 5", tasks)
		}
		sameRows(t, want, timeless(t, dir, "rows.csv"))
		if left, _ := os.ReadDir(filepath.Join(dir, ".cache", "slurm")); len(left) > 0 {
			t.Errorf("%v is left behind", left)
		}
		if notes := onSlurm(dir, sweep).ends(t, 0).stderr.String(); submitted.MatchString(notes) {
			t.Errorf("the rows were not stored: %s", notes)
		}
	})

	t.Run("for other problems", func(t *testing.T) {
		const others = `load("sample") |> hop_limit(30..31) |> sph |> run |> save("rows.csv")
			load("../points.csv", metric = euclidean) |> exact |> tree_edges |> save("tree.csv")`
		dir := t.TempDir()
		here, there := filepath.Join(dir, "here"), filepath.Join(dir, "there")
		must(t, errors.Join(os.Mkdir(here, 0o777), os.Mkdir(there, 0o777), os.WriteFile(filepath.Join(dir, "points.csv"), []byte("x,y\n0,0\n2,0\n1,2\n"), 0o666)))
		start(t, here, "steinerbook", "run", "-e", others).ends(t, 0)
		onSlurm(there, others).ends(t, 0)
		sameRows(t, timeless(t, here, "rows.csv"), timeless(t, there, "rows.csv"))
		if tree, _ := os.ReadFile(filepath.Join(there, "tree.csv")); strings.Count(string(tree), "s1,") != 3 {
			t.Errorf("want three edges at one Steiner point: %s", tree)
		}
	})

	t.Run("for arcs, costs, prizes, groups and forests", func(t *testing.T) {
		dir := t.TempDir()
		for name, text := range map[string]string{
			"net.csv":    "from,to,weight\na,b,1.5\nb,z,2\nz,a,4\nz,d,8\n",
			"groups.csv": "vertex,group\na,x\nz,y\nd,y\n", "costs.csv": "vertex,cost\nb,1\n", "scores.csv": "vertex,prize\na,3\nz,-1\nd,2\n",
		} {
			must(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666))
		}
		out := onSlurm(dir, `load("net.csv", directed = true, root = "z", terminals = ["b"]) |> exact |> table(value = cost)
			load("net.csv", groups = "groups.csv", vertex_costs = "costs.csv") |> exact |> table(value = cost)
			load("net.csv", weight = 0, prizes = "scores.csv") |> exact |> table(value = cost)
			load("net.csv", terminals = ["b", "d"]) |> forest(roots = ["a", "z"], tree_cost = 1) |> hop_limit(1) |> exact |> table(value = cost)`).ends(t, 0).stdout.String()
		// The trees are z-a-b; a-z; a-z-d, which pays for z; and b-z-d.
		if !regexp.MustCompile(`(?s)net +5\.5\n.*net +4\n.*net +1\n.*net +11\n`).MatchString(out) {
			t.Error(out)
		}
	})

	t.Run("after a task is canceled", func(t *testing.T) {
		dir := t.TempDir()
		partition("DOWN")
		p := onSlurm(dir, sweep)
		id, _ := p.job(t)
		slurmSays("scancel", id+"_3")
		partition("UP")
		if notes := p.ends(t, 1).stderr.String(); !strings.Contains(notes, "task-3.log") || !strings.Contains(notes, "1 of 5 Slurm tasks") {
			t.Error(notes)
		}
		if notes := onSlurm(dir, sweep).ends(t, 0).stderr.String(); !regexp.MustCompile(`reused (4\d\d|5\d\d) of 648`).MatchString(notes) {
			t.Errorf("want about four fifths of the rows reused: %s", notes)
		}
		sameRows(t, want, timeless(t, dir, "rows.csv"))
	})

	t.Run("after a task is canceled midway", func(t *testing.T) {
		const slow = `generate("sparse", nodes = 5000, terminals = 500) |> sph |> improve |> run(runs = 120) |> save("rows.csv")`
		dir := t.TempDir()
		p := onSlurm(dir, slow)
		id, _ := p.job(t)
		eventually(t, "the task to start", func() bool {
			logs, _ := filepath.Glob(filepath.Join(dir, ".cache/slurm/*/*/task-0.log"))
			log, _ := os.ReadFile(strings.Join(logs, ""))
			return len(log) > 0
		})
		slurmSays("scancel", id)
		if notes := p.ends(t, 1).stderr.String(); !strings.Contains(notes, "task-0.log") {
			t.Error(notes)
		}
		onSlurm(dir, slow).ends(t, 0)
		start(t, local, "steinerbook", "run", "-e", slow).ends(t, 0)
		sameRows(t, timeless(t, local, "rows.csv"), timeless(t, dir, "rows.csv"))
	})

	// pickUp ends a submitter whose array still waits, and wants the next one to take over.
	pickUp := func(t *testing.T, signal os.Signal) {
		dir := t.TempDir()
		partition("DOWN")
		first := onSlurm(dir, sweep, "--no-cache")
		first.job(t)
		_, _ = first.Process.Signal(signal), first.Wait()
		second := onSlurm(dir, sweep, "--no-cache")
		time.Sleep(time.Second) // for it to ask the queue before any task has run
		partition("UP")
		if notes := second.ends(t, 0).stderr.String(); submitted.MatchString(notes) {
			t.Errorf("it submitted again: %s", notes)
		}
		sameRows(t, want, timeless(t, dir, "rows.csv"))
	}
	t.Run("after the submitter is killed", func(t *testing.T) { pickUp(t, os.Kill) })

	t.Run("after SIGTERM, on the cluster that SBATCH_CLUSTERS chose", func(t *testing.T) {
		// Several clusters need Slurm's database. Here the real one plays "far", and the local one is empty.
		const far = `for a; do shift; case $a in --clusters=far) far=1;; --clusters=near) near=1;; *) set -- "$@" "$a";; esac; done`
		wrap(t, "sbatch", `unset SBATCH_CLUSTERS; echo "$("$real" "$@");far"`)
		wrap(t, "squeue", far+`; [ -z "$far" ] || { echo "CLUSTER: far"; exec "$real" "$@"; }`)
		wrap(t, "scontrol", far+`; exec "$real" "$@"`)
		t.Setenv("SBATCH_CLUSTERS", "near,far")
		pickUp(t, syscall.SIGTERM)
	})

	t.Run("after sbatch times out with the job queued", func(t *testing.T) {
		wrap(t, "sbatch", `"$real" "$@" >/dev/null; echo "sbatch: error: Batch job submission failed: Socket timed out on send/recv operation" >&2; exit 1`)
		dir := t.TempDir()
		onSlurm(dir, sweep).ends(t, 0)
		sameRows(t, want, timeless(t, dir, "rows.csv"))
	})

	t.Run("the tasks' files stay while the store is unusable", func(t *testing.T) {
		dir := t.TempDir()
		store := filepath.Join(dir, ".cache", "results.sqlite")
		must(t, os.MkdirAll(store, 0o777))
		if notes := onSlurm(dir, sweep).ends(t, 0).stderr.String(); !strings.Contains(notes, "the tasks' files stay") {
			t.Error(notes)
		}
		must(t, os.Remove(store))
		if notes := onSlurm(dir, sweep).ends(t, 0).stderr.String(); submitted.MatchString(notes) {
			t.Errorf("it submitted again: %s", notes)
		}
		sameRows(t, want, timeless(t, dir, "rows.csv"))
	})

	t.Run("the runs of a search on one instance use several tasks", func(t *testing.T) {
		const searches = `generate("incidence") |> search(iterations = 2) |> run(runs = 5) |> save("rows.csv")`
		dir := t.TempDir()
		if _, tasks := onSlurm(dir, searches).ends(t, 0).job(t); tasks != "5" {
			t.Errorf("%s tasks for 5 runs", tasks)
		}
		start(t, local, "steinerbook", "run", "-e", searches).ends(t, 0)
		sameRows(t, timeless(t, local, "rows.csv"), timeless(t, dir, "rows.csv"))
	})

	t.Run("through twenty kills, requeues and cancellations", throughMishaps)

	t.Run("MaxSubmitJobs gets a hint", func(t *testing.T) {
		// The limit needs Slurm's database.
		wrap(t, "sbatch", `echo "sbatch: error: AssocMaxSubmitJobLimit" >&2; exit 1`)
		if notes := onSlurm(t.TempDir(), sweep).ends(t, 1).stderr.String(); !strings.Contains(notes, "slurm(tasks = 1)") {
			t.Error(notes)
		}
	})

	t.Run("squeue is asked ever less often, and an interrupt cancels the array", func(t *testing.T) {
		partition("DOWN")
		defer partition("UP")
		calls := filepath.Join(t.TempDir(), "calls")
		wrap(t, "squeue", `echo "$*" >>'`+calls+`'; exec "$real" "$@"`)
		began := time.Now()
		p := onSlurm(t.TempDir(), sweep)
		id, _ := p.job(t)
		eventually(t, "three calls of squeue", func() bool {
			log, _ := os.ReadFile(calls)
			return strings.Count(string(log), "--jobs="+id+" ") >= 3
		})
		if took := time.Since(began); took < 3*time.Second {
			t.Errorf("squeue was called three times in %v: it does not back off", took)
		}
		must(t, p.Process.Signal(os.Interrupt))
		p.ends(t, 1)
		eventually(t, "an empty queue", func() bool { return queued() == "" })
	})

	t.Run("sbatch's refusal is passed on", func(t *testing.T) {
		p := start(t, t.TempDir(), "steinerbook", "run", "-e", `load("sample") |> sph |> run(on = slurm(partition = "absent"))`).ends(t, 1)
		if !strings.Contains(p.stderr.String(), "invalid partition") {
			t.Error(&p.stderr)
		}
	})
}
