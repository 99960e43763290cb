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

// sideColumn is what a side table says of its vertices.
type sideColumn struct {
	noun  string
	words []string // that may head it; an earlier one wins, and the first two are the noun and its plural
	// ofNames says that it holds names, and not numbers.
	ofNames bool
}

// sideTable is a table of vertices and their prizes, costs or groups. Only the network can tell which column has its vertices.
type sideTable struct {
	sideColumn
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

// isHeader reports whether a line is surely the header, wherever it stands. A row of names may well have one of the words.
func (c sideColumn) isHeader(keys []string) bool {
	return c.hasHeading(keys) && (!c.ofNames || textfile.FindColumn(keys, c.words...) >= 0 && slices.ContainsFunc(keys, namesVertices))
}

func (c sideColumn) hasHeading(keys []string) bool {
	return slices.ContainsFunc(keys, func(key string) bool { return slices.Contains(c.words, key) || namesVertices(key) }) &&
		!slices.ContainsFunc(keys[1:], func(key string) bool {
			return key != "" && key != "0" && looksNumeric(strings.ReplaceAll(key, "_", "."))
		})
}

// sideRow takes a vertex, with its label and its field in the side column as the table has them.
type sideRow func(v int, label, field string, line int) error

// readSideTable gives the rows to what start returns. It starts again with the vertices' other names if need be, and keeps those that the table uses.
func (d *parsed) readSideTable(f *File, path string, column sideColumn, start func(*sideTable) sideRow) error {
	t, err := openSideTable(f.ctx, path, column, d.labels.Names)
	if err != nil {
		return err
	}
	note, err := t.read(d.labels.Finder(d.nodes), start(t))
	for i, names := range d.otherNames {
		if err == nil {
			break
		}
		if otherNote, otherErr := t.read(Labels{Names: names}.Finder(d.nodes), start(t)); otherErr == nil {
			note, d.labels.Names, d.otherNames[i], err = otherNote, names, d.labels.Names, nil
		}
	}
	if note != "" {
		d.notef("%s", note)
	}
	return err
}

// openSideTable takes the network's names, which show the table's code page.
func openSideTable(ctx context.Context, path string, column sideColumn, names []string) (*sideTable, error) {
	file, err := textfile.OpenBytes(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // it was only read
	t, content := &sideTable{sideColumn: column, path: path}, bufio.NewReader(file)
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
		return nil, csv.ErrorAt(above.Number, "%s has no %s: %s", textfile.Quote(above.Text), t.noun, t.shape())
	}
	for {
		row, err := csv.Next()
		switch {
		case errors.Is(err, io.EOF):
			return t, t.finishHeader()
		case err != nil && len(t.rows) == 0 && csv.Header == nil:
			return nil, csv.Errorf("%s", t.shape())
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

func (t *sideTable) openText(ctx context.Context, content io.Reader, names []string) error {
	text, err := textfile.New(ctx, content, t.path, names...)
	if err == nil {
		t.csv, err = textfile.NewCSV(text, t.path, t.isHeader)
		t.number = t.csv.Number
	}
	return err
}

// openSheet takes the first sheet whose header has the noun, or else the first that is not empty.
func (t *sideTable) openSheet(ctx context.Context, content io.Reader) error {
	f := &File{ctx: ctx, name: t.path}
	b, err := openArchive(f, content)
	if err != nil {
		return fmt.Errorf("cannot read %s: %w", t.path, err)
	}
	b.readContents()
	for _, needsNoun := range []bool{true, false} {
		for _, s := range b.sheets {
			if b.start(s) != nil || len(bytes.TrimSpace(f.head)) == 0 {
				continue
			}
			t.sheet, t.number = s.name, strictNumber
			if t.csv, err = textfile.NewCommaCSV(f.text, t.path, t.isHeader); err != nil || !needsNoun || t.csv.Column(t.words[:2]...) >= 0 {
				return err
			}
		}
	}
	return fmt.Errorf("cannot read %s: %w", t.path, cmp.Or(b.err, errors.New("the workbook is empty")))
}

func (c sideColumn) shape() string {
	return fmt.Sprintf("each row of a table of %ss is a vertex and its %[1]s", c.noun)
}

// mayBeHeader takes the ",0" of a pandas Series, and above numbers any words. Above names it takes only those that it knows.
func (t *sideTable) mayBeHeader(row []string) bool {
	if !t.ofNames {
		return row[0] == "" || !slices.ContainsFunc(row, func(field string) bool { return looksNumeric(field) || textfile.IsMissing(field) })
	}
	keys := make([]string, len(row))
	for i, field := range row {
		keys[i] = keyOf(field)
	}
	return row[0] == "" && row[len(row)-1] == "0" || t.hasHeading(keys)
}

func (t *sideTable) finishHeader() error {
	if t.titles == nil && len(t.rows) > 1 {
		first := t.rows[0]
		if t.mayBeHeader(first) {
			t.titles, t.unsure, t.rows, t.lines = first, t.lines[0], t.rows[1:], t.lines[1:]
		}
	}
	switch {
	case len(t.rows) == 0:
		return t.csv.ErrorAt(max(t.csv.Line(), 1), "the table lists no %ss", t.noun)
	case t.titles == nil && len(t.rows[0]) != 2:
		return t.csv.ErrorAt(t.lines[0], "a table with %d columns needs a header that calls one of them %s", len(t.rows[0]), t.noun)
	}
	t.keys = make([]string, len(t.rows[0]))
	for i, title := range t.titles {
		t.keys[i] = keyOf(title)
	}
	return nil
}

// count returns in how many rows a column passes a test.
func (t *sideTable) count(column int, test func(field string) bool) (n int) {
	for _, row := range t.rows {
		if test(row[column]) {
			n++
		}
	}
	return n
}

// valueColumn goes by the headings, or else takes the only column that can hold amounts.
func (t *sideTable) valueColumn() (int, error) {
	if i := textfile.FindColumn(t.keys, t.words...); i >= 0 {
		if slices.Contains(t.keys[i+1:], t.keys[i]) {
			return 0, fmt.Errorf("%s: two columns are called %s", t.path, t.titles[i])
		}
		return i, nil
	}
	if len(t.keys) == 2 && (!namesVertices(t.keys[1]) || t.ofNames && namesVertices(t.keys[0])) {
		return 1, nil
	}
	var named, amounts []int
	for i, key := range t.keys {
		if hasAny(key, t.words[:2]) {
			named = append(named, i)
		} else if !namesVertices(key) && (t.ofNames && !namesRows(key) || whyNoWeight(key) == "" && t.count(i, looksNumeric) > 0) {
			amounts = append(amounts, i)
		}
	}
	if named != nil {
		amounts = named
	}
	if len(amounts) != 1 {
		return 0, fmt.Errorf("%s: cannot tell which of the columns %s holds the %ss: call it %[3]s", t.path, words.List(t.titles), t.noun)
	}
	return amounts[0], nil
}

// vertexColumn takes, of the columns that have vertices, one with a heading such as "node", and then the one with most.
func (t *sideTable) vertexColumn(values int, finder *Finder) (best, found int) {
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
		if column == values {
			continue
		}
		count := t.count(column, func(field string) bool { _, ok := finder.lookup(field); return ok })
		if best < 0 || slices.Compare(rank(column, count), rank(best, found)) > 0 {
			best, found = column, count
		}
	}
	return best, found
}

// read returns a note if it had a choice of columns.
func (t *sideTable) read(finder *Finder, take sideRow) (note string, err error) {
	values, err := t.valueColumn()
	if err != nil {
		return "", err
	}
	labels, found := t.vertexColumn(values, finder)
	if labels < 0 {
		return "", t.csv.ErrorAt(t.lines[0], "%s", t.shape())
	}
	for _, above := range t.csv.Above {
		if _, isVertex := finder.lookup(above.Fields[0]); isVertex && t.titles == nil {
			return "", t.csv.ErrorAt(above.Number, "%s is unlike the rows below it: %s", textfile.Quote(above.Text), t.shape())
		}
	}
	rows, lines, headed := t.rows, t.lines, t.titles != nil
	if t.unsure > 0 {
		switch _, isVertex := finder.lookup(t.titles[labels]); {
		case isVertex && t.ofNames && len(t.keys) == 2:
			rows, lines, found, headed = slices.Insert(slices.Clone(rows), 0, t.titles), slices.Insert(slices.Clone(lines), 0, t.unsure), found+1, false
		case isVertex && t.ofNames:
			return "", t.csv.ErrorAt(t.unsure, "a table with %d columns needs a header that calls one of them %s", len(t.keys), t.noun)
		case isVertex:
			return "", t.csv.ErrorAt(t.unsure, "the %s %s is not a number", t.noun, textfile.Quote(t.titles[values]))
		}
	}
	for i, row := range rows {
		v, err := finder.Find(row[labels])
		switch unknown := len(rows) - found; {
		case err == nil:
			err = take(v, row[labels], row[values], lines[i])
		case row[labels] == "" && t.ofNames && t.count(values, func(field string) bool { return field == row[values] }) == 1:
			err = fmt.Errorf("%s %s is empty: the row has no vertex", t.noun, textfile.Quote(row[values]))
		case row[labels] == "":
			err = errors.New("the row has no vertex")
		case unknown > 1:
			err = fmt.Errorf("%w (%d of the %d rows name no vertex)", err, unknown, len(rows))
		}
		if err != nil {
			return "", t.csv.ErrorAt(lines[i], "%w", err)
		}
	}
	if headed && (len(t.keys) > 2 || !t.isHeader(t.keys)) {
		note = fmt.Sprintf("%ss: %s by %s in %s", t.noun, t.heading(values), t.heading(labels), filepath.Base(t.path))
	}
	if t.sheet != "" {
		note = cmp.Or(note, t.noun+"s: "+filepath.Base(t.path)) + ", sheet " + t.sheet
	}
	return note, nil
}

func (t *sideTable) heading(column int) string {
	if t.titles[column] == "" {
		return fmt.Sprintf("column %d", column+1)
	}
	return textfile.Quote(t.titles[column])
}
