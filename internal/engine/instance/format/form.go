package format

import (
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/steinerbook/steinerbook/internal/base/words"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
)

// form is what differs between the files of a problem in a graph and those of one of points.
type form interface {
	size() string
	needsCoordinates() bool
	instanceWriter(path string) (Writer, error)
	// word is a vertex in PACE's form of a solution.
	word(v int) string
	writeTable(w io.Writer, edges []int) error
	// readTable and readLine read what only this form has, and report whether it was that.
	readTable(r *solutionReader, head []byte, text io.Reader, name string) (bool, error)
	readLine(r *solutionReader, line, afterEnds []byte) (bool, error)
	// checked returns what was read and its cost, unless it is no solution.
	checked(r *solutionReader) (s problem.Solution, cost float64, err error)
}

// InstanceWriter returns the writer of a whole instance that a path's extension chooses. It refuses the formats that would lose the problem.
func (n *Content) InstanceWriter(path string) (Writer, error) {
	if slices.Contains(stp.savedAs, Extension(path)) {
		return WriteSTP, nil
	}
	return n.form().instanceWriter(path)
}

// graphForm names edges by their ends.
type graphForm struct{ *Content }

func (f graphForm) size() string { return words.Count(f.Edges, "edge") }

func (graphForm) needsCoordinates() bool { return false }

func (f graphForm) instanceWriter(path string) (Writer, error) {
	kind := f.problem().Kind()
	if slices.ContainsFunc(rules, func(r rule) bool { return kind.Has(r.kind) && !r.inEveryFormat }) {
		return nil, fmt.Errorf("cannot save %s: only .stp has a place for %s", path, kind.Title())
	}
	return writerFor(path, "an instance", func(f *Format) Writer { return f.writeGraph })
}

// word quotes a name that is not one word.
func (f graphForm) word(v int) string {
	label := f.Labels.Of(v)
	if first, _ := cutFirst([]byte(label)); string(first) != label || label[0] == '"' || is(first, "value") {
		return strconv.Quote(label)
	}
	return label
}

func (graphForm) readTable(*solutionReader, []byte, io.Reader, string) (bool, error) {
	return false, nil
}

func (graphForm) readLine(*solutionReader, []byte, []byte) (bool, error) { return false, nil }
