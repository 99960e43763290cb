package format

import (
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/solver/steiner"
)

// Terminals as leaves have no other mark than the Problem line.
var leavesRule = rule{
	kind: problem.Terminal, title: "Terminal Steiner tree", signs: []string{"^_terminal_steiner"},
	finish: func(r *stpReader, called bool) error {
		r.rules.Leaves = called
		return nil
	},
	afterRoot: func(_ *parsed, p steiner.Problem) (steiner.Problem, error) {
		if !p.Leaves {
			return p, nil
		}
		return p, p.Validate()
	},
}
