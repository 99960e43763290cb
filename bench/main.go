// Command bench measures Steinerbook beside other graph libraries and the
// published figures. Run it on an idle machine:
//
//	go run ./bench [-limit 2m] [PART...]
//
// Every measurement is a process of its own, with stored results off. Reading
// is timed apart from solving, and a solver that takes under a second is timed
// up to nine times, for the median. Peak memory is known on Linux only.
// The exit status is 1 if answers disagree; a missed target is only printed.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"slices"
	"time"
)

type part struct {
	name, help string
	run        func(*bench) error
}

var parts = []part{
	{"betweenness", "weighted betweenness beside igraph, NetworKit and gonum", (*bench).betweenness},
	{"trees", "dnh and sph beside networkx and rustworkx", (*bench).trees},
	{"plot", "gap against α on SteinLib B, from the files to the picture", (*bench).plot},
	{"study", "the whole 2024 study, and its 144 gaps beside the paper's", (*bench).study},
	{"large", "read and solve the steini20 shape with each fast heuristic", (*bench).large},
	{"steinf", "the three 2022 heuristics on steinf: times and ranking", (*bench).steinf},
	{"scale", "sph on ten times the steini20 shape", (*bench).scale},
	{"graphml", "read GraphML with a million edges beside networkx, and ten times that", (*bench).graphML},
	{"workers", "a sweep with one worker and with two", (*bench).workers},
	{"store", "a sweep without the result store, with an empty one, and repeated", (*bench).store},
	{"stages", "two stages from a script beside a plain loop, with one worker and with two", (*bench).stages},
	{"edit", "edit a stage and plot B again, beside a built-in stage", (*bench).edit},
	{"interpreter", "stages interpreted and compiled", (*bench).interpreter},
	{"tune", "ten races on I160 and I320, beside the full grid", (*bench).tune},
	{"steinlib", "search for 0.5 s on the eight sets of the 2024 study; writes bench/results/search-steinlib.csv", (*bench).steinLib},
	{"track3", "search for 10 s on PACE Track3; writes bench/results/search-track3.csv", (*bench).track3},
	{"track3-one", "the same on every tenth instance, with one worker", (*bench).track3WithOneWorker},
	{"exact", "proofs on C, D, E and PACE Track1 and Track2, on one core each; writes bench/results/exact.csv", (*bench).exact},
	{"bounds", "bound for 10 s on one core each, on I640 and Track3; writes bench/results/bounds.csv", (*bench).bounds},
	{"bounds-few", "the same on one instance in five, and writes nothing", (*bench).boundsOfAFew},
	{"gw", "gw and strong pruning beside pcst_fast", (*bench).gw},
	{"prizes", "search and exact with prizes, for 10 s on one core each", (*bench).prizes},
	{"points", "search for 10 s and exact on points in the plane, beside GeoSteiner's optima", (*bench).points},
	{"many-points", "search on 100,000 uniform points, beside the minimum spanning tree", (*bench).manyPoints},
	{"arcs", "exact for 10 s on one core each: connected subgraphs, directed graphs, and groups beside their plain form", (*bench).arcs},
	{"limits", "how late search, exact and bound end, and how soon they stop, on each problem at a million edges", (*bench).limits},
	{"hops", "hop limits and terminals as leaves on SteinLib B, beside HiGHS's optima", (*bench).hopsAndLeaves},
}

// bench holds what the parts share.
type bench struct {
	ctx    context.Context
	dir    string // for instance files; removed at the end
	limit  time.Duration
	python string // given by a flag, or empty
}

func main() {
	var err error
	if len(os.Args) > 2 && os.Args[1] == taskArgument {
		err = runTask(os.Args[2], os.Args[3:])
	} else {
		err = run()
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run() error {
	var b bench
	flag.DurationVar(&b.limit, "limit", 2*time.Minute, "the time that a peer gets to solve one instance")
	flag.StringVar(&b.python, "python", "", "use the peers of this interpreter, and install none")
	flag.Usage = func() {
		fmt.Fprintln(os.Stderr, "Usage: go run ./bench [flags] [PART...]\n\nParts (all by default):")
		for _, p := range parts {
			fmt.Fprintf(os.Stderr, "  %-12s %s\n", p.name, p.help)
		}
		fmt.Fprintln(os.Stderr, "\nFlags:")
		flag.PrintDefaults()
	}
	flag.Parse()
	for _, name := range flag.Args() {
		if !slices.ContainsFunc(parts, func(p part) bool { return p.name == name }) {
			flag.Usage()
			return fmt.Errorf("unknown part %q", name)
		}
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	dir, err := os.MkdirTemp("", "steinerbook-bench")
	if err != nil {
		return err
	}
	b.ctx, b.dir = ctx, dir
	fmt.Printf("%s on %s/%s, %d cores\n", runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.GOMAXPROCS(0))
	var failures []error
	for _, p := range parts {
		if ctx.Err() == nil && (flag.NArg() == 0 || slices.Contains(flag.Args(), p.name)) {
			fmt.Printf("\n## %s: %s\n\n", p.name, p.help)
			if err := p.run(&b); err != nil {
				failures = append(failures, fmt.Errorf("%s: %w", p.name, err))
			}
		}
	}
	return errors.Join(append(failures, os.RemoveAll(dir))...)
}
