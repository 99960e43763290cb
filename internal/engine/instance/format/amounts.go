package format

import (
	"cmp"
	"fmt"
	"math"

	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/solver/graph"
)

// amountCheck refuses a number as a prize or as a cost. text is how it was written.
type amountCheck func(amount float64, text string) error

// amountLine is a line of an STP file that gives a vertex a prize or a cost.
type amountLine struct {
	amount float64
	line   int
}

func (r *stpReader) amount(given map[int]amountLine, v int, word []byte, noun string, check amountCheck) error {
	if len(word) == 0 {
		return fmt.Errorf("vertex %d has no %s; is the file cut short?", v+1, noun)
	} else if earlier := given[v].line; earlier > 0 {
		return fmt.Errorf("vertex %d has a %s on line %d already", v+1, noun, earlier)
	}
	amount, err := parseAmount(word, noun, check)
	given[v] = amountLine{amount, r.lines.Line()}
	return err
}

func parseAmount(word []byte, noun string, check amountCheck) (float64, error) {
	amount, ok := parseNumber(word)
	if !ok {
		return 0, fmt.Errorf("the %s %s is not a number", noun, textfile.Quote(word))
	}
	return amount + 0, check(amount, string(word)) // adding 0 turns -0 into 0
}

func amountsOf(given map[int]amountLine, vertices int) graph.VertexScores {
	amounts := make(graph.VertexScores, vertices)
	for v, line := range given {
		amounts[v] = line.amount
	}
	return amounts
}

// readAmounts returns a number for each vertex from a table, and 0 for those that it leaves out.
func (d *parsed) readAmounts(f *File, path string, column sideColumn, check amountCheck) (amounts graph.VertexScores, err error) {
	err = d.readSideTable(f, path, column, func(t *sideTable) sideRow {
		lineOf := make([]int, d.nodes)
		amounts = make(graph.VertexScores, d.nodes)
		return func(v int, label, field string, line int) error {
			if textfile.IsMissing(field) {
				return fmt.Errorf("the %s is missing: write 0, or leave the row out", column.noun)
			}
			amount, err := t.number(field)
			if err != nil {
				return fmt.Errorf("the %s: %w", column.noun, err)
			}
			if lineOf[v] > 0 && amounts[v] != amount {
				err = fmt.Errorf("%s has another %s on line %d", textfile.Quote(label), column.noun, lineOf[v])
			}
			amounts[v], lineOf[v] = amount+0, line
			return cmp.Or(check(amount, field), err)
		}
	})
	return amounts, err
}

// checkExact refuses amounts whose sums a float64 would round.
func (d *parsed) checkExact(f *File) error {
	for i, amounts := range [][]float64{d.prizes, d.rules.VertexCosts} {
		total := 0.0
		for _, x := range amounts {
			total += math.Abs(x)
		}
		if total >= exactBelow {
			return fmt.Errorf("%s: the %s add up to %g, and 2^53 (about 9e15) is the limit for exact costs; scale them down", f.name, []string{"prizes", "vertex costs"}[i], total)
		}
	}
	return nil
}
