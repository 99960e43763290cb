package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/steinerbook/steinerbook/kernel"
)

func init() { commands = append(commands, newInstallCommand, newUninstallCommand) }

func newInstallCommand() *cobra.Command {
	var prefix string
	cmd := &cobra.Command{
		Use:   "install",
		Short: "Register the kernel with Jupyter",
		Example: `  steinerbook install
  steinerbook install --prefix "$VIRTUAL_ENV"`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			dir, err := kernel.Install(prefix)
			if err == nil {
				fmt.Fprintln(cmd.OutOrStdout(), "Installed the kernel steinerbook in", dir)
			}
			return err
		},
	}
	cmd.Flags().StringVar(&prefix, "prefix", "", "install under `DIR`/share/jupyter, not for this user")
	return cmd
}

func newUninstallCommand() *cobra.Command {
	var prefix string
	cmd := &cobra.Command{
		Use:     "uninstall",
		Short:   "Remove the kernel from Jupyter",
		Example: "  steinerbook uninstall",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			dir, found, err := kernel.Uninstall(prefix)
			if err == nil && found {
				fmt.Fprintln(cmd.OutOrStdout(), "Removed", dir)
			} else if err == nil {
				fmt.Fprintln(cmd.OutOrStdout(), "No kernel is installed in", dir)
			}
			return err
		},
	}
	cmd.Flags().StringVar(&prefix, "prefix", "", "the `DIR` that install was given")
	return cmd
}
