package format

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/internal/base/words"
	"github.com/steinerbook/steinerbook/solver/graph"
)

// prizeWords name a prize; an earlier one wins.
var prizeWords = strings.Fields("prize prizes profit profits reward penalty revenue benefit score value weight")

// prizeTable is a table of vertices and prizes. Only the network can tell which column has its vertices.
type prizeTable struct {
	path   string
	sheet  string // if it is in a workbook
	csv    *textfile.CSV
	number func(field string) (float64, error)
	titles []string // nil without a header
	keys   []string
	rows   [][]string
	lines  []int
	unsure int // the line of a header that may be a row with a mistake, or 0
}

func isPrizeHeader(keys []string) bool {
	return slices.ContainsFunc(keys, func(key string) bool { return slices.Contains(prizeWords, key) || namesVertices(key) }) &&
		!slices.ContainsFunc(keys[1:], func(key string) bool {
			return key != "" && key != "0" && looksNumeric(strings.ReplaceAll(key, "_", "."))
		})
}

// readPrizeTable takes the network's names, which show the table's code page.
func readPrizeTable(ctx context.Context, path string, names []string) (*prizeTable, error) {
	file, err := textfile.OpenBytes(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // it was only read
	t, content := &prizeTable{path: path}, bufio.NewReader(file)
	if start, _ := content.Peek(len(xlsx.magic)); string(start) == xlsx.magic {
		err = t.openSheet(ctx, content)
	} else {
		err = t.openText(ctx, content, names)
	}
	if err != nil {
		return nil, err
	}
	csv, size := t.csv, sizeOf(t.path)
	t.titles = csv.Titles
	if csv.Header == nil && len(csv.Above) > 0 && len(csv.Above[len(csv.Above)-1].Fields) == 1 {
		above := csv.Above[len(csv.Above)-1]
		return nil, csv.ErrorAt(above.Number, "%s has no prize: %s", textfile.Quote(above.Text), prizeRows)
	}
	for {
		row, err := csv.Next()
		switch {
		case errors.Is(err, io.EOF):
			return t, t.finishHeader()
		case err != nil && len(t.rows) == 0 && csv.Header == nil:
			return nil, csv.Errorf(prizeRows)
		case err != nil:
			return nil, err
		case len(t.rows) == graph.MaxVertices:
			return nil, csv.Errorf("the table has more rows than the limit of %d", graph.MaxVertices)
		}
		if err := textfile.CheckMemory(int64(len(t.rows)*(textBytes*len(row)+2*textBytes)), size); err != nil {
			return nil, csv.Errorf("%w", err)
		}
		t.rows, t.lines = append(t.rows, slices.Clone(row)), append(t.lines, csv.Line())
	}
}

func (t *prizeTable) openText(ctx context.Context, content io.Reader, names []string) error {
	text, err := textfile.New(ctx, content, t.path, names...)
	if err == nil {
		t.csv, err = textfile.NewCSV(text, t.path, isPrizeHeader)
		t.number = t.csv.Number
	}
	return err
}

// openSheet takes the first sheet whose header names prizes, or else the first that is not empty.
func (t *prizeTable) openSheet(ctx context.Context, content io.Reader) error {
	f := &File{ctx: ctx, name: t.path}
	b, err := openArchive(f, content)
	if err != nil {
		return fmt.Errorf("cannot read %s: %w", t.path, err)
	}
	b.readContents()
	for _, needsPrizes := range []bool{true, false} {
		for _, s := range b.sheets {
			if b.start(s) != nil || len(bytes.TrimSpace(f.head)) == 0 {
				continue
			}
			t.sheet, t.number = s.name, strictNumber
			if t.csv, err = textfile.NewCommaCSV(f.text, t.path, isPrizeHeader); err != nil || !needsPrizes || t.csv.Column(prizeWords[:2]...) >= 0 {
				return err
			}
		}
	}
	return fmt.Errorf("cannot read %s: %w", t.path, cmp.Or(b.err, errors.New("the workbook is empty")))
}

const prizeRows = "each row of a table of prizes is a vertex and its prize"

// finishHeader takes a first row without numbers for a header, whatever its words, and so the ",0" of a pandas Series.
func (t *prizeTable) finishHeader() error {
	if t.titles == nil && len(t.rows) > 1 {
		first := t.rows[0]
		if first[0] == "" || !slices.ContainsFunc(first, func(field string) bool { return looksNumeric(field) || textfile.IsMissing(field) }) {
			t.titles, t.unsure, t.rows, t.lines = first, t.lines[0], t.rows[1:], t.lines[1:]
		}
	}
	switch {
	case len(t.rows) == 0:
		return t.csv.ErrorAt(max(t.csv.Line(), 1), "the table lists no prizes")
	case t.titles == nil && len(t.rows[0]) != 2:
		return t.csv.ErrorAt(t.lines[0], "a table with %d columns needs a header that calls one of them prize", len(t.rows[0]))
	}
	t.keys = make([]string, len(t.rows[0]))
	for i, title := range t.titles {
		t.keys[i] = keyOf(title)
	}
	return nil
}

// count returns in how many rows a column passes a test.
func (t *prizeTable) count(column int, test func(field string) bool) (n int) {
	for _, row := range t.rows {
		if test(row[column]) {
			n++
		}
	}
	return n
}

// prizeColumn goes by the headings, or else takes the only column that can hold amounts.
func (t *prizeTable) prizeColumn() (int, error) {
	if i := textfile.FindColumn(t.keys, prizeWords...); i >= 0 {
		if slices.Contains(t.keys[i+1:], t.keys[i]) {
			return 0, fmt.Errorf("%s: two columns are called %s", t.path, t.titles[i])
		}
		return i, nil
	}
	if len(t.keys) == 2 && !namesVertices(t.keys[1]) {
		return 1, nil
	}
	var named, amounts []int
	for i, key := range t.keys {
		if hasAny(key, prizeWords[:2]) {
			named = append(named, i)
		} else if !namesVertices(key) && whyNoWeight(key) == "" && t.count(i, looksNumeric) > 0 {
			amounts = append(amounts, i)
		}
	}
	if named != nil {
		amounts = named
	}
	if len(amounts) != 1 {
		return 0, fmt.Errorf("%s: cannot tell which of the columns %s holds the prizes: call it prize", t.path, words.List(t.titles))
	}
	return amounts[0], nil
}

// vertexColumn takes, of the columns that have vertices, one with a heading such as "node", and then the one with most.
func (t *prizeTable) vertexColumn(prizes int, finder *Finder) (best, found int) {
	rank := func(column, count int) []int {
		heading := 0
		if key := t.keys[column]; namesVertices(key) && namesRows(key) {
			heading = 1
		} else if namesVertices(key) {
			heading = 2
		}
		return []int{min(count, 1), heading, count}
	}
	best = -1
	for column := range t.keys {
		if column == prizes {
			continue
		}
		count := t.count(column, func(field string) bool { _, ok := finder.lookup(field); return ok })
		if best < 0 || slices.Compare(rank(column, count), rank(best, found)) > 0 {
			best, found = column, count
		}
	}
	return best, found
}

// read returns the prize of each of so many vertices, and a note if it had a choice of columns.
func (t *prizeTable) read(finder *Finder, vertices int) (prizes graph.VertexScores, note string, err error) {
	amounts, err := t.prizeColumn()
	if err != nil {
		return nil, "", err
	}
	labels, found := t.vertexColumn(amounts, finder)
	if t.unsure > 0 {
		if _, isVertex := finder.lookup(t.titles[labels]); isVertex {
			return nil, "", t.csv.ErrorAt(t.unsure, "the prize %s is not a number", textfile.Quote(t.titles[amounts]))
		}
	}
	prizes, lineOf := make(graph.VertexScores, vertices), make([]int, vertices)
	for i, row := range t.rows {
		line := t.lines[i]
		v, err := finder.Find(row[labels])
		if unknown := len(t.rows) - found; err != nil && row[labels] == "" {
			err = errors.New("the row has no vertex")
		} else if err != nil && unknown > 1 {
			err = fmt.Errorf("%w (%d of the %d rows name no vertex)", err, unknown, len(t.rows))
		}
		prize, prizeErr := t.prize(row[amounts])
		if err = cmp.Or(err, prizeErr); err == nil && lineOf[v] > 0 && prizes[v] != prize {
			err = fmt.Errorf("%s has another prize on line %d", textfile.Quote(row[labels]), lineOf[v])
		}
		if err != nil {
			return nil, "", t.csv.ErrorAt(line, "%w", err)
		}
		prizes[v], lineOf[v] = prize, line
	}
	if t.titles != nil && (len(t.keys) > 2 || !isPrizeHeader(t.keys)) {
		note = fmt.Sprintf("prizes: %s by %s in %s", t.heading(amounts), t.heading(labels), filepath.Base(t.path))
	}
	if t.sheet != "" {
		note = cmp.Or(note, "prizes: "+filepath.Base(t.path)) + ", sheet " + t.sheet
	}
	return prizes, note, nil
}

func (t *prizeTable) heading(column int) string {
	if t.titles[column] == "" {
		return fmt.Sprintf("column %d", column+1)
	}
	return textfile.Quote(t.titles[column])
}

func (t *prizeTable) prize(field string) (float64, error) {
	if textfile.IsMissing(field) {
		return 0, errors.New("the prize is missing: write 0, or leave the row out")
	}
	prize, err := t.number(field)
	if err != nil {
		return 0, fmt.Errorf("the prize: %w", err)
	}
	return checkPrize(prize, field)
}
