package format

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/steinerbook/steinerbook/internal/base/spelling"
	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/internal/base/words"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/plane"
)

// pointFormats take the place of formats if there is a metric.
var pointFormats = []*Format{stpPoints, tsplib, estein, pointTable}

// Metrics are the values of Options.Metric.
var Metrics = []string{string(problem.Rectilinear), string(problem.Euclidean)}

const (
	giveMetric = `give metric = "rectilinear" or "euclidean" to load, or --metric to solve and verify`
	ifPoints   = "if the file is a list of points, " + giveMetric
)

var errNeedsMetric = errors.New("the file is a list of points: " + giveMetric)

// mayBePoints is true of a file that is read as a network, though only the lack of a metric says so.
func (f *File) mayBePoints() bool {
	if f.Options.Metric != "" || f.Options.GivesTerminals() || f.head == nil {
		return false
	}
	if f.Format == edgeList {
		return hasPointHeader(f.head)
	}
	return f.Format == orLibrary && len(f.rows) > 3 && len(f.rows[0]) == 1 && len(f.rows[2]) == 2 && len(f.rows[3]) == 2 && len(f.rows[1]) <= 2
}

type asPoints struct{ Options }

func (o Options) interpretation() interpretation {
	if o.Metric != "" {
		return asPoints{o}
	}
	return asNetwork{o}
}

func (o asPoints) problemIn(d *parsed, _ *graph.Graph) (problem.Problem, error) {
	return problem.NewPoints(o.Metric, d.points)
}

func (o asPoints) check() error {
	switch {
	case !slices.Contains(Metrics, string(o.Metric)):
		return fmt.Errorf("no metric is named %q%s", o.Metric, spelling.HintOrList(string(o.Metric), Metrics))
	case o.GivesTerminals() || o.Ends != nil || o.Weight != "":
		return errors.New("with a metric the file is a list of points, all of which are joined: it has no terminals, prizes, root, ends or weight to choose")
	case o.rulesAsked() != problem.Steiner:
		return fmt.Errorf("%s cannot be combined with %s", o.rulesAsked().Title(), o.Metric.Title())
	case o.Format != "" && pointFormatNamed(o.Format) == nil:
		return fmt.Errorf("points come in the formats csv, estein, stp and tsplib, not %q", o.Format)
	}
	return nil
}

func pointFormatNamed(name string) *Format {
	if i := slices.IndexFunc(pointFormats, func(f *Format) bool { return slices.Contains(f.names, textfile.Key(name)) }); i >= 0 {
		return pointFormats[i]
	}
	return nil
}

func (o asPoints) detect(f *File) (_ *Format, recognised bool) {
	if asked := pointFormatNamed(o.Format); asked != nil {
		asked.recognise(f) // for the counts that it finds
		return asked, true
	}
	if i := slices.IndexFunc(pointFormats, func(format *Format) bool { return format.recognise(f) }); i >= 0 {
		return pointFormats[i], true
	}
	return unheadedPoints, false
}

// pointList is the points of one instance as they are read.
type pointList struct {
	parsed
	listed int
	seen   map[graph.Point]bool
}

func newPointList() *pointList { return &pointList{seen: map[graph.Point]bool{}} }

// add leaves out a point that is there already. One without a name is named by its place in the list, from 1.
func (l *pointList) add(at graph.Point, name string) error {
	if l.listed++; l.listed > plane.MaxPoints {
		return fmt.Errorf("there are more points than the limit of %d", plane.MaxPoints)
	}
	if name == "" {
		name = strconv.Itoa(l.listed)
	}
	if !l.seen[at] {
		l.seen[at], l.points, l.labels.Names = true, append(l.points, at), append(l.labels.Names, name)
	}
	return nil
}

func (l *pointList) finish() *parsed {
	if repeats := l.listed - len(l.points); repeats > 0 {
		l.notef("%s counted once", words.Count(repeats, "repeated point"))
	}
	l.nodes, l.terminals, l.seen = len(l.points), make([]int, len(l.points)), nil
	for v := range l.terminals {
		l.terminals[v] = v
	}
	return &l.parsed
}

func parseCoordinate(word []byte) (float64, error) {
	if len(word) == 0 {
		return 0, errors.New("a coordinate is missing")
	}
	x, ok := parseNumber(word)
	if !ok || math.IsNaN(x) || math.IsInf(x, 0) {
		return 0, fmt.Errorf("the coordinate %s is not a finite number", textfile.Quote(word))
	}
	return x + 0, nil // adding 0 turns -0 into 0
}

// parsePoint reads x and y, which must end the line.
func parsePoint(rest []byte) (at graph.Point, err error) {
	x, rest := cut(rest)
	y, rest := cut(rest)
	if at.X, err = parseCoordinate(x); err != nil {
		return at, err
	}
	if at.Y, err = parseCoordinate(y); err != nil {
		return at, err
	}
	if z, _ := cut(rest); len(z) > 0 {
		return at, fmt.Errorf("unexpected %s after x and y: only points in the plane are supported", textfile.Quote(z))
	}
	return at, nil
}
