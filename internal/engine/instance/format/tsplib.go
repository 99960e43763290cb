package format

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/solver/plane"
)

// tsplib is Reinelt's format for tours. Its NODE_COORD_SECTION holds the points.
var tsplib = &Format{
	names: []string{"tsplib", "tsp"}, Extensions: []string{".tsp"}, HasTerminals: true,
	recognise: func(f *File) bool {
		return slices.ContainsFunc(f.rows, func(row [][]byte) bool {
			key, _ := tsplibEntry(bytes.Join(row, []byte(" ")))
			return key == "node_coord_section" || key == "edge_weight_type" && bytes.Contains(bytes.Join(row, nil), []byte(":"))
		})
	},
	read: single(readTSPLIB),
}

// tsplibWithoutMetric stands for tsplib among the formats of networks.
var tsplibWithoutMetric = &Format{
	names: tsplib.names, Extensions: tsplib.Extensions, HasTerminals: true, recognise: tsplib.recognise,
	read: func(f *File, _ func(*parsed) bool) error { return fmt.Errorf("%s: %w", f.name, errNeedsMetric) },
}

// tsplibEntry splits "KEY : value", or the name of a section.
func tsplibEntry(line []byte) (key, value string) {
	key, value, _ = strings.Cut(string(line), ":")
	return textfile.Key(key), strings.TrimSpace(value)
}

type tsplibReader struct {
	*pointList
	section                  string
	dimension, dimensionLine int
	numbers                  map[string]bool
}

func readTSPLIB(f *File) (*parsed, error) {
	r, lines := &tsplibReader{pointList: newPointList(), numbers: map[string]bool{}}, f.lines()
	if err := lines.Each(func(line []byte) error { return r.read(line, lines.Line()) }); err != nil {
		return nil, err
	}
	switch {
	case r.listed == 0:
		return nil, lines.Errorf("the file has no points in a NODE_COORD_SECTION")
	case r.dimensionLine > 0 && r.listed != r.dimension:
		return nil, lines.Errorf("line %d says DIMENSION %d, but there are %d points; is the file cut short?", r.dimensionLine, r.dimension, r.listed)
	}
	return r.finish(), nil
}

func (r *tsplibReader) read(line []byte, number int) (err error) {
	first, rest := cut(line)
	if len(first) == 0 {
		return nil
	}
	if _, isData := parseNumber(first); isData {
		if r.section != "node_coord_section" {
			return nil
		}
		at, err := parsePoint(rest)
		if err != nil {
			return err
		}
		if r.numbers[string(first)] {
			return fmt.Errorf("there are two points with the number %.40s", first)
		}
		r.numbers[string(first)] = true
		return r.add(at, string(first))
	}
	switch key, value := tsplibEntry(line); {
	case strings.HasSuffix(key, "_section") || key == "eof":
		r.section = key
	case r.section == "node_coord_section":
		return fmt.Errorf("expected the number of a point, found %s", textfile.Quote(first))
	case key == "dimension":
		word, _ := cut([]byte(value))
		r.dimensionLine = number
		r.dimension, err = parseCount(word, "points", plane.MaxPoints)
	case key == "edge_weight_type" && strings.HasPrefix(textfile.Key(value), "geo"):
		r.notef("latitudes and longitudes are taken as coordinates in the plane")
	}
	return err
}
