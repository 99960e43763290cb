package cli

import (
	"github.com/spf13/cobra"

	"github.com/steinerbook/steinerbook/kernel"
)

func init() { commands = append(commands, newLabCommand) }

func newLabCommand() *cobra.Command {
	var options kernel.LabOptions
	cmd := &cobra.Command{
		Use:   "lab [NOTEBOOK] [-- JUPYTER_ARGUMENTS]",
		Short: "Open JupyterLab, on the tour by default",
		Long: `Register the kernel and open JupyterLab on 127.0.0.1, with its token on.
If JupyterLab is missing, it is installed in a private Python environment.

NOTEBOOK is a file, a folder, or the name of a built-in notebook. Those are
copied to a folder of yours, where your edits are never overwritten.`,
		Example: `  steinerbook lab
  steinerbook lab study.ipynb
  steinerbook lab -- --no-browser --port 8890`,
		RunE: func(cmd *cobra.Command, args []string) error {
			if dash := cmd.ArgsLenAtDash(); dash >= 0 {
				args, options.Args = args[:dash], args[dash:]
			}
			if len(args) > 1 {
				return usagef("lab opens one notebook; arguments for Jupyter go after --")
			}
			if len(args) == 1 {
				options.Notebook = args[0]
			}
			return kernel.Lab(cmd.Context(), options)
		},
	}
	cmd.Flags().StringVar(&options.Dir, "dir", "", "copy the built-in notebooks to `DIR` (default ~/steinerbook-notebooks)")
	return cmd
}
