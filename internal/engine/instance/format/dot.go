package format

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/textfile"
)

// dot is Graphviz's language.
var dot = &Format{
	names: []string{"dot", "graphviz"}, Extensions: []string{".dot", ".gv"},
	recognise: func(f *File) bool { return dotStart.Match(f.head) }, read: single(readDOT),
	savedAs: []string{".dot", ".gv"}, writeGraph: writeDOT, writeTree: writeDOT,
}

// writeDOT writes for Graphviz, with the terminals as boxes.
func writeDOT(w io.Writer, n *Content, edges []int) error {
	escape := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`)
	id := func(v int) string { return `"` + escape.Replace(n.Labels.Of(v)) + `"` }
	g, out := n.Graph, bufio.NewWriter(w)
	fmt.Fprintf(out, "%s \"%s\" {\n", n.edgeWords("graph", "digraph"), escape.Replace(n.Name))
	ends := slices.Sorted(slices.Values(g.Vertices(edges)))
	for _, v := range n.verticesOf(edges) {
		var attributes []string
		if g.IsTerminal(v) {
			attributes = append(attributes, "shape=box")
		}
		if points := g.Points(); points != nil {
			attributes = append(attributes, fmt.Sprintf(`pos="%s,%s"`, textfile.FormatExact(points[v].X), textfile.FormatExact(points[v].Y)))
		}
		if attributes != nil {
			fmt.Fprintf(out, "  %s [%s];\n", id(v), strings.Join(attributes, ", "))
		} else if _, joined := slices.BinarySearch(ends, v); !joined {
			fmt.Fprintf(out, "  %s;\n", id(v))
		}
	}
	for _, e := range edges {
		edge := g.Edge(e)
		fmt.Fprintf(out, "  %s %s %s [label=\"%s\"];\n", id(edge.U), n.edgeWords("--", "->"), id(edge.V), textfile.FormatExact(edge.Weight))
	}
	fmt.Fprint(out, "}\n")
	return out.Flush()
}
