package format

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/plane"
)

// A tree that joins points is written and read as segments, each by the coordinates of its ends.
var segmentColumns = []string{"x1", "y1", "x2", "y2"}

// maxSegments is more than a tree of the most points needs, corners included.
const maxSegments = 4 * plane.MaxPoints

func (n *Content) coordinates(v int) string {
	at := n.Graph.Points()[v]
	return textfile.FormatExact(at.X) + " " + textfile.FormatExact(at.Y)
}

func writeSegments(w io.Writer, n *Content, edges []int) error {
	out := textfile.NewCSVWriter(w)
	if err := out.Write(slices.Concat([]string{"from", "to", "weight"}, segmentColumns)...); err != nil {
		return err
	}
	for _, e := range edges {
		edge := n.Graph.Edge(e)
		u, v := n.Graph.Points()[edge.U], n.Graph.Points()[edge.V]
		fields := []string{n.Labels.Of(edge.U), n.Labels.Of(edge.V)}
		for _, x := range []float64{edge.Weight, u.X, u.Y, v.X, v.Y} {
			fields = append(fields, textfile.FormatExact(x))
		}
		if err := out.Write(fields...); err != nil {
			return err
		}
	}
	return nil
}

func isSegmentHeader(keys []string) bool {
	return !slices.ContainsFunc(segmentColumns, func(key string) bool { return !slices.Contains(keys, key) })
}

func hasSegmentHeader(head []byte) bool {
	table, err := textfile.NewCSV(bytes.NewReader(head), "", isSegmentHeader)
	return err == nil && table.Header != nil
}

func (r *solutionReader) readSegmentTable(text io.Reader, name string) error {
	table, err := textfile.NewCSV(text, name, isSegmentHeader)
	if err != nil {
		return err
	}
	return table.Each(func(row []string) (err error) {
		var ends [4]float64
		for i, key := range segmentColumns {
			if ends[i], err = coordinateIn(table, key, row[table.Column(key)]); err != nil {
				return err
			}
		}
		return r.addSegment(ends[:])
	})
}

// readSegment reads x1 y1 x2 y2, or the x y of a tree of one point.
func (r *solutionReader) readSegment(line []byte) error {
	var ends []float64
	for word, rest := cut(line); len(word) > 0 && len(ends) <= 4; word, rest = cut(rest) {
		x, err := parseCoordinate(word)
		if err != nil {
			return err
		}
		ends = append(ends, x)
	}
	switch points := r.Graph.Points(); {
	case len(ends) == 4:
		return r.addSegment(ends)
	case len(ends) == 2 && len(points) == 1 && points[0] == graph.Point{X: ends[0], Y: ends[1]}:
		r.lone = append(r.lone[:min(len(r.lone), 1)], 0)
		return nil
	}
	return errors.New("expected a segment, as x1 y1 x2 y2")
}

func (r *solutionReader) addSegment(ends []float64) error {
	if len(r.segments) == maxSegments {
		return fmt.Errorf("there are more segments than the limit of %d", maxSegments)
	}
	r.segments = append(r.segments, plane.Segment{{X: ends[0], Y: ends[1]}, {X: ends[2], Y: ends[3]}})
	return nil
}
