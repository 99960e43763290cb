package cli

import (
	"strconv"

	"github.com/spf13/cobra"

	"github.com/steinerbook/steinerbook/internal/engine/cluster"
)

func init() { commands = append(commands, newSlurmTaskCommand) }

func newSlurmTaskCommand() *cobra.Command {
	return &cobra.Command{
		Use:    cluster.TaskCommand + " INDEX",
		Short:  "What a Slurm task runs",
		Hidden: true,
		Args:   cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			task, err := strconv.Atoi(args[0])
			if err != nil {
				return usageError{err}
			}
			ctx, stop := untilSignal(cmd.Context())
			defer stop()
			return cluster.RunTask(ctx, task)
		},
	}
}
