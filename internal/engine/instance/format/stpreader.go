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
	"profits":        "profit-collecting",
	"hopconstraint":  "size-limited",
	"maximumdegrees": "degree-limited", "maxdegrees": "degree-limited", "md": "degree-limited",
	"obstacles": "obstacle-avoiding", "rr": "obstacle-avoiding",
	"budget": "budget-limited", "tb": "budget-limited",
}

func refuse(kind string, sign []byte) error {
	return fmt.Errorf("%s marks a %s Steiner problem; that is not supported",
		textfile.Quote(bytes.TrimSpace(sign)), kind)
}

type stpReader struct {
	parsed
	lines   *textfile.Lines
	section string // in lower case; empty between sections
	// seen holds the line of each section and count that may come only once.
	seen             map[string]int
	claims           string // what the file says of the number of edges, in a sentence
	claimedTerminals int
	called           problem.Kind // by a Problem line
	placed           []placement
	offPlane         int // the first line with fewer or more than two coordinates

	// What the rules keep until the end of the file.
	ruleLines                               int // that take memory, beside those in maps by vertex
	asksForArcs                             bool
	fifthField, firstScore, firstUnweighted int                // the first line that has one, or is one
	unweighted                              int                // edges
	prizeLines, costLines                   map[int]amountLine // by vertex
	costsInTurn                             bool
	claimedGroups, memberLines              int
	members                                 map[int][]int // by group
	inGroups                                map[int]bool
}

// atLine is an error that is found at the end of a file, and lies on an earlier line.
type atLine struct {
	line int
	error
}

type placement struct {
	vertex int
	at     graph.Point
}

func readSTP(f *File) (*parsed, error) {
	r, err := scanSTP(f)
	if err != nil {
		return nil, err
	}
	if err := checkDeclared(r.nodes, 2*r.edges+len(r.terminals)+len(r.prizeLines)+len(r.costLines)+r.ruleLines+len(r.placed)); err != nil {
		return nil, f.errorAt(r.seen["Nodes"], "%w", err)
	}
	var earlier atLine
	if err := r.finish(); errors.As(err, &earlier) {
		return nil, f.errorAt(earlier.line, "%w", earlier.error)
	} else if err != nil {
		return nil, r.lines.Errorf("%w", err)
	}
	return &r.parsed, nil
}

// scanSTP reads every line.
func scanSTP(f *File) (*stpReader, error) {
	lines := f.lines()
	r := &stpReader{lines: lines, parsed: parsed{labels: Labels{First: 1}}, seen: map[string]int{}, asksForArcs: f.Options.Directed}
	err := lines.Each(func(line []byte) error {
		if lines.Line()%4096 == 0 || r.section == "tree" {
			if err := f.checkMemory(r.memory() + 2*valueBytes*(len(r.placed)+r.ruleLines)); err != nil {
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
	if len(line) < 2 || line[0] != 'E' || line[1] > ' ' || r.edges >= r.claimed || r.section != "graph" || r.hasArcs || r.unweighted > 0 {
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
		return r.terminal(rest)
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
	case r.section == "" || r.section == "graph" || r.section == "terminals" || r.section == "nodeweights":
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
	case "groups", "arcs", "nw":
		return fmt.Errorf("%s is not read: arcs are A lines in SECTION Graph, groups are TG lines in SECTION Terminals, and costs are NW lines in SECTION NodeWeights", textfile.Quote(bytes.TrimSpace(line)))
	case "graph", "terminals", "nodeweights":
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
	case section == "graph" && r.claims != "" && r.edges != r.claimed:
		return fmt.Errorf("%s, but there are %d; is the file cut short?", r.claims, r.edges)
	case section == "terminals" && r.seen["Terminals"] > 0 && !r.hasClaimedTerminals():
		return fmt.Errorf("line %d says Terminals %d, but there are %d", r.seen["Terminals"], r.claimedTerminals, len(r.terminals)+len(r.prizeLines)+r.memberLines)
	}
	return nil
}

// hasClaimedTerminals lets the count on the Terminals line include a RootP, as most files do, or not.
// A vertex in several groups may count once.
func (r *stpReader) hasClaimedTerminals() bool {
	rest := r.claimedTerminals - len(r.terminals) - len(r.prizeLines)
	counts := []int{r.memberLines, len(r.inGroups)}
	return slices.Contains(counts, rest) || r.seen["RootP"] > 0 && slices.Contains(counts, rest-1)
}

// declaration reads any line that is not an edge, a terminal or a point.
func (r *stpReader) declaration(keyword, rest []byte) (err error) {
	if kind, other := otherProblems[strings.ToLower(string(keyword))]; other && r.section != "" {
		return refuse(kind, keyword)
	}
	if known, err := r.ruleLine(keyword, rest); known {
		return err
	}
	switch {
	case r.section == "graph" && is(keyword, "nodes"):
		r.nodes, err = r.count(rest, "Nodes", "vertices", graph.MaxVertices)
	case r.section == "graph" && is(keyword, "edges"):
		err = r.claim(rest, "Edges")
	case r.section == "terminals" && is(keyword, "terminals"):
		r.claimedTerminals, err = r.count(rest, "Terminals", "terminals", graph.MaxVertices)
	case r.section != "" && is(keyword, "root"):
		err = r.readRoot(rest)
	case r.section != "" && is(keyword, "optimal"): // in some copies of SteinLib; optima come from tables
	case r.section != "":
		err = fmt.Errorf("unknown keyword %s in section %s", textfile.Quote(keyword), r.section)
	case len(r.seen) > 0 && (is(keyword, "e") || is(keyword, "t")):
		err = fmt.Errorf("this %s line is outside any section", keyword)
	}
	return err // other text between sections is the header or a remark
}

// count reads the number on a line that may come only once.
func (r *stpReader) count(rest []byte, keyword, what string, limit int) (int, error) {
	word, more := cut(rest)
	n, err := parseCount(word, what, limit)
	return n, cmp.Or(err, endOfLine(more), r.once(keyword))
}

// claim reads Edges or Arcs. Together they count the E and A lines, since files have arcs under Edges.
func (r *stpReader) claim(rest []byte, keyword string) error {
	n, err := r.count(rest, keyword, "edges", graph.MaxEdges)
	if r.claimed += n; r.claims != "" {
		r.claims += " and "
	}
	r.claims += fmt.Sprintf("line %d says %s %d", r.lines.Line(), keyword, n)
	return err
}

func (r *stpReader) readRoot(rest []byte) error {
	root, _, err := r.vertex(rest)
	if err == nil && r.root != nil && *r.root != root && r.hasArcs {
		err = fmt.Errorf("vertex %d is the root already; the roots of a forest are TreeRoot lines", *r.root+1)
	}
	r.root = &root
	return err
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
	if strings.Contains("_"+textfile.Key(string(rest)), "_degree") {
		return refuse("degree-limited", line)
	}
	r.called = problemCalled(rest)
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

var errNoWeight = errors.New("the edge has no weight, which only a file of scores may leave out, and then for every edge; is it cut short?")

func (r *stpReader) edge(rest []byte) error {
	edge, rest, err := r.ends(rest)
	if err == nil && r.hasArcs {
		r.addUncounted(edge.V, edge.U, edge.Weight, r.lines.Line())
	}
	return cmp.Or(err, endOfLine(rest))
}

// ends adds an edge or an arc, and returns what follows its weight.
func (r *stpReader) ends(line []byte) (edge graph.Edge, rest []byte, err error) {
	if edge.U, rest, err = r.vertex(line); err != nil {
		return edge, nil, err
	}
	if edge.V, rest, err = r.vertex(rest); err != nil {
		return edge, nil, err
	}
	switch word, after := cut(rest); {
	case len(word) == 0 && r.unweighted < r.edges:
		err = errNoWeight
	case len(word) == 0:
		r.unweighted, r.firstUnweighted = r.unweighted+1, cmp.Or(r.firstUnweighted, r.lines.Line())
	case r.unweighted > 0:
		err = fmt.Errorf("the edge has a weight, but the one on line %d has no weight", r.firstUnweighted)
	default:
		edge.Weight, err = parseWeight(word)
		rest = after
	}
	switch {
	case err != nil:
		return edge, nil, err
	case r.edges >= r.claimed && r.claims != "":
		return edge, nil, fmt.Errorf("%s, but there are more", r.claims)
	case r.edges >= graph.MaxEdges:
		return edge, nil, fmt.Errorf("there are more edges than the limit of %d", graph.MaxEdges)
	}
	r.addEdge(edge.U, edge.V, edge.Weight, r.lines.Line())
	return edge, rest, nil
}

func (r *stpReader) terminal(rest []byte) error {
	t, after, err := r.vertex(rest)
	if err != nil {
		return err
	}
	if word, _ := cut(after); allNumbers([][]byte{word}) {
		r.firstScore = cmp.Or(r.firstScore, r.lines.Line())
		return r.prize(rest)
	}
	if len(r.terminals) >= graph.MaxVertices {
		return fmt.Errorf("there are more terminals than the limit of %d", graph.MaxVertices)
	}
	r.terminals = append(r.terminals, t)
	return endOfLine(after)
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
	case r.edges == 0 && (r.seen["SECTION terminals"] == 0 || len(r.terminals) > 1) && len(r.placed) > 0 && r.called.UnlessPlain() == "":
		return errNeedsMetric
	case r.seen["SECTION terminals"] == 0:
		r.lacks = r.lines.Errorf("the file has no SECTION Terminals; is it cut short?")
	}
	if r.rootAdded = r.root != nil && !slices.Contains(r.terminals, *r.root); r.rootAdded {
		r.terminals = append(r.terminals, *r.root)
	}
	r.points = pointsOf(r.placed, r.nodes)
	for _, rule := range rules {
		if err := rule.finish(r, r.called.Has(rule.kind)); err != nil {
			return err
		}
	}
	return nil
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
