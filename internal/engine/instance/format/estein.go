package format

import (
	"errors"
	"fmt"

	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/plane"
)

// estein is OR-Library's form for points: the number of instances, and for each the number of
// points and their x and y. A file of one instance may leave out the first number.
var estein = &Format{
	names: []string{"estein", "orlibrary"}, HasTerminals: true,
	recognise: func(f *File) bool {
		if len(f.rows) < 2 || len(f.rows[0]) != 1 || !allNumbers(f.rows[0]) || !allNumbers(f.rows[1]) || len(f.rows[1]) > 2 {
			return false
		}
		if hasSeveralPointLists(f) {
			parts, _ := parseCount(f.rows[0][0], "instances", maxParts)
			f.Parts = max(parts, 1)
		}
		return true
	},
	read: readEstein,
}

func hasSeveralPointLists(f *File) bool { return len(f.rows) > 1 && len(f.rows[1]) == 1 }

func readEstein(f *File, yield func(*parsed) bool) error {
	r, parts := &numberReader{lines: f.lines(), file: f}, 1
	if hasSeveralPointLists(f) {
		if parts = r.count("instances", maxParts); parts == 0 {
			r.check(errors.New("the file says that it holds no instances"))
		}
	}
	for part := range parts {
		list, count := newPointList(), r.count("points", plane.MaxPoints)
		for list.listed < count && r.err == nil {
			// A point is one line, so that a missing coordinate does not shift the others.
			x, err := parseCoordinate(r.item(list.listed, count, "points"))
			r.check(err)
			word, rest := cut(r.rest)
			y, err := parseCoordinate(word)
			r.check(errors.Join(err, endOfLine(rest)))
			r.rest = nil
			r.check(list.add(graph.Point{X: x, Y: y}, ""))
		}
		if part == parts-1 {
			if word := r.word(); len(word) > 0 {
				r.check(fmt.Errorf("unexpected %s after the last point; are the counts right?", textfile.Quote(word)))
			}
		}
		if r.err != nil || !yield(list.finish()) {
			break
		}
	}
	return r.err
}
