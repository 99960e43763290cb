package format

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/prize"
)

// stp is SteinLib's format, of which PACE's is a subset.
var stp = &Format{
	names:      []string{"stp", "pace", "steinlib"},
	Extensions: []string{".stp", ".gr"}, HasTerminals: true,
	recognise: recogniseSTP, read: single(readSTP),
	savedAs: []string{".stp"}, writeGraph: WriteSTP,
}

const stpMagic = "33D32945"

// ChangedRemark marks a saved instance that may have the name and the sizes of a published one, but is another problem.
const ChangedRemark = "Steinerbook set its terminals, weights or problem, so no published optimum applies"

func recogniseSTP(f *File) bool {
	if !slices.ContainsFunc(f.rows, startsSTP) {
		return len(f.rows) == 0 && !f.whole // it starts with long comments
	}
	if i := slices.IndexFunc(f.rows, func(row [][]byte) bool { return len(row) > 1 && (is(row[0], "edges") || is(row[0], "arcs")) }); i >= 0 {
		f.Edges, _ = parseCount(f.rows[i][1], "edges", graph.MaxEdges)
	}
	return true
}

func startsSTP(row [][]byte) bool {
	return is(row[0], stpMagic) ||
		len(row) == 2 && is(row[0], "section") && (is(row[1], "graph") || is(row[1], "comment") || is(row[1], "comments"))
}

// WriteSTP numbers vertices from 1, and lists any other labels in comments. It always writes every edge.
func WriteSTP(w io.Writer, n *Content, _ []int) error {
	out := bufio.NewWriter(w)
	quoted := strings.NewReplacer(`"`, "'", "\n", " ", "\r", " ", "#", " ")
	fmt.Fprintf(out, "%s STP File, STP Format Version 1.0\n\nSECTION Comment\nName    \"%s\"\n", stpMagic, quoted.Replace(n.Name))
	if n.Remark != "" {
		fmt.Fprintf(out, "Remark  \"%s\"\n", quoted.Replace(n.Remark))
	}
	fmt.Fprint(out, problemLine(n.problem().Kind()), "END\n\n")
	writeSections(out, n, true)
	if n.Labels.Names == nil && n.Labels.First != 1 {
		fmt.Fprintf(out, "# Vertex 1 was vertex %d, and so on.\n", n.Labels.First)
	}
	for v, label := range n.Labels.Names {
		fmt.Fprintf(out, "# Vertex %d is %q\n", v+1, label)
	}
	fmt.Fprint(out, "EOF\n")
	return out.Flush()
}

// WritePACE writes STP with no more than the problem needs. For the plain one that is PACE's form.
func WritePACE(w io.Writer, n *Content) error {
	out := bufio.NewWriter(w)
	if line := problemLine(n.problem().Kind()); line != "" {
		fmt.Fprint(out, "SECTION Comment\n", line, "END\n\n")
	}
	writeSections(out, n, false)
	fmt.Fprint(out, "EOF\n")
	return out.Flush()
}

// nameRoot adds a Root line, if there is a terminal to be the root.
func (w *stpWriter) nameRoot() {
	if len(w.required) > 0 {
		w.root = w.Graph.Terminals()[0]
		w.firstLines = []string{fmt.Sprint("Root ", w.root+1)}
	}
}

// writeSections leaves errors to the writer's Flush. Unless inFull, it leaves out what the problem does not need.
func writeSections(out *bufio.Writer, n *Content, inFull bool) {
	g := n.Graph
	w := &stpWriter{Problem: n.Rules().Rules, commented: inFull, root: -1, edgesWord: "Edges", edgeWord: "E", counted: len(g.Terminals()), required: prize.Roots(g)}
	if n.Root != nil {
		w.root = *n.Root
	}
	for _, r := range rules {
		if r.write != nil {
			r.write(w)
		}
	}
	fmt.Fprintf(out, "SECTION Graph\nNodes %d\n%s %d\n", g.NumVertices(), w.edgesWord, g.NumEdges())
	for _, line := range w.graphLines {
		fmt.Fprintln(out, line)
	}
	for e := range g.NumEdges() {
		edge := g.Edge(e)
		line := strconv.AppendInt(append(append(out.AvailableBuffer(), w.edgeWord...), ' '), int64(edge.U+1), 10)
		if line = strconv.AppendInt(append(line, ' '), int64(edge.V+1), 10); !w.unweighted {
			line = strconv.AppendFloat(append(line, ' '), edge.Weight, 'f', -1, 64)
		}
		_, _ = out.Write(append(line, '\n'))
	}
	fmt.Fprintf(out, "END\n\nSECTION Terminals\nTerminals %d\n", w.counted)
	for _, line := range w.firstLines {
		fmt.Fprintln(out, line)
	}
	for _, t := range w.required {
		fmt.Fprintf(out, "T %d\n", t+1)
	}
	for _, write := range w.terminalLines {
		write(out)
	}
	fmt.Fprint(out, "END\n\n")
	for _, write := range w.sections {
		write(out)
	}
	if n.Decomposition != nil {
		fmt.Fprintf(out, "SECTION Tree Decomposition\n%sEND\n\n", n.Decomposition)
	}
	if (inFull || n.form().needsCoordinates()) && g.Points() != nil {
		fmt.Fprint(out, "SECTION Coordinates\n")
		for v, at := range g.Points() {
			fmt.Fprintf(out, "DD %d %s %s\n", v+1, textfile.FormatExact(at.X), textfile.FormatExact(at.Y))
		}
		fmt.Fprint(out, "END\n\n")
	}
}
