// Package cli is the steinerbook command: flags in, one call out. It is no library, and its Go names are not promised.
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/steinerbook/steinerbook/internal/base/report"
	"github.com/steinerbook/steinerbook/internal/base/settings"
	"github.com/steinerbook/steinerbook/internal/base/version"
)

// The exit statuses.
const (
	exitDone   = 0
	exitFailed = 1
	exitUsage  = 2
)

// usageError is a mistake in the command line that only a running command can see.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// commands holds a constructor for each subcommand, added by the file that defines it.
var commands []func() *cobra.Command

// Root returns the command with all its subcommands.
func Root() *cobra.Command {
	root := &cobra.Command{
		Use:           "steinerbook",
		Short:         "A Jupyter kernel and a pipeline language for Steiner tree research",
		Version:       version.String(),
		SilenceErrors: true,
		SilenceUsage:  true,
		Example: `  steinerbook lab
  steinerbook run -e 'load("sample") |> [dnh, sph] |> prune |> table'
  steinerbook solve network.stp --time 5s`,
	}
	for _, command := range commands {
		root.AddCommand(command())
	}
	return root
}

// Main runs the command line of this process and returns its exit status.
func Main() int {
	root, started := Root(), false
	root.PersistentPreRun = func(*cobra.Command, []string) { started = true }
	cmd, err := root.ExecuteContextC(report.To(context.Background(), new(stderrReporter)))
	if err == nil {
		return exitDone
	}
	fmt.Fprintln(os.Stderr, err)
	if !started || errors.As(err, new(usageError)) || errors.As(err, new(settings.UnknownParam)) {
		fmt.Fprintf(os.Stderr, "See '%s --help'.\n", cmd.CommandPath())
		return exitUsage
	}
	return exitFailed
}
