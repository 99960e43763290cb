package results

import (
	"context"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/atomicfile"
	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/internal/engine/instance/format"
	"github.com/steinerbook/steinerbook/internal/engine/rows"
)

// fileFormat is the version of the saved file's layout. It goes up when an older
// program would misread a newer file.
const fileFormat = 1

// Save writes the rows as CSV, gzipped if the path ends in .gz. The standard
// columns come first, then further axes and added columns, and then the methods' order, each instance's checksum, the
// program's version and the file's format. Read gives the rows back.
//
// To a path that ends in .sol (PACE's form) or .dot, it writes the tree that Tree returns.
func (r *Results) Save(path string) error {
	switch extension := strings.ToLower(filepath.Ext(path)); {
	case extension == ".csv", extension == ".gz", extension == "":
		return atomicfile.Write(path, r.WriteCSV)
	case format.IsTreePath(path):
		in, tree, _, err := r.Tree(context.Background())
		if err != nil {
			return err
		}
		return in.SaveTree(path, tree)
	default:
		return fmt.Errorf("cannot save results as %s: use .csv or .csv.gz, or .sol or .dot for a tree, or make a table or a plot first", extension)
	}
}

// WriteCSV writes what Save puts in a file.
func (r *Results) WriteCSV(w io.Writer) error {
	columns := r.savedColumns()
	fields := make([]string, len(columns))
	for i, c := range columns {
		fields[i] = c.Name
	}
	out := textfile.NewCSVWriter(w)
	if err := out.Write(fields...); err != nil {
		return err
	}
	var last Row
	for row := range r.each() {
		for i, c := range columns {
			if c.declared.Level == rows.OfRow || c.declared.Level == rows.OfMethod && row.Method != last.Method || c.declared.Level == rows.OfInstance && row.Instance != last.Instance {
				fields[i] = c.Text(row)
			}
		}
		if err := out.Write(fields...); err != nil {
			return err
		}
		last = *row
	}
	return nil
}

func (r *Results) savedColumns() []Column {
	// A saved gap is only to a published cost. The best found has a column of its own.
	published := rows.Standard(func(in *Instance) float64 { return in.BestKnown })
	var columns []Column
	for i, c := range r.columns {
		if c.Name == "gap" {
			c.declared = published[i]
		}
		if c.declared.Saved {
			columns = append(columns, c)
		}
	}
	record := func(name string, text func(*Instance) string) {
		columns = append(columns, r.all.newColumn(rows.Column{Name: name, Level: rows.OfInstance, Text: func(row *Row) string { return text(row.Instance) }}))
	}
	if len(r.all.bestFound) > 0 {
		record("best_found", func(in *Instance) string {
			if !math.IsNaN(in.BestKnown) {
				return ""
			}
			return formatNumber(r.all.reference(in))
		})
	}
	if len(r.choices) > 0 {
		record("chosen", func(*Instance) string { return formatChoices(r.choices) })
	}
	if added := formatAdded(r.columns); added != "" {
		record(addedColumns, func(*Instance) string { return added })
	}
	standings := r.formatStandings()
	columns = append(columns, r.all.newColumn(rows.Column{Name: methodOrder, Level: rows.OfMethod, Text: func(row *Row) string { return standings[row.Method] }}))
	record("checksum", func(in *Instance) string { return in.Checksum })
	record("version", func(*Instance) string { return r.all.version })
	record("format", func(*Instance) string { return strconv.Itoa(fileFormat) })
	return columns
}

// formatChoices gives text such as "alpha folds=5 + centrality failed=2".
func formatChoices(choices []choice) string {
	texts := make([]string, len(choices))
	for i, c := range choices {
		texts[i] = c.axis
		if c.folds > 0 {
			texts[i] += fmt.Sprintf(" folds=%d", c.folds)
		}
		if c.runs > 0 {
			texts[i] += fmt.Sprintf(" of=%d", c.runs)
		}
		if c.failed > 0 {
			texts[i] += fmt.Sprintf(" failed=%d", c.failed)
		}
	}
	return strings.Join(texts, " + ")
}
