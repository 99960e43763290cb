package cli

import (
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/steinerbook/steinerbook/stdlib/dataset"
)

func init() { commands = append(commands, newDataCommand) }

func newDataCommand() *cobra.Command {
	data := &cobra.Command{
		Use:   "data",
		Short: "List and download datasets",
		Long: `Sets are found in the folders that STEINERBOOK_DATA lists, and then in the cache.
A SteinLib or PACE set that is in neither is downloaded into the cache, from the
server that STEINERBOOK_MIRROR names if it is set.`,
		Example: "  steinerbook data list\n  steinerbook data fetch B I080 pace2018/Track3",
		Args:    cobra.NoArgs,
		RunE:    func(*cobra.Command, []string) error { return usagef("data needs a command: list or fetch") },
	}
	data.AddCommand(&cobra.Command{
		Use:     "list",
		Short:   "Show the sets that load knows, and where they are",
		Example: "  steinerbook data list",
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return printSets(cmd.OutOrStdout(), dataset.Sets()) },
	}, &cobra.Command{
		Use:     "fetch SET...",
		Short:   "Download sets and their optima, for work offline",
		Example: "  steinerbook data fetch B C I080\n  steinerbook data fetch pace2018",
		Args:    cobra.MinimumNArgs(1),
		ValidArgsFunction: func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			return dataset.Names(), cobra.ShellCompDirectiveNoFileComp
		},
		RunE: func(cmd *cobra.Command, names []string) error {
			ctx, stop := untilSignal(cmd.Context())
			defer stop()
			sets, err := dataset.Fetch(ctx, names...)
			if err != nil {
				return err
			}
			return printSets(cmd.OutOrStdout(), sets)
		},
	})
	return data
}

// printSets puts the sets that are ready first.
func printSets(w io.Writer, sets []dataset.Set) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "set\tinstances\tsource\twhere")
	for _, ready := range []bool{true, false} {
		for _, set := range sets {
			where := set.Dir
			if !set.Ready {
				where = "not downloaded"
			} else if where == "" {
				where = "made when needed"
			} else if set.Missing > 0 {
				where += fmt.Sprintf(" (%d more can be fetched)", set.Missing)
			}
			if set.Ready == ready {
				fmt.Fprintf(table, "%s\t%9d\t%s\t%s\n", set.Name, set.Instances, set.Source, where)
			}
		}
	}
	return table.Flush()
}
