package format

import (
	"bufio"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"iter"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/textfile"
)

// graphML is specified at graphml.graphdrawing.org. Nested graphs are read as one.
var graphML = &Format{
	names: []string{"graphml"}, Extensions: []string{".graphml"},
	recognise: func(f *File) bool { return f.xmlRoot() == "graphml" },
	read:      single(readGraphML),
	savedAs:   []string{".graphml"},
	writeGraph: func(w io.Writer, n *Content, edges []int) error {
		return writeGraphML(w, n, n.allVertices(), edges)
	},
	writeTree: func(w io.Writer, n *Content, edges []int) error {
		return writeGraphML(w, n, n.verticesOf(edges), edges)
	},
}

var errLocator = errors.New("a locator links to another file, which is not followed")

type graphMLReader struct {
	*collector
	xml      *xmlStream
	keys     map[string]graphMLKey // by id
	graphWay way                   // of the edges in the graph that is being read, which may be nested
}

// graphMLKey declares an attribute. Its type is ignored, since OSMnx calls its numbers strings.
type graphMLKey struct {
	title     string
	isFlag    bool
	isDrawing bool // by yEd
}

func readGraphML(f *File) (*parsed, error) {
	c := newCollector(f)
	r := &graphMLReader{collector: c, xml: newXMLStream(f.text, f.name, &c.err), keys: map[string]graphMLKey{}}
	r.xml.oneGraph("graphml", r.readGraph, func(name string) {
		if name == "key" {
			r.readKey()
		}
	})
	return c.finish()
}

func (r *graphMLReader) readKey() {
	x := r.xml
	id, domain := x.attr("id"), cmp.Or(x.attr("for"), "all")
	key := graphMLKey{cmp.Or(x.attr("attr.name"), id), x.attr("attr.type") == "boolean", x.attr("yfiles.type") != ""}
	if r.keys[id] = key; len(r.keys) > maxAttributes {
		x.fail("there are more keys than the limit of %d", maxAttributes)
	}
	for name := range x.children() {
		if name != "default" || key.isDrawing {
			continue
		}
		text := strings.TrimSpace(x.text())
		if domain == "edge" || domain == "all" {
			r.attributeOf(key).fallback = text
		}
		if domain == "node" || domain == "all" {
			r.setDefault(key.title, text)
		}
	}
}

// key returns the key of a data element.
func (r *graphMLReader) key() graphMLKey {
	id := r.xml.attr("key")
	return cmp.Or(r.keys[id], graphMLKey{title: id})
}

func (r *graphMLReader) attributeOf(key graphMLKey) *attribute {
	a := r.attribute(key.title)
	if key.isFlag {
		a.notWeight = "a flag"
	}
	return a
}

func (r *graphMLReader) readGraph() {
	x := r.xml
	outer := r.graphWay
	defer func() { r.graphWay = outer }()
	r.graphWay = cmp.Or(waysByWord[x.attr("edgedefault")], outer)
	r.fileWay = cmp.Or(r.fileWay, r.graphWay)
	for name := range x.children() {
		switch name {
		case "node":
			r.readNode()
		case "edge":
			r.readEdge()
		case "data":
			if r.key().title == "crs" {
				r.geography.CRS = strings.TrimSpace(x.text())
			}
		case "hyperedge":
			x.fail("a hyperedge joins any number of nodes, and only edges are supported")
		case "locator":
			x.fail("%w", errLocator)
		}
	}
}

func (r *graphMLReader) readNode() {
	x := r.xml
	v := r.declare(x.attr("id"), x.line())
	for key := range r.data() {
		if key.isDrawing {
			r.readDrawnNode(v)
		} else {
			r.setProperty(v, key.title, x.text(), x.line())
		}
	}
}

// data yields the key of each data element of a node or an edge, and reads any graph inside it.
func (r *graphMLReader) data() iter.Seq[graphMLKey] {
	return func(yield func(graphMLKey) bool) {
		for name := range r.xml.children() {
			switch {
			case name == "graph":
				r.readGraph()
			case name == "locator":
				r.xml.fail("%w", errLocator)
			case name == "data" && !yield(r.key()):
				return
			}
		}
	}
}

func (r *graphMLReader) readDrawnNode(v int) {
	x := r.xml
	for name := range x.descendants() {
		switch name {
		case "Geometry":
			r.setProperty(v, "drawn_x", x.attr("x"), x.line())
			r.setProperty(v, "drawn_y", strings.TrimPrefix("-"+x.attr("y"), "--"), x.line()) // yEd's y points down
		case "NodeLabel":
			if label := strings.TrimSpace(x.text()); label != "" {
				r.setProperty(v, "label", label, x.line())
			}
		}
	}
}

func (r *graphMLReader) readEdge() {
	x, line := r.xml, r.xml.line()
	u := r.vertex(x.attr("source"), line)
	r.addEdge(u, r.vertex(x.attr("target"), line), line)
	if mark := x.attr("directed"); mark != "" {
		r.setWay(wayOf(mark == "true" || mark == "1"))
	} else {
		r.setWay(r.graphWay)
	}
	if weight := x.attr("weight"); weight != "" { // outside the specification, but files have it
		r.set(r.attribute("weight"), weight)
	}
	for key := range r.data() {
		switch {
		case key.isDrawing:
			for name := range x.descendants() {
				if name == "EdgeLabel" {
					r.set(r.attribute("label"), strings.TrimSpace(x.text()))
				}
			}
		case key.title == "geometry":
			r.setCourse(parseLineString(x.text()))
		default:
			r.set(r.attributeOf(key), strings.TrimSpace(x.text()))
		}
	}
}

// writeGraphML names coordinates and their system as OSMnx does.
func writeGraphML(w io.Writer, n *Content, vertices, edges []int) error {
	g, out := n.Graph, bufio.NewWriter(w)
	ids := make(map[int]string, len(vertices))
	for _, v := range vertices {
		label := n.Labels.Of(v)
		if ids[v] = escapeXML(label); strings.Count(ids[v], "\ufffd") != strings.Count(label, "\ufffd") {
			return fmt.Errorf("the name %s has a character that XML cannot hold", textfile.Quote(label))
		}
	}
	fmt.Fprint(out, xml.Header, `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">`, "\n")
	declare := func(name, domain, kind string) {
		fmt.Fprintf(out, `  <key id="%s" for="%s" attr.name="%[1]s" attr.type="%[3]s"/>`+"\n", name, domain, kind)
	}
	declare("weight", "edge", "double")
	declare("terminal", "node", "boolean")
	marks := n.vertexMarks()
	for _, mark := range marks {
		declare(mark.name, "node", mark.kind)
	}
	points, crs := g.Points(), n.Geography.CRS
	if n.Geography.Degrees {
		crs = "EPSG:4326"
	}
	if points != nil {
		declare("x", "node", "double")
		declare("y", "node", "double")
	}
	if crs != "" {
		declare("crs", "graph", "string")
	}
	fmt.Fprintf(out, `  <graph edgedefault="%s">`+"\n", n.edgeWords("undirected", "directed"))
	if crs != "" {
		fmt.Fprintf(out, `    <data key="crs">%s</data>`+"\n", escapeXML(crs))
	}
	for _, v := range vertices {
		fmt.Fprintf(out, `    <node id="%s"><data key="terminal">%t</data>`, ids[v], g.IsTerminal(v))
		for _, mark := range marks {
			if text := mark.of(v); text != "" {
				fmt.Fprintf(out, `<data key="%s">%s</data>`, mark.name, escapeXML(text))
			}
		}
		if points != nil {
			fmt.Fprintf(out, `<data key="x">%s</data><data key="y">%s</data>`, textfile.FormatExact(points[v].X), textfile.FormatExact(points[v].Y))
		}
		fmt.Fprintln(out, "</node>")
	}
	for _, e := range edges {
		edge := g.Edge(e)
		fmt.Fprintf(out, `    <edge source="%s" target="%s"><data key="weight">%s</data></edge>`+"\n", ids[edge.U], ids[edge.V], textfile.FormatExact(edge.Weight))
	}
	fmt.Fprint(out, "  </graph>\n</graphml>\n")
	return out.Flush()
}

// vertexMark is what a rule says of the vertices, as a key of GraphML. A vertex may have no value.
type vertexMark struct {
	name, kind string
	of         func(v int) string
}

func (n *Content) vertexMarks() (marks []vertexMark) {
	for _, r := range rules {
		if r.mark == nil {
			continue
		}
		if mark := r.mark(n.Rules().Rules); mark.of != nil {
			marks = append(marks, mark)
		}
	}
	return marks
}

func escapeXML(text string) string {
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(text)) // a Builder does not fail
	return escaped.String()
}
