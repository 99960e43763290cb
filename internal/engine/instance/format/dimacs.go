package format

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/solver/graph"
)

// dimacs is the format of the 9th DIMACS Implementation Challenge, on shortest paths: "p sp n m", then
// "a u v w" for each arc. Other challenges have "e u v" for an edge, and PACE's have just "u v".
var dimacs = &Format{
	names: []string{"dimacs"},
	recognise: func(f *File) bool {
		if len(f.rows) == 0 || !isDIMACSProblem(f.rows[0]) {
			return false
		}
		f.Edges, _ = parseCount(f.rows[0][3], "edges", graph.MaxEdges)
		return true
	},
	read: single(readDIMACS),
}

func isDIMACSProblem(row [][]byte) bool {
	return len(row) == 4 && is(row[0], "p") && allNumbers(row[2:]) &&
		slices.Contains([]string{"sp", "edge", "edges", "col", "tw", "td"}, strings.ToLower(string(row[1])))
}

func readDIMACS(f *File) (*parsed, error) {
	m := &matrixReader{collector: newCollector(f)}
	err := eachRow(f.lines(), cutFirst, func(row [][]byte, line int) error {
		switch {
		case m.countLine == 0 && !isDIMACSProblem(row):
			return errors.New(`expected a line such as "p sp 4 5", with the numbers of vertices and arcs`)
		case m.countLine == 0:
			return m.setCounts(row[2], row[3], line)
		case is(row[0], "a"):
			return m.addEntry(row[1:], true, forward, line)
		case is(row[0], "e"):
			return m.addEntry(row[1:], len(row) > 3, bothWays, line)
		case allNumbers(row[:1]):
			return m.addEntry(row, len(row) > 2, bothWays, line)
		}
		return fmt.Errorf("expected an arc or an edge, found %s", textfile.Quote(row[0]))
	})
	if path := coordinatesBeside(f); err == nil && path != "" {
		err = m.readCoordinates(path)
	}
	return m.finishEntries(err)
}

// coordinatesBeside returns the path of a .gr file's .co file, or nothing.
func coordinatesBeside(f *File) string {
	stem, ok := strings.CutSuffix(strings.TrimSuffix(f.name, ".gz"), ".gr")
	if !ok || f.onDisk == nil {
		return ""
	}
	// The challenge's graphs of travel times share the coordinates of its graphs of distances.
	for _, stem := range []string{stem, strings.Replace(stem, "USA-road-t.", "USA-road-d.", 1)} {
		for _, path := range []string{stem + ".co", stem + ".co.gz"} {
			if _, err := os.Stat(path); err == nil {
				return path
			}
		}
	}
	return ""
}

func (m *matrixReader) readCoordinates(path string) error {
	text, err := textfile.Open(m.file.ctx, path)
	if err != nil {
		return err
	}
	defer text.Close()
	var placed []placement
	err = eachRow(textfile.NewLines(text, path), cutFirst, func(row [][]byte, _ int) error {
		if is(row[0], "p") {
			return nil
		} else if len(row) != 4 || !is(row[0], "v") || len(placed) == m.nodes {
			return fmt.Errorf(`expected "v id x y" for each of the %d vertices of %s`, m.nodes, filepath.Base(m.file.name))
		}
		v, err := parseVertex(row[1], 1, m.nodes)
		at, ok := parsePosition(string(row[2]) + " " + string(row[3]))
		if placed = append(placed, placement{v, at}); err == nil && !ok {
			return errors.New("a coordinate is not a finite number")
		}
		return err
	})
	if m.points = pointsOf(placed, m.nodes); err == nil && m.points == nil {
		return fmt.Errorf("%s does not place all %d vertices of %s; %w", path, m.nodes, filepath.Base(m.file.name), errCutShort)
	}
	// The road networks are in millionths of a degree. No northing in metres is as large.
	const million = 1e6
	unit := ""
	if !slices.ContainsFunc(m.points, func(at graph.Point) bool {
		return math.Abs(at.Y) <= 10*million || offTheGlobe(graph.Point{X: at.X / million, Y: at.Y / million})
	}) {
		m.geography.Degrees, unit = true, ", in millionths of a degree"
		for v, at := range m.points {
			m.points[v] = graph.Point{X: at.X / million, Y: at.Y / million}
		}
	}
	m.notef("coordinates: %s%s", filepath.Base(path), unit)
	return err
}
