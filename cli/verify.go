package cli

import (
	"fmt"
	"io"
	"math"

	"github.com/spf13/cobra"

	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/internal/engine/instance"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/rounding"
	"github.com/steinerbook/steinerbook/stdlib/dataset"
)

func init() { commands = append(commands, newVerifyCommand) }

func newVerifyCommand() *cobra.Command {
	var options readingOptions
	cmd := &cobra.Command{
		Use:   "verify INSTANCE SOLUTION",
		Short: "Check a tree from any solver",
		Long: `Checks that a solution is a Steiner tree of the instance, at the cost that it claims.

INSTANCE is a file, or the name of an instance such as b01. SOLUTION is a file,
or - for standard input. It is in PACE's form (VALUE and the cost, then the two
ends of each edge), or is a CSV edge list with the columns from and to.
An arc goes from its tail to its head, and a vertex without an edge is alone on a line.
For points, an edge is x1 y1 x2 y2.`,
		Example: `  steinerbook verify network.stp tree.sol
  steinerbook solve network.stp | steinerbook verify network.stp -
  steinerbook verify roads.csv tree.csv --terminals Oslo,Bergen,Bodø`,
		Args: cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			if args[0] == "-" && args[1] == "-" {
				return usagef("only one of INSTANCE and SOLUTION can be standard input")
			}
			in, err := loadOne(cmd.Context(), args[0], cmd.InOrStdin(), options)
			if err != nil {
				return err
			}
			in, tree, err := readSolution(cmd, in, args[1], options.Terminals)
			if err != nil {
				return err
			}
			return printVerdict(cmd.OutOrStdout(), in, tree)
		},
	}
	addReadingFlags(cmd, &options)
	return cmd
}

func readSolution(cmd *cobra.Command, in *dataset.Instance, path string, terminals []string) (*dataset.Instance, graph.Tree, error) {
	if path == "-" {
		return instance.ReadSolution(in, cmd.InOrStdin(), "standard input")
	}
	file, err := textfile.Open(cmd.Context(), path, terminals...)
	if err != nil {
		return nil, nil, err
	}
	defer file.Close()
	return instance.ReadSolution(in, file, path)
}

func printVerdict(w io.Writer, in *dataset.Instance, tree graph.Tree) error {
	cost, best := instance.Cost(in, tree), textfile.FormatCost(in.BestKnown)
	verdict := fmt.Sprintf("valid: a Steiner tree of %s with cost %s", instance.Title(in), textfile.FormatCost(cost))
	reference := "the best known cost"
	if in.Proven {
		reference = "the optimum"
	}
	switch {
	case rounding.Below(cost, instance.Floor(in)):
		return fmt.Errorf("the tree is valid, but its cost %s is below the proven bound of %s for %s: the instance or its table of optima is wrong",
			textfile.FormatCost(cost), textfile.FormatCost(in.LowerBound), in.Name)
	case math.IsNaN(in.BestKnown):
	case rounding.Below(cost+instance.Rounding(in), in.BestKnown):
		verdict += fmt.Sprintf(", which beats %s of %s", reference, best)
	case rounding.Below(in.BestKnown, cost-instance.Rounding(in)):
		verdict += fmt.Sprintf(", %.3f%% above %s of %s", 100*(cost-in.BestKnown)/in.BestKnown, reference, best)
	default:
		verdict += ", which is " + reference
	}
	_, err := fmt.Fprintln(w, verdict)
	return err
}
