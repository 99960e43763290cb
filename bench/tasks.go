package main

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"gonum.org/v1/gonum/graph/network"
	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/steinerbook/steinerbook/cli"
	"github.com/steinerbook/steinerbook/internal/base/settings"
	"github.com/steinerbook/steinerbook/internal/testkit/reproduce"
	"github.com/steinerbook/steinerbook/solver/centrality"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/heuristic"
	"github.com/steinerbook/steinerbook/solver/toolkit"
	"github.com/steinerbook/steinerbook/stdlib/dataset"
)

// taskArgument makes this program do one task, as a process to be measured.
const taskArgument = "-task"

// tenfold names the steini20 shape with ten times the vertices, edges and terminals.
const tenfold = "steini20x10"

// A task reads its input, and returns what is to be timed.
type task func(ctx context.Context, args []string) (solve func(*measurement) error, err error)

var tasks = map[string]task{
	"betweenness": ourBetweenness,
	"gonum":       gonumBetweenness,
	"tree":        ourTree,
	"gw":          ourGW,
	"read":        once(read),
	"proof":       proofTask,
	"save":        once(save),
	"command":     once(command),
	"commands":    repeatedCommand,
	"study":       once(study),
	"sweep":       once(sweep),
}

func runTask(name string, args []string) error {
	reports, start := json.NewEncoder(os.Stdout), time.Now()
	solve, err := tasks[name](context.Background(), args)
	if err != nil {
		return err
	}
	m := measurement{Read: time.Since(start).Seconds()}
	if err := reports.Encode(m); err != nil {
		return err
	}
	var times []float64
	for total := 0.0; len(times) < 9 && total < 1 && !m.final; total += times[len(times)-1] {
		runtime.GC() // so that no repeat pays for the one before
		start = time.Now()
		if err := solve(&m); err != nil {
			return err
		}
		times = append(times, time.Since(start).Seconds())
	}
	slices.Sort(times)
	m.Solve, m.Peak = times[len(times)/2], peakBytes()
	return reports.Encode(m)
}

// once makes a task that is not repeated, as it is to be timed from a cold start.
func once(do func(context.Context, []string, *measurement) error) task {
	return func(ctx context.Context, args []string) (func(*measurement) error, error) {
		return func(m *measurement) error {
			m.final = true
			return do(ctx, args, m)
		}, nil
	}
}

func peakBytes() float64 {
	status, _ := os.ReadFile("/proc/self/status")
	_, rest, _ := strings.Cut(string(status), "VmHWM:")
	var kilobytes float64
	if _, err := fmt.Sscan(rest, &kilobytes); err != nil {
		return 0
	}
	return 1024 * kilobytes
}

func load(ctx context.Context, what string) (*dataset.Instance, error) {
	var d *dataset.Dataset
	var err error
	if what == tenfold {
		d, err = dataset.Generate(dataset.Recipe{Kind: "sparse", Nodes: 1_000_000, Edges: 25_000_000, Terminals: 45_000, Seed: 1})
	} else {
		d, err = dataset.Load(ctx, what)
	}
	if err != nil {
		return nil, err
	}
	return d.Entries()[0].Load(ctx)
}

// save takes an instance's name and a path.
func save(ctx context.Context, args []string, _ *measurement) error {
	in, err := load(ctx, args[0])
	if err != nil {
		return err
	}
	return in.Save(args[1])
}

// ourBetweenness takes a file and a number of workers.
func ourBetweenness(ctx context.Context, args []string) (func(*measurement) error, error) {
	workers, err := strconv.Atoi(args[1])
	if err != nil {
		return nil, err
	}
	in, err := load(ctx, args[0])
	return func(m *measurement) error {
		paths, err := centrality.Betweenness(ctx, in.Graph, workers)
		m.Scores = paths.Vertex
		return err
	}, err
}

// gonumBetweenness takes a file.
func gonumBetweenness(ctx context.Context, args []string) (func(*measurement) error, error) {
	in, err := load(ctx, args[0])
	if err != nil {
		return nil, err
	}
	g := simple.NewWeightedUndirectedGraph(0, math.Inf(1))
	for e := range in.Graph.NumEdges() {
		edge := in.Graph.Edge(e)
		g.SetWeightedEdge(g.NewWeightedEdge(simple.Node(edge.U), simple.Node(edge.V), edge.Weight))
	}
	return func(m *measurement) error {
		m.Scores = make([]float64, in.Graph.NumVertices())
		for v, score := range network.BetweennessWeighted(g, path.DijkstraAllPaths(g)) {
			m.Scores[v] = score / 2 // gonum counts ordered pairs
		}
		return nil
	}, nil
}

// ourTree takes a file, and "dnh" or "sph".
func ourTree(ctx context.Context, args []string) (func(*measurement) error, error) {
	in, err := load(ctx, args[0])
	return func(m *measurement) error {
		g, kit := in.Graph, toolkit.New() // a used Kit would remember the graph
		var tree graph.Tree
		if args[1] == "dnh" {
			tree = heuristic.DNH(g, kit)
		} else {
			tree = heuristic.SPH(g, kit, true)
		}
		m.Edges = endsOf(g, heuristic.Prune(g, tree, kit))
		return nil
	}, err
}

// command takes the arguments of the steinerbook command, and drops its output.
func command(_ context.Context, args []string, _ *measurement) error {
	discard, err := os.OpenFile(os.DevNull, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	os.Args, os.Stdout = append([]string{"steinerbook"}, args...), discard
	if cli.Main() != 0 {
		return errors.New("the command failed")
	}
	return nil
}

// repeatedCommand is command again and again in one process, as a notebook's cell is.
func repeatedCommand(ctx context.Context, args []string) (func(*measurement) error, error) {
	return func(m *measurement) error { return command(ctx, args, m) }, nil
}

// study takes the names of sets.
func study(ctx context.Context, sets []string, m *measurement) (err error) {
	m.Gaps, err = reproduce.Fujita2024(ctx, sets...)
	return err
}

// sweep takes a pipeline expression and a number of workers. It reports a digest of the rows.
func sweep(ctx context.Context, args []string, m *measurement) error {
	workers, err := strconv.Atoi(args[1])
	if err != nil {
		return err
	}
	start := time.Now()
	r, err := reproduce.Run(settings.With(ctx, settings.Flags{Workers: workers}), args[0])
	if err != nil {
		return err
	}
	m.Sweep = time.Since(start).Seconds()
	digest := sha256.New()
	for _, row := range r.Rows() {
		fmt.Fprintln(digest, row.Instance.Name, row.Method.Pipeline, row.Run, row.Seed, row.Cost)
	}
	m.Digest = fmt.Sprintf("%d rows, %.6x", r.Len(), digest.Sum(nil))
	return nil
}
