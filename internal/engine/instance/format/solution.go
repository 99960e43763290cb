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
	out, word := bufio.NewWriter(w), n.form().word
	fmt.Fprintf(out, "VALUE %s\n", textfile.FormatCost(n.problem().Cost(problem.Solution{Graph: n.Graph, Tree: tree, Lone: n.Lone})))
	for _, e := range tree {
		edge := n.Graph.Edge(e)
		fmt.Fprintf(out, "%s %s\n", word(edge.U), word(edge.V))
	}
	if n.hasLoneLines() {
		for _, v := range slices.Sorted(slices.Values(n.loneBeside(tree))) {
			fmt.Fprintln(out, word(v))
		}
	}
	return out.Flush()
}

// hasLoneLines reports whether a solution may have a vertex on a line of its own. In PACE's own form, for the plain problem, it may not.
func (n *Content) hasLoneLines() bool { return n.Problem != nil }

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
	isOwnTable := false
	if !claims {
		isOwnTable, err = n.form().readTable(r, head, buffered, name)
	}
	switch {
	case isOwnTable:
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
	s, cost, err := n.form().checked(r)
	if err != nil {
		return s, fmt.Errorf("%s: %w", name, err)
	}
	tolerance := 0.0
	if !n.Rules().With(s.Graph).HasWholeCosts() {
		tolerance = 5e-6 * cost // C and C++ print six digits unless told otherwise
	}
	if r.valueLine > 0 && !(math.Abs(r.value-cost) <= tolerance) {
		return s, fmt.Errorf("%s:%d: VALUE is %s, but %s %s", name, r.valueLine, textfile.FormatCost(r.value), n.Rules().CostIs(), textfile.FormatCost(cost))
	}
	return s, nil
}

func (f graphForm) checked(r *solutionReader) (s problem.Solution, cost float64, err error) {
	s = problem.Solution{Graph: f.Graph, Tree: r.tree, Lone: r.lone}
	switch several := f.Rules().AllowsSeveralTrees(); {
	case several && r.lone == nil && r.listsLone:
		s.Lone = []int{} // so that none is added
	case !several && (len(r.lone) > 1 || len(r.lone) == 1 && len(r.tree) > 0):
		return s, 0, fmt.Errorf("%s is alone on a line, which stands for a tree of one vertex, but the tree has more", f.Labels.Of(r.lone[0]))
	}
	if err := f.problem().Check(s, &graph.Checker{Label: f.Labels.Of}); err != nil {
		return s, 0, err
	}
	return s, f.problem().Cost(s), nil
}

func (r *solutionReader) readCSV(text io.Reader, name string) error {
	table, err := textfile.NewCSV(text, name, isEdgeHeader)
	if err != nil {
		return err
	}
	ends := namedPairs(table.Header)[0]
	return table.Each(func(row []string) error {
		from, to := row[ends.u], row[ends.v]
		if textfile.IsMissing(to) && r.Rules().AllowsSeveralTrees() {
			if _, err := r.find(to); err != nil { // a vertex may be named NA
				return r.addLone(from)
			}
		}
		return r.add(from, to, table.Line())
	})
}

func (r *solutionReader) addLone(label string) error {
	v, err := r.find(label)
	if r.lone = append(r.lone, v); len(r.lone) > r.Graph.NumVertices() {
		return errors.New("more vertices are alone on a line than the instance has")
	}
	return err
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
		if errU != nil || errV != nil && (v != "" || !r.hasLoneLines()) || endOfLine(rest) != nil {
			return nil
		}
	}
	if len(first) == 0 {
		return nil
	}
	if !is(first, "value") {
		if isOwn, err := r.form().readLine(r, line, rest); isOwn {
			return err
		}
	}
	if err := endOfLine(rest); err != nil {
		return err
	}
	if !is(first, "value") {
		if v == "" && r.hasLoneLines() {
			return r.addLone(u)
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
