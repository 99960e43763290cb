package format

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/plane"
)

// solution is PACE's form of a tree. Content.ReadSolution reads it, as that takes the instance.
var solution = &Format{savedAs: []string{".sol", ".ost", ".txt"}, writeTree: WriteSolution}

// WriteSolution writes a tree in PACE's form. A name that is not one word is quoted, and a point is its coordinates.
func WriteSolution(w io.Writer, n *Content, tree []int) error {
	word := func(v int) string {
		label := n.Labels.Of(v)
		if first, _ := cutFirst([]byte(label)); string(first) != label || label[0] == '"' || is(first, "value") {
			return strconv.Quote(label)
		}
		return label
	}
	out := bufio.NewWriter(w)
	if n.isPoints() {
		word = n.coordinates
	}
	fmt.Fprintf(out, "VALUE %s\n", textfile.FormatCost(n.problem().Cost(problem.Solution{Graph: n.Graph, Tree: tree, Lone: n.Lone})))
	for _, e := range tree {
		edge := n.Graph.Edge(e)
		fmt.Fprintf(out, "%s %s\n", word(edge.U), word(edge.V))
	}
	if n.Problem != nil { // PACE's own form has no line for a vertex
		for _, v := range slices.Sorted(slices.Values(n.loneBeside(tree))) {
			fmt.Fprintln(out, word(v))
		}
	}
	return out.Flush()
}

// solutionReader collects the edges that a solution names.
type solutionReader struct {
	*Content
	find func(label string) (int, error)
	tree graph.Tree
	// lineOf holds the line of each edge, which also bounds the tree's size.
	lineOf    map[int]int
	value     float64
	valueLine int
	lone      []int      // the vertices on lines of their own
	listsLone bool       // its form has a place for them
	segments  plane.Tree // in place of edges, for points
}

// ReadSolution reads a tree in PACE's form or as an edge list with a header,
// and checks it: a Steiner tree of the problem, at the cost that it claims.
func (n *Content) ReadSolution(text io.Reader, name string) (s problem.Solution, err error) {
	buffered := bufio.NewReaderSize(text, headSize)
	head, err := textfile.Peek(buffered, headSize)
	if err != nil {
		return s, fmt.Errorf("cannot read %s: %w", name, err)
	}
	r := &solutionReader{Content: n, find: n.Labels.Finder(n.Graph.NumVertices()).Find, lineOf: map[int]int{}, listsLone: true}
	claims := slices.ContainsFunc(firstRows(head), func(row [][]byte) bool { return is(row[0], "value") })
	switch {
	case !claims && n.isPoints() && hasSegmentHeader(head):
		err = r.readSegmentTable(buffered, name)
	case !claims && hasEdgeHeader(head):
		err, r.listsLone = r.readCSV(buffered, name), false
	default:
		err = r.readPACE(textfile.NewLines(buffered, name))
	}
	if err != nil {
		return s, err
	}
	if r.valueLine == 0 && len(r.tree)+len(r.segments)+len(r.lone) == 0 && n.Targets() > 1 && (r.listsLone || n.problem().Kind().Lacking(problem.OnlyTerminals) == "") {
		return s, fmt.Errorf("%s:1: the file holds no solution", name)
	}
	if s, err = r.checked(); err != nil {
		return s, fmt.Errorf("%s: %w", name, err)
	}
	cost, tolerance := n.problem().Cost(s), 0.0
	if n.isPoints() && r.segments == nil { // a program's tree among the candidates, whose weights were scaled for it
		cost = s.Graph.Cost(s.Tree)
	}
	if !n.Rules().With(s.Graph).HasWholeCosts() {
		tolerance = 5e-6 * cost // C and C++ print six digits unless told otherwise
	}
	if r.valueLine > 0 && !(math.Abs(r.value-cost) <= tolerance) {
		actual := "the edges weigh"
		if kind := n.problem().Kind(); kind == problem.Prize {
			actual = "the edges and the prizes left out add up to"
		} else if !n.Rules().CostsOnlyEdges() {
			actual = "the edges and the other costs add up to"
		}
		return s, fmt.Errorf("%s:%d: VALUE is %s, but %s %s", name, r.valueLine, textfile.FormatCost(r.value), actual, textfile.FormatCost(cost))
	}
	return s, nil
}

// checked returns what was read, unless it is no solution.
func (r *solutionReader) checked() (problem.Solution, error) {
	s := problem.Solution{Graph: r.Graph, Tree: r.tree}
	several := r.Rules().Rules.Forest != nil
	if s.Lone = r.lone; r.lone == nil && r.listsLone && several {
		s.Lone = []int{} // so that none is added
	}
	switch {
	case !several && (len(r.lone) > 1 || len(r.lone) == 1 && len(r.tree)+len(r.segments) > 0):
		return s, fmt.Errorf("%s is alone on a line, which stands for a tree of one vertex, but the tree has more", r.Labels.Of(r.lone[0]))
	case r.segments != nil && r.tree != nil:
		return s, errors.New("some edges are given by their vertices, and others by coordinates")
	case r.segments != nil:
		return r.Problem.(*problem.Points).Join(r.segments)
	}
	return s, r.problem().Check(s, &graph.Checker{Label: r.Labels.Of})
}

func (r *solutionReader) readCSV(text io.Reader, name string) error {
	table, err := textfile.NewCSV(text, name, isEdgeHeader)
	if err != nil {
		return err
	}
	ends := namedPairs(table.Header)[0]
	return table.Each(func(row []string) error { return r.add(row[ends.u], row[ends.v], table.Line()) })
}

func (r *solutionReader) readPACE(lines *textfile.Lines) error {
	return lines.Each(func(line []byte) error { return r.readLine(line, lines.Line()) })
}

func (r *solutionReader) readLine(line []byte, number int) error {
	first, _ := cut(line)
	u, rest := cutLabel(line)
	v, rest := cutLabel(rest)
	if is(first, "c") { // a comment, unless it is a vertex named c or an edge at it
		_, errU := r.find(u)
		_, errV := r.find(v)
		if errU != nil || errV != nil && (v != "" || r.Problem == nil) || endOfLine(rest) != nil {
			return nil
		}
	}
	if len(first) == 0 {
		return nil
	}
	if r.isPoints() && !is(first, "value") && (r.Graph.NumEdges() == 0 || endOfLine(rest) != nil) {
		return r.readSegment(line)
	}
	if err := endOfLine(rest); err != nil {
		return err
	}
	if !is(first, "value") {
		if v == "" && r.Problem != nil {
			lone, err := r.find(u)
			if r.lone = append(r.lone, lone); len(r.lone) > r.Graph.NumVertices() {
				return errors.New("more vertices are alone on a line than the instance has")
			}
			return err
		}
		return r.add(u, v, number)
	}
	if r.valueLine > 0 {
		return fmt.Errorf("VALUE was given on line %d already", r.valueLine)
	}
	var ok bool
	if r.value, ok = parseNumber([]byte(v)); !ok {
		return fmt.Errorf("the VALUE %s is not a number", textfile.Quote(v))
	}
	r.valueLine = number
	return nil
}

// cutLabel is cut for a label that may be quoted.
func cutLabel(line []byte) (label string, rest []byte) {
	if line = bytes.TrimSpace(line); bytes.HasPrefix(line, []byte(`"`)) {
		if quoted, err := strconv.QuotedPrefix(string(line)); err == nil {
			label, _ = strconv.Unquote(quoted)
			return label, line[len(quoted):]
		}
	}
	word, rest := cut(line)
	return string(word), rest
}

func (r *solutionReader) add(from, to string, line int) error {
	if to == "" {
		return fmt.Errorf("expected the two ends of an edge, found only %s", textfile.Quote(from))
	}
	u, err := r.find(from)
	if err != nil {
		return err
	}
	v, err := r.find(to)
	if err != nil {
		return err
	}
	e := r.Graph.EdgeBetween(u, v)
	if e < 0 && r.Graph.EdgeBetween(v, u) >= 0 {
		return fmt.Errorf("the instance has no arc from %s to %s, only one the other way", from, to)
	} else if e < 0 {
		return fmt.Errorf("the instance has no edge %s-%s", from, to)
	}
	if earlier := r.lineOf[e]; earlier > 0 {
		return fmt.Errorf("edge %s-%s is on line %d already", from, to, earlier)
	}
	r.lineOf[e], r.tree = line, append(r.tree, e)
	return nil
}
