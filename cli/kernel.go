package cli

import (
	"github.com/spf13/cobra"

	"github.com/steinerbook/steinerbook/kernel"
)

func init() { commands = append(commands, newKernelCommand, newEvaluatorCommand) }

func newKernelCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "kernel CONNECTION_FILE",
		Short:   "Serve as a Jupyter kernel (Jupyter runs this)",
		Example: "  steinerbook kernel kernel-1234.json",
		// Some clients, such as `jupyter run`, append arguments of their own.
		Args:               cobra.MinimumNArgs(1),
		FParseErrWhitelist: cobra.FParseErrWhitelist{UnknownFlags: true},
		RunE:               func(cmd *cobra.Command, args []string) error { return kernel.Serve(cmd.Context(), args[0]) },
	}
}

func newEvaluatorCommand() *cobra.Command {
	return &cobra.Command{
		Use:    kernel.EvaluatorCommand,
		Short:  "Run cells for a kernel (the kernel runs this)",
		Hidden: true,
		Args:   cobra.NoArgs,
		RunE:   func(*cobra.Command, []string) error { return kernel.Evaluate() },
	}
}
