package format

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/steinerbook/steinerbook/internal/base/words"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
)

// pointsForm names edges by the coordinates of their ends.
type pointsForm struct {
	*Content
	points *problem.Points
}

func (n *Content) form() form {
	if points, ok := n.Problem.(*problem.Points); ok {
		return pointsForm{n, points}
	}
	return graphForm{n}
}

func (f pointsForm) size() string { return words.Count(f.Terminals, "point") }

func (pointsForm) needsCoordinates() bool { return true }

func (pointsForm) instanceWriter(path string) (Writer, error) {
	if slices.Contains(edgeList.savedAs, Extension(path)) {
		return writePoints, nil
	}
	return nil, fmt.Errorf("cannot save points as %s: use .csv or .stp", path)
}

func (f pointsForm) word(v int) string { return f.coordinates(v) }

func (f pointsForm) writeTable(w io.Writer, edges []int) error {
	return writeSegments(w, f.Content, edges)
}

func (pointsForm) readTable(r *solutionReader, head []byte, text io.Reader, name string) (bool, error) {
	if !hasSegmentHeader(head) {
		return false, nil
	}
	return true, r.readSegmentTable(text, name)
}

// readLine leaves two vertices to be read as an edge, if a program was given candidates.
func (f pointsForm) readLine(r *solutionReader, line, afterEnds []byte) (bool, error) {
	if f.Graph.NumEdges() > 0 && endOfLine(afterEnds) == nil {
		return false, nil
	}
	return true, r.readSegment(line)
}

func (f pointsForm) checked(r *solutionReader) (s problem.Solution, cost float64, err error) {
	switch {
	case r.segments == nil: // a program's tree among the candidates, whose weights were scaled for it
		s, _, err = graphForm{f.Content}.checked(r)
		return s, f.Graph.Cost(r.tree), err
	case r.tree != nil || r.lone != nil:
		return s, 0, errors.New("some edges are given by their vertices, and others by coordinates")
	}
	if s, err = f.points.Join(r.segments); err != nil {
		return s, 0, err
	}
	return s, f.points.Cost(s), nil
}
