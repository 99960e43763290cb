package format

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/solver/graph"
)

// vertexTable is what a collector knows of the vertices.
type vertexTable struct {
	parsed
	index vertexIndex
	// undeclared holds the line on which an edge first named a vertex, until that is declared.
	undeclared []int32
	declared   int
	properties map[string][]string // by key, for the keys in vertexProperties
	defaults   map[string]string   // likewise, for the vertices that are yet to be declared
	// prefersNames says that identifiers are the file's own business, so that a name or a label comes first.
	prefersNames bool
}

// coordinateKeys are the properties that hold a position, best first. Those before x are in degrees.
var coordinateKeys = [][2]string{
	{"lon", "lat"}, {"lng", "lat"}, {"long", "lat"}, {"longitude", "latitude"}, {"x", "y"}, {"pos_x", "pos_y"}, {"drawn_x", "drawn_y"},
}

var vertexProperties = strings.Fields("name _nx_name label id terminal root lon lng long longitude lat latitude x y pos_x pos_y drawn_x drawn_y")

func isVertexProperty(title string) bool {
	return slices.Contains(vertexProperties, strings.ToLower(title))
}

// vertex numbers the vertices in the order of their first mention.
func (c *collector) vertex(id string, line int) int {
	if v, known := c.index.find(id); known {
		return v
	}
	switch {
	case id == "":
		c.fail(line, "a vertex is missing")
	case c.nodes >= graph.MaxVertices:
		c.fail(line, "there are more vertices than the limit of %d", graph.MaxVertices)
	}
	c.checkName(id, line)
	c.hold(nameBytes+len(id), line)
	id = strings.Clone(id)
	c.index.add(id, c.nodes)
	c.labels.Names = append(c.labels.Names, id)
	c.undeclared = append(c.undeclared, int32(min(max(line, 1), math.MaxInt32)))
	c.nodes++
	return c.nodes - 1
}

func (c *collector) checkName(name string, line int) {
	if c.err == nil {
		c.err = c.file.source.CheckName(name, line)
	}
}

// declare is vertex for a format that lists each vertex once.
func (c *collector) declare(id string, line int) int {
	v := c.vertex(id, line)
	if c.undeclared[v] == 0 {
		c.fail(line, "the node %s is declared twice", textfile.Quote(id))
	}
	c.undeclared[v] = 0
	c.declared++
	for key, text := range c.defaults {
		c.setProperty(v, key, text, line)
	}
	return v
}

// setDefault gives a property to each vertex that is declared from now on.
func (c *collector) setDefault(title, text string) {
	if c.defaults == nil {
		c.defaults = map[string]string{}
	}
	if isVertexProperty(title) {
		c.defaults[strings.ToLower(title)] = text
	}
}

// alias lets edges name v in another way.
func (c *collector) alias(name string, v int) {
	if !c.index.has(name) {
		c.index.add(name, v)
	}
}

// setProperty keeps a vertex's name, position or mark as a terminal, and ignores anything else.
func (c *collector) setProperty(v int, title, text string, line int) {
	key := strings.ToLower(title)
	if key == "pos" || key == "position" { // such as "1,2!" or [1, 2]
		if at := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune("[](),! \t\n", r) }); len(at) >= 2 {
			c.setProperty(v, "pos_x", at[0], line)
			c.setProperty(v, "pos_y", at[1], line)
		}
	}
	if !isVertexProperty(key) {
		return
	}
	if key == "name" || key == "label" {
		c.checkName(text, line)
	}
	if c.properties == nil {
		c.properties = map[string][]string{}
	}
	values := c.properties[key]
	if v >= len(values) {
		values = append(values, make([]string, v+1-len(values))...)
	}
	values[v], c.properties[key] = strings.Clone(text), values
}

func (c *collector) finishVertices() {
	if v := slices.IndexFunc(c.undeclared, func(line int32) bool { return line > 0 }); v >= 0 && c.declared > 0 {
		c.fail(int(c.undeclared[v]), "an edge ends at %s, which is not among the nodes", textfile.Quote(c.labels.Names[v]))
	}
	for v, mark := range c.properties["terminal"] {
		if isTerminal, _ := textfile.Bool(strings.TrimSpace(mark)); isTerminal {
			c.terminals = append(c.terminals, v)
		}
	}
	c.markedRoot()
	c.chooseNames()
	c.choosePoints()
	c.index, c.properties = vertexIndex{}, nil
}

// chooseNames takes names or labels for identifiers that mean nothing to the user.
// Terminals may be given by either.
func (c *collector) chooseNames() {
	ids := c.labels.Names
	renamed := false
	for _, key := range []string{"name", "_nx_name", "label", "id"} { // igraph keeps networkx's names, and another file's ids
		names := c.properties[key]
		switch {
		case names == nil:
		case slices.Equal(names, ids):
			renamed = true // the identifiers are the names
		case len(names) < c.nodes || slices.Contains(names, "") || len(slices.Compact(slices.Sorted(slices.Values(names)))) < c.nodes:
			if c.prefersNames && !renamed {
				c.notef("the %ss of vertices are missing or repeated, and so not used", key)
			}
		case !renamed && (c.prefersNames || areSerial(ids, "n")):
			c.labels.Names, c.otherNames, renamed = names, append(c.otherNames, ids), true
		default:
			c.otherNames = append([][]string{names}, c.otherNames...)
		}
	}
}

// areSerial reports whether the identifiers count from 0, as igraph's and yEd's do.
func areSerial(ids []string, prefix string) bool {
	for v, id := range ids {
		if id != prefix+strconv.Itoa(v) {
			return false
		}
	}
	return true
}

func (c *collector) choosePoints() {
	partial := false
	for i, keys := range coordinateKeys {
		xs, ys := c.properties[keys[0]], c.properties[keys[1]]
		var points []graph.Point
		for v := range min(len(xs), len(ys)) {
			x, errX := strictNumber(xs[v])
			y, errY := strictNumber(ys[v])
			if errX == nil && errY == nil && !math.IsNaN(x+y) && !math.IsInf(x+y, 0) {
				points = append(points, graph.Point{X: x + 0, Y: y + 0}) // adding 0 turns -0 into 0
			}
		}
		if partial = partial || points != nil; points == nil || len(points) < c.nodes {
			continue
		}
		inDegrees := i < slices.Index(coordinateKeys, [2]string{"x", "y"})
		if c.points = points; inDegrees || keys[0] != "x" {
			c.geography.CRS = "" // that is of x and y
		}
		if (inDegrees || isLongitudeLatitude(c.geography.CRS)) && !slices.ContainsFunc(points, offTheGlobe) {
			c.geography = Geography{Degrees: true}
		}
		return
	}
	if partial {
		c.notef("no coordinates, as some vertices have none")
	}
}
