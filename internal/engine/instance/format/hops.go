package format

import (
	"errors"
	"fmt"

	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/solver/graph"
)

var hopRule = rule{
	kind: problem.Hop, title: "Hop-limited Steiner tree", signs: []string{"_hop"},
	lines: map[string]stpLine{"hoplimit": {"", func(r *stpReader, rest []byte) (err error) {
		if r.rules.Hops, err = r.count(rest, "HopLimit", "hops", graph.MaxVertices); err == nil && r.rules.Hops == 0 {
			err = errors.New("the HopLimit must be 1 or more")
		}
		return err
	}}},
	finish: func(r *stpReader, called bool) error {
		switch hops := r.rules.Hops; {
		case hops == 0 && called:
			return errOnlyCalled("hop-limited", "HopLimit")
		case hops == 0:
		case r.root == nil && r.rules.Forest == nil: // it may then limit the edges of the whole tree
			return atLine{r.seen["HopLimit"], errors.New(`"HopLimit" marks a hop-limited problem, which needs a Root line to count the hops from`)}
		default:
			r.fromRoot = true
			r.notef("HopLimit %d is read as depth, the most edges between the root and a terminal, and not as the most arcs in the whole tree, which it is in the DIMACS challenge's hop-constrained files", hops)
		}
		return nil
	},
	write: func(w *stpWriter) {
		if w.Hops > 0 {
			w.graphLines = append(w.graphLines, fmt.Sprint("HopLimit ", w.Hops))
			w.nameRoot()
		}
	},
}
