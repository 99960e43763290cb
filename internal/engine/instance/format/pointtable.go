package format

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/solver/graph"
)

// pointTable is a table with a row for each point.
var pointTable = &Format{
	names: []string{"csv", "tsv", "table"}, HasTerminals: true,
	recognise: func(f *File) bool {
		return hasPointHeader(f.head) || len(f.rows) > 0 && !slices.ContainsFunc(f.rows, func(row [][]byte) bool { return len(row) != 2 || !allNumbers(row) })
	},
	read: single(readPointTable),
}

// unheadedPoints is what any other file is taken for. In a folder, it is left out.
var unheadedPoints = &Format{read: single(readPointTable)}

// pointHeadings are the usual headings of x and y, best first. The last four are in degrees.
var pointHeadings = [][2]string{
	{"x", "y"}, {"pos_x", "pos_y"}, {"point_x", "point_y"}, {"coord_x", "coord_y"}, {"xcoord", "ycoord"}, {"easting", "northing"},
	{"lon", "lat"}, {"lng", "lat"}, {"long", "lat"}, {"longitude", "latitude"},
}

// pointColumns finds the coordinates. A heading may go on with a unit, as in "x (mm)".
func pointColumns(keys []string) (x, y int, inDegrees bool) {
	for _, matches := range []func(key, heading string) bool{
		func(key, heading string) bool { return key == heading },
		func(key, heading string) bool { return strings.HasPrefix(key, heading+"_") },
	} {
		for i, headings := range pointHeadings {
			x = slices.IndexFunc(keys, func(key string) bool { return matches(key, headings[0]) })
			y = slices.IndexFunc(keys, func(key string) bool { return matches(key, headings[1]) })
			if x >= 0 && y >= 0 {
				return x, y, i >= len(pointHeadings)-4
			}
		}
	}
	return -1, -1, false
}

func isPointHeader(keys []string) bool {
	x, _, _ := pointColumns(keys)
	return x >= 0
}

func hasPointHeader(head []byte) bool {
	table, err := textfile.NewCSV(bytes.NewReader(head), "", isPointHeader)
	return err == nil && table.Header != nil
}

func coordinateIn(table *textfile.CSV, column, field string) (float64, error) {
	if textfile.IsMissing(field) {
		return 0, fmt.Errorf("the coordinate %s is missing", column)
	}
	x, err := table.Number(field)
	if err == nil && (math.IsNaN(x) || math.IsInf(x, 0)) {
		err = fmt.Errorf("%s is not finite", textfile.Quote(field))
	}
	if err != nil {
		return 0, fmt.Errorf("the coordinate %s: %w", column, err)
	}
	return x + 0, nil // adding 0 turns -0 into 0
}

func isSummaryLabel(field string) bool {
	return slices.ContainsFunc([]string{"total", "totals", "grand total", "sum", "mean", "average"}, func(label string) bool {
		return strings.EqualFold(strings.TrimSuffix(field, ":"), label)
	})
}

func readPointTable(f *File) (*parsed, error) {
	const needsHeader = "a table of points needs a header with the columns x and y"
	table, err := textfile.NewCSV(f.text, f.name, isPointHeader)
	if err != nil {
		return nil, err
	}
	list, names := newPointList(), table.Column("name", "label", "id", "pin", "point", "node", "vertex", "city", "town")
	x, y, inDegrees := pointColumns(table.Header)
	switch {
	case table.Header == nil && table.Above != nil:
		return nil, table.ErrorAt(table.Above[0].Number, "%s is not a point: %s", textfile.Quote(table.Above[0].Text), needsHeader)
	case table.Header == nil:
		x, y = 0, 1
	case slices.Index(table.Header[x+1:], table.Header[x]) >= 0 || slices.Index(table.Header[y+1:], table.Header[y]) >= 0:
		return nil, table.Errorf("two columns have the heading of one coordinate")
	case inDegrees:
		list.notef("longitudes and latitudes are taken as coordinates in the plane; for true lengths, project them first")
	case table.Column("z") >= 0:
		list.notef("the column z is left out")
	}
	for {
		row, err := table.Next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		if table.Header == nil && (len(row) != 2 || list.listed == 0 && !looksNumeric(row[0])) {
			return nil, table.Errorf(needsHeader)
		}
		if i := slices.IndexFunc(row, isSummaryLabel); i >= 0 {
			return nil, table.Errorf("%s looks like a row that sums up the others: remove it, or rename the point", textfile.Quote(row[i]))
		}
		var at graph.Point
		if at.X, err = coordinateIn(table, "x", row[x]); err == nil {
			at.Y, err = coordinateIn(table, "y", row[y])
		}
		name := ""
		if names >= 0 && err == nil {
			if err := f.source.CheckName(row[names], table.Line()); err != nil {
				return nil, err
			}
			name = strings.Clone(cleanName(row[names]))
		}
		if err == nil {
			err = list.add(at, name)
		}
		if err != nil {
			return nil, table.Errorf("%w", err)
		}
	}
	if list.listed == 0 {
		return nil, f.errorAt(table.Line(), "the file has no points")
	}
	if sorted := slices.Sorted(slices.Values(list.labels.Names)); len(slices.Compact(sorted)) < len(list.points) {
		list.notef("the column %s has repeats, so points are numbered from 1", table.Titles[names])
		list.labels = Labels{First: 1}
	}
	return list.finish(), nil
}

func writePoints(w io.Writer, n *Content, _ []int) error {
	out := textfile.NewCSVWriter(w)
	if err := out.Write("name", "x", "y"); err != nil {
		return err
	}
	for _, v := range n.Graph.Terminals() {
		at := n.Graph.Points()[v]
		if err := out.Write(n.Labels.Of(v), textfile.FormatExact(at.X), textfile.FormatExact(at.Y)); err != nil {
			return err
		}
	}
	return nil
}
