package format

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/internal/base/words"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/steiner"
)

var directedRule = rule{
	kind: problem.Directed, title: "Directed Steiner tree", signs: []string{"_directed", "_arborescence"},
	lines: map[string]stpLine{
		"arcs": {"graph", func(r *stpReader, rest []byte) error { return cmp.Or(r.claim(rest, "Arcs"), r.splitEdges()) }},
		"a":    {"graph", (*stpReader).arc},
	},
	finish: func(r *stpReader, called bool) error {
		if r.fifthField > 0 {
			r.notef("the fifth field of an arc, as on line %d, is not read, so each A line is one arc", r.fifthField)
		}
		if called && !r.hasArcs {
			return errOnlyCalled("directed", "A line")
		} else if r.hasArcs || !r.asksForArcs {
			return nil
		}
		r.noteBothWays(r.edges)
		return r.splitEdges()
	},
	inEveryFormat: true,
	asked:         func(o Options) bool { return o.Directed },
	follow: func(d *parsed, _ *File) error {
		d.hasArcs, d.fromRoot = true, true
		return nil
	},
	mark: func(p steiner.Problem) vertexMark {
		if !p.Graph.Directed() || p.Forest != nil || len(p.Graph.Terminals()) == 0 {
			return vertexMark{}
		}
		return rootMark(p.Graph.Terminals()[0])
	},
	write: func(w *stpWriter) {
		if w.Graph.Directed() {
			w.edgesWord, w.edgeWord = "Arcs", "A"
			w.nameRoot()
		}
	},
}

// arc reads "A tail head weight". SteinLib's GENE has a further number, which is a large weight for the way back and stands for no arc.
func (r *stpReader) arc(rest []byte) error {
	if err := r.splitEdges(); err != nil {
		return err
	}
	_, rest, err := r.ends(rest)
	if fifth, after := cut(rest); len(fifth) > 0 && allNumbers([][]byte{fifth}) {
		r.fifthField, rest = cmp.Or(r.fifthField, r.lines.Line()), after
	}
	return cmp.Or(err, endOfLine(rest))
}

// splitEdges makes the network directed, with two arcs for each edge so far.
func (d *parsed) splitEdges() error {
	if d.hasArcs {
		return nil
	}
	if d.hasArcs, d.fromRoot = true, true; d.edges == 0 {
		return nil
	}
	g, err := d.builder.Build(d.nodes, nil, nil)
	if err != nil {
		return err
	}
	d.builder.Grow(2 * g.NumEdges())
	for e := range g.NumEdges() {
		d.builder.AddEdge(g.Edge(e).U, g.Edge(e).V, g.Weight(e))
		d.builder.AddEdge(g.Edge(e).V, g.Edge(e).U, g.Weight(e))
	}
	return nil
}

func (d *parsed) noteBothWays(edges int) {
	if edges > 0 {
		d.notef("two arcs for each of %s that the file marks as going both ways", words.Count(edges, "edge"))
	}
}

// way is how a file says that an edge can be travelled. It counts only under Options.Directed.
type way uint8

const (
	unmarked way = iota
	forward
	backward
	bothWays
)

// waysByWord are the values of GraphML's edgedefault, GEXF's and Gephi's type, DOT's dir, OpenStreetMap's oneway, and Omics Integrator's column.
var waysByWord = map[string]way{
	"directed": forward, "d": forward, "forward": forward,
	"undirected": bothWays, "u": bothWays, "mutual": bothWays, "both": bothWays, "none": bothWays,
	"bidirectional": bothWays, "reversible": bothWays, "alternating": bothWays,
	"back": backward, "backward": backward, "reverse": backward, "-1": backward,
}

func wayOf(directed bool) way {
	if directed {
		return forward
	}
	return bothWays
}

// directions is what a collector knows of the ways of its edges.
type directions struct {
	fileWay  way    // of an edge that has none of its own
	ways     []way  // by edge, as far as any is marked; kept only under Options.Directed
	anyArc   bool   // some edge is marked as an arc
	onewayBy string // the title of the attribute oneway, if that tells the ways
}

// setWay marks the last edge.
func (c *collector) setWay(w way) {
	if c.anyArc = c.anyArc || w == forward; c.file.Options.Directed && w != unmarked {
		c.ways = append(c.ways, make([]way, len(c.edges)-len(c.ways))...)
		c.ways[len(c.edges)-1] = w
	}
}

func (c *collector) wayAt(e int) way {
	if e < len(c.ways) && c.ways[e] != unmarked {
		return c.ways[e]
	} else if c.onewayBy != "" { // a street that is not marked as one-way is not
		return bothWays
	}
	return cmp.Or(c.fileWay, forward)
}

// tellsWay reports whether an attribute is a flag that says which edges are arcs. A format's own
// mark comes before oneway, since OSMnx writes both arcs of a street that is not one-way.
func (c *collector) tellsWay(a *attribute) bool {
	key := squeezed(a.key)
	return c.file.Options.Directed && (a.holdsWays || key == "directed" || key == "isdirected" || key == "oneway" && c.fileWay == unmarked)
}

// setWayFrom marks the last edge by the value of such an attribute.
func (c *collector) setWayFrom(a *attribute, text string) {
	if squeezed(a.key) == "oneway" {
		c.onewayBy = a.title
	}
	text = strings.TrimSpace(text)
	w, known := waysByWord[strings.ToLower(cmp.Or(plainNumber(text), text))]
	flag, err := textfile.Bool(cmp.Or(plainNumber(text), text))
	line := int(c.edges[len(c.edges)-1].line)
	switch {
	case c.onewayBy != "" && (text == "B" || text == "F" || text == "T"):
		c.fail(line, "%s is %s, and F may mean false or, in Geofabrik's files, forward: write yes, no, or -1 for backward", a, text)
	case known:
		c.setWay(w)
	case err == nil:
		c.setWay(wayOf(flag))
	case !textfile.IsMissing(text):
		c.fail(line, "%s is %s, which does not say which way the edge goes: write true or false", a, textfile.Quote(text))
	}
}

func isWayWord(field string) bool {
	return slices.Contains([]string{"directed", "undirected", "mutual", "d", "u"}, strings.ToLower(strings.TrimSpace(field)))
}

// findWays marks the columns that hold only words such as Directed and Undirected, or D and U, and returns all that tell the way.
func (t *table) findWays() (columns []*attribute) {
	for i, a := range t.attributes {
		named := slices.Contains([]string{"direction", "directionality", "dir"}, a.key)
		a.holdsWays = a.notWeight != anEnd && (named && t.all(i, func(field string) bool { return waysByWord[strings.ToLower(field)] != unmarked && !looksNumeric(field) }) ||
			(a.title == "" || a.key == "type" || a.key == "edge_type" || named) && t.all(i, isWayWord))
		if a.notWeight != anEnd && t.tellsWay(a) {
			columns = append(columns, a)
			t.notef("direction: %s", a)
		}
	}
	return columns
}

// arcsOf returns the arcs that an edge stands for, with their weights.
func (c *collector) arcsOf(e int, w weights, arcs []graph.Edge) []graph.Edge {
	there := graph.Edge{U: int(c.edges[e].u), V: int(c.edges[e].v), Weight: w.of(e)}
	back := graph.Edge{U: there.V, V: there.U, Weight: there.Weight}
	switch way := c.wayAt(e); {
	case w.eachWay != nil:
		if there.Weight, back.Weight = w.eachWay(e); !(there.Weight < 0) {
			arcs = append(arcs, there)
		}
		if back.Weight >= 0 {
			arcs = append(arcs, back)
		}
		return arcs
	case way == forward:
		return append(arcs, there)
	case way == backward:
		return append(arcs, back)
	}
	return append(arcs, there, back)
}

// edgeWords returns what the formats for graphs write for an edge or for an arc.
func (n *Content) edgeWords(ofEdges, ofArcs string) string {
	if n.Graph.Directed() {
		return ofArcs
	}
	return ofEdges
}

func rootMark(roots ...int) vertexMark {
	roots = slices.Sorted(slices.Values(roots))
	return vertexMark{"root", "boolean", func(v int) string {
		_, isRoot := slices.BinarySearch(roots, v)
		return strconv.FormatBool(isRoot)
	}}
}

// markedRoot takes the vertex that has the property root, as a saved GraphML file marks it.
func (c *collector) markedRoot() {
	for v, mark := range c.properties["root"] {
		if isRoot, _ := textfile.Bool(strings.TrimSpace(mark)); isRoot && c.file.Options.Directed && c.file.Options.Root == "" {
			if c.root != nil && c.err == nil {
				c.err = fmt.Errorf("%s: several vertices are marked as the root: give root", c.file.name)
			}
			c.root = &v
		}
	}
}

// courseKey keeps the courses of two opposite arcs apart.
func courseKey(g *graph.Graph, edge graph.Edge) [2]int {
	if g.Directed() {
		return [2]int{edge.U, edge.V}
	}
	return [2]int{min(edge.U, edge.V), max(edge.U, edge.V)}
}
