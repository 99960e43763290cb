package format

import (
	"bufio"
	"cmp"
	"fmt"
	"slices"

	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/solver/steiner"
)

// STP has no lines for a forest, so TreeCost and TreeRoot are ours. They stand among the terminals,
// where a program that does not know them will stop, whereas it would skip a section.
// A Problem line has no sign of it, since "Steiner forest" often means another problem, of pairs.
var forestRule = rule{
	kind: problem.Forest, title: string(problem.Forest),
	lines: map[string]stpLine{
		"treecost": {"terminals", func(r *stpReader, rest []byte) (err error) {
			word, rest := cut(rest)
			r.forest().TreeCost, err = parseAmount(word, "cost", checkCost)
			return cmp.Or(err, endOfLine(rest), r.once("TreeCost"))
		}},
		"treeroot": {"terminals", func(r *stpReader, rest []byte) error {
			root, rest, err := r.vertex(rest)
			r.forest().Roots, r.ruleLines = append(r.forest().Roots, root), r.ruleLines+1
			return cmp.Or(err, endOfLine(rest))
		}},
	},
	finish: func(r *stpReader, called bool) error {
		if called && r.rules.Forest == nil {
			return errOnlyCalled("a forest", "TreeCost or TreeRoot line")
		}
		return nil
	},
	mark: func(p steiner.Problem) vertexMark {
		if p.Forest == nil || len(p.Forest.Roots) == 0 {
			return vertexMark{}
		}
		return rootMark(p.Forest.Roots...)
	},
	write: func(w *stpWriter) {
		if w.Forest == nil {
			return
		}
		w.terminalLines = append(w.terminalLines, func(out *bufio.Writer) {
			fmt.Fprintln(out, "TreeCost", textfile.FormatExact(w.Forest.TreeCost))
			for _, root := range slices.Compact(slices.Sorted(slices.Values(w.Forest.Roots))) {
				fmt.Fprintln(out, "TreeRoot", root+1)
			}
		})
	},
}

func (r *stpReader) forest() *steiner.Forest {
	r.rules.Forest = cmp.Or(r.rules.Forest, new(steiner.Forest))
	return r.rules.Forest
}
