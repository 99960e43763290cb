package cli

import (
	"context"
	"errors"
	"flag"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/steinerbook/steinerbook/dsl"
	"github.com/steinerbook/steinerbook/internal/base/settings"
	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/internal/engine/ledger"
	"github.com/steinerbook/steinerbook/internal/engine/signature"
	"github.com/steinerbook/steinerbook/kernel"
)

func init() { commands = append(commands, newRunCommand) }

type runOptions struct {
	flags  settings.Flags
	text   string
	output string
	params []string
	check  bool

	scriptArgs []string
}

func newRunCommand() *cobra.Command {
	var o runOptions
	cmd := &cobra.Command{
		Use:   "run {FILE [-- ARG...] | -e TEXT}",
		Short: "Run a pipeline program, a Go script or a notebook",
		Long: `Runs a .pipe program, a .go script, an .ipynb notebook, or the text after -e.
A Go script finds the words after -- in os.Args.

Tables go to standard output. A picture that is not saved goes to a new file,
whose path is printed. The exit status is 1 if any row failed.`,
		Example: `  steinerbook run -e 'load("sample") |> reweight(centrality, α) |> sph |> prune |> plot'
  steinerbook run study.pipe -p runs=50 -p 'sets=["B", "C"]'
  steinerbook run study.pipe --on 'slurm(tasks = 100, time = 2h)'
  steinerbook run script.go -- -rounds 5 b01.stp
  steinerbook run tour.ipynb -o tour.html
  steinerbook run tour.ipynb --check`,
		Args: func(cmd *cobra.Command, args []string) error {
			if cmd.ArgsLenAtDash() == 1 && strings.EqualFold(filepath.Ext(args[0]), ".go") {
				return nil
			} else if len(args) > 1 {
				return usagef("run takes one file; only a Go script has arguments, as in: run script.go -- ARG...")
			}
			return nil
		},
		ValidArgsFunction: func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			return []string{"pipe", "go", "ipynb"}, cobra.ShellCompDirectiveFilterFileExt
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			if cmd.Flags().Changed("eval") == (len(args) > 0) {
				return usagef("run takes either a file or -e with pipeline text")
			}
			ctx, err := withWorkFlags(cmd, o.flags)
			if err != nil {
				return err
			}
			ctx, stop := untilSignal(ctx)
			defer stop()
			if len(args) == 0 {
				return o.run(ctx, "")
			}
			o.scriptArgs = args[1:]
			return o.run(ctx, args[0])
		},
	}
	cmd.Flags().StringVarP(&o.text, "eval", "e", "", "run this pipeline `TEXT`")
	cmd.Flags().StringVarP(&o.output, "output", "o", "", "write the executed notebook to this .ipynb or .html `FILE`")
	cmd.Flags().StringArrayVarP(&o.params, "param", "p", nil, "override a let, as `NAME=VALUE`")
	cmd.Flags().BoolVar(&o.check, "check", false, "compare a notebook's results with its stored outputs")
	cmd.Flags().StringVar(&o.flags.On, "on", "", "run every plan on this `CLUSTER`, such as 'slurm(tasks = 100)'")
	addWorkFlags(cmd, &o.flags)
	return cmd
}

func (o runOptions) run(ctx context.Context, path string) error {
	params := map[string]string{}
	for _, param := range o.params {
		name, text, ok := strings.Cut(param, "=")
		if !ok {
			return usagef("-p takes NAME=VALUE, not %q", param)
		}
		params[strings.TrimSpace(name)] = text
	}
	switch extension := strings.ToLower(filepath.Ext(path)); {
	case extension == ".ipynb":
		return kernel.RunNotebook(ctx, path, kernel.NotebookOptions{Output: o.output, Params: params, Check: o.check})
	case o.output != "" || o.check:
		return usagef("-o and --check are for notebooks; in a program, save(\"…\") writes a file")
	case extension == ".go" && len(params) > 0:
		return usagef("-p overrides a let, and a Go script has none")
	case extension == ".go":
		return runScript(ctx, path, o.scriptArgs)
	case path == "":
		return runProgram(ctx, "-e", o.text, params)
	}
	program, err := textfile.ReadFile(ctx, path)
	if err != nil {
		return err
	}
	return runProgram(ctx, path, program, params)
}

// exitRequest is a script's call of os.Exit.
type exitRequest interface {
	error
	ExitCode() int
}

func runScript(ctx context.Context, path string, args []string) error {
	os.Args = append([]string{path}, args...)                  // the process is the script's from here on
	flag.CommandLine = flag.NewFlagSet(path, flag.ExitOnError) // without the flags that built-in packages define
	flag.CommandLine.Usage = func() { flag.Usage() }
	err := kernel.RunScript(ctx, path, terminal{})
	if exit, ok := errors.AsType[exitRequest](err); ok {
		os.Exit(exit.ExitCode())
	}
	return err
}

func runProgram(ctx context.Context, name, program string, params map[string]string) error {
	session := dsl.NewSession(terminal{})
	for name, text := range params {
		if err := session.Override(name, text); err != nil {
			return usagef("-p: %w", err)
		}
	}
	lets, err := session.Check(name, program)
	if err != nil {
		return err
	}
	for _, param := range slices.Sorted(maps.Keys(params)) {
		if !slices.Contains(lets, signature.Canonical(param)) {
			return settings.UnknownParam{Name: param, Program: name}
		}
	}
	ctx, ran := ledger.Start(ctx)
	if err := session.Run(ctx, name, program); err != nil {
		return err
	}
	return ran.Summary().Err(name)
}
