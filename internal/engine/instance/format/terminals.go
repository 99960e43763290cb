package format

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/textfile"
)

const giveTerminals = `name them, as in load(…, terminals = ["a", "b"]) or --terminals a,b, or draw them with pick_terminals`

// replaceTerminals puts the terminals of the options in place of the file's.
func (d *parsed) replaceTerminals(f *File) error {
	terminals, err := d.givenTerminals(f, d.labels)
	for i, names := range d.otherNames {
		if err == nil {
			break
		}
		if others, otherErr := d.givenTerminals(f, Labels{Names: names}); otherErr == nil {
			terminals, d.labels.Names, d.otherNames[i], err = others, names, d.labels.Names, nil // the user thinks in these
		}
	}
	given := f.Options.Terminals
	if len(given) == 1 && f.listed == nil && plainNumber(given[0]) != "" {
		if err != nil {
			return fmt.Errorf("%w; pick_terminals(%s) draws that many terminals", err, given[0])
		}
		d.notef("the one terminal is vertex %s, whereas pick_terminals(%[1]s) draws that many", given[0])
	}
	d.terminals, d.lacks = terminals, nil
	return err
}

func (d *parsed) givenTerminals(f *File, labels Labels) ([]int, error) {
	finder := labels.Finder(d.nodes)
	listed, note := f.listed.choose(finder)
	terminals, err := finder.FindAll(slices.Concat(f.Options.Terminals, listed))
	switch {
	case err != nil && f.listed != nil:
		return nil, fmt.Errorf("%s: in the terminals of %s, %w", f.name, f.listed.path, err)
	case err != nil:
		return nil, fmt.Errorf("%s: in terminals, %w", f.name, err)
	case len(terminals) == 0:
		return nil, fmt.Errorf("%s has a header, but lists no terminals", f.listed.path)
	case note != "":
		d.notef("terminals: %s", note)
	}
	return terminals, nil
}

// terminalsFile has a name on each line, or is a table with names in its first column.
// A name may hold commas and spaces, so only the vertices can tell which.
type terminalsFile struct {
	path  string
	lines []string
	table [][]string // nil if the lines make no table
}

// readTerminalsFile returns nil for an empty path.
func readTerminalsFile(ctx context.Context, path string) (*terminalsFile, error) {
	if path == "" {
		return nil, nil
	}
	text, err := textfile.ReadFile(ctx, path)
	if err != nil {
		return nil, err
	}
	if err := textfile.CheckMemory(int64(strings.Count(text, "\n"))*4*textBytes, sizeOf(path)); err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", path, err)
	}
	t := &terminalsFile{path: path}
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); line != "" && !strings.HasPrefix(line, "sep=") {
			t.lines = append(t.lines, line)
		}
	}
	if t.lines == nil {
		return nil, fmt.Errorf("%s lists no terminals", path)
	}
	table, err := textfile.NewCSV(strings.NewReader(text), path, func(keys []string) bool { return slices.ContainsFunc(keys, namesVertices) })
	if err == nil && table.Header != nil {
		t.table = append(t.table, table.Titles)
	}
	for err == nil {
		var row []string
		if row, err = table.Next(); err == nil {
			t.table = append(t.table, slices.Clone(row))
		}
	}
	// Lines with unequal numbers of words are names with spaces.
	isShort := func(row []string) bool { return table.IsSpaced() && row[len(row)-1] == "" }
	if !errors.Is(err, io.EOF) || len(table.Above) > 0 && table.Header == nil || slices.ContainsFunc(t.table, isShort) {
		t.table = nil
	}
	return t, nil
}

// names are for choosing the code page of the network's file.
func (t *terminalsFile) names() (names []string) {
	if t == nil {
		return nil
	}
	for _, row := range t.table {
		names = append(names, row[0])
	}
	return append(names, t.lines...)
}

// choose returns the labels of the reading in which most are vertices, and what that took for granted.
func (t *terminalsFile) choose(finder *Finder) (labels []string, note string) {
	if t == nil {
		return nil, ""
	}
	isVertex := func(label string) bool { _, ok := finder.lookup(label); return ok }
	count := func(labels []string) int {
		return len(labels) - len(slices.DeleteFunc(slices.Clone(labels), isVertex))
	}
	for _, line := range t.lines {
		if !isVertex(line) {
			if strings.HasPrefix(line, "#") {
				continue
			}
			line = textfile.Unquote(line)
		}
		labels = append(labels, line)
	}
	isHeader := false
	if len(t.table) == 1 && count(t.table[0]) > max(1, count(labels)) {
		return t.table[0], "the one line of " + filepath.Base(t.path)
	} else if column, headed := t.firstColumn(); count(column) > count(labels) {
		labels, isHeader, note = column, headed, "the first column of "+filepath.Base(t.path)
	}
	if len(labels) == 0 || isVertex(labels[0]) {
		return labels, note
	}
	key := textfile.Key(labels[0])
	isNumber := func(label string) bool { return plainNumber(label) != "" }
	if isHeader || namesVertices(key) || key == "x" || len(labels) > 1 && !isNumber(labels[0]) && isNumber(labels[1]) ||
		strings.EqualFold(filepath.Base(t.path), key+"s"+filepath.Ext(t.path)) {
		return labels[1:], fmt.Sprintf("those under %s in %s", textfile.Quote(labels[0]), filepath.Base(t.path))
	}
	return labels, note
}

// firstColumn passes over a column without a heading, where pandas and R put row numbers.
func (t *terminalsFile) firstColumn() (labels []string, headed bool) {
	if len(t.table) == 0 {
		return nil, false
	}
	first := t.table[0]
	column := max(0, slices.IndexFunc(first, func(field string) bool { return field != "" }))
	for _, row := range t.table {
		labels = append(labels, row[column])
	}
	for i, field := range first {
		headed = headed || namesVertices(textfile.Key(field)) || len(t.table) > 1 && !looksNumeric(field) && looksNumeric(t.table[1][i])
	}
	return labels, headed
}
