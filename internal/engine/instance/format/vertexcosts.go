package format

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/solver/steiner"
)

var vertexCostRule = rule{
	kind: problem.NodeWeighted, title: "Node-weighted Steiner tree", signs: []string{"_node_weight"},
	lines:  map[string]stpLine{"nw": {"", (*stpReader).vertexCost}},
	finish: (*stpReader).finishVertexCosts,
	asked:  func(o Options) bool { return o.VertexCosts != "" },
	follow: func(d *parsed, f *File) (err error) {
		if d.rules.VertexCosts != nil {
			d.notef("the table's vertex costs take the place of the file's")
		}
		d.rules.VertexCosts, err = d.readAmounts(f, f.Options.VertexCosts, costColumn, checkCost)
		return err
	},
	mark: func(p steiner.Problem) vertexMark {
		if p.VertexCosts == nil {
			return vertexMark{}
		}
		return vertexMark{"cost", "double", func(v int) string { return textfile.FormatExact(p.VertexCosts[v]) }}
	},
	write: func(w *stpWriter) {
		if w.VertexCosts == nil {
			return
		}
		w.sections = append(w.sections, func(out *bufio.Writer) {
			fmt.Fprintln(out, "SECTION NodeWeights")
			for _, cost := range w.VertexCosts {
				fmt.Fprintln(out, "NW", textfile.FormatExact(cost))
			}
			fmt.Fprint(out, "END\n\n")
		})
	},
}

var costColumn = sideColumn{noun: "cost", words: strings.Fields("cost costs vertex_cost node_cost weight node_weight vertex_weight price value")}

func checkCost(cost float64, text string) error {
	switch {
	case cost < 0:
		return fmt.Errorf("the cost %s is negative; a gain for taking a vertex is a prize", textfile.Quote(text))
	case math.IsNaN(cost) || math.IsInf(cost, 0):
		return fmt.Errorf("the cost %s is not finite", textfile.Quote(text))
	}
	return nil
}

// vertexCost reads an NW line. Files have "NW cost" for each vertex in turn, and "NW vertex cost" is taken too.
func (r *stpReader) vertexCost(rest []byte) (err error) {
	word, after := cut(rest)
	second, _ := cut(after)
	v, inTurn := len(r.costLines), len(second) == 0
	switch {
	case r.costLines == nil:
		r.costLines, r.costsInTurn = map[int]amountLine{}, inTurn
	case inTurn != r.costsInTurn:
		return errors.New("some NW lines name their vertex, and others do not; is the file cut short?")
	}
	if !inTurn {
		v, rest, err = r.vertex(rest)
		word, after = cut(rest)
	} else if v >= r.nodes {
		err = fmt.Errorf("there are more NW lines than the %d vertices", r.nodes)
	}
	if err != nil {
		return err
	}
	return cmp.Or(r.amount(r.costLines, v, word, "cost", checkCost), endOfLine(after))
}

func (r *stpReader) finishVertexCosts(called bool) error {
	switch section := r.seen["SECTION nodeweights"]; {
	case r.costLines == nil && section > 0:
		return atLine{section, errors.New("the section NodeWeights has no NW line")}
	case r.costLines == nil && called:
		return errOnlyCalled("node-weighted", "NW line")
	case r.costsInTurn && len(r.costLines) < r.nodes:
		return atLine{r.costLines[len(r.costLines)-1].line, fmt.Errorf("there are %d NW lines for %d vertices; is the file cut short?", len(r.costLines), r.nodes)}
	case r.costLines != nil:
		r.rules.VertexCosts = amountsOf(r.costLines, r.nodes)
	}
	return nil
}
