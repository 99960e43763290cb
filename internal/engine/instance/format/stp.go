package format

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/solver/graph"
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
	if i := slices.IndexFunc(f.rows, func(row [][]byte) bool { return len(row) > 1 && is(row[0], "edges") }); i >= 0 {
		f.Edges, _ = parseCount(f.rows[i][1], "edges", graph.MaxEdges)
	}
	if f.Problem = problemInHead(f.rows); f.Problem == "" && showsPrizes(f.head) {
		f.Problem = problem.Prize
	}
	return true
}

func startsSTP(row [][]byte) bool {
	return is(row[0], stpMagic) ||
		len(row) == 2 && is(row[0], "section") && (is(row[1], "graph") || is(row[1], "comment") || is(row[1], "comments"))
}

// WriteSTP numbers vertices from 1, and lists any other labels in comments. It always writes every edge.
func WriteSTP(w io.Writer, n *Network, _ []int) error {
	out := bufio.NewWriter(w)
	quoted := strings.NewReplacer(`"`, "'", "\n", " ", "\r", " ", "#", " ")
	fmt.Fprintf(out, "%s STP File, STP Format Version 1.0\n\nSECTION Comment\nName    \"%s\"\n", stpMagic, quoted.Replace(n.Name))
	if n.Remark != "" {
		fmt.Fprintf(out, "Remark  \"%s\"\n", quoted.Replace(n.Remark))
	}
	fmt.Fprint(out, problemLine(n), "END\n\n")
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
func WritePACE(w io.Writer, n *Network) error {
	out := bufio.NewWriter(w)
	if line := problemLine(n); line != "" {
		fmt.Fprint(out, "SECTION Comment\n", line, "END\n\n")
	}
	writeSections(out, n, n.isPoints())
	fmt.Fprint(out, "EOF\n")
	return out.Flush()
}

// writeSections leaves errors to the writer's Flush.
func writeSections(out *bufio.Writer, n *Network, withPoints bool) {
	g, hops := n.Graph, problem.Hops(n.Problem)
	fmt.Fprintf(out, "SECTION Graph\nNodes %d\nEdges %d\n", g.NumVertices(), g.NumEdges())
	if hops > 0 {
		fmt.Fprintf(out, "HopLimit %d\n", hops)
	}
	for e := range g.NumEdges() {
		edge := g.Edge(e)
		line := strconv.AppendInt(append(out.AvailableBuffer(), "E "...), int64(edge.U+1), 10)
		line = strconv.AppendInt(append(line, ' '), int64(edge.V+1), 10)
		line = strconv.AppendFloat(append(line, ' '), edge.Weight, 'f', -1, 64)
		_, _ = out.Write(append(line, '\n'))
	}
	fmt.Fprintf(out, "END\n\nSECTION Terminals\nTerminals %d\n", len(g.Terminals()))
	if hops > 0 {
		fmt.Fprintf(out, "Root %d\n", g.Terminals()[0]+1)
	}
	if g.Prizes() != nil {
		writePrizes(out, g)
	} else {
		for _, t := range g.Terminals() {
			fmt.Fprintf(out, "T %d\n", t+1)
		}
	}
	fmt.Fprint(out, "END\n\n")
	if n.Decomposition != nil {
		fmt.Fprintf(out, "SECTION Tree Decomposition\n%sEND\n\n", n.Decomposition)
	}
	if withPoints && g.Points() != nil {
		fmt.Fprint(out, "SECTION Coordinates\n")
		for v, at := range g.Points() {
			fmt.Fprintf(out, "DD %d %s %s\n", v+1, textfile.FormatExact(at.X), textfile.FormatExact(at.Y))
		}
		fmt.Fprint(out, "END\n\n")
	}
}
