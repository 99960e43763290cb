package cli

import (
	"context"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/steinerbook/steinerbook/dsl"
	"github.com/steinerbook/steinerbook/internal/base/settings"
	"github.com/steinerbook/steinerbook/internal/engine/pipeline"
	"github.com/steinerbook/steinerbook/internal/engine/sweep"
	"github.com/steinerbook/steinerbook/stdlib/stage"
)

func init() { commands = append(commands, newSolveCommand) }

type solveOptions struct {
	flags    settings.Flags
	reading  readingOptions
	pipeline string
	time     time.Duration
	seed     int64
}

func newSolveCommand() *cobra.Command {
	var o solveOptions
	cmd := &cobra.Command{
		Use:   "solve [FILE]",
		Short: "Solve one instance and print its tree",
		Long: `Solves one instance, from standard input by default, and prints the tree in
PACE's form: VALUE and the cost, then the two ends of each edge as the file names them.
An arc goes from its tail to its head, and a vertex without an edge is alone on a line.
For points, an edge is x1 y1 x2 y2.

It searches until --time is up or the tree is proven optimal. On SIGTERM or
Ctrl-C it prints the best tree so far.`,
		Example: `  steinerbook solve network.stp --time 30s
  steinerbook solve --pipeline 'sph |> improve' < instance001.gr
  steinerbook solve roads.csv --terminals Oslo,Bergen,Bodø
  steinerbook solve pins.csv --metric rectilinear
  steinerbook solve signals.csv --directed --root EGFR --terminals-file targets.txt
  steinerbook solve b01 --roots 1,2
  steinerbook solve b01 --hops 6`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if o.time <= 0 {
				return usagef("--time must be positive, such as 10s")
			}
			ctx, err := withWorkFlags(cmd, o.flags)
			if err != nil {
				return err
			}
			return o.solve(ctx, cmd, append(args, "-")[0])
		},
	}
	cmd.Flags().StringVar(&o.pipeline, "pipeline", "", "solve with this pipeline `TEXT` in place of search")
	cmd.Flags().DurationVar(&o.time, "time", pipeline.DefaultSearchTime, "the time limit, reading included")
	cmd.Flags().Int64Var(&o.seed, "seed", 1, "the seed of the random choices")
	addReadingFlags(cmd, &o.reading)
	addWorkFlags(cmd, &o.flags)
	return cmd
}

func (o solveOptions) solve(ctx context.Context, cmd *cobra.Command, path string) error {
	deadline := time.Now().Add(o.time)
	limited := o.pipeline == "" || cmd.Flags().Changed("time")
	if o.pipeline == "" {
		o.pipeline = "search"
	}
	method, err := parseMethod(o.pipeline)
	if err != nil {
		return err
	}
	if path == "-" && term.IsTerminal(int(os.Stdin.Fd())) {
		return usagef("solve needs a file, or an instance piped to it")
	}
	stoppable, stop := untilSignal(ctx)
	defer stop()
	in, err := loadOne(ctx, path, cmd.InOrStdin(), o.reading)
	if err != nil {
		return err
	}
	if limited {
		var cancel context.CancelFunc
		stoppable, cancel = context.WithDeadlineCause(stoppable, deadline, fmt.Errorf("%s gave no tree in %v", o.pipeline, o.time))
		defer cancel()
		method = method.Within(time.Until(deadline))
	}
	in, tree, err := sweep.Solve(stoppable, in, method, o.seed)
	if err != nil {
		return err
	}
	return in.WriteSolution(cmd.OutOrStdout(), tree)
}

// parseMethod reads a pipeline that has no axes and builds a tree.
func parseMethod(text string) (pipeline.Method, error) {
	session := dsl.NewSession(nil)
	v, err := session.Eval(context.Background(), text)
	if err != nil && (strings.Contains(text, "hop_limit") || strings.Contains(text, "forest") || strings.Contains(text, "terminals_as_leaves")) {
		return pipeline.Method{}, usagef("--pipeline takes stages alone: choose the problem with --hops N or --terminals-as-leaves, or a forest with --roots or --tree-cost")
	} else if err != nil && strings.Contains(text, "require_edges") {
		return pipeline.Method{}, usagef("--pipeline takes stages alone: give required edges as RequiredEdge lines of an STP file, which save writes")
	} else if err != nil {
		return pipeline.Method{}, err
	}
	p, ok := v.(stage.Pipeline)
	if methods := pipeline.Pipeline(p).Methods(); ok && len(methods) == 1 {
		return methods[0], pipeline.Pipeline(p).AfterData(true)
	}
	return pipeline.Method{}, fmt.Errorf("%s is not one pipeline without axes, such as sph |> improve", text)
}
