package format

import (
	"bufio"
	"cmp"
	"fmt"

	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/solver/steiner"
)

// STP has no line for a required edge, so RequiredEdge is ours. It stands among the terminals, as those of a forest do.
var requiredEdgesRule = rule{
	kind: problem.RequiredEdges, title: string(problem.RequiredEdges),
	lines: map[string]stpLine{
		"requirededge": {"terminals", func(r *stpReader, rest []byte) error {
			u, rest, err := r.vertex(rest)
			if err != nil {
				return err
			}
			v, rest, err := r.vertex(rest)
			r.rules.RequiredEdges, r.ruleLines = append(r.rules.RequiredEdges, [2]int{u, v}), r.ruleLines+1
			return cmp.Or(err, endOfLine(rest))
		}},
	},
	finish: func(r *stpReader, called bool) error {
		if called && r.rules.RequiredEdges == nil {
			return errOnlyCalled("a problem with required edges", "RequiredEdge line")
		}
		return nil
	},
	afterRoot: func(_ *parsed, p steiner.Problem) (steiner.Problem, error) {
		edges := p.RequiredEdges
		if p.RequiredEdges = nil; edges == nil {
			return p, nil
		}
		return p.WithRequiredEdges(edges)
	},
	write: func(w *stpWriter) {
		w.terminalLines = append(w.terminalLines, func(out *bufio.Writer) {
			for _, ends := range w.RequiredEdges {
				fmt.Fprintln(out, "RequiredEdge", ends[0]+1, ends[1]+1)
			}
		})
	},
}
