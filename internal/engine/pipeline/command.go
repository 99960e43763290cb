package pipeline

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/steinerbook/steinerbook/internal/engine/command"
	"github.com/steinerbook/steinerbook/internal/engine/instance"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/internal/engine/signature"
)

const commandName = "command"

// commandStage has no identity until it is bound to a program.
func commandStage() *Spec {
	return &Spec{
		Signature: declare(commandName, "Runs a program that reads an instance and prints a tree, both in PACE's form. No shell runs it.",
			signature.Param{Name: "line", Type: signature.Text, Required: true, Help: "the program and its arguments, in which {file}, {seed} and {time} are filled in; without {file} the instance is on standard input"},
			signature.Param{Name: "time", Type: signature.Duration, Help: "when the program gets SIGTERM"},
			signature.Param{Name: "name", Type: signature.Text, Help: "what the heuristic column says"},
			signature.Param{Name: "grace", Type: signature.Duration, Help: "how long it then has to print its tree; by default 30s, as in PACE"}),
		Kind:    Builder,
		changes: theTree,
		seeded:  true,
		costly:  true,
		check: func(args signature.Args) error {
			if args.Has("name") && strings.TrimSpace(args.Text("name")) == "" {
				return errors.New("name cannot be empty")
			}
			return command.Check(args.Text("line"), args.Duration("time"))
		},
	}
}

// heuristic is what the column of that name says of a builder.
func (c Call) heuristic() string {
	if c.Spec.function == nil && c.Spec.Name == commandName && c.Args.Has("name") {
		return c.Args.Text("name")
	}
	return c.Spec.Name
}

// Command returns the outside program that builds p's trees, or nil.
func (p *Program) Command() *command.Command { return p.calls[p.builder].Spec.command }

func bindCommand(ctx context.Context, c Call) (*Spec, error) {
	found, err := command.Find(ctx, c.Args.Text("line"), c.Args.Duration("time"))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", commandName, err)
	}
	if c.Args.Has("grace") { // a default in the declaration would change the keys of stored rows
		found.Grace = c.Args.Duration("grace")
	}
	return specOfCommand(found), nil
}

func specOfCommand(found *command.Command) *Spec {
	spec := *Lookup(commandName)
	if spec.command, spec.Identity = found, found.Identity(); spec.Identity == "" {
		spec.local = "its rows are not stored"
	}
	spec.run = func(t *trial, s *state, args signature.Args) error {
		n, err := s.builderSees(t)
		if err != nil {
			return err
		} else if n.Trivial() {
			s.adopt(t, problem.Solution{Graph: n.Graph()})
			return nil
		}
		decomposition := instance.Decomposition(t.work.instance)
		if decomposition != nil && s.back != nil {
			decomposition = nil
			found.NoteLostDecomposition(t.ctx)
		}
		before := t.elapsed()
		solution, seconds, err := found.Solve(t.ctx, s.problem, n.Graph(), decomposition, t.rowSeed)
		if t.setElapsed(before + seconds); err != nil {
			return fmt.Errorf("%s: %w", Call{&spec, args}.heuristic(), err)
		}
		s.adopt(t, problem.Solution{Graph: solution.Graph, Tree: solution.Tree})
		return nil
	}
	return &spec
}
