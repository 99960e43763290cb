package results

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/steinerbook/steinerbook/internal/base/settings"
	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/internal/base/words"
)

// maxRows is the most rows that a file may hold, as many as an experiment may make.
const maxRows = 20_000_000

// Read loads what Save wrote, also after a spreadsheet has sorted it or saved it
// in another way. Only instance and cost are required, so other programs'
// results can be read too. A column that is not one of Save's is an axis, unless
// it only remarks on rows that the pipeline and the seed tell apart already.
// Gaps are computed again. Trees and the histories of searches are not in the file.
func Read(ctx context.Context, path string) (*Results, error) {
	lines, err := countRows(ctx, path)
	if err != nil {
		return nil, err
	}
	text, err := textfile.Open(ctx, path)
	if err != nil {
		return nil, err
	}
	defer text.Close()
	return read(ctx, text, lines)
}

// titleLines is room for the lines of a file that are not rows.
const titleLines = 1000

var errTooManyRows = fmt.Errorf("there are more than the limit of %s rows", words.Thousands(maxRows))

// countRows lets Read take its memory at once, or refuse before it takes any.
// It is 0 for a pipe, which can be read only once. Read meets any other error again.
func countRows(ctx context.Context, path string) (int, error) {
	if info, err := os.Stat(settings.ExpandHome(path)); err != nil || !info.Mode().IsRegular() {
		return 0, nil
	}
	text, err := textfile.Open(ctx, path)
	if err != nil {
		return 0, err
	}
	defer text.Close()
	lines, count, quotes, size := textfile.NewLines(text, path), 0, 0, 0
	fits := func() error { return textfile.CheckMemory(int64(count)*rowBytes, text.Size()) }
	// Unpacking does not get round the limit on rows, so that one is named if it is quickly reached.
	const quickToCount = 100 << 20
	for line, err := lines.Next(); err == nil && (size < quickToCount || fits() == nil); line, err = lines.Next() {
		size, quotes = size+len(line), quotes+bytes.Count(line, []byte{'"'})
		if len(line) > 0 && quotes%2 == 0 { // else a field goes on in the next line
			count++
		}
		if count > maxRows+titleLines {
			return 0, lines.Errorf("%w", errTooManyRows)
		}
	}
	if err := fits(); err != nil {
		return 0, lines.Errorf("%w", err)
	}
	return count, nil
}

func read(ctx context.Context, text *textfile.Text, lines int) (*Results, error) {
	csv, err := textfile.NewCSV(text, text.Name, func(keys []string) bool {
		return slices.Contains(keys, "instance") && (slices.Contains(keys, "cost") || slices.Contains(keys, "format"))
	})
	if err != nil {
		return nil, err
	}
	if csv.Header == nil {
		return nil, fmt.Errorf("%s holds no results: no line is a header with the columns instance and cost", text.Name)
	}
	f, err := newReader(csv)
	if err != nil {
		return nil, err
	}
	f.rows = make([]Row, 0, lines)
	for {
		if f.fields, err = csv.Next(); errors.Is(err, io.EOF) {
			r, err := f.results()
			if err == nil {
				noteLookalikes(ctx, text.Name, r.all.instances)
			}
			return r, err
		} else if err != nil {
			return nil, err
		}
		if slices.Equal(f.fields, csv.Titles) {
			continue // files that were joined end to end
		}
		for _, field := range f.fields {
			if err := text.CheckName(field, csv.Line()); err != nil {
				return nil, err
			}
		}
		f.readRow()
		if err := cmp.Or(f.err, textfile.CheckMemory(f.memory(), text.Size())); err != nil {
			return nil, csv.Errorf("%w", err)
		}
	}
}
