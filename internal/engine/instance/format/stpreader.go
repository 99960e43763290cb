package format

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/solver/graph"
)

// otherProblems maps the keywords and sections that mark a different problem to its name.
var otherProblems = map[string]string{
	"arcs": "directed", "a": "directed", "aa": "directed",
	"profits":     "profit-collecting",
	"nodeweights": "node-weighted", "nw": "node-weighted",
	"hopconstraint":  "size-limited",
	"maximumdegrees": "degree-limited", "maxdegrees": "degree-limited", "md": "degree-limited",
	"obstacles": "obstacle-avoiding", "rr": "obstacle-avoiding",
	"groups": "group", "g": "group",
	"budget": "budget-limited", "tb": "budget-limited",
}

func refuse(kind string, sign []byte) error {
	return fmt.Errorf("%s marks a %s Steiner problem; that is not supported",
		textfile.Quote(bytes.TrimSpace(sign)), kind)
}

type stpReader struct {
	draft
	lines   *textfile.Lines
	section string // in lower case; empty between sections
	// seen holds the line of each section and count that may come only once.
	seen             map[string]int
	claimedTerminals int
	root, hops       int
	called           problem.Kind      // by a Problem line
	prizeLines       map[int]prizeLine // by vertex
	placed           []placement
	offPlane         int // the first line with fewer or more than two coordinates
}

type placement struct {
	vertex int
	at     graph.Point
}

func readSTP(f *File) (*draft, error) {
	r, err := scanSTP(f)
	if err != nil {
		return nil, err
	}
	if r.hops > 0 && r.root < 0 { // it may then limit the edges of the whole tree
		return nil, f.errorAt(r.seen["HopLimit"], `"HopLimit" marks a hop-limited problem, which needs a Root line to count the hops from`)
	}
	if err := checkDeclared(r.nodes, 2*r.edges+len(r.terminals)+len(r.prizeLines)+len(r.placed)); err != nil {
		return nil, f.errorAt(r.seen["Nodes"], "%w", err)
	}
	if err := r.finish(); err != nil {
		return nil, r.lines.Errorf("%w", err)
	}
	return &r.draft, nil
}

// scanSTP reads every line.
func scanSTP(f *File) (*stpReader, error) {
	lines := f.lines()
	r := &stpReader{lines: lines, draft: draft{labels: Labels{First: 1}}, seen: map[string]int{}, root: -1}
	err := lines.Each(func(line []byte) error {
		if lines.Line()%4096 == 0 || r.section == "tree" {
			if err := f.checkMemory(r.memory() + 2*valueBytes*len(r.placed)); err != nil {
				return err
			}
		}
		return r.read(line)
	})
	if err != nil {
		return nil, err
	}
	if err := r.checkEnd(); err != nil {
		return nil, lines.Errorf("%w", err)
	}
	return r, nil
}

// plainEdge takes a valid "E u v w" of whole numbers, as nearly every line is.
func (r *stpReader) plainEdge(line []byte) bool {
	if len(line) < 2 || line[0] != 'E' || line[1] > ' ' || r.edges >= r.claimed || r.section != "graph" {
		return false
	}
	u, end := digits(line, 1)
	v, end := digits(line, end)
	weight, end := digits(line, end)
	if end != len(line) || min(u, v) < 1 || max(u, v) > int64(r.nodes) {
		return false
	}
	r.addEdge(int(u-1), int(v-1), float64(weight), r.lines.Line())
	return true
}

func (r *stpReader) read(line []byte) error {
	if r.plainEdge(line) {
		return nil
	}
	keyword, rest := cutFirst(line)
	switch {
	case len(keyword) == 0:
		return nil
	case r.section == "graph" && is(keyword, "e"):
		return r.edge(rest)
	case r.section == "terminals" && is(keyword, "t"):
		return r.terminal(line, rest)
	case r.section == "terminals" && is(keyword, "tp"):
		return r.prize(rest)
	case r.section == "coordinates" && len(bytes.Trim(keyword, "Dd")) == 0:
		return r.point(rest)
	case is(keyword, "section"):
		return r.open(line, rest)
	case is(keyword, "end"), is(keyword, "eof"):
		return r.close()
	case r.section == "comment":
		return r.comment(line, keyword, rest)
	case r.section == "tree": // Decomposition
		r.decomposition = append(append(r.decomposition, bytes.TrimSpace(line)...), '\n')
	case r.section == "presolve":
		return r.presolved(keyword, rest)
	case r.section == "" || r.section == "graph" || r.section == "terminals":
		return r.declaration(keyword, rest)
	}
	return nil // in a section that a solver can skip
}

func (r *stpReader) open(line, rest []byte) error {
	if err := r.close(); err != nil {
		return err
	}
	name, _ := cut(rest)
	r.section = strings.ToLower(string(name))
	if r.seen["OrgNodes"] > 0 && (r.section == "coordinates" || r.section == "tree" || r.seen["SECTION "+r.section] > 0) {
		r.section = "of the original graph" // which presolving has reduced to this one
	}
	if kind, other := otherProblems[r.section]; other {
		return refuse(kind, line)
	}
	switch r.section {
	case "":
		return errors.New("the section has no name")
	case "comments":
		r.section = "comment"
	case "graph", "terminals":
		return r.once("SECTION " + r.section)
	}
	return nil
}

func (r *stpReader) once(what string) error {
	if line := r.seen[what]; line > 0 {
		return fmt.Errorf("%s was given on line %d already; a file holds one instance", what, line)
	}
	r.seen[what] = r.lines.Line()
	return nil
}

func (r *stpReader) close() error {
	section := r.section
	r.section = ""
	switch {
	case section == "graph" && r.seen["Edges"] > 0 && r.edges != r.claimed:
		return fmt.Errorf("line %d says Edges %d, but there are %d; is the file cut short?", r.seen["Edges"], r.claimed, r.edges)
	case section == "terminals" && r.seen["Terminals"] > 0 && !r.hasClaimedTerminals():
		return fmt.Errorf("line %d says Terminals %d, but there are %d", r.seen["Terminals"], r.claimedTerminals, len(r.terminals)+len(r.prizeLines))
	}
	return nil
}

// declaration reads any line that is not an edge, a terminal or a point.
func (r *stpReader) declaration(keyword, rest []byte) (err error) {
	if kind, other := otherProblems[strings.ToLower(string(keyword))]; other && r.section != "" {
		return refuse(kind, keyword)
	}
	count := func(name, what string, limit int) (int, error) {
		word, more := cut(rest)
		n, err := parseCount(word, what, limit)
		if err == nil {
			err = endOfLine(more)
		}
		if err == nil {
			err = r.once(name)
		}
		return n, err
	}
	switch {
	case r.section == "graph" && is(keyword, "nodes"):
		r.nodes, err = count("Nodes", "vertices", graph.MaxVertices)
	case r.section == "graph" && is(keyword, "edges"):
		r.claimed, err = count("Edges", "edges", graph.MaxEdges)
	case r.section == "terminals" && is(keyword, "terminals"):
		r.claimedTerminals, err = count("Terminals", "terminals", graph.MaxVertices)
	case is(keyword, "hoplimit"):
		if r.hops, err = count("HopLimit", "hops", graph.MaxVertices); err == nil && r.hops == 0 {
			err = errors.New("the HopLimit must be 1 or more")
		}
	case r.section != "" && is(keyword, "root"):
		r.root, _, err = r.vertex(rest)
	case r.section != "" && is(keyword, "rootp"):
		if r.root, _, err = r.vertex(rest); err == nil {
			err = r.once("RootP")
		}
	case r.section != "" && is(keyword, "optimal"): // in some copies of SteinLib; optima come from tables
	case r.section != "":
		err = fmt.Errorf("unknown keyword %s in section %s", textfile.Quote(keyword), r.section)
	case len(r.seen) > 0 && (is(keyword, "e") || is(keyword, "t") || is(keyword, "tp") || is(keyword, "rootp")):
		err = fmt.Errorf("this %s line is outside any section", keyword)
	}
	return err // other text between sections is the header or a remark
}

// presolved reads what is said of a graph that is the rest of a larger one.
func (r *stpReader) presolved(keyword, rest []byte) error {
	word, _ := cut(rest)
	switch fixed, ok := parseNumber(word); {
	case is(keyword, "orgnodes"):
		return r.once("OrgNodes")
	case !is(keyword, "fixed"):
	case !ok:
		return fmt.Errorf("the Fixed weight %s is not a number", textfile.Quote(word))
	case fixed != 0:
		r.notef("presolving has fixed edges of weight %s, which costs leave out: add it for the original graph", textfile.FormatCost(fixed))
	}
	return nil
}

// comment refuses what a Problem line calls a problem that is not supported.
func (r *stpReader) comment(line, keyword, rest []byte) error {
	if !is(keyword, "problem") {
		r.changed = r.changed || bytes.Contains(rest, []byte(ChangedRemark))
		return nil
	}
	name := textfile.Key(string(rest))
	r.called = problemCalled(name)
	for _, sign := range [][2]string{
		{"node_weight", "node-weighted"}, {"maximum_weight", "node-weighted"},
		{"degree", "degree-limited"}, {"directed", "directed"}, {"arborescence", "directed"},
	} {
		if strings.Contains("_"+name, "_"+sign[0]) {
			return refuse(sign[1], line)
		}
	}
	return nil
}

func (r *stpReader) vertex(line []byte) (v int, rest []byte, err error) {
	if r.nodes == 0 && r.seen["Nodes"] == 0 {
		return 0, nil, errors.New("a Nodes line in SECTION Graph must come before any vertex")
	}
	word, rest := cut(line)
	v, err = parseVertex(word, 1, r.nodes)
	return v, rest, err
}

func (r *stpReader) edge(rest []byte) error {
	u, rest, err := r.vertex(rest)
	if err != nil {
		return err
	}
	v, rest, err := r.vertex(rest)
	if err != nil {
		return err
	}
	word, rest := cut(rest)
	if len(word) == 0 {
		return errors.New("the edge has no weight: the file is cut short, or is a node-weighted problem, which is not supported")
	}
	weight, err := parseWeight(word)
	switch {
	case err != nil:
		return err
	case r.edges >= r.claimed && r.seen["Edges"] > 0:
		return fmt.Errorf("line %d says Edges %d, but there are more", r.seen["Edges"], r.claimed)
	case r.edges >= graph.MaxEdges:
		return fmt.Errorf("there are more edges than the limit of %d", graph.MaxEdges)
	}
	r.addEdge(u, v, weight, r.lines.Line())
	return endOfLine(rest)
}

func (r *stpReader) terminal(line, rest []byte) error {
	t, rest, err := r.vertex(rest)
	if err != nil {
		return err
	}
	word, _ := cut(rest)
	if _, weighted := parseNumber(word); weighted {
		return refuse("node-weighted", line)
	}
	if len(r.terminals) >= graph.MaxVertices {
		return fmt.Errorf("there are more terminals than the limit of %d", graph.MaxVertices)
	}
	r.terminals = append(r.terminals, t)
	return endOfLine(rest)
}

// point reads a D, DD or DDD line, and keeps the first two coordinates.
func (r *stpReader) point(rest []byte) error {
	v, rest, err := r.vertex(rest)
	if err != nil {
		return err
	}
	x, rest := cut(rest)
	y, rest := cut(rest)
	if z, _ := cut(rest); r.offPlane == 0 && (len(y) == 0 || len(z) > 0) {
		r.offPlane = r.lines.Line()
	}
	var at graph.Point
	if at.X, err = parseCoordinate(x); err == nil && len(y) > 0 {
		at.Y, err = parseCoordinate(y)
	}
	if err != nil {
		return err
	}
	if len(r.placed) >= 2*graph.MaxVertices {
		return errors.New("there are too many coordinates")
	}
	r.placed = append(r.placed, placement{v, at})
	return nil
}

func (r *stpReader) checkEnd() error {
	open := r.section
	if err := r.close(); err != nil {
		return err
	}
	switch {
	case open != "":
		return fmt.Errorf("the file ends inside section %s, with no END; is it cut short?", open)
	case r.seen["Nodes"] == 0:
		return errors.New("the file has no SECTION Graph with a Nodes line")
	}
	return nil
}

func (r *stpReader) finish() error {
	switch {
	case r.edges == 0 && (r.seen["SECTION terminals"] == 0 || len(r.terminals) > 1) && len(r.placed) > 0:
		return errNeedsMetric
	case r.seen["SECTION terminals"] == 0:
		r.lacks = r.lines.Errorf("the file has no SECTION Terminals; is it cut short?")
	}
	if r.root >= 0 && !slices.Contains(r.terminals, r.root) {
		r.terminals = append(r.terminals, r.root)
	}
	r.points = pointsOf(r.placed, r.nodes)
	return cmp.Or(r.finishPrizes(), r.poseConstraint())
}

// pointsOf returns nil unless every vertex has a place.
func pointsOf(placed []placement, n int) []graph.Point {
	if len(placed) < n || n == 0 {
		return nil
	}
	points, has := make([]graph.Point, n), make([]bool, n)
	for _, p := range placed {
		points[p.vertex], has[p.vertex] = p.at, true
	}
	if slices.Contains(has, false) {
		return nil
	}
	return points
}
