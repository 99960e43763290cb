package format

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/solver/prize"
	"github.com/steinerbook/steinerbook/solver/steiner"
)

// With prizes, the terminals that are read are the vertices that a tree must have.
var prizeRule = rule{
	kind: problem.Prize, title: "Prize-Collecting Steiner Problem in Graphs", signs: []string{"_prize"},
	lines: map[string]stpLine{
		"tp":    {"terminals", (*stpReader).prize},
		"rootp": {"", func(r *stpReader, rest []byte) error { return cmp.Or(r.readRoot(rest), r.once("RootP")) }},
	},
	finish: (*stpReader).finishPrizes,
	asked:  func(o Options) bool { return o.Prizes != "" },
	follow: func(d *parsed, f *File) (err error) {
		d.displaceTerminals(f, "prizes")
		d.prizes, err = d.readAmounts(f, f.Options.Prizes, prizeColumn, checkPrize)
		return err
	},
	rootUse: func(d *parsed) rootUse {
		if d.prizes == nil {
			return 0
		}
		return firstByDefault
	},
	beforeRoot: func(d *parsed, p steiner.Problem) (steiner.Problem, error) {
		if d.prizes == nil {
			return p, nil
		}
		return p.WithPrizes(d.prizes, slices.Sorted(slices.Values(d.terminals))...)
	},
	write: writePrizes,
	mark: func(p steiner.Problem) vertexMark {
		if p.Graph.Prizes() == nil {
			return vertexMark{}
		}
		return vertexMark{"prize", "double", func(v int) string {
			if p.Prizes != nil && p.Prizes[v] < 0 {
				return textfile.FormatExact(p.Prizes[v])
			}
			return textfile.FormatExact(p.Graph.Prizes()[v])
		}}
	},
}

// The maximum-weight connected subgraph has prizes of either sign, which its files give as "T vertex score", and edges without weights.
var scoreRule = rule{
	kind: problem.ConnectedSubgraph, title: "Maximum Node Weight Connected Subgraph",
	signs: []string{"_maximum_node_weight", "_maximum_weight", "_connected_subgraph", "_mwcs"},
	finish: func(r *stpReader, called bool) error {
		if called && r.prizeLines == nil {
			return errOnlyCalled("a connected subgraph", "T line with a score")
		}
		return nil
	},
}

var prizeColumn = sideColumn{noun: "prize", words: strings.Fields("prize prizes profit profits reward penalty revenue benefit score value weight")}

func checkPrize(amount float64, text string) error {
	if math.IsNaN(amount) || math.IsInf(amount, 0) {
		return fmt.Errorf("the prize %s is not finite; a vertex that every tree must have is a root", textfile.Quote(text))
	}
	return nil
}

// prize reads a TP line, or a T line with a score.
func (r *stpReader) prize(rest []byte) error {
	v, rest, err := r.vertex(rest)
	if err != nil {
		return err
	}
	if r.prizeLines == nil {
		r.prizeLines = map[int]amountLine{}
	}
	word, rest := cut(rest)
	return cmp.Or(r.amount(r.prizeLines, v, word, "prize", checkPrize), endOfLine(rest))
}

func (r *stpReader) finishPrizes(called bool) error {
	switch marked := r.prizeLines != nil || r.seen["RootP"] > 0; {
	case r.firstUnweighted > 0 && r.prizeLines == nil:
		return atLine{r.firstUnweighted, errNoWeight}
	case r.firstScore > 0 && r.heaviest > 0:
		return atLine{r.firstScore, errors.New("a number after a terminal is a score, for a file whose edges have no weights: write a prize as TP, or a vertex's cost as NW")}
	case !marked && !called:
		return nil
	case !marked && len(r.terminals) > 0:
		return errors.New("the Problem line says that it is prize-collecting, but no TP line gives a prize")
	}
	r.prizes = amountsOf(r.prizeLines, r.nodes)
	// The file's count stands, unless it has more than the terminals in it.
	hasPrize := func(t int) bool { return r.prizeLines[t].line > 0 }
	if r.members == nil && !slices.ContainsFunc(r.prizes, func(x float64) bool { return x < 0 }) && !slices.ContainsFunc(r.terminals, hasPrize) {
		r.listed = r.claimedTerminals
	}
	return nil
}

func writePrizes(w *stpWriter) {
	if w.Graph.Prizes() == nil {
		return
	}
	amounts := slices.Clone(w.Graph.Prizes())
	for v, amount := range amounts { // the graph has neither the negative prizes nor those of required vertices
		if amounts[v] = 0; amount > 0 && !math.IsInf(amount, 1) {
			amounts[v] = amount
		} else if w.Prizes != nil {
			amounts[v] = w.Prizes[v]
		}
	}
	w.required = prize.Roots(w.Graph)
	w.counted = len(w.required)
	if len(w.required) > 0 {
		if !slices.Contains(w.required, w.root) {
			w.root = w.required[0]
		}
		w.firstLines = []string{fmt.Sprint("RootP ", w.root+1)} // in place of Root
		w.required = slices.DeleteFunc(w.required, func(v int) bool { return v == w.root })
	}
	keyword := "TP"
	if w.unweighted = w.counted == 0 && problem.Kind(w.Kind()) == problem.ConnectedSubgraph; w.unweighted {
		keyword = "T"
	}
	var listed []int
	for v, amount := range amounts {
		if amount != 0 || w.unweighted {
			listed = append(listed, v)
		}
	}
	w.counted += len(listed)
	w.terminalLines = append(w.terminalLines, func(out *bufio.Writer) {
		for _, v := range listed {
			fmt.Fprintln(out, keyword, v+1, textfile.FormatExact(amounts[v]))
		}
	})
}
